package org.wonham.internal.sensor;

import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * Φ and its inverse. Residuals need Φ for each row and state, so within eight deviations it comes
 * from Taylor series about the nearest of some nodes, which needs no exponential.
 */
public final class StandardNormal {
  private static final NormalDistribution LAW = NormalDistribution.of(0, 1);

  private static final int REACH = 8;
  private static final int NODES_A_UNIT = 16;

  /** The next is under 10⁻¹⁴ of the sum, even in the farthest tail. */
  private static final int TERMS = 11;

  private static final double[] SERIES = new double[(2 * REACH * NODES_A_UNIT + 1) * TERMS];

  static {
    for (int at = 0; at < SERIES.length; at += TERMS) {
      int node = at / TERMS;
      double z = (double) node / NODES_A_UNIT - REACH;
      SERIES[at] = LAW.cumulativeProbability(z);
      SERIES[at + 1] = LAW.density(z);
      // From Φ″ = −z Φ′.
      for (int k = 2; k < TERMS; k++) {
        SERIES[at + k] = -(z * SERIES[at + k - 1] + SERIES[at + k - 2] * (k - 2) / (k - 1)) / k;
      }
    }
  }

  private StandardNormal() {}

  public static double cumulative(double z) {
    if (!(Math.abs(z) < REACH)) {
      return LAW.cumulativeProbability(z);
    }
    double nearest = Math.rint(z * NODES_A_UNIT);
    double h = z - nearest / NODES_A_UNIT;
    double s = h * h;
    double[] c = SERIES;
    int at = ((int) nearest + REACH * NODES_A_UNIT) * TERMS;
    double odd = c[at + 1] + s * (c[at + 3] + s * (c[at + 5] + s * (c[at + 7] + s * c[at + 9])));
    double even = c[at + 2] + s * (c[at + 4] + s * (c[at + 6] + s * (c[at + 8] + s * c[at + 10])));
    return c[at] + h * (odd + h * even);
  }

  public static double quantile(double probability) {
    return LAW.inverseCumulativeProbability(probability);
  }
}
