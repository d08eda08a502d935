package org.wonham.internal.response;

/** Adds two numbers that are known by their logarithms, with no exponential or logarithm. */
final class Softplus {
  private static final int PIECES_A_UNIT = 16;
  private static final int TERMS = 8;

  /** Beyond this gap, the smaller adds nothing to the greater. */
  private static final int WIDEST = 40;

  /** The Taylor series of log(1 + exp(−gap)) at the middle of each piece. */
  private static final double[] SERIES = new double[WIDEST * PIECES_A_UNIT * TERMS];

  static {
    // Its derivative is −s, where s = 1 / (1 + exp(gap)) obeys s′ = s² − s.
    double[] s = new double[TERMS];
    for (int at = 0; at < SERIES.length; at += TERMS) {
      double small = StrictMath.exp(-((double) at / TERMS + 0.5) / PIECES_A_UNIT);
      SERIES[at] = StrictMath.log1p(small);
      s[0] = small / (1 + small);
      for (int k = 1; k < TERMS; k++) {
        SERIES[at + k] = -s[k - 1] / k;
        s[k] = -s[k - 1] / k;
        for (int j = 0; j < k; j++) {
          s[k] += s[j] * s[k - 1 - j] / k;
        }
      }
    }
  }

  private Softplus() {}

  /** Returns log(exp a + exp b), for a finite b. */
  static double add(double a, double b) {
    double gap = Math.abs(a - b);
    double greater = a > b ? a : b;
    if (!(gap < WIDEST)) {
      return greater;
    }
    int piece = (int) (gap * PIECES_A_UNIT);
    double x = gap - (piece + 0.5) / PIECES_A_UNIT;
    double xx = x * x;
    int at = piece * TERMS;
    double[] c = SERIES;
    double low = c[at] + x * c[at + 1] + xx * (c[at + 2] + x * c[at + 3]);
    double high = c[at + 4] + x * c[at + 5] + xx * (c[at + 6] + x * c[at + 7]);
    return greater + (low + xx * xx * high);
  }
}
