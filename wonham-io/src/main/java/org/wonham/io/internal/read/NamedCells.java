package org.wonham.io.internal.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.Recording;
import org.wonham.io.internal.table.InputTable;
import org.wonham.io.internal.table.NamedColumn;
import org.wonham.io.internal.table.Row;
import org.wonham.io.internal.table.Settings;

/**
 * Reads the columns that a model names, row by row, and gives them to recordings under its names.
 */
final class NamedCells {
  private static final int ABSENT = -1;
  private static final int TIME = -2;

  /** The current row's numbers, or the indices of its texts. */
  final double[] values;

  private final List<NamedColumn> wanted;

  /**
   * The table's column for each; {@link #TIME}, or {@link #ABSENT} if the model finds it among the
   * readings.
   */
  private final int[] sources;

  private final NumberColumn[] numbers;
  private final @Nullable SymbolTable[] labels;
  private final List<String> readingNames;

  /** The texts of a later file go on from those of the leader. */
  NamedCells(
      InputTable table,
      ColumnRoles columns,
      RowSearch evidence,
      Settings settings,
      @Nullable NamedCells leader)
      throws IOException {
    wanted = settings.named;
    values = new double[wanted.size()];
    sources = new int[values.length];
    numbers = new NumberColumn[values.length];
    labels = leader == null ? new SymbolTable[values.length] : leader.labels;
    readingNames = new ArrayList<>(columns.valueNames());
    for (int k = 0; k < values.length; k++) {
      NamedColumn one = wanted.get(k);
      int column = columns.named.get(k);
      boolean isTime =
          column < 0
              ? one.name().equals("time")
              : column == columns.time && one.content() != NamedColumn.Content.TEXT;
      sources[k] = isTime ? TIME : column < 0 || columns.values.contains(column) ? ABSENT : column;
      if (columns.values.contains(column)) {
        readingNames.set(columns.values.indexOf(column), one.name());
      }
      numbers[k] = new NumberColumn(table, columns, Math.max(0, column), evidence, settings);
      boolean isText =
          sources[k] >= 0
              && (one.content() == NamedColumn.Content.TEXT
                  || (one.content() == NamedColumn.Content.EITHER
                      && new FirstRows(table, columns, settings).isMostlyText(column)));
      if (leader == null && isText) {
        labels[k] = new SymbolTable(List.of(), true);
      }
    }
  }

  void read(Row row) throws IOException {
    for (int k = 0; k < values.length; k++) {
      SymbolTable texts = labels[k];
      values[k] =
          sources[k] < 0 ? 0 : texts == null ? numbers[k].read(row) : texts.read(row, sources[k]);
      if (texts != null && values[k] == SymbolTable.UNKNOWN) {
        throw numbers[k].fault(
            row, "is past the limit of " + SymbolTable.MOST + " different texts");
      }
    }
  }

  /** Returns a recording with these columns, given their values row after row. */
  Recording addTo(Recording rows, double[] cells, TimeAxis axis) {
    Recording recording = withTimes(rows, axis);
    double[] column = new double[rows.rows()];
    for (int k = 0; k < values.length; k++) {
      if (sources[k] >= 0) {
        for (int row = 0; row < column.length; row++) {
          column[row] = cells[row * values.length + k];
        }
        SymbolTable texts = labels[k];
        recording =
            recording.withColumn(
                wanted.get(k).name(), column, texts == null ? List.of() : texts.names());
      }
    }
    return recording;
  }

  /** Returns a recording with the columns that are its time, counted as the file counts it. */
  Recording withTimes(Recording rows, TimeAxis axis) {
    Recording recording =
        readingNames.size() == rows.width() ? rows.withReadingNames(readingNames) : rows;
    for (int k = 0; k < values.length; k++) {
      if (sources[k] == TIME) {
        boolean dated = axis.kind() != TimeAxis.Kind.COUNTED && axis.kind() != TimeAxis.Kind.NUMBER;
        double origin =
            (double) (axis.origin() + axis.offsetSeconds()) / (dated ? axis.scale() : 1);
        recording =
            recording.withColumn(
                wanted.get(k).name(),
                Arrays.stream(rows.times()).map(time -> time + origin).toArray());
      }
    }
    return recording;
  }
}
