package org.wonham.bounds.internal.filter;

import static org.wonham.bounds.internal.filter.Precision.TINY;
import static org.wonham.bounds.internal.filter.Precision.ULP;

import java.util.Arrays;
import org.wonham.internal.kernel.Kernels;

/**
 * Vectors low ≤ c·π ≤ high, entry by entry, for some unknown c > 0. Every step of a filter is
 * linear and non-negative, so they bracket it for any P. The gap between them never closes by
 * itself, and an outlier can open it wide; {@link #tighten} closes it again from the ratio bounds.
 */
final class Envelope {
  /** Covers exp of a rounded difference of up to 745, and the few operations around it. */
  private static final double STEP_ROUNDING = 1024 * ULP;

  /** Ratio bounds that give the anchor less weight than this are too far apart to help. */
  private static final double LEAST_ANCHOR = 1e-60;

  final double[] low;
  final double[] high;
  private final int states;
  private final double[] error;
  private final ColumnRanges columns;
  private final double[] likelihoods;
  private double lowSum;
  private double highSum = 1;

  Envelope(Elimination factors, ColumnRanges columns) {
    this.columns = columns;
    states = factors.states;
    error = factors.error;
    low = new double[states];
    high = new double[states];
    likelihoods = new double[states];
  }

  /** Predicts from the products of the vectors with the factors, scaled so that c ≤ 1. */
  void predict(double[] lowProduct, double[] highProduct) {
    double[] least = columns.least;
    double[] greatest = columns.greatest;
    double scale = 1 / highSum;
    double share = lowSum * scale;
    for (int j = 0; j < states; j++) {
      low[j] = Math.max(least[j] * share, lowProduct[j] * scale - error[j] * share);
    }
    for (int j = 0; j < states; j++) {
      high[j] = Math.min(greatest[j], highProduct[j] * scale + error[j]);
    }
  }

  void weigh(Kernels kernels, double[] logLikelihoods, double peak) {
    kernels.exp(logLikelihoods, 0, -peak, likelihoods, 0, states);
    for (int j = 0; j < states; j++) {
      low[j] = Math.max(0, low[j] * likelihoods[j] * (1 - STEP_ROUNDING) - TINY);
      high[j] = high[j] * likelihoods[j] * (1 + STEP_ROUNDING) + TINY;
    }
    add(kernels);
  }

  /**
   * Takes the envelope that the ratio bounds imply, if it is much the narrower. With l ≤ π ≤ u in
   * MLR order and any anchor m, π(j)/π(m) lies between l(j)/l(m) and u(j)/u(m).
   */
  void tighten(Kernels kernels, RatioBound lower, RatioBound upper) {
    int m = lower.mode();
    double[] l = lower.weights;
    double[] u = upper.weights;
    double doubt = 4 * (lower.error() + upper.error());
    if (l[m] < LEAST_ANCHOR || u[m] < LEAST_ANCHOR || doubt > 0.1) {
      return;
    }
    double lowerHead = kernels.sum(l, 0, m);
    double upperHead = kernels.sum(u, 0, m);
    double least = upperHead / u[m] + (lower.sum() - lowerHead) / l[m];
    double most = lowerHead / l[m] + (upper.sum() - upperHead) / u[m];
    if (2 * (most / least - 1 + 2 * doubt) * lowSum >= highSum - lowSum) {
      return;
    }
    for (int j = 0; j < states; j++) {
      double byLower = l[j] / l[m];
      double byUpper = u[j] / u[m];
      low[j] = Math.max(0, (j < m ? byUpper : byLower) * (1 - doubt) - TINY);
      high[j] = (j < m ? byLower : byUpper) * (1 + doubt) + TINY;
    }
    add(kernels);
  }

  private void add(Kernels kernels) {
    lowSum = kernels.sum(low, 0, states);
    highSum = kernels.sum(high, 0, states);
  }

  double lowSum() {
    return lowSum;
  }

  double[] leastProbabilities() {
    double scale = (1 - (states + 4) * ULP) / highSum;
    return Arrays.stream(low).map(weight -> weight * scale).toArray();
  }

  double[] greatestProbabilities() {
    double scale = (1 + (states + 4) * ULP) / lowSum;
    return Arrays.stream(high).map(weight -> Math.min(1, weight * scale)).toArray();
  }
}
