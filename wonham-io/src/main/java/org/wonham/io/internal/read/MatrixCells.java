package org.wonham.io.internal.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.wonham.io.InvalidFileException;
import org.wonham.io.internal.format.TableWalk;
import org.wonham.io.internal.table.InputTable;
import org.wonham.io.internal.table.Limits;
import org.wonham.io.internal.table.Lookahead;
import org.wonham.io.internal.table.Row;
import org.wonham.io.internal.table.Settings;
import org.wonham.io.internal.text.ColumnName;

/** Reads a table of any format as a dense matrix, leaving out the names of rows and columns. */
public final class MatrixCells {
  private MatrixCells() {}

  /** The rows, all of one length, with a finite number in every cell. */
  public static double[][] read(String file) throws IOException {
    Settings settings = new Settings();
    settings.matrix = true;
    try (TableWalk walk = new TableWalk(List.of(file), settings)) {
      TableWalk.Found found = walk.first();
      if (walk.idName() != null) {
        found.table().close();
        throw new InvalidFileException(
            file + ": holds several tables; a matrix needs a file of its own");
      }
      return read(found, settings);
    }
  }

  private static double[][] read(TableWalk.Found found, Settings settings) throws IOException {
    InputTable table = found.table();
    try (Lookahead input = table.rows) {
      Row first = input.peek(0, true);
      if (first == null) {
        input.requireNoFailure();
        throw table.source.error("is empty; it needs at least one number");
      }
      int width = first.filled();
      int start = hasRowNames(table, first) ? 1 : 0;
      Row second = input.peek(1, true);
      if (first.isEmpty(0) && second != null && !second.isEmpty(0) && !table.isNamed()) {
        // Below a blank corner, numbers are the names of the columns.
        input.next(true);
      }
      NumberColumn[] cells = readers(table, start, width, new RowSearch(found, settings));
      List<double[]> rows = new ArrayList<>();
      for (Row row = input.next(true); row != null; row = input.next(true)) {
        if (!table.isComment(row)) {
          rows.add(numbers(table, row, cells, width));
        }
        if (!Limits.fitsHeap(rows.size() * (8.0 * width + 24))) {
          throw table.source.error(
              "does not fit in memory; allow more (JAVA_OPTS=-Xmx8g), or save it sparse as .mtx");
        }
      }
      if (rows.isEmpty()) {
        throw table.source.error("has names but no numbers; add the rows of the matrix");
      }
      dropColumnNumbers(rows);
      return rows.toArray(new double[0][]);
    }
  }

  private static boolean hasRowNames(InputTable table, Row first) {
    boolean blankCorner = table.isNamed() && ColumnName.isIndex(table.names.get(0));
    boolean labelled = table.comments != null && table.comments.labelled;
    return first.filled() > 1 && (blankCorner || labelled || first.isEmpty(0));
  }

  private static NumberColumn[] readers(
      InputTable table, int start, int width, RowSearch evidence) {
    List<String> names = new ArrayList<>(table.names);
    while (names.size() < width) {
      names.add("");
    }
    ColumnRoles columns = new ColumnRoles(names);
    columns.matrix = true;
    NumberColumn[] cells = new NumberColumn[width - start];
    for (int i = 0; i < cells.length; i++) {
      // A few columns are evidence enough of the decimal mark, and all would cost X² a row.
      if (i < 8) {
        columns.values.add(start + i);
      }
      cells[i] = new NumberColumn(table, columns, start + i, evidence, new Settings());
    }
    return cells;
  }

  private static double[] numbers(InputTable table, Row row, NumberColumn[] cells, int width)
      throws IOException {
    if (row.filled() != width || cells.length == 0) {
      throw table.source.error(
          row.line,
          "has " + row.filled() + " cells where the first row has " + width + "; make them alike");
    }
    double[] numbers = new double[cells.length];
    for (int i = 0; i < cells.length; i++) {
      numbers[i] = cells[i].read(row);
      if (Double.isNaN(numbers[i])) {
        throw cells[i].fault(row, "is not a number; every cell of a matrix needs one");
      }
    }
    return numbers;
  }

  /** pandas heads a square matrix 0, 1, 2, ..., which then looks like one row too many. */
  private static void dropColumnNumbers(List<double[]> rows) {
    boolean numbered = rows.size() > 2 && rows.size() == rows.get(0).length + 1;
    for (int i = 0; numbered && i < rows.get(0).length; i++) {
      numbered = rows.get(0)[i] == i;
    }
    if (numbered) {
      rows.remove(0);
    }
  }
}
