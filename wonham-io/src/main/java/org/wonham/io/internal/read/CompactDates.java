package org.wonham.io.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.function.Predicate;
import org.wonham.io.Sequence;
import org.wonham.io.internal.table.InputTable;
import org.wonham.io.internal.table.Row;
import org.wonham.io.internal.table.Settings;
import org.wonham.io.internal.text.ColumnName;
import org.wonham.io.internal.text.DateParser;
import org.wonham.io.internal.text.NumberSpelling;
import org.wonham.io.internal.text.Text;

/**
 * Tells dates written in digits alone, such as 20240131, from numbers. They are dates if every row
 * holds one, of one length, and the column's name does not say that it counts something.
 */
final class CompactDates implements Predicate<Row> {
  private final DateParser dates = new DateParser();
  private final int column;
  private final int digits;
  private String last;
  private long lastSeconds;
  private int alike;
  private boolean rollsOver;
  private long strayLine;

  private CompactDates(int column, String first) {
    this.column = column;
    digits = digits(first);
    last = first;
    isDate(first);
    lastSeconds = dates.seconds;
  }

  /** Whether a cell could be one, with a day or a finer part. */
  static boolean couldBeDay(String cell) {
    return digits(cell) >= 8 && new CompactDates(0, cell).isDate(cell);
  }

  /** Whether the column of times holds them, given its first row. */
  static boolean fill(
      InputTable table, ColumnRoles columns, RowSearch evidence, Settings settings, Row first)
      throws IOException {
    String cell = first.text(columns.time);
    String name = table.names.get(columns.time);
    String key = ColumnName.key(name, false);
    CompactDates witness = new CompactDates(columns.time, cell);
    if (key.equals("date") && witness.digits == 8 && witness.parses(cell)) {
      return true;
    }
    if (!witness.isDate(cell) || ColumnName.countsTicks(name)) {
      return false;
    }
    for (Sequence.Position resumed : settings.resumed.values()) {
      if (witness.isDate(resumed.origin())) {
        table.source.note(
            first.line,
            "times such as "
                + Text.quote(cell)
                + " stay plain numbers, as the checkpoint has them; start"
                + " afresh to have them read as dates");
        return false;
      }
    }
    if (evidence.searchAll(witness)) {
      if (witness.alike > 1 && (witness.rollsOver || !witness.isShort())) {
        table.source.note(
            witness.strayLine,
            Text.quote(witness.last)
                + " is not a date like those above it, so all times were read as plain numbers");
      }
      return false;
    }
    boolean dated = key.contains("date") || key.contains("month") || key.startsWith("yyyy");
    if (witness.isShort() && !witness.rollsOver && !dated) {
      return false;
    }
    if (!dated && (witness.isShort() || ColumnName.timeRank(name) == 0)) {
      table.source.note(
          first.line,
          "times such as "
              + Text.quote(cell)
              + " were read as dates; if they are numbers, head their column 'ticks'");
    }
    return true;
  }

  /** Months, days of the year and hours are often counts by chance, and need more evidence. */
  private boolean isShort() {
    return digits < 8 || digits == 10;
  }

  /** Stops at a number that is not such a date. */
  @Override
  public boolean test(Row row) {
    String cell = row.text(column);
    if (!isDate(cell)) {
      boolean stray = NumberSpelling.isNumber(cell);
      last = stray ? cell : last;
      strayLine = row.line;
      return stray;
    }
    int lead = digits < 8 ? 4 : 8;
    long step = digits == 6 ? 31 * 86_400 : digits == 7 ? 7 * 86_400 : 6 * 3600;
    rollsOver |=
        !cell.regionMatches(0, last, 0, lead) && Math.abs(dates.seconds - lastSeconds) <= step;
    last = cell;
    lastSeconds = dates.seconds;
    alike++;
    return false;
  }

  private boolean isDate(String cell) {
    int century = digits < 6 || digits(cell) != digits ? 0 : Text.wholeNumber(cell.substring(0, 2));
    return century >= (isShort() ? 19 : 18) && century <= 20 && parses(cell);
  }

  private boolean parses(String cell) {
    byte[] bytes = cell.getBytes(UTF_8);
    return dates.parse(bytes, 0, bytes.length, DateParser.Order.UNKNOWN) == DateParser.Found.DATE;
  }

  private static int digits(String cell) {
    int count = 0;
    while (count < cell.length() && cell.charAt(count) >= '0' && cell.charAt(count) <= '9') {
      count++;
    }
    return count;
  }
}
