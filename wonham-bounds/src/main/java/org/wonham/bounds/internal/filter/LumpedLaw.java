package org.wonham.bounds.internal.filter;

import java.util.Arrays;

/**
 * A fixed law of the states, summed over each group of states that readings cannot tell apart.
 * Within a group Bayes' rule changes no proportion. Immutable.
 */
final class LumpedLaw {
  final int[] groupOfState;

  /** Each state's share of its group. */
  final double[] shares;

  /** For each group: its mass, the greatest share in it, and its means of the values' parts. */
  final double[] logMasses;

  final double[] masses;
  final double[] greatestShares;
  final double[] moments;
  final double[] losses;

  /** The largest finite log of a state's probability, in magnitude. */
  final double magnitude;

  /**
   * @param logs of the law, whose small entries a product of chains could not otherwise hold
   */
  LumpedLaw(double[] logs, int[] groupOfState, MeanBounds values) {
    this.groupOfState = groupOfState;
    int groups = Arrays.stream(groupOfState).max().orElseThrow() + 1;
    logMasses = new double[groups];
    Arrays.fill(logMasses, Double.NEGATIVE_INFINITY);
    double largest = 0;
    for (int x = 0; x < logs.length; x++) {
      logMasses[groupOfState[x]] = Math.max(logMasses[groupOfState[x]], logs[x]);
      largest = Double.isFinite(logs[x]) ? Math.max(largest, Math.abs(logs[x])) : largest;
    }
    magnitude = largest;
    shares = new double[logs.length];
    double[] sums = new double[groups];
    for (int x = 0; x < logs.length; x++) {
      shares[x] = Double.isFinite(logs[x]) ? Math.exp(logs[x] - logMasses[groupOfState[x]]) : 0;
      sums[groupOfState[x]] += shares[x];
    }
    greatestShares = new double[groups];
    moments = new double[groups];
    losses = new double[groups];
    for (int x = 0; x < logs.length; x++) {
      int group = groupOfState[x];
      shares[x] /= Math.max(1, sums[group]);
      greatestShares[group] = Math.max(greatestShares[group], shares[x]);
      moments[group] += shares[x] * values.centred(x);
      losses[group] += shares[x] * values.loss(x);
    }
    masses = new double[groups];
    for (int group = 0; group < groups; group++) {
      logMasses[group] += Math.log(sums[group]);
      masses[group] = Math.exp(logMasses[group]);
    }
  }
}
