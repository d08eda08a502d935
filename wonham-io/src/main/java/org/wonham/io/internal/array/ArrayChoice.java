package org.wonham.io.internal.array;

import java.io.Closeable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.wonham.io.InvalidFileException;
import org.wonham.io.internal.array.StoredArray.Role;
import org.wonham.io.internal.table.Bundle;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.Settings;
import org.wonham.io.internal.text.Text;

/**
 * Finds the recordings among a file's arrays. Arrays of one length in one group are the columns of
 * a table, and like tables in the items of a list are a sequence each. The options, or else the
 * sizes and names, must single out one table or one such list.
 */
public final class ArrayChoice {
  /** How many times as long as any other an array must be, to be the recording by that alone. */
  private static final int DOMINANT = 10;

  private static final int LISTED = 20;

  private final InputName source;
  private final Settings settings;
  private final ArrayNames wanted;
  private final Map<String, List<StoredArray>> groups = new LinkedHashMap<>();
  private final List<StoredArray> arrays = new ArrayList<>();
  private final Set<String> turned = new HashSet<>();

  private ArrayChoice(List<StoredArray> all, InputName source, Settings settings) {
    this.source = source;
    this.settings = settings;
    this.wanted = new ArrayNames(settings);
    // A lone number is a setting, unless it is an item of a list or all that there is.
    boolean onlyScalars = all.stream().allMatch(array -> array.rows() <= 1);
    for (StoredArray array : all) {
      boolean counts = onlyScalars || array.name().isEmpty() || array.role() == Role.UNREADABLE;
      if (array.rows() > (counts ? 0 : 1)) {
        groups.computeIfAbsent(array.group(), group -> new ArrayList<>()).add(array);
      }
    }
    for (List<StoredArray> siblings : groups.values()) {
      for (int i = 0; i < siblings.size(); i++) {
        if (Orientation.isSideways(siblings.get(i), siblings, settings)) {
          turned.add(siblings.get(i).path());
          siblings.set(i, siblings.get(i).transposed());
        }
      }
      arrays.addAll(siblings);
    }
  }

  /** The recordings, which take over the {@code owner} of the arrays. */
  public static Bundle of(
      List<StoredArray> arrays, InputName source, Settings settings, Closeable owner) {
    return new Bundle("trace", new ArrayChoice(arrays, source, settings).choose(), owner);
  }

  private List<ArrayTable> choose() {
    if (arrays.isEmpty()) {
      throw source.noRows("holds no array with data in it; it needs at least one row");
    }
    String path = settings.array != null ? settings.array : settings.sheet;
    List<ArrayTable> tables = path == null ? sideBySide(arrays) : at(path);
    for (String name : wanted.values) {
      boolean isColumn = tables.stream().anyMatch(table -> table.has(name));
      tables = narrowed(tables, table -> isColumn ? table.has(name) : table.isUnder(name));
    }
    for (String name : wanted.all) {
      // A table that is only that column holds no readings.
      if (!wanted.values.contains(name)) {
        tables = narrowed(tables, table -> table.has(name) && table.columns() > 1);
        tables = narrowed(tables, table -> !table.has(name) || table.columns() > 1);
      }
    }
    tables = settings.noReadings ? tables : narrowed(tables, table -> !table.isOnlyTime());
    if (tables.isEmpty()) {
      throw listing("holds no recording that is read unasked; pick with --array or --value");
    }
    boolean starred = path != null && path.contains("*");
    boolean eachPicked =
        starred && tables.stream().noneMatch(table -> table.label.equals(table.group));
    List<ArrayTable> chosen = eachPicked ? tables : obvious(lists(tables, starred));
    chosen.forEach(this::complete);
    return chosen;
  }

  private static List<ArrayTable> narrowed(List<ArrayTable> tables, Predicate<ArrayTable> test) {
    return tables.stream().anyMatch(test) ? tables.stream().filter(test).toList() : tables;
  }

  private List<ArrayTable> sideBySide(List<StoredArray> among) {
    Map<List<Object>, ArrayTable> tables = new LinkedHashMap<>();
    for (StoredArray array : among) {
      if (array.role() == Role.EXTRA
          && wanted.values.stream().noneMatch(name -> ArrayNames.picks(name, array))) {
        continue;
      }
      boolean alone = !array.fields().isEmpty() || array.role() == Role.UNREADABLE;
      List<Object> key = List.of(array.group(), array.rows(), alone ? array.name() : "/");
      ArrayTable table = tables.putIfAbsent(key, new ArrayTable(array, source));
      if (table != null) {
        table.arrays.add(array);
      }
    }
    return List.copyOf(tables.values());
  }

  /** A table for each array that has this path or, if none has, those in the groups that have. */
  private List<ArrayTable> at(String path) {
    List<ArrayTable> tables = new ArrayList<>();
    for (StoredArray array : arrays) {
      if (ArrayNames.isOwn(path, array)) {
        tables.add(new ArrayTable(array, source));
        tables.get(tables.size() - 1).label = array.path();
      }
    }
    List<StoredArray> inside =
        arrays.stream().filter(array -> ArrayNames.isAbove(path, array)).toList();
    if (tables.isEmpty() && inside.isEmpty()) {
      throw listing("has no array or group " + Text.quotePath(path) + "; give --array another");
    }
    return inside.isEmpty() ? tables : sideBySide(inside);
  }

  /**
   * Gathers like tables: those in the items of a list, or in all the groups that a star matched.
   */
  private List<List<ArrayTable>> lists(List<ArrayTable> tables, boolean starred) {
    Map<List<Object>, List<ArrayTable>> lists = new LinkedHashMap<>();
    for (ArrayTable table : tables) {
      List<String> steps = new ArrayList<>(List.of(table.group.split("/")));
      List<String> numbers = steps.stream().filter(step -> Text.wholeNumber(step) >= 0).toList();
      steps.replaceAll(step -> starred || Text.wholeNumber(step) >= 0 ? "*" : step);
      table.label = starred ? table.group : String.join("/", numbers);
      boolean picked = wanted.values.stream().anyMatch(table::has) && !table.label.isEmpty();
      lists
          .computeIfAbsent(List.of(steps, picked ? "" : table.names()), key -> new ArrayList<>())
          .add(table);
    }
    return List.copyOf(lists.values());
  }

  /** The one list, often of one table, that stands out. */
  private List<ArrayTable> obvious(List<List<ArrayTable>> lists) {
    List<List<ArrayTable>> rivals = new ArrayList<>(lists);
    if (rivals.stream().anyMatch(ArrayChoice::isMain)) {
      rivals.removeIf(list -> !isMain(list));
    }
    rivals.sort(Comparator.comparingDouble(list -> -rows(list)));
    List<ArrayTable> best = rivals.get(0);
    for (List<ArrayTable> other : rivals.subList(1, rivals.size())) {
      boolean aloneTimed = best.get(0).hasTime() && !other.get(0).hasTime();
      boolean alike = best.get(0).names().equals(other.get(0).names());
      if (isMain(best) || alike || !(aloneTimed || rows(best) >= DOMINANT * rows(other))) {
        throw listing(
            "holds several recordings; pick one with --array or --value, or several with a star,"
                + " as in --array 'trace*'",
            rivals.stream().flatMap(List::stream).flatMap(table -> table.arrays.stream()).toList());
      }
    }
    if (best.stream().map(ArrayTable::label).distinct().count() < best.size()) {
      throw listing("has arrays of unlike lengths where one table is needed; pick with --array");
    }
    if (lists.size() > 1) {
      source.note(
          0,
          "read "
              + describe(best.get(0).arrays)
              + (best.size() > 1 ? " and " + (best.size() - 1) + " more like it" : "")
              + ", and not "
              + describe(
                  lists.stream()
                      .filter(list -> !list.equals(best))
                      .flatMap(list -> list.get(0).arrays.stream())
                      .toList())
              + "; pick with --array");
    }
    return best;
  }

  private static boolean isMain(List<ArrayTable> list) {
    return list.get(0).arrays.get(0).role() == Role.MAIN;
  }

  private static double rows(List<ArrayTable> list) {
    return list.stream().mapToDouble(table -> table.rows).sum();
  }

  /** Adds the arrays that the options name, and the time, from its own group or from elsewhere. */
  private void complete(ArrayTable table) {
    for (String name : wanted.all) {
      if (!table.has(name)) {
        List<StoredArray> found = nearest(table, array -> ArrayNames.picks(name, array));
        found =
            found.isEmpty() && name.contains("/")
                ? arrays.stream().filter(array -> ArrayNames.picks(name, array)).toList()
                : found;
        if (found.size() == 1 && found.get(0).rows() != table.rows) {
          throw source.error(
              describe(found)
                  + " and "
                  + describe(table.arrays)
                  + " differ in length; save them alike");
        }
        table.arrays.addAll(found.size() == 1 ? found : List.of());
      }
    }
    if (!table.hasTime() && settings.time == null && !settings.timeless && !settings.matrix) {
      List<StoredArray> times = nearest(table, StoredArray::isTime);
      List<StoredArray> fitting = times.stream().filter(time -> time.rows() == table.rows).toList();
      if (fitting.isEmpty() && !times.isEmpty()) {
        source.note(0, describe(times) + " differs in length from the readings, and was left out");
      }
      table.arrays.addAll(fitting);
    }
    if (table.arrays.stream().anyMatch(array -> turned.contains(array.path()))) {
      source.note(0, "a matrix was read with a column, not a row, for each time");
    }
  }

  /** The arrays that pass a test in the table's group, or else in the nearest one above it. */
  private List<StoredArray> nearest(ArrayTable table, Predicate<StoredArray> test) {
    for (String group = table.group; ; group = StoredArray.groupOf(group)) {
      List<StoredArray> found =
          groups.getOrDefault(group, List.of()).stream().filter(test).toList();
      if (!found.isEmpty() || group.isEmpty()) {
        return found;
      }
    }
  }

  private InvalidFileException listing(String problem) {
    return listing(problem, arrays);
  }

  private InvalidFileException listing(String problem, List<StoredArray> listed) {
    return source.error(problem + ". Its arrays are " + describe(listed));
  }

  private static String describe(List<StoredArray> listed) {
    return listed.stream()
            .limit(LISTED)
            .map(StoredArray::describe)
            .collect(Collectors.joining(", "))
        + (listed.size() > LISTED ? " and " + (listed.size() - LISTED) + " more" : "");
  }
}
