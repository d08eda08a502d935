package org.wonham.io.internal.format.json;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.io.internal.array.StoredArray;
import org.wonham.io.internal.table.CellKinds;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.Row;
import org.wonham.io.internal.text.ColumnName;
import org.wonham.io.internal.text.Text;
import org.wonham.io.internal.text.TimeText;

/** Finds the arrays in a JSON document: lists, and tables in each of pandas' orientations. */
final class JsonArrays {
  final List<StoredArray> found = new ArrayList<>();

  /** What to say of the document, if it is read. */
  final Set<String> notes = new LinkedHashSet<>();

  private final InputName source;
  private final JsonTree.Budget budget;

  JsonArrays(InputName source, JsonTree.Budget budget) {
    this.source = source;
    this.budget = budget;
  }

  void add(JsonTree tree, String group, String name) {
    String path = StoredArray.join(group, name);
    JsonTree data = tree.child("data");
    JsonTree index = tree.child("index");
    JsonTree columns = tree.child("columns");
    if (tree.isFlat()) {
      if (!tree.isObject()) {
        found.add(vector(group, name, tree.cells));
      } else if (isIndex(tree.keys)) {
        addFrame(path, tree.keys, Map.of("value", tree.cells));
      }
    } else if (data != null && columns != null && isMatrix(data, columns.size())) {
      addSplit(path, index, columns, data);
    } else if (data != null && index != null && data.isFlat() && index.size() == data.size()) {
      addFrame(
          path,
          index.cells,
          Map.of(tree.text("name").isEmpty() ? "value" : tree.text("name"), data.cells));
    } else if (data != null && tree.child("schema") != null) {
      add(data, group, name);
    } else if (!tree.isObject() && isMatrix(tree, tree.children().get(0).size())) {
      List<JsonTree> rows = tree.children();
      List<Long> shape = List.of((long) rows.size(), (long) rows.get(0).size());
      boolean oneRow = rows.size() == 1;
      found.add(
          StoredArray.of(
              group,
              name,
              shape,
              source,
              (i, j, into) ->
                  into.add(rows.get(oneRow ? 0 : (int) i).cells, (int) (oneRow ? i : j))));
    } else if (!addFrameOfObjects(tree, path)) {
      addMembers(tree, path);
    }
  }

  private void addMembers(JsonTree tree, String path) {
    for (int member = 0; member < tree.size(); member++) {
      JsonTree child = tree.child(member);
      String key = tree.name(member);
      if (child != null) {
        add(
            child,
            tree.isObject() ? path : StoredArray.join(path, key),
            tree.isObject() ? key : "");
      }
    }
  }

  private static boolean isMatrix(JsonTree tree, int width) {
    return tree.holdsOnly(row -> !row.isObject() && row.isFlat() && row.size() == width);
  }

  private void addSplit(String path, @Nullable JsonTree index, JsonTree names, JsonTree data) {
    Map<String, Row> columns = new LinkedHashMap<>();
    List<JsonTree> rows = data.children();
    for (int column = 0; column < names.size(); column++) {
      Row cells = new Row();
      for (JsonTree row : rows) {
        cells.add(row.cells, column);
      }
      put(columns, names.cells.text(column), cells);
    }
    addFrame(path, index == null || index.size() != rows.size() ? new Row() : index.cells, columns);
  }

  /** Objects that are the columns, keyed by one index, or that are the rows; false if neither. */
  private boolean addFrameOfObjects(JsonTree tree, String path) {
    if (!tree.holdsOnly(child -> child.isObject() && child.isFlat())) {
      return false;
    }
    List<JsonTree> children = tree.children();
    Row index = children.get(0).keys;
    Map<String, Row> columns = new LinkedHashMap<>();
    if (tree.isObject() && isIndex(index)) {
      for (int member = 0; member < tree.size(); member++) {
        if (!children.get(member).keys.texts().equals(index.texts())) {
          throw source.error(
              "the keys of "
                  + Text.quote(tree.name(member))
                  + " differ from those of "
                  + Text.quote(tree.name(0))
                  + "; give all columns one index");
        }
        put(columns, tree.name(member), children.get(member).cells);
      }
      addFrame(path, index, columns);
    } else if (tree.isObject() && isIndex(tree.keys)) {
      addFrame(path, tree.keys, columnsOf(children));
    } else if (!tree.isObject()) {
      columnsOf(children).forEach((name, cells) -> found.add(vector(path, name, cells)));
    }
    return true;
  }

  private void put(Map<String, Row> columns, String name, Row cells) {
    if (columns.put(name, cells) != null) {
      throw source.error("the key " + Text.quote(name) + " comes twice; keep one");
    }
  }

  /** An absent key is an empty cell. */
  private Map<String, Row> columnsOf(List<JsonTree> rows) {
    Map<String, Row> columns = new LinkedHashMap<>();
    for (int row = 0; row < rows.size(); row++) {
      JsonTree object = rows.get(row);
      for (int member = 0; member < object.size(); member++) {
        Row cells = columns.computeIfAbsent(object.name(member), name -> new Row());
        if (cells.count > row) {
          put(columns, object.name(member), cells);
        }
        pad(cells, row);
        cells.add(object.cells, member);
      }
    }
    columns.values().forEach(cells -> pad(cells, rows.size()));
    return columns;
  }

  private void pad(Row cells, int length) {
    budget.spend(16L * (length - cells.count));
    while (cells.count < length) {
      cells.add("");
    }
  }

  /** As in a CSV file, an index of whole numbers is no column, and one of anything else is. */
  private void addFrame(String group, Row index, Map<String, Row> columns) {
    if (index.count > 0 && !columns.containsKey("index")) {
      Row labels = dated("the index", index, true);
      boolean whole =
          IntStream.range(0, labels.count).allMatch(i -> Text.wholeNumber(labels.text(i)) >= 0);
      boolean counts =
          IntStream.range(0, labels.count).allMatch(i -> Text.wholeNumber(labels.text(i)) == i);
      found.add(
          vector(group, "index", labels)
              .as(whole ? StoredArray.Role.EXTRA : StoredArray.Role.PLAIN));
      if (whole
          && !counts
          && columns.keySet().stream().allMatch(name -> ColumnName.timeRank(name) == 0)) {
        notes.add("its index of whole numbers is the time only with --time index");
      }
    }
    columns.forEach(
        (name, cells) -> {
          boolean timely = ColumnName.timeRank(name) > 0 || name.endsWith("_at");
          found.add(
              vector(
                  group,
                  name,
                  ColumnName.countsTicks(name) ? cells : dated(Text.quote(name), cells, timely)));
        });
  }

  /** pandas writes a date as milliseconds since 1970. Under any name, midnights give that away. */
  private Row dated(String what, Row cells, boolean timely) {
    double largest = 0;
    boolean midnights = true;
    for (int i = 0; i < cells.count; i++) {
      double millis = cells.isEmpty(i) ? 0 : cells.number(i);
      largest = Math.max(largest, millis == Math.rint(millis) ? Math.abs(millis) : Double.NaN);
      midnights &= millis % 86_400_000 == 0;
    }
    // Unix times in seconds stay below this range, and those in microseconds above it.
    if (!(largest > 3e10 && largest < 1e13 && (timely || midnights))) {
      return cells;
    }
    notes.add(what + " was read as pandas writes dates, in milliseconds since 1970");
    Row dates = new Row();
    for (int i = 0; i < cells.count; i++) {
      long millis = (long) cells.number(i);
      dates.add(
          cells.isEmpty(i)
              ? ""
              : midnights ? TimeText.day(millis / 86_400_000) : TimeText.instant(millis, 1000));
    }
    return dates;
  }

  private static boolean isIndex(Row keys) {
    CellKinds kinds = new CellKinds(List.of());
    return keys.count > 0
        && IntStream.range(0, keys.count).allMatch(i -> kinds.of(keys, i).isDatum());
  }

  StoredArray vector(String group, String name, Row cells) {
    return StoredArray.of(
        group, name, List.of((long) cells.count), source, (i, j, into) -> into.add(cells, (int) i));
  }
}
