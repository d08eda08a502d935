package org.wonham.io.internal.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.Recording;
import org.wonham.io.internal.format.TableWalk;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.InputTable;
import org.wonham.io.internal.table.NamedColumn;
import org.wonham.io.internal.table.Row;
import org.wonham.io.internal.table.Settings;
import org.wonham.io.internal.text.ColumnName;
import org.wonham.io.internal.text.NumberSpelling;
import org.wonham.io.internal.text.Text;

/**
 * Columns that are constant over a file or a sequence, from a table with a row for each. Its first
 * other column holds the file's name or the sequence's id.
 */
public final class Conditions {
  /** A value for each row of the table: a number, or the index of a label. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Column(double[] values, List<String> labels) {}

  private final InputName source;
  private final Map<String, Integer> rowOf = new HashMap<>();
  private final Map<String, Column> columns = new LinkedHashMap<>();

  /** Reads those of the wanted columns that the table has. */
  Conditions(String file, Settings wanted) throws IOException {
    Settings settings = new Settings();
    settings.header = true;
    settings.notes = wanted.notes;
    settings.lent = wanted.lent;
    try (TableWalk walk = new TableWalk(List.of(file), settings);
        InputTable table = walk.first().table()) {
      source = table.source;
      if (table.names.size() < 2) {
        throw source.error(
            "--conditions needs a column of file names or ids, and then one for each condition");
      }
      List<Integer> used =
          wanted.named.stream()
              .flatMap(one -> ColumnName.find(table.names, one.name()).stream())
              .toList();
      int key =
          IntStream.range(0, table.names.size())
              .filter(k -> !used.contains(k))
              .findFirst()
              .orElse(0);
      List<Row> rows = new ArrayList<>();
      for (Row row = table.rows.next(true); row != null; row = table.rows.next(true)) {
        if (!table.isComment(row) && row.filled() > 0) {
          if (row.filled() > table.names.size()) {
            throw source.error(row.line, "has more cells than the header has names");
          }
          if (rowOf.put(withSlashes(row.text(key)), rows.size()) != null) {
            throw source.error(
                row.line, Text.quote(row.text(key)) + " has a row already; give it one");
          }
          rows.add(row.copy());
        }
      }
      for (NamedColumn one : wanted.named) {
        List<Integer> found = ColumnName.find(table.names, one.name());
        if (found.size() > 1) {
          throw source.error("has several columns named " + Text.quote(one.name()));
        }
        if (found.size() == 1 && found.get(0) != key) {
          columns.put(one.name(), column(rows, found.get(0), one, table.delimiter));
        }
      }
      if (used.isEmpty() && !wanted.named.isEmpty() && wanted.notes != null) {
        wanted.notes.accept(
            "--conditions has none of the columns that the model needs; it has "
                + table.names.stream().map(Text::quote).collect(Collectors.joining(", "))
                + ". Check its header, and that its first row holds numbers");
      }
    }
  }

  private Column column(List<Row> rows, int column, NamedColumn wanted, char delimiter) {
    List<String> cells = new ArrayList<>();
    for (Row row : rows) {
      if (row.isEmpty(column) || NumberSpelling.isMissing(row.text(column))) {
        throw source.error(
            row.line, "has no " + Text.quote(wanted.name()) + "; give every row one");
      }
      cells.add(row.text(column));
    }
    if (wanted.content() == NamedColumn.Content.TEXT
        || (wanted.content() == NamedColumn.Content.EITHER
            && cells.stream().noneMatch(cell -> cell.matches("[-+]?[.,]?\\d.*")))) {
      List<String> labels = cells.stream().distinct().toList();
      return new Column(cells.stream().mapToDouble(labels::indexOf).toArray(), labels);
    }
    boolean commas =
        delimiter != ',' && cells.stream().anyMatch(cell -> NumberSpelling.provenMark(cell) == ',');
    double[] values = new double[cells.size()];
    for (int k = 0; k < values.length; k++) {
      String plain = NumberSpelling.plain(cells.get(k), commas ? ',' : '.');
      values[k] = plain == null ? Double.NaN : Double.parseDouble(plain);
      if (!Double.isFinite(values[k])) {
        throw source.error(
            rows.get(k).line,
            Text.quote(cells.get(k))
                + " is not a number; write "
                + Text.quote(wanted.name())
                + " without its unit");
      }
    }
    return new Column(values, List.of());
  }

  boolean supplies(NamedColumn column) {
    return columns.containsKey(column.name());
  }

  /** Whether some row is that of a file. */
  boolean names(String file) {
    return rowOfFile(file) != null;
  }

  /** Returns the rows with their conditions, which are those of their id or else of their file. */
  public Recording addTo(Recording rows, String id, String file) {
    Integer row = rowOf.get(withSlashes(id));
    row = row == null ? rowOfFile(file) : row;
    if (row == null) {
      throw source.error(
          "has no row for "
              + (id.isEmpty() ? Text.quotePath(file) : Text.quotePath(id))
              + "; its first column must hold each file's name, or each sequence's id");
    }
    Recording recording = rows;
    double[] values = new double[rows.rows()];
    for (Map.Entry<String, Column> column : columns.entrySet()) {
      Arrays.fill(values, column.getValue().values[row]);
      recording = recording.withColumn(column.getKey(), values, column.getValue().labels);
    }
    return recording;
  }

  /**
   * By the end of its path, with or without extensions; or else by a folder or archive above it.
   */
  private @Nullable Integer rowOfFile(String file) {
    List<String> steps =
        List.of(withSlashes(file.replaceFirst(", (sheet |section )?'.*", "")).split("/", -1));
    for (int end = steps.size(); end > 0; end--) {
      for (int start = 0; start < end; start++) {
        String path = String.join("/", steps.subList(start, end));
        for (String before = "";
            !path.equals(before);
            path = path.replaceFirst("\\.[A-Za-z]\\w*$", "")) {
          if (rowOf.containsKey(path)) {
            return rowOf.get(path);
          }
          before = path;
        }
      }
    }
    return null;
  }

  private static String withSlashes(String path) {
    return path.replace('\\', '/').replaceFirst("^\\./", "");
  }
}
