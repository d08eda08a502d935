package org.wonham.io.internal.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.io.internal.text.ColumnName;
import org.wonham.io.internal.text.NumberSpelling;
import org.wonham.io.internal.text.Text;

/** Takes a row apart into names, and tells names from units. The table may be {@code spaced}. */
record HeaderCells(Settings settings, boolean spaced) {
  /** The cells of a row; between spaces, a bracketed unit stays with the name before it. */
  List<String> cells(Row row) {
    return spaced ? joinUnits(row.texts()) : row.texts();
  }

  private static List<String> joinUnits(List<String> cells) {
    for (int i = cells.size() - 1; i > 0; i--) {
      if (cells.get(i).startsWith("(") || cells.get(i).startsWith("[")) {
        cells.set(i - 1, cells.get(i - 1) + " " + cells.remove(i));
      }
    }
    return cells;
  }

  /** The words between the first kind of separator that gives one for each column. */
  List<String> resplit(List<String> cells, int width) {
    for (String separator : List.of("\t", ";", ",", "  ", " ")) {
      List<String> names = new ArrayList<>();
      for (String name : String.join(separator, cells).split(separator, -1)) {
        if (!name.isBlank()) {
          names.add(name.trim());
        }
      }
      if (joinUnits(names).size() == width) {
        return names;
      }
    }
    return cells;
  }

  /**
   * Whether words are a table's names. Any title of the right length could pass for them, so the
   * options must ask for one, or a time's name must stand over the only column that could be it.
   */
  boolean areVouchedFor(List<String> names, Body body) {
    boolean timed = false;
    for (int column = 0; column < names.size(); column++) {
      if (names.size() != body.width || NumberSpelling.isNumber(names.get(column))) {
        return false;
      }
      timed |=
          ColumnName.timeRank(names.get(column)) > 0
              && body.isSteady(column)
              && (column == 0 || !body.isSteady(0));
    }
    boolean asked = Boolean.TRUE.equals(settings.header) || haveWantedName(names);
    for (NamedColumn covariate : settings.named) {
      asked |= !ColumnName.find(names, covariate.name()).isEmpty();
    }
    return timed || asked;
  }

  /** Whether any is a name from the options, or one that times or readings often have. */
  boolean namesAColumn(List<String> cells) {
    for (String cell : cells) {
      if (ColumnName.timeRank(cell) > 2) {
        return true;
      }
    }
    return haveWantedName(cells);
  }

  private boolean haveWantedName(List<String> cells) {
    List<@Nullable String> wanted = new ArrayList<>(settings.values);
    Collections.addAll(wanted, settings.time, settings.id, settings.sigma, "y", "value");
    for (String name : wanted) {
      if (name != null && Text.wholeNumber(name) < 0 && !ColumnName.find(cells, name).isEmpty()) {
        return true;
      }
    }
    return false;
  }

  static boolean areUnits(List<String> cells) {
    for (String cell : cells) {
      if (!ColumnName.isUnit(cell)) {
        return false;
      }
    }
    return true;
  }
}
