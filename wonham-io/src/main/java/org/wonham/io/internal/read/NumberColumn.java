package org.wonham.io.internal.read;

import static org.wonham.io.internal.text.DecimalParser.NO_MARK;

import java.io.IOException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.wonham.io.InvalidFileException;
import org.wonham.io.internal.table.InputTable;
import org.wonham.io.internal.table.Row;
import org.wonham.io.internal.table.Settings;
import org.wonham.io.internal.text.DecimalParser;
import org.wonham.io.internal.text.DecimalPrinter;
import org.wonham.io.internal.text.NumberSpelling;
import org.wonham.io.internal.text.Text;
import org.wonham.sensor.Family;
import org.wonham.sensor.Support;

/**
 * The numbers of one column. Its decimal mark stays open until a cell needs one; from then on a
 * cell that needs the other mark is an error, so that no column is read in two ways.
 */
final class NumberColumn {
  private static final String GIVE_MARK = "give --decimal . or --decimal ,";

  /** The last cell respelt with a point and no grouping, if it was not plain. */
  @Nullable String respelt;

  private final InputTable table;
  private final ColumnRoles columns;
  private final int column;
  private final RowSearch evidence;
  int mark;
  private long markLine;
  private boolean sawHundreds;
  private boolean sawPercent;

  NumberColumn(
      InputTable table, ColumnRoles columns, int column, RowSearch evidence, Settings settings) {
    this.table = table;
    this.columns = columns;
    this.column = column;
    this.evidence = evidence;
    this.mark = settings.decimalMark == 0 ? NO_MARK : settings.decimalMark;
  }

  /** The cell's number; NaN if it is missing. */
  double read(Row row) throws IOException {
    respelt = null;
    double value =
        row.isBinary(column)
            ? row.binary(column)
            : DecimalParser.parse(row.bytes, row.start(column), row.end(column), mark);
    sawHundreds |= mark == NO_MARK && value >= 100;
    return Double.isFinite(value) || row.isEmpty(column) ? value : readUnusual(row);
  }

  private double readUnusual(Row row) throws IOException {
    String cell = row.text(column);
    if (NumberSpelling.isMissing(cell)) {
      return Double.NaN;
    }
    String asPoint = NumberSpelling.plain(cell, '.');
    String asComma = NumberSpelling.plain(cell, ',');
    if (mark == NO_MARK && (asPoint == null ? asComma != null : !asPoint.equals(asComma))) {
      char proven = NumberSpelling.provenMark(cell);
      mark = proven != 0 ? proven : settle(row, cell);
      markLine = row.line;
    }
    respelt = mark == ',' ? asComma : asPoint;
    double value = respelt == null ? Double.NaN : Double.parseDouble(respelt);
    if (Double.isFinite(value)) {
      if (!sawPercent && cell.endsWith("%")) {
        sawPercent = true;
        table.source.note(
            row.line, describe(row) + "was read as " + DecimalPrinter.format(value, 15));
      }
      return value;
    }
    if (respelt != null || NumberSpelling.isInfinity(cell)) {
      throw fault(row, "is not a finite number; correct it, or write NA if it is missing");
    }
    if (asPoint != null || asComma != null) {
      String since = markLine == 0 ? "--decimal" : table.source.place(markLine);
      throw fault(
          row,
          "has another decimal mark than "
              + (mark == ',' ? "the comma of " : "the point of ")
              + since
              + "; write all numbers alike, or "
              + GIVE_MARK);
    }
    throw fault(row, "is not a number; " + remedy(cell));
  }

  private String remedy(String cell) {
    if (columns.matrix) {
      return "every cell of a matrix needs one";
    }

    if (column == columns.time) {
      return "correct or delete the row, or pick another column with --time";
    }
    if (!columns.values.contains(column) && columns.named.contains(column)) {
      return "correct it; for a column of text, use a term such as "
          + columns.name(column)
          + "="
          + cell;
    }
    if (columns.wordy.contains(column)) {
      return "words need a %1$s sensor (to fit one, give --sensor %1$s), or pick another column"
              .formatted(Family.forReadings(Support.SYMBOL))
          + " with --value";
    }
    return !cell.isEmpty() && Character.isDigit(cell.charAt(0))
        ? "a cell must hold one number, with no unit; check it, and --delimiter"
        : "correct it, write NA if it is missing, or pick another column with --value";
  }

  /** Decides the mark at a cell such as 1,234 or 1.234, which reads under both. */
  private char settle(Row row, String cell) throws IOException {
    boolean hasComma = cell.indexOf(',') >= 0;
    boolean semicolons = table.delimiter == ';';
    if (!hasComma && table.delimiter == ',' && !row.quoted) {
      return '.';
    }
    MarkWitness witness = new MarkWitness();
    if (!witness.test(row)
        && !evidence.searchNearby(witness)
        && witness.elsewhere == 0
        && (hasComma || semicolons || looksGrouped(cell))) {
      evidence.searchAll(witness);
    }
    if (witness.here != 0 || witness.elsewhere != 0) {
      return witness.here != 0 ? witness.here : witness.elsewhere;
    }
    if (!hasComma && !semicolons && !looksGrouped(cell)) {
      return '.';
    }
    if (semicolons ? looksGrouped(cell) : hasComma && table.delimiter != ',') {
      throw undecided(row, "could have a decimal mark or a thousands separator; " + GIVE_MARK);
    }
    table.source.note(
        row.line,
        Text.quote(cell)
            + (semicolons || !hasComma ? " was read with a decimal mark" : " was read as thousands")
            + "; if that is wrong, "
            + GIVE_MARK);
    return semicolons && hasComma ? ',' : '.';
  }

  /** Whether the column runs like 987, 1.012, as counts with grouped digits do. */
  private boolean looksGrouped(String cell) {
    return sawHundreds && cell.length() <= "99.999".length();
  }

  InvalidFileException fault(Row row, String problem) {
    return table.source.error(row.line, describe(row) + problem);
  }

  InvalidFileException undecided(Row row, String problem) {
    return table.source.undecided(row.line, describe(row) + problem);
  }

  private String describe(Row row) {
    return Text.quote(row.text(column)) + " in " + columns.describe(column) + " ";
  }

  /** Finds a mark that this column proves and, in case there is none, one that another does. */
  private final class MarkWitness implements Predicate<Row> {
    char here;
    char elsewhere;

    @Override
    public boolean test(Row row) {
      String cell = row.isBinary(column) ? "" : row.text(column);
      here = NumberSpelling.provenMark(cell);
      sawHundreds |= Text.wholeNumber(cell) >= 100;
      for (int other : columns.numeric()) {
        if (elsewhere == 0 && !row.isBinary(other)) {
          elsewhere = NumberSpelling.provenMark(row.text(other));
        }
      }
      return here != 0;
    }
  }
}
