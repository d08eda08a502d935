package org.wonham.internal.family;

import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.RegularizedGamma;

/** The regularised incomplete gamma functions P(a, x) and Q(a, x), for any size of a. */
final class IncompleteGamma {
  /** In the tails the library's series takes about √a terms, and it gives up at a million. */
  private static final double LARGE = 1e7;

  private IncompleteGamma() {}

  static double lower(double a, double x) {
    return a < LARGE ? RegularizedGamma.P.value(a, x) : asymptotic(a, x, -1);
  }

  static double upper(double a, double x) {
    return a < LARGE ? RegularizedGamma.Q.value(a, x) : asymptotic(a, x, 1);
  }

  /**
   * The leading terms of Temme's uniform expansion: Q = erfc(η √(a/2)) / 2 + c(η) exp(−aη²/2) /
   * √(2πa), where η²/2 = μ − log(1 + μ) and μ = x/a − 1.
   */
  private static double asymptotic(double a, double x, int sign) {
    double mu = (x - a) / a;
    if (Math.abs(mu) > 0.02) {
      // The smaller tail is below e⁻¹⁹⁰⁰.
      return sign * mu > 0 ? 0 : 1;
    }
    double series = 0;
    for (int k = 12; k >= 2; k--) {
      series = 1.0 / k - mu * series;
    }
    double eta = mu * Math.sqrt(2 * series);
    double c = -1.0 / 3 + eta * (1.0 / 12 + eta * (-2.0 / 135 + eta / 864));
    return Erfc.value(sign * eta * Math.sqrt(a / 2)) / 2
        + sign * c * Math.exp(-a * eta * eta / 2) / Math.sqrt(2 * Math.PI * a);
  }
}
