package org.wonham.io.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.wonham.io.internal.read.TimeAxis.Kind;
import org.wonham.io.internal.table.InputTable;
import org.wonham.io.internal.table.Rise;
import org.wonham.io.internal.table.Row;
import org.wonham.io.internal.table.Settings;
import org.wonham.io.internal.text.ColumnName;
import org.wonham.io.internal.text.DateParser;
import org.wonham.io.internal.text.DateParser.Found;
import org.wonham.io.internal.text.DateParser.Order;
import org.wonham.io.internal.text.DecimalParser;
import org.wonham.io.internal.text.NumberSpelling;
import org.wonham.io.internal.text.Text;

/** The times of one table, all of the kind that its first row has: numbers, dates or clocks. */
final class TimeColumn {
  /** Below this, a double holds a time to 2e-12, and no origin is subtracted. */
  private static final double LARGE = 1e4;

  private static final int LONGEST = 100;

  /** The last time as it is echoed: as read, but for a number's separators and signs. */
  final byte[] text = new byte[4 * LONGEST];

  int length;

  private final InputTable table;
  private final ColumnRoles columns;
  private final NumberColumn numbers;
  private final RowSearch evidence;
  private final Settings settings;
  private final DateParser dates = new DateParser();
  private final Kind kind;
  private Order order;
  private long orderLine;
  private double number;

  TimeColumn(
      InputTable table, ColumnRoles columns, RowSearch evidence, Settings settings, Row first)
      throws IOException {
    this.table = table;
    this.columns = columns;
    this.evidence = evidence;
    this.settings = settings;
    this.numbers = new NumberColumn(table, columns, columns.time, evidence, settings);
    this.order = settings.dateOrder;
    this.kind = kindOf(first);
  }

  Kind kind() {
    return kind;
  }

  private Kind kindOf(Row first) throws IOException {
    String cell = first.text(columns.time);
    String name = ColumnName.key(table.names.get(columns.time), false);
    take(first);
    Found found = dates.parse(text, 0, length, Order.UNKNOWN);
    if (columns.clock < 0
        && NumberSpelling.isNumber(cell)
        && !(found == Found.DATE && CompactDates.fill(table, columns, evidence, settings, first))) {
      double days = DecimalParser.parse(text, 0, length, cell.indexOf(',') < 0 ? '.' : ',');
      if (days > 2e4 && days < 6e4 && (name.startsWith("date") || name.equals("timestamp"))) {
        table.source.note(
            first.line,
            "times such as "
                + Text.quote(cell)
                + " are read as plain numbers; if they are a spreadsheet's dates, rates are per day");
      }
      return Kind.NUMBER;
    }
    if (found == Found.CLOCK) {
      if (cell.indexOf(':') == cell.lastIndexOf(':') && cell.length() <= 5) {
        table.source.note(first.line, Text.quote(cell) + " was read as hours and minutes");
      }
      return Kind.CLOCK;
    }
    if (found == Found.NOTHING && !cell.isEmpty() && !NumberSpelling.isMissing(cell)) {
      throw numbers.fault(
          first,
          "is neither a number nor a date; write dates like 2024-01-31 14:30:00, or pick another"
              + " column with --time");
    }
    return dates.hasOffset ? Kind.OFFSET_DATE : Kind.LOCAL_DATE;
  }

  /** Reads a row's time, which {@link #axis} and {@link #on} then refer to. */
  void read(Row row) throws IOException {
    if (kind != Kind.NUMBER) {
      readDate(row);
      return;
    }
    number = numbers.read(row);
    if (Double.isNaN(number)) {
      throw missing(row);
    }
    take(row);
    if (numbers.respelt != null) {
      byte[] plain = numbers.respelt.getBytes(UTF_8);
      length = plain.length;
      System.arraycopy(plain, 0, text, 0, length);
    }
    for (int i = 0; i < length; i++) {
      text[i] = text[i] == ',' ? (byte) '.' : text[i];
    }
  }

  /** As {@link #read}, for a time that is only compared: a binary one is not spelt. */
  void readToCompare(Row row) throws IOException {
    if (kind == Kind.NUMBER
        && row.isBinary(columns.time)
        && Double.isFinite(row.binary(columns.time))) {
      number = row.binary(columns.time);
      length = 0;
    } else {
      read(row);
    }
  }

  private void readDate(Row row) throws IOException {
    take(row);
    Found found = dates.parse(text, 0, length, order);
    if (found == Found.AMBIGUOUS) {
      if (!evidence.searchAll(new OrderWitness())) {
        throw numbers.undecided(
            row, "could start with its day or its month; give --day-first or --month-first");
      }
      found = dates.parse(text, 0, length, order);
    }
    if (order == Order.UNKNOWN && dates.proven != Order.UNKNOWN) {
      order = dates.proven;
      orderLine = row.line;
    }
    if (found != (kind == Kind.CLOCK ? Found.CLOCK : Found.DATE)) {
      throw NumberSpelling.isMissing(row.text(columns.time)) ? missing(row) : notADate(row);
    }
    if (dates.hasOffset != (kind == Kind.OFFSET_DATE)) {
      throw numbers.fault(
          row, "differs from the first row in having a UTC offset; give all rows one, or none");
    }
  }

  private RuntimeException notADate(Row row) {
    if (dates.parse(text, 0, length, Order.UNKNOWN) == Found.DATE && kind != Kind.CLOCK) {
      String since = orderLine == 0 ? "the option" : table.source.place(orderLine);
      return numbers.fault(
          row,
          "does not have its "
              + (order == Order.DAY_FIRST ? "day" : "month")
              + " first, as "
              + since
              + " says; write all dates alike, and check --day-first and --month-first");
    }
    return numbers.fault(
        row,
        "is not a "
            + (kind == Kind.CLOCK ? "time of day" : "date")
            + ", as the first row's is; correct or delete the row");
  }

  private RuntimeException missing(Row row) {
    return table.source.error(
        row.line,
        "the time in " + columns.describe(columns.time) + " is missing; fill it or delete the row");
  }

  /** Copies the time's cell, and the time of day's if that is apart, into {@link #text}. */
  private void take(Row row) {
    length = 0;
    append(row, columns.time);
    if (columns.clock >= 0) {
      text[length++] = ' ';
      append(row, columns.clock);
    }
  }

  private void append(Row row, int column) {
    row.spell(column);
    int size = row.end(column) - row.start(column);
    if (size > LONGEST) {
      throw numbers.fault(row, "is too long to be a time; correct it, or check --time");
    }
    System.arraycopy(row.bytes, row.start(column), text, length, size);
    length += size;
  }

  /** The last time read, as the start of a rise; null unless times are numbers. */
  @Nullable Rise rise(byte[] id) {
    return kind == Kind.NUMBER
        ? new Rise(columns.time, number, numbers.mark, columns.id, id)
        : null;
  }

  /** The axis of a sequence that starts at the last time read. */
  TimeAxis axis() {
    if (kind != Kind.NUMBER) {
      return new TimeAxis(kind, dates.seconds, settings.secondsPerUnit, dates.offsetSeconds);
    }
    boolean shifted = length > 0 && Math.abs(number) >= LARGE && Math.abs(number) < 4e18;
    return new TimeAxis(kind, shifted ? exact().longValue() : 0, 1, 0);
  }

  /** The last time read, on a sequence's axis. */
  double on(TimeAxis axis) {
    long origin = axis.origin();
    if (kind != Kind.NUMBER) {
      return ((double) (dates.seconds - origin) + dates.fraction) / axis.scale();
    }
    if (origin == 0 || length == 0 || Math.abs(number) < 1 || Math.abs(number) > 4e18) {
      return number - (double) origin;
    }
    long whole = 0;
    int at = 0;
    for (; at < length && text[at] >= '0' && text[at] <= '9'; at++) {
      whole = 10 * whole + (text[at] - '0');
    }
    int end = at + 1;
    while (end < length && text[end] >= '0' && text[end] <= '9') {
      end++;
    }
    if (at == length) {
      return (double) (whole - origin);
    }
    if (text[at] == '.' && end == length && end > at + 1) {
      return (double) (whole - origin) + DecimalParser.parse(text, at, end, '.');
    }
    return exact().subtract(BigDecimal.valueOf(origin), MathContext.DECIMAL128).doubleValue();
  }

  private BigDecimal exact() {
    return new BigDecimal(Text.decode(text, 0, length));
  }

  private final class OrderWitness implements Predicate<Row> {
    @Override
    public boolean test(Row row) {
      int column = columns.time;
      if (row.isBinary(column)
          || dates.parse(row.bytes, row.start(column), row.end(column), order) != Found.DATE) {
        return false;
      }
      order = dates.proven;
      orderLine = row.line;
      return order != Order.UNKNOWN;
    }
  }
}
