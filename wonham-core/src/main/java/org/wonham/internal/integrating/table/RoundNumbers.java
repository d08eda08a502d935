package org.wonham.internal.integrating.table;

import java.util.stream.IntStream;

/**
 * Recognises the intervals of clocks, such as 0.25 or 1/44100. Such an interval gets a table of its
 * own wherever it comes, and whatever the rounding of its time stamps.
 */
public final class RoundNumbers {
  /** A difference this small is the rounding of time stamps. */
  private static final double TOLERANCE = 1e-10;

  /** Stamps any coarser beside their interval give it two digits, so that it is a round number. */
  private static final double COARSEST_PLACE = 0.01;

  private static final double LOG_OF_TWO = Math.log10(2);
  private static final int EXACT_POWERS = 22;
  private static final double[] TENS =
      IntStream.rangeClosed(0, EXACT_POWERS).mapToDouble(k -> Math.pow(10, k)).toArray();

  private RoundNumbers() {}

  /**
   * Returns whether two intervals are ticks of one clock: equal, one round number, or apart by just
   * one in a decimal place of the time stamps.
   */
  public static boolean same(double interval, double other) {
    double gap = Math.abs(interval - other);
    if (gap <= 2 * TOLERANCE * interval) {
      return gap == 0 || near(interval) == near(other);
    }
    return gap <= COARSEST_PLACE * interval && isPowerOfTen(gap);
  }

  /** To a quarter of a percent, since a difference of differences has few right digits. */
  private static boolean isPowerOfTen(double x) {
    double exponent = Math.log10(x);
    return Math.abs(exponent - Math.rint(exponent)) < 1e-3;
  }

  /** Returns the number of two digits, or one over a number of three, that x is; otherwise NaN. */
  static double near(double x) {
    double round = rounded(x, 2);
    if (!(Math.abs(round - x) <= TOLERANCE * x)) {
      round = 1 / rounded(1 / x, 3);
    }
    return Math.abs(round - x) <= TOLERANCE * x ? round : Double.NaN;
  }

  private static double rounded(double x, int digits) {
    // The decimal exponent is this or one more, and a logarithm would cost a tenth of a row.
    int shift = digits - 1 - (int) Math.floor(Math.getExponent(x) * LOG_OF_TWO);
    if (Math.abs(shift) >= EXACT_POWERS) {
      return Double.NaN;
    }
    shift -= (shift >= 0 ? x * TENS[shift] : x / TENS[-shift]) >= TENS[digits] ? 1 : 0;
    double ten = TENS[Math.abs(shift)];
    return shift >= 0 ? Math.rint(x * ten) / ten : Math.rint(x / ten) * ten;
  }
}
