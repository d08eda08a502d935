package org.wonham.bounds.internal.filter;

import static org.wonham.bounds.internal.filter.Precision.SCALING;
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
  final double[] low;
  final double[] high;
  private final int states;
  private final double[] error;
  private final ColumnRanges columns;

  private double lowSum;
  private double highSum = 1;

  Envelope(Elimination factors, ColumnRanges columns) {
    this.columns = columns;
    states = factors.states;
    error = factors.error;
    low = new double[states];
    high = new double[states];
  }

  /** Predicts from the products of the vectors with the factors, scaled so that c ≤ 1. */
  void predict(double[] lowProduct, double[] highProduct) {
    double[] least = columns.least;
    double[] greatest = columns.greatest;
    double scale = 1 / highSum;
    double share = lowSum * scale;
    for (int j = 0; j < states; j++) {
      low[j] = greater(least[j] * share, lowProduct[j] * scale - error[j] * share);
    }
    for (int j = 0; j < states; j++) {
      double most = highProduct[j] * scale + error[j];
      high[j] = most < greatest[j] ? most : greatest[j];
    }
  }

  void weigh(Kernels kernels, double[] likelihoods) {
    for (int j = 0; j < states; j++) {
      low[j] = greater(0, low[j] * likelihoods[j] * (1 - SCALING) - TINY);
      high[j] = high[j] * likelihoods[j] * (1 + SCALING) + TINY;
    }
    add(kernels);
  }

  /** Takes the envelope that the ratio bounds imply, if it is much the narrower. */
  void tighten(Kernels kernels, Anchored ratios) {
    if (2 * ratios.gap() * lowSum < highSum - lowSum) {
      set(kernels, ratios);
    }
  }

  /** Takes the envelope that the ratio bounds imply. */
  void set(Kernels kernels, Anchored ratios) {
    int m = ratios.anchor();
    double[] l = ratios.lower();
    double[] u = ratios.upper();
    for (int j = 0; j < states; j++) {
      double byLower = l[j] / l[m];
      double byUpper = u[j] / u[m];
      low[j] = greater(0, (j < m ? byUpper : byLower) * (1 - ratios.doubt()) - TINY);
      high[j] = (j < m ? byLower : byUpper) * (1 + ratios.doubt()) + TINY;
    }
    add(kernels);
  }

  void set(Kernels kernels, Envelope other) {
    System.arraycopy(other.low, 0, low, 0, states);
    System.arraycopy(other.high, 0, high, 0, states);
    add(kernels);
  }

  /** Quicker than {@link Math#max}, which minds NaN and the sign of zero. */
  private static double greater(double a, double b) {
    return a > b ? a : b;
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
