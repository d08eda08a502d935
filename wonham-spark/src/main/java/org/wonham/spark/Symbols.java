package org.wonham.spark;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidReadingException;

/** Turns a categorical column's text into the indices that the core reads. */
final class Symbols {
  /** The spellings of a missing reading, unless the sensor has them as symbols. */
  static final Set<String> MISSING = Set.of("", "NA", "NaN", "nan");

  private final List<String> symbols;
  private final Map<String, Double> seen = new HashMap<>();

  Symbols(List<String> symbols) {
    this.symbols = symbols;
  }

  double index(@Nullable String text, int row) {
    return text == null ? Double.NaN : seen.computeIfAbsent(text, key -> find(key, row));
  }

  /** Returns a cell's text; nothing if it is missing. */
  static String present(@Nullable String text) {
    return text == null || MISSING.contains(text.strip()) ? "" : text.strip();
  }

  static double number(@Nullable String text, int row) {
    try {
      return present(text).isEmpty() ? Double.NaN : new BigDecimal(present(text)).doubleValue();
    } catch (NumberFormatException words) {
      throw new InvalidReadingException(row, "'" + text + "' is not a number; correct the cell");
    }
  }

  private double find(String text, int row) {
    int index = symbols.contains(text) ? symbols.indexOf(text) : symbols.indexOf(text.strip());
    // The command's tables put an apostrophe before what a spreadsheet would run as a formula.
    index = index >= 0 ? index : symbols.indexOf(text.replaceAll("(^|[;\t\r\n])'", "$1"));
    if (index >= 0) {
      return index;
    }
    if (MISSING.contains(text.strip())) {
      return Double.NaN;
    }
    for (int i = 0; i < symbols.size(); i++) {
      if (sameNumber(text.strip(), symbols.get(i))) {
        return i;
      }
    }
    String known = String.join(", ", symbols.subList(0, Math.min(symbols.size(), 12)));
    throw new InvalidReadingException(
        row,
        "the reading '%s' is not one of the sensor's symbols (%s%s); add it to the model, or make it null"
            .formatted(text, known, symbols.size() > 12 ? ", ..." : ""));
  }

  /** A column of doubles prints the symbol 2 as 2.0. */
  private static boolean sameNumber(String a, String b) {
    try {
      return new BigDecimal(a).compareTo(new BigDecimal(b)) == 0;
    } catch (NumberFormatException notNumbers) {
      return false;
    }
  }
}
