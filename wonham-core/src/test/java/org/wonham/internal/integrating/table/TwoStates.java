package org.wonham.internal.integrating.table;

import java.util.Arrays;
import org.wonham.internal.integrating.density.Density;

/**
 * The closed form for two states over a unit interval: the Bessel densities of the time spent in
 * the second state, integrated against the noise by the tanh-sinh rule. The first state has mean 0
 * and sigma 1.
 */
record TwoStates(double up, double down, double mean, double sigma) {
  private static final double STEP = 1.0 / 1024;

  double[] logs(double x) {
    double[] logs = {
      logNormal(x, 0) - up,
      Double.NEGATIVE_INFINITY,
      Double.NEGATIVE_INFINITY,
      logNormal(x, 1) - down
    };
    for (double t = -3.25; t <= 3.25; t += STEP) {
      double s = Math.PI * Math.sinh(t);
      double high = 1 / (1 + Math.exp(-s));
      double low = 1 / (1 + Math.exp(s));
      double weight = STEP * Math.PI * Math.cosh(t) * high * low;
      double common = Math.log(weight) + logNormal(x, high) - up * low - down * high;
      double odd = series(up * down * high * low, 0);
      double even = up * down * series(up * down * high * low, 1);
      double[] terms = {even * low, up * odd, down * odd, even * high};
      Arrays.setAll(
          logs,
          e -> terms[e] == 0 ? logs[e] : Density.logSum(logs[e], common + Math.log(terms[e])));
    }
    return logs;
  }

  /** Σ w^k / (k! (k + order)!), which is I₀(2√w) or I₁(2√w) / √w. */
  private static double series(double w, int order) {
    double sum = 0;
    double term = 1;
    for (int k = 1; term > 1e-18 * sum; k++) {
      sum += term;
      term *= w / k / (k + order);
    }
    return sum;
  }

  private double logNormal(double x, double high) {
    double variance = 1 + high * (sigma * sigma - 1);
    return -0.5 * (Math.pow(x - high * mean, 2) / variance + Math.log(2 * Math.PI * variance));
  }
}
