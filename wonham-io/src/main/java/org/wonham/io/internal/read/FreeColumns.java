package org.wonham.io.internal.read;

import java.util.ArrayList;
import java.util.List;
import org.wonham.io.InvalidFileException;
import org.wonham.io.internal.table.InputTable;
import org.wonham.io.internal.table.Settings;
import org.wonham.io.internal.text.ColumnName;
import org.wonham.io.internal.text.Text;

/** The columns that have no role yet, as the choice goes on. */
record FreeColumns(InputTable table, Settings settings, ColumnRoles columns, FirstRows sample) {
  /** Those that could have one. */
  List<Integer> list() {
    List<Integer> free = new ArrayList<>();
    for (int column = 0; column < table.names.size(); column++) {
      if (!columns.isUsed(column) && !isVacant(column) && !isSavedIndex(column)) {
        free.add(column);
      }
    }
    return free;
  }

  boolean isVacant(int column) {
    boolean vacant = table.names.get(column).isEmpty() && table.names.size() > 1;
    for (int i = 0; vacant && i < sample.rows.size(); i++) {
      vacant = sample.rows.get(i).isEmpty(column);
    }
    return vacant;
  }

  private boolean isSavedIndex(int column) {
    String name = table.names.get(column);
    boolean renamed = name.equals("index") || name.equals("X") || name.equals("level_0");
    if (column == table.names.size() - 1 || !(renamed || ColumnName.isIndex(name))) {
      return false;
    }
    if (renamed) {
      return sample.counts(column) && sample.rows.get(0).text(column).length() == 1;
    }
    boolean wholeNumbers = table.isNamed() && (column == 0 || !name.isEmpty());
    for (int i = 0; wholeNumbers && i < sample.rows.size(); i++) {
      wholeNumbers = Text.wholeNumber(sample.rows.get(i).text(column)) >= 0;
    }
    return wholeNumbers;
  }

  boolean lacksReadings() {
    return columns.values.isEmpty() && !settings.noReadings;
  }

  String key(int column) {
    return ColumnName.key(table.names.get(column), false);
  }

  InvalidFileException listing(String problem) {
    if (table.isNamed() || sample.rows.isEmpty()) {
      return table.source.error(problem + ". Its columns are " + Text.list(table.names, true));
    }
    return table.source.error(
        problem
            + ". It has no header; its first row is "
            + Text.list(sample.rows.get(0).texts(), true));
  }
}
