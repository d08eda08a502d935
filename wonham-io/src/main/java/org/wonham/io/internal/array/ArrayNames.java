package org.wonham.io.internal.array;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.wonham.io.internal.table.Limits;
import org.wonham.io.internal.table.Settings;
import org.wonham.io.internal.text.ColumnName;
import org.wonham.io.internal.text.Text;

/** The names in the options, and which arrays they mean. */
final class ArrayNames {
  /** Those of the readings. */
  final List<String> values = new ArrayList<>();

  /** Those of the readings, and then of every other column. */
  final List<String> all = new ArrayList<>();

  ArrayNames(Settings settings) {
    values.addAll(settings.values);
    if (values.isEmpty()) {
      Stream.ofNullable(settings.channel).forEach(values::add);
      settings.readings.forEach(column -> values.add(column.name()));
    }
    all.addAll(values);
    Stream.of(settings.time, settings.id, settings.sigma)
        .filter(Objects::nonNull)
        .forEach(all::add);
    settings.named.stream()
        .filter(column -> !column.isAlias())
        .forEach(column -> all.add(column.name()));
    // A number is a column's place.
    Predicate<String> noName = name -> name.isBlank() || Text.wholeNumber(name.trim()) >= 0;
    values.removeIf(noName);
    all.removeIf(noName);
  }

  /** Whether a name is the array's own, or that of one of its columns. */
  static boolean picks(String name, StoredArray array) {
    return isOwn(name, array)
        || (array.columns() <= Limits.COLUMNS
            && !name.contains("/")
            && !ColumnName.find(columnNames(array), name).isEmpty());
  }

  static boolean isOwn(String name, StoredArray array) {
    return endsIn(array.path(), name);
  }

  /** Whether a name is that of a group that holds the array, at any depth. */
  static boolean isAbove(String name, StoredArray array) {
    String group = array.group();
    for (int end = group.length(); end > 0; end = group.lastIndexOf('/', end - 1)) {
      if (endsIn(group.substring(0, end), name)) {
        return true;
      }
    }
    return false;
  }

  static List<String> columnNames(StoredArray array) {
    if (!array.fields().isEmpty()) {
      return array.fields();
    }
    return array.isMatrix()
        ? LongStream.range(0, array.columns())
            .mapToObj(k -> RecordLayout.item(array.name(), k))
            .toList()
        : List.of(array.name());
  }

  /** Whether a path's last steps are these, in any case; a star stands for any part of a step. */
  private static boolean endsIn(String path, String wanted) {
    String name = Text.tidy(wanted).toLowerCase(Locale.ROOT);
    List<String> steps = List.of(path.toLowerCase(Locale.ROOT).split("/"));
    for (String spelling : List.of(name, name.replace('.', '/'))) {
      boolean whole = spelling.startsWith("/");
      String[] last = spelling.substring(whole ? 1 : 0).replaceFirst("/$", "").split("/", -1);
      int skipped = steps.size() - last.length;
      if ((whole ? skipped == 0 : skipped >= 0)
          && IntStream.range(0, last.length).allMatch(i -> fits(steps.get(skipped + i), last[i]))) {
        return true;
      }
    }
    return false;
  }

  private static boolean fits(String step, String pattern) {
    String[] parts = pattern.split("\\*", -1);
    if (parts.length == 1) {
      return step.equals(pattern) || step.startsWith(pattern + " (");
    }
    int at = step.startsWith(parts[0]) ? parts[0].length() : -1;
    for (int i = 1; i < parts.length - 1 && at >= 0; i++) {
      int found = step.indexOf(parts[i], at);
      at = found < 0 ? -1 : found + parts[i].length();
    }
    return at >= 0 && step.substring(at).endsWith(parts[parts.length - 1]);
  }
}
