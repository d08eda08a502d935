package org.wonham.io.internal.read;

import java.util.ArrayList;
import java.util.List;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.Settings;
import org.wonham.io.internal.text.ColumnName;
import org.wonham.io.internal.text.Text;

/** Lines up a later file's columns of readings with the first file's. */
final class ColumnMatch {
  private ColumnMatch() {}

  /** Reorders the columns by their names, or else says that they go by position. */
  static void align(ColumnRoles columns, InputName source, TableReader first, Settings settings) {
    List<String> wanted = names(first.columns);
    List<String> present = names(columns);
    if (wanted.size() != present.size() || wanted.equals(present)) {
      return;
    }
    List<Integer> matched = new ArrayList<>();
    boolean moved = false;
    for (int i = 0; i < wanted.size(); i++) {
      int column = find(columns, wanted.get(i));
      moved |= column >= 0 && column != columns.values.get(i);
      if (columns.values.contains(column) && !matched.contains(column)) {
        matched.add(column);
      }
    }
    boolean complete = matched.size() == wanted.size();
    if (!moved && (complete || wanted.size() == 1)) {
      return;
    }
    boolean picked = columns.fret || !settings.values.isEmpty() || settings.channel != null;
    if (complete && !picked) {
      columns.values.clear();
      columns.values.addAll(matched);
      return;
    }
    String difference =
        "has its readings in "
            + describe(columns)
            + ", and "
            + first.source.name()
            + " in "
            + describe(first.columns);
    if (moved && !picked && wanted.size() > 1) {
      throw source.error(difference + "; name them alike, or pick them by number with --value");
    }
    source.note(0, difference + "; they were matched in that order");
  }

  /** The sole column of a name, in any case and with or without its unit; otherwise -1. */
  private static int find(ColumnRoles columns, String name) {
    List<Integer> found = name.isEmpty() ? List.of() : ColumnName.find(columns.names, name);
    if (found.isEmpty() && !name.isEmpty()) {
      found = ColumnName.find(columns.names, ColumnName.key(name, false));
      // The same name with another unit may be the same channel, but not the same numbers.
      if (found.size() == 1 && hasUnit(columns.names.get(found.get(0)))) {
        return -1;
      }
    }
    return found.size() == 1 ? found.get(0) : -1;
  }

  private static boolean hasUnit(String name) {
    return !ColumnName.key(name, true).equals(ColumnName.key(name, false));
  }

  private static List<String> names(ColumnRoles columns) {
    List<String> names = new ArrayList<>();
    for (int column : columns.values) {
      names.add(columns.names.get(column));
    }
    return names;
  }

  private static String describe(ColumnRoles columns) {
    return Text.list(columns.valueNames(), false);
  }
}
