package org.wonham.internal.family;

import org.apache.commons.numbers.gamma.LogGamma;
import org.wonham.internal.kernel.Elementary;

/** Poisson and binomial terms for real counts, in Loader's form, in which nothing large cancels. */
final class SaddlePoint {
  private SaddlePoint() {}

  /** Returns log(meanˣ e^−mean / x!), for x and mean at least 0. */
  static double logPoisson(double x, double mean) {
    if (x == 0 || mean == 0) {
      return x == 0 ? -mean : Double.NEGATIVE_INFINITY;
    }
    if (x < 15) {
      return x * Math.log(mean) - mean - LogGamma.value(x + 1);
    }
    double s = 1 / (x * x);
    double stirling =
        (1.0 / 12 - s * (1.0 / 360 - s * (1.0 / 1260 - s * (1.0 / 1680 - s / 1188)))) / x;
    return -deviance(x, mean) - stirling - Math.log(x) / 2 - Elementary.LOG_ROOT_TWO_PI;
  }

  /** Returns x log(x / mean) + mean − x. */
  private static double deviance(double x, double mean) {
    double v = (x - mean) / (x + mean);
    if (Math.abs(v) > 0.2) {
      double ratio = x / mean;
      return x * (Double.isFinite(ratio) ? Math.log(ratio) : Math.log(x) - Math.log(mean))
          + mean
          - x;
    }
    double series = 0;
    for (int k = 25; k >= 3; k -= 2) {
      series = (series + 1.0 / k) * v * v;
    }
    return (x - mean) * v + 2 * x * v * series;
  }

  /** Returns the log probability of x successes and y failures, whose chances are p and q. */
  static double logBinomial(double x, double y, double p, double q) {
    double n = x + y;
    if (x == 0 || y == 0) {
      return n == 0 ? 0 : n * (x == 0 ? log(q, p) : log(p, q));
    }
    return logPoisson(x, n * p) + logPoisson(y, n * q) - logPoisson(n, n);
  }

  /** Returns the logarithm of a probability, from its complement where that has the digits. */
  static double log(double p, double rest) {
    return rest < 0.5 ? Math.log1p(-rest) : Math.log(p);
  }
}
