package org.wonham.bounds.internal.filter;

import org.jspecify.annotations.Nullable;
import org.wonham.internal.kernel.Kernels;

/**
 * What two ratio bounds say of each state. With l ≤ π ≤ u in MLR order and any anchor m, π(j)/π(m)
 * lies between l(j)/l(m) and u(j)/u(m).
 *
 * @param doubt covers the rounding of such a ratio
 * @param gap the greatest sum of the ratios over the least, less 1
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Anchored(double[] lower, double[] upper, int anchor, double doubt, double gap) {
  /** Ratio bounds that give the anchor a smaller share than this are too far apart to help. */
  private static final double LEAST_ANCHOR = 1e-60;

  /** Null if they say nothing. It shares their weights, and so is good through the next row. */
  static @Nullable Anchored of(Kernels kernels, RatioBound lower, RatioBound upper) {
    int m = lower.mode;
    double[] l = lower.weights;
    double[] u = upper.weights;
    double doubt = 4 * (lower.weightError + upper.weightError);
    if (l[m] < LEAST_ANCHOR * lower.sum || u[m] < LEAST_ANCHOR * upper.sum || doubt > 0.1) {
      return null;
    }
    double lowerHead = kernels.sum(l, 0, m);
    double upperHead = kernels.sum(u, 0, m);
    double least = upperHead / u[m] + (lower.sum - lowerHead) / l[m];
    double most = lowerHead / l[m] + (upper.sum - upperHead) / u[m];
    return new Anchored(l, u, m, doubt, most / least - 1 + 2 * doubt);
  }
}
