package org.wonham.io.internal.read;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wonham.io.InvalidFileException;
import org.wonham.io.internal.format.TableWalk;
import org.wonham.io.internal.table.DelimitedRows;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.InputTable;
import org.wonham.io.internal.table.Rise;
import org.wonham.io.internal.table.Row;
import org.wonham.io.internal.table.Settings;
import org.wonham.io.internal.text.ColumnName;
import org.wonham.io.internal.text.NumberSpelling;
import org.wonham.io.internal.text.Text;
import org.wonham.sensor.ReadingColumn;
import org.wonham.sensor.Support;

/** A cursor over one input's rows: each one's id, time, readings and other columns. */
final class TableReader implements Closeable {
  private static final List<String> TOTALS = List.of("total", "totals", "sum", "mean", "average");

  final InputTable table;
  final InputName source;
  final ColumnRoles columns;
  final @Nullable TimeColumn times;
  final double[] readings;
  double sigma = Double.NaN;
  long line;

  /** The same object for as long as the id stays the same; empty without an id column. */
  String id = "";

  private final RowSearch evidence;
  final NamedCells named;

  /** For each column of readings, its symbols if it has any. Later files share the first one's. */
  final @Nullable SymbolTable[] symbols;

  /** For each column of numbers, the words that stand for states in it. */
  private final List<Map<String, Double>> words = new ArrayList<>();

  private boolean hasWords;
  private final NumberColumn[] values;
  private final int[] valueColumns;
  private final @Nullable NumberColumn sigmas;
  private final int needed;

  /** Whether the first column is a row index, where nothing else would notice a label. */
  private final boolean indexed;

  private final boolean startsWithNumber;
  private byte[] idBytes = {};
  private boolean onlyTimes;
  private boolean started;
  private boolean anyReading;
  private int gapRows;
  private @Nullable Row afterGap;

  private TableReader(TableWalk.Found found, Settings settings, @Nullable TableReader leader)
      throws IOException {
    this.table = found.table();
    this.source = table.source;
    Row first = firstRow(table);
    columns = ColumnChoice.make(table, settings);
    if (leader != null) {
      ColumnMatch.align(columns, source, leader, settings);
    }
    evidence = new RowSearch(found, settings);
    symbols =
        leader == null || leader.symbols.length != columns.values.size()
            ? symbolsOf(columns, settings)
            : leader.symbols;
    named =
        new NamedCells(table, columns, evidence, settings, leader == null ? null : leader.named);
    times = columns.time < 0 ? null : timeColumn(settings);
    table.rows.keepToOneLine(oneLineColumns());
    readings = new double[Math.max(1, columns.values.size())];
    readings[0] = Double.NaN;
    values = new NumberColumn[columns.values.size()];
    valueColumns = new int[values.length];
    anyReading = values.length == 0 || settings.noReadings;
    for (int i = 0; i < values.length; i++) {
      valueColumns[i] = columns.values.get(i);
      values[i] = new NumberColumn(table, columns, valueColumns[i], evidence, settings);
      words.add(i < settings.readings.size() ? settings.readings.get(i).codes() : Map.of());
      hasWords |= !words.get(i).isEmpty();
    }
    sigmas =
        columns.sigma < 0
            ? null
            : new NumberColumn(table, columns, columns.sigma, evidence, settings);
    indexed = !columns.isUsed(0) && Text.wholeNumber(first.text(0)) >= 0;
    int place = columns.values.indexOf(0);
    startsWithNumber = columns.time == 0 || (place >= 0 && symbols[place] == null);
    boolean spaced = table.delimiter == DelimitedRows.SPACES;
    // Between spaces a gap moves every later cell, so only a last reading may be left out.
    boolean timeThenValue = columns.end == 2 && columns.time == 0 && columns.sigma < 0;
    int neededBetweenSpaces = timeThenValue ? 1 : columns.end;
    needed =
        table.layout != InputTable.Layout.DELIMITED
            ? 0
            : spaced ? neededBetweenSpaces : columns.needed();
  }

  private static @Nullable SymbolTable[] symbolsOf(ColumnRoles columns, Settings settings) {
    @Nullable SymbolTable[] tables = new SymbolTable[columns.values.size()];
    SymbolTable common =
        settings.isCategorical()
            ? new SymbolTable(settings.symbols, settings.discoversSymbols)
            : null;
    for (int i = 0; i < tables.length; i++) {
      ReadingColumn kind = i < settings.readings.size() ? settings.readings.get(i) : null;
      boolean own =
          kind == null
              ? settings.wordsAreSymbols && columns.wordy.contains(columns.values.get(i))
              : kind.support() == Support.SYMBOL;
      List<String> known = kind == null ? List.of() : kind.symbols();
      tables[i] = common == null && own ? new SymbolTable(known, known.isEmpty()) : common;
    }
    return tables;
  }

  private static Row firstRow(InputTable table) throws IOException {
    Row first = table.rows.peek(0, true);
    if (first == null) {
      table.rows.requireNoFailure();
      throw table.source.noRows("is empty; it needs at least one row of data");
    }
    return first;
  }

  private boolean[] oneLineColumns() {
    boolean[] oneLine = new boolean[columns.needed()];
    for (int column : columns.numeric()) {
      SymbolTable own =
          columns.values.contains(column) ? symbols[columns.values.indexOf(column)] : null;
      oneLine[column] = own == null || own.fitOneLine();
    }
    return oneLine;
  }

  /** The first row that has a time settles the kind of all. */
  private TimeColumn timeColumn(Settings settings) throws IOException {
    while (true) {
      Row first = firstRow(table);
      try {
        TimeColumn column = new TimeColumn(table, columns, evidence, settings, first);
        if (settings.skipsBadRows) {
          column.read(first);
        }
        return column;
      } catch (InvalidFileException fault) {
        source.skipOrThrow(fault);
        table.rows.next(true);
      }
    }
  }

  /**
   * Takes over a table; one after the first has its readings in the order of that {@code leader}.
   */
  static TableReader open(TableWalk.Found found, Settings settings, @Nullable TableReader leader)
      throws IOException {
    try {
      return new TableReader(found, settings, leader);
    } catch (IOException | RuntimeException e) {
      found.table().close();
      throw e;
    }
  }

  void bePatient() {
    evidence.bePatient();
  }

  /** Moves to the next row; false at the end or, unless it may wait, when none has arrived. */
  boolean next(boolean wait) throws IOException {
    while (true) {
      if (gapRows > 0) {
        gapRows--;
        line++;
        Arrays.fill(readings, Double.NaN);
        Arrays.fill(named.values, Double.NaN);
        return true;
      }
      Row row = afterGap != null ? afterGap : table.rows.next(wait);
      if (row == null) {
        if (wait && !anyReading) {
          source.note(0, "every reading in " + columns.describe(valueColumns[0]) + " is missing");
        }
        return false;
      }
      if (times == null && started && afterGap == null && opensGap(row)) {
        afterGap = row;
        continue;
      }
      afterGap = null;
      if (!table.leavesOut(row, startsWithNumber) && readUnlessHeader(row)) {
        started = true;
        return true;
      }
    }
  }

  /** From now on reads only ids and times, and passes over rows whose times plainly rise. */
  void skim() {
    Rise rise = started && times != null ? times.rise(idBytes) : null;
    if (rise != null) {
      table.rows.skim(rise);
    }
    onlyTimes = true;
  }

  /** Without times, a row's place is its time, so empty rows above this one matter. */
  private boolean opensGap(Row row) {
    boolean couldBeAGap = columns.end == 1 || table.layout == InputTable.Layout.SHEET;
    if (row.blankLines > 0 && columns.id < 0 && couldBeAGap) {
      source.note(0, "blank lines between readings were left out; write NA for a missing reading");
    }
    gapRows = columns.id < 0 ? row.emptyRows : 0;
    return gapRows > 0;
  }

  private boolean readUnlessHeader(Row row) throws IOException {
    try {
      read(row);
      return true;
    } catch (InvalidFileException e) {
      if (table.header == null || !table.header.texts().equals(row.texts())) {
        source.skipOrThrow(isTotals(row) ? totals(row) : e);
      } else {
        source.note(row.line, "a repeat of the header was left out");
      }
      return false;
    }
  }

  private static boolean isTotals(Row row) {
    return row.count > 1 && TOTALS.contains(ColumnName.key(row.text(0), false));
  }

  private InvalidFileException totals(Row row) {
    return source.error(row.line, Text.quote(row.text(0)) + " starts a row of totals; delete it");
  }

  private void read(Row row) throws IOException {
    line = row.line;
    if (indexed
        && !row.isEmpty(0)
        && !row.isBinary(0)
        && row.bytes[row.start(0)] > '9'
        && isTotals(row)) {
      throw totals(row);
    }
    if (times != null && onlyTimes) {
      times.readToCompare(row);
      anyReading = true;
      readId(row);
      return;
    }
    if (times != null) {
      times.read(row);
    }
    if (row.count < needed) {
      throw source.error(
          line,
          "has "
              + row.count
              + " of the table's "
              + columns.end
              + " cells; complete or delete the row, and write NA for a missing reading");
    }
    boolean present = false;
    for (int i = 0; i < values.length; i++) {
      SymbolTable own = symbols[i];
      readings[i] =
          own != null ? symbol(own, row, i) : hasWords ? codeOrNumber(row, i) : values[i].read(row);
      present |= !Double.isNaN(readings[i]);
    }
    anyReading |= present;
    if (row.count > columns.end) {
      checkSurplus(row, present);
    }
    if (sigmas != null) {
      readSigma(sigmas, row, present);
    }
    named.read(row);
    readId(row);
  }

  private double codeOrNumber(Row row, int index) throws IOException {
    String cell = row.isBinary(valueColumns[index]) ? "" : row.text(valueColumns[index]);
    for (Map.Entry<String, Double> code : words.get(index).entrySet()) {
      if (code.getKey().equalsIgnoreCase(cell)) {
        return code.getValue();
      }
    }
    return values[index].read(row);
  }

  private double symbol(SymbolTable known, Row row, int index) {
    double symbol = known.read(row, valueColumns[index]);
    if (symbol != SymbolTable.UNKNOWN) {
      return symbol;
    }
    throw values[index].fault(
        row,
        known.discovers()
            ? "is past the limit of " + SymbolTable.MOST + " symbols; use a sensor for numbers"
            : "is not one of the sensor's symbols ("
                + Text.list(known.names(), false)
                + "); correct it, or add it to the model");
  }

  /** A remark may follow a row. A number means that some cell was cut in two or has moved. */
  private void checkSurplus(Row row, boolean hasReading) {
    if (table.layout != InputTable.Layout.DELIMITED && hasReading) {
      return;
    }
    for (int column = columns.end; column < row.count; column++) {
      String cell = row.isEmpty(column) ? "" : row.text(column);
      if (cell.startsWith("#")) {
        return;
      }
      if (!cell.isEmpty()
          && ((symbols.length > 0 && symbols[0] != null) || NumberSpelling.isNumber(cell))) {
        throw source.error(
            line,
            Text.quote(cell)
                + " lies outside the table's "
                + (columns.end == 1 ? "one column" : columns.end + " columns")
                + (table.layout == InputTable.Layout.DELIMITED
                    ? "; remove it, or quote the number if a separator has cut one in two"
                    : "; give every row the same columns"));
      }
    }
  }

  private void readSigma(NumberColumn column, Row row, boolean hasReading) throws IOException {
    double level = column.read(row);
    if (level > 0) {
      sigma = level;
    } else if (Double.isNaN(level) && !hasReading && started) {
      source.note(
          line, "a row with no reading and no noise level keeps the level of the row above");
    } else {
      throw column.fault(row, "is not a noise level; give every row one above zero");
    }
  }

  private void readId(Row row) {
    int column = columns.id;
    if (column < 0) {
      return;
    }
    row.spell(column);
    if (started && row.holds(column, idBytes)) {
      return;
    }
    String text = row.text(column);
    if (text.isEmpty()) {
      throw source.error(
          line, "the id in " + columns.describe(column) + " is empty; give every row its id");
    }
    idBytes = Arrays.copyOfRange(row.bytes, row.start(column), row.end(column));
    id = text;
    if (!Text.isUtf8(idBytes, 0, idBytes.length)) {
      source.note(0, "is not UTF-8, and was read as Windows-1252; if not that, give --encoding");
    }
  }

  @Override
  public void close() throws IOException {
    table.rows.close();
  }
}
