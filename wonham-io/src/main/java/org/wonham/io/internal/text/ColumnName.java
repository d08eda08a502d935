package org.wonham.io.internal.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What a column's name says, whatever its case, spacing and unit. */
public final class ColumnName {
  /** The {@link #timeRank} of a name that can only mean the time. */
  public static final int SURELY_TIME = 4;

  private static final String TIME_WORDS =
      " time times timestamp timestamps datetime date zeit zeitstempel datum temps tiempo fecha"
          + " tijd 时间 時間 時刻 время ";
  private static final String TIME_UNITS =
      " sec secs second seconds ms msec millis milliseconds us µs μs microseconds ns nanoseconds"
          + " minute minutes hour hours day days week weeks month months quarter year years ";
  private static final String OTHER_UNITS =
      " s min h hr d utc unix epoch a pa na ua µa μa ma v mv uv µv μv kv w kw kwh va hz khz m cm mm"
          + " um µm μm nm n pn k c f g kg mg au count counts percent unit units volt volts amps ";

  private static final String DURATIONS =
      " dwell reaction response wait waiting rise decay life hold lag delay service travel ";
  private static final String TICKS =
      " s sec secs second seconds ms msec millis milliseconds us µs μs microseconds ns nanoseconds ps"
          + " min minutes tick ticks frame frames sample samples step steps count unix epoch elapsed ";

  private ColumnName() {}

  /** The letters and digits of a name in lower case, with or without its bracketed unit. */
  public static String key(String name, boolean withUnit) {
    return String.join("", words(name, withUnit));
  }

  /** The index of each name that a user's spelling picks, by the strictest rule that picks any. */
  public static List<Integer> find(List<String> names, String wanted) {
    List<Integer> found = new ArrayList<>();
    String exact = Text.tidy(wanted);
    String key = key(exact, true);
    for (int rule = 0; rule < 4 && found.isEmpty(); rule++) {
      for (int i = 0; i < names.size(); i++) {
        String name = names.get(i);
        boolean matches =
            switch (rule) {
              case 0 -> name.equals(exact) || FormulaGuard.remove(name).equals(exact);
              case 1 -> name.equalsIgnoreCase(exact);
              default -> !key.isEmpty() && key.equals(key(name, rule == 2));
            };
        if (matches) {
          found.add(i);
        }
      }
    }
    return found;
  }

  /** How much a name is like a time's, from 0 (not at all) to {@link #SURELY_TIME}. */
  public static int timeRank(String name) {
    List<String> words = words(name, false);
    while (words.size() > 1 && isUnitWord(words.get(words.size() - 1))) {
      words.remove(words.size() - 1);
    }
    String key = String.join("", words);
    if (among(TIME_WORDS, key)) {
      return SURELY_TIME;
    }
    if (among(" t ts ds elapsed epoch ", key)) {
      return 3;
    }
    for (String word : words) {
      if (among(TIME_WORDS, word)) {
        return 2;
      }
    }
    return among(TIME_UNITS, key) ? 1 : 0;
  }

  /** Whether a name that is like a time's is as often a measurement's: T, or a reaction time. */
  public static boolean mayBeMeasured(String name) {
    for (String word : words(name, false)) {
      if (among(DURATIONS, word)) {
        return true;
      }
    }
    return name.startsWith("T") && key(name, false).equals("t") && !countsTicks(name);
  }

  /** Whether a name says that its column counts ticks or short units, and so holds no dates. */
  public static boolean countsTicks(String name) {
    for (String word : words(name, true)) {
      if (among(TICKS, word)) {
        return true;
      }
    }
    return false;
  }

  /** Whether a name is what pandas, R or a spreadsheet gives a saved row index. */
  public static boolean isIndex(String name) {
    return name.isEmpty() || name.startsWith("Unnamed: ") || name.equals("...1");
  }

  /** Whether a cell looks like a unit of measure. */
  public static boolean isUnit(String cell) {
    String key = key(cell, true);
    return cell.startsWith("(") || cell.startsWith("[") || key.isEmpty() || isUnitWord(key);
  }

  private static boolean isUnitWord(String word) {
    return among(TIME_UNITS, word) || among(OTHER_UNITS, word);
  }

  private static boolean among(String words, String word) {
    return words.contains(" " + word + " ");
  }

  private static List<String> words(String name, boolean withUnit) {
    List<String> words = new ArrayList<>();
    int start = 0;
    for (int i = 0; i <= name.length(); i++) {
      char c = i < name.length() ? name.charAt(i) : ' ';
      boolean inWord = Character.isLetterOrDigit(c);
      boolean hump = i > 0 && Character.isUpperCase(c) && Character.isLowerCase(name.charAt(i - 1));
      if (!inWord || (hump && i - start > 1)) {
        if (i > start) {
          words.add(name.substring(start, i).toLowerCase(Locale.ROOT));
        }
        start = inWord ? i : i + 1;
      }
      if (!withUnit && !words.isEmpty() && "([{（［".indexOf(c) >= 0) {
        break;
      }
    }
    return words;
  }
}
