package org.wonham.io.internal.array;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.wonham.io.internal.table.Bundle;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.InputTable;
import org.wonham.io.internal.table.Limits;
import org.wonham.io.internal.table.Lookahead;
import org.wonham.io.internal.table.Settings;
import org.wonham.io.internal.text.ColumnName;
import org.wonham.io.internal.text.Text;

/** Arrays of one length that are read side by side, as the columns of one recording. */
final class ArrayTable implements Bundle.Member {
  final List<StoredArray> arrays = new ArrayList<>();
  final String group;
  final long rows;

  /** What tells it from the other recordings that are read. */
  String label;

  private final InputName source;

  ArrayTable(StoredArray first, InputName source) {
    this.source = source;
    arrays.add(first);
    group = first.group();
    rows = first.rows();
    label = group;
  }

  @Override
  public String label() {
    return label;
  }

  double columns() {
    return arrays.stream().mapToDouble(StoredArray::columns).sum();
  }

  Set<String> names() {
    return arrays.stream().map(StoredArray::name).collect(Collectors.toSet());
  }

  boolean has(String name) {
    return arrays.stream().anyMatch(array -> ArrayNames.picks(name, array));
  }

  boolean isUnder(String name) {
    return ArrayNames.isAbove(name, arrays.get(0));
  }

  boolean hasTime() {
    return arrays.stream()
        .anyMatch(
            array ->
                array.isTime()
                    || array.fields().stream().anyMatch(field -> ColumnName.timeRank(field) > 2));
  }

  boolean isOnlyTime() {
    return arrays.stream().allMatch(StoredArray::isTime);
  }

  @Override
  public InputTable open(Settings settings) throws IOException {
    InputName place =
        source.part(group.isEmpty() ? "" : ", " + Text.quotePath(group), "row", settings);
    if (columns() > Limits.COLUMNS) {
      throw place.error(Limits.TOO_WIDE);
    }
    List<String> names = new ArrayList<>();
    Map<String, List<Integer>> picked = new HashMap<>();
    ArrayNames wanted = new ArrayNames(settings);
    for (StoredArray array : arrays) {
      List<Integer> columns =
          IntStream.range(names.size(), names.size() + (int) array.columns()).boxed().toList();
      boolean nameless = array.isMatrix() && (arrays.size() == 1 || array.name().isEmpty());
      List<String> own = ArrayNames.columnNames(array);
      names.addAll(nameless ? Collections.nCopies(columns.size(), "") : own);
      for (String name : wanted.all) {
        int column = own.indexOf(name);
        if (column >= 0 && (nameless || array.name().equals(name))) {
          picked.put(name, List.of(columns.get(column)));
        } else if (column < 0 && ArrayNames.isOwn(name, array)) {
          // The name of the whole table picks none of its columns.
          picked.putIfAbsent(name, arrays.size() == 1 && columns.size() > 1 ? List.of() : columns);
        }
      }
    }
    for (String name : wanted.values) {
      if (!has(name) && isUnder(name)) {
        picked.put(name, List.of());
      }
    }
    InputTable table =
        new InputTable(place, new Lookahead(JoinedRows.of(arrays)), InputTable.Layout.TYPED, names);
    table.arrays = picked;
    return table;
  }
}
