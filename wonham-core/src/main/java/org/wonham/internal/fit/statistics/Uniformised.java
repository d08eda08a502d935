package org.wonham.internal.fit.statistics;

import java.util.Arrays;
import org.wonham.internal.fit.parameters.Sparsity;

/**
 * Differentiates a exp(Q t) b by Q, for short times.
 *
 * <p>With λ the fastest rate of leaving, exp(Q t) = Σ Poisson(k; λt) Rᵏ, where R = I + Q / λ is a
 * transition matrix. Every term is non-negative, so tiny probabilities keep their relative accuracy
 * and repeated eigenvalues, which defeat diagonalising, do no harm.
 */
final class Uniformised {

  /** λ. */
  final double clock;

  /** The derivative by R's diagonal, which is λ times the expected time in each state. */
  final double[] byStay;

  /** The derivative by each entry of R that the {@link Sparsity} lists. */
  final double[] byJump;

  private final int n;
  private final int[] from;
  private final int[] to;
  private final double[] stay;
  private final double[] jump;
  private double[] weights = new double[32];
  private double[] powers;
  private double[] later;
  private double[] earlier;

  Uniformised(Sparsity sparsity) {
    n = sparsity.states;
    from = sparsity.from;
    to = sparsity.to;
    double[] leaving = sparsity.rowSums(sparsity.values);
    clock = Arrays.stream(leaving).max().orElseThrow();
    stay = Arrays.stream(leaving).map(rate -> 1 - rate / clock).toArray();
    jump = Arrays.stream(sparsity.values).map(rate -> rate / clock).toArray();
    byStay = new double[n];
    byJump = new double[jump.length];
    powers = new double[weights.length * n];
    later = new double[n];
    earlier = new double[n];
  }

  /** Sets {@code result} to a exp(Q t), where {@code ticks} is λt. */
  void forward(double[] a, double ticks, double[] result) {
    System.arraycopy(a, 0, powers, 0, n);
    Arrays.fill(result, 0);
    double weight = Math.exp(-ticks);
    for (int k = 0; k < ticks || weight > 1e-40; k++) {
      int at = (k & 1) * n;
      for (int i = 0; i < n; i++) {
        result[i] += weight * powers[at + i];
      }
      step(at, n - at);
      weight *= ticks / (k + 1);
    }
  }

  /** Adds the derivative of a exp(Q t) b, and replaces b by exp(Q t) b. */
  void differentiate(double[] a, double[] b, double ticks) {
    int last = expand(a, b, ticks);
    for (int i = 0; i < n; i++) {
      later[i] = weights[last] * b[i];
    }
    for (int k = last - 1; k >= 0; k--) {
      int at = k * n;
      for (int i = 0; i < n; i++) {
        byStay[i] += powers[at + i] * later[i];
        earlier[i] = weights[k] * b[i] + stay[i] * later[i];
      }
      for (int e = 0; e < jump.length; e++) {
        double onward = later[to[e]];
        byJump[e] += powers[at + from[e]] * onward;
        earlier[from[e]] += jump[e] * onward;
      }
      double[] swap = later;
      later = earlier;
      earlier = swap;
    }
    System.arraycopy(later, 0, b, 0, n);
  }

  /** Stores a Rᵏ and its weight until the rest of the series cannot matter; returns the last k. */
  private int expand(double[] a, double[] b, double ticks) {
    double mass = 0;
    double largest = 0;
    for (int i = 0; i < n; i++) {
      powers[i] = a[i];
      mass += a[i];
      largest = b[i] > largest ? b[i] : largest;
    }
    weights[0] = Math.exp(-ticks);
    double sum = 0;
    for (int k = 0; ; k++) {
      double term = 0;
      for (int i = 0; i < n; i++) {
        term += powers[k * n + i] * b[i];
      }
      sum += weights[k] * term;
      if (k > ticks && !(weights[k] * mass * largest > 1e-15 * sum && weights[k] > 1e-290)) {
        return k;
      }
      if (k + 1 == weights.length) {
        weights = Arrays.copyOf(weights, 2 * weights.length);
        powers = Arrays.copyOf(powers, 2 * powers.length);
      }
      weights[k + 1] = weights[k] * ticks / (k + 1);
      step(k * n, (k + 1) * n);
    }
  }

  private void step(int source, int target) {
    for (int i = 0; i < n; i++) {
      powers[target + i] = powers[source + i] * stay[i];
    }
    for (int e = 0; e < jump.length; e++) {
      powers[target + to[e]] += powers[source + from[e]] * jump[e];
    }
  }
}
