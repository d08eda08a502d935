package org.wonham.io.internal.model;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.wonham.sensor.Family;
import org.wonham.sensor.Support;

/** Matches typed words with the keys and names that a model file knows. */
final class Words {
  private static final int LONGEST = 40;

  private Words() {}

  /** Whether two words differ only in case, or in a hyphen or space for an underscore. */
  static boolean same(String a, String b) {
    return normal(a).equals(normal(b));
  }

  static @Nullable String find(String word, List<String> known) {
    for (String candidate : known) {
      if (same(word, candidate)) {
        return candidate;
      }
    }
    return null;
  }

  /** What to do about a word that is not among the known ones. */
  static String advice(String word, List<String> known) {
    String typed = normal(word);
    if (typed.contains(":")) {
      return "put a space after the colon";
    }
    if (typed.matches("\\d+")) {
      return "write numbers with a decimal point, and lists in square brackets";
    }
    String meant = synonym(typed);
    if (!known.contains(meant) && typed.length() <= LONGEST) {
      int least = Math.max(2, typed.length() / 3 + 1);
      for (String candidate : known) {
        int distance = distance(typed, normal(candidate));
        if (distance < least) {
          least = distance;
          meant = candidate;
        }
      }
    }
    return known.contains(meant)
        ? "did you mean '" + meant + "'?"
        : "use one of " + String.join(", ", known);
  }

  /** What other libraries call the same thing. */
  private static String synonym(String word) {
    return switch (word) {
      case "std", "stdev", "stddev", "sigma" -> "sd";
      case "sd" -> "sigma";
      case "mu", "loc", "lambda" -> "mean";
      case "cov", "covars" -> "covariance";
      case "transmat" -> "transitions";
      case "q", "qmatrix", "generator" -> "rates";
      case "start", "startprob", "prior" -> "initial";
      case "emission", "emissions" -> "sensor";
      case "type" -> "kind";
      case "normal" -> Family.forReadings(Support.REAL).name();
      default -> "";
    };
  }

  private static String normal(String word) {
    return word.strip().toLowerCase(Locale.ROOT).replace('-', '_').replace(' ', '_');
  }

  /** Insertions, deletions, changes and swaps of neighbours. */
  private static int distance(String a, String b) {
    int[][] d = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          d[i][j] = i + j;
          continue;
        }
        int change = a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1;
        d[i][j] = Math.min(d[i - 1][j - 1] + change, Math.min(d[i - 1][j], d[i][j - 1]) + 1);
        if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2)) {
          if (a.charAt(i - 2) == b.charAt(j - 1)) {
            d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
          }
        }
      }
    }
    return d[a.length()][b.length()];
  }
}
