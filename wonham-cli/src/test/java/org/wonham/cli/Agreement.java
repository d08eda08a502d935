package org.wonham.cli;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How nearly an output must match a release's. Words, layout and whole numbers must be the same,
 * except that a list of words in an error message may grow, as sensor kinds and keys are added, and
 * that fits and checks may have more keys.
 */
enum Agreement {
  /** Every digit is the same. */
  EXACT(0, 0),

  /** Rounding may move the last of the ten digits printed, and leave a residue in place of 0. */
  INFERENCE(2e-9, 1e-14),

  /**
   * A climb stops with under 1e-9 of log-likelihood left to gain, so within √(2e-9) = 4.5e-5
   * standard errors of the maximum, and two climbs end within 1e-4 of them of each other. The
   * cases' standard errors are below the estimate's size or 0.1. The likelihood is flat there, so
   * it and the criteria are held as tightly as inference is. The number of steps is not a result.
   */
  OPTIMUM(1e-4, 1e-5);

  private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?([eE][-+]?\\d+)?");
  private static final Pattern LIKELIHOOD = Pattern.compile("^ *\"?(log_likelihood|aic|bic)\"?:");
  private static final Pattern STEPS = Pattern.compile("(?<=iterations\"?: )\\d+");
  private static final String WORD = "[`']?[a-z][\\w.-]*[`']?";
  private static final String SEPARATOR = "(?:,? or |,? and |, )";
  private static final Pattern LIST = Pattern.compile(WORD + "(?:" + SEPARATOR + WORD + ")+");

  private static final Pattern ADDED =
      Pattern.compile(
          "( *)\"?(covariance|total_time|time_to_absorption|intervals|(rates|transitions|initial|sensor|chains)\\.[^:]*)\"?:");

  private final double relative;
  private final double absolute;

  Agreement(double relative, double absolute) {
    this.relative = relative;
    this.absolute = absolute;
  }

  /** The first line that does not agree, if there is one. */
  Optional<String> difference(String released, String now) {
    String[] old = released.split("\n", -1);
    String[] fresh = withoutAdditions(released, now).split("\n", -1);
    for (int i = 0; i < Math.max(old.length, fresh.length); i++) {
      String was = i < old.length ? old[i] : "(the end)";
      String is = i < fresh.length ? fresh[i] : "(the end)";
      if (!was.equals(is) && !sameButForRounding(was, is) && !listsMore(was, is)) {
        return Optional.of("line %d%n  was: %s%n  now: %s".formatted(i + 1, was, is));
      }
    }
    return Optional.empty();
  }

  /**
   * Leaves out the keys, with all beneath them, that were added to fits and checks since a release.
   */
  private static String withoutAdditions(String released, String now) {
    StringBuilder kept = new StringBuilder();
    String indent = null;
    String[] lines = now.split("(?<=\n)", -1);
    for (int i = 0; i < lines.length; i++) {
      String line = lines[i];
      if (indent != null
          && (line.startsWith(indent + " ")
              || line.startsWith(indent + "}")
              || line.startsWith(indent + "]"))) {
        continue;
      }
      Matcher added = ADDED.matcher(line);
      // A sensor may have a covariance too, but only the fit's has a list of parameters.
      if (added.lookingAt()
          && (!released.contains(added.group())
              || (added.group(2).equals("covariance") && lines[i + 1].contains("parameters")))) {
        indent = added.group(1);
        continue;
      }
      // In JSON, the key before those had no comma.
      if (indent != null && line.strip().startsWith("}") && kept.toString().endsWith(",\n")) {
        kept.deleteCharAt(kept.length() - 2);
      }
      indent = null;
      kept.append(line);
    }
    return kept.toString();
  }

  private boolean sameButForRounding(String released, String now) {
    String was = STEPS.matcher(released).replaceAll("0");
    String is = STEPS.matcher(now).replaceAll("0");
    if (this == EXACT || !sameAround(NUMBER, was, is)) {
      return false;
    }
    Agreement rule = LIKELIHOOD.matcher(was).find() ? INFERENCE : this;
    List<String> old = found(NUMBER, was);
    List<String> fresh = found(NUMBER, is);
    for (int i = 0; i < old.size(); i++) {
      if (!old.get(i).equals(fresh.get(i)) && !rule.close(old.get(i), fresh.get(i))) {
        return false;
      }
    }
    return true;
  }

  private boolean close(String was, String is) {
    BigDecimal old = new BigDecimal(was);
    BigDecimal fresh = new BigDecimal(is);
    double gap = old.subtract(fresh).abs().doubleValue();
    if (gap == 0 || (old.scale() == 0 && fresh.scale() == 0)) {
      return false; // another spelling, or another count
    }
    // Summaries and curves are rounded to a few digits, and the least move can change the last.
    boolean rounded = this == OPTIMUM && old.scale() > 0 && old.precision() >= 3;
    double lastPlace = rounded ? old.ulp().doubleValue() : 0;
    return gap <= relative * Math.abs(old.doubleValue()) + absolute + lastPlace;
  }

  private static boolean listsMore(String was, String is) {
    if (!was.startsWith("! ") || !sameAround(LIST, was, is)) {
      return false;
    }
    List<String> old = found(LIST, was);
    List<String> fresh = found(LIST, is);
    for (int i = 0; i < old.size(); i++) {
      List<String> words = List.of(fresh.get(i).split(SEPARATOR));
      if (!words.containsAll(List.of(old.get(i).split(SEPARATOR)))) {
        return false;
      }
    }
    return true;
  }

  private static boolean sameAround(Pattern pattern, String was, String is) {
    return List.of(pattern.split(was, -1)).equals(List.of(pattern.split(is, -1)));
  }

  static List<String> found(Pattern pattern, String text) {
    return pattern.matcher(text).results().map(MatchResult::group).toList();
  }
}
