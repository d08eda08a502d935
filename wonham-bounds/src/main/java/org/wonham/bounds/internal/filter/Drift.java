package org.wonham.bounds.internal.filter;

import static org.wonham.bounds.internal.filter.Precision.ULP;

import org.wonham.chain.Chain;
import org.wonham.internal.kernel.Kernels;

/**
 * The allowance for rounding in one of the core's filters. Their steps add and multiply only
 * non-negative numbers, so each moves the log of any probability by a few roundings for each term
 * of a sum, and none magnifies what came before.
 */
final class Drift {
  private final double perRow;
  private double total;

  Drift(Chain chain) {
    int terms =
        chain.factors().isEmpty()
            ? chain.states()
            : chain.factors().stream().mapToInt(Chain::states).sum();
    // The sums of a very large chain are sparse or of low rank, and so no longer than this.
    perRow = (Math.min(terms, 16_384) + 64) * ULP;
  }

  private Drift(double perRow, double total) {
    this.perRow = perRow;
    this.total = total;
  }

  Drift copy() {
    return new Drift(perRow, total);
  }

  /** Adds a row whose log-likelihoods were of this magnitude, and any error besides rounding. */
  void add(double logLikelihood, double other) {
    total += perRow + 8 * ULP * Math.abs(logLikelihood) + other;
  }

  void reset() {
    total = 0;
  }

  double total() {
    return total;
  }

  /** The first state that may be the likeliest. */
  int firstMode(double[] belief) {
    return Kernels.scalar().firstAbove(belief, 0, belief.length, beaten(belief));
  }

  /** The last state that may be the likeliest. */
  int lastMode(double[] belief) {
    return Kernels.scalar().lastAbove(belief, 0, belief.length, beaten(belief));
  }

  /** The greatest probability that is surely not that of the likeliest state. */
  private double beaten(double[] belief) {
    return Math.nextDown(Kernels.scalar().max(belief, 0, belief.length) * (1 - 2 * total));
  }
}
