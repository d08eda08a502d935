package org.wonham.analysis.internal.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers for people to read: few digits, and the same in every locale. */
final class Numerals {
  private Numerals() {}

  static String of(double value) {
    return of(value, 3);
  }

  static String of(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "n/a" : value > 0 ? "infinite" : "-infinite";
    }
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent >= -4 && exponent < Math.max(7, digits)
        ? rounded.toPlainString()
        : rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
  }

  /** With enough digits to show a change of {@code resolution}, and at least three. */
  static String resolving(double value, double resolution) {
    double magnitude = Math.floor(Math.log10(Math.abs(value)));
    double place = Math.floor(Math.log10(resolution));
    // Zeros that stand for rounded-off whole digits would pass for exact ones.
    double digits = 1 + magnitude - (magnitude < 7 ? Math.min(0, place) : place);
    return of(value, Double.isFinite(digits) ? (int) Math.max(3, Math.min(12, digits)) : 3);
  }

  static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  /** For a noun whose plural adds an s. */
  static String count(long count, String noun) {
    return count(count) + " " + noun + (count == 1 ? "" : "s");
  }

  static String tenths(double value) {
    return String.format(Locale.ROOT, "%,.1f", value);
  }

  static String percent(double share) {
    return of(100 * share) + "%";
  }
}
