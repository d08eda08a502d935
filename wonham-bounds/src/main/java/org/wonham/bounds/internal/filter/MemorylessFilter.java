package org.wonham.bounds.internal.filter;

import static org.wonham.bounds.internal.filter.Precision.ULP;

import java.util.Arrays;
import org.wonham.Recording;
import org.wonham.bounds.Side;
import org.wonham.internal.kernel.Kernels;

/**
 * The filter with matrices of one repeated row. Every prediction is that row, so a reading costs
 * only a few operations for each distinct law of the sensor, however many states share it.
 */
final class MemorylessFilter extends BoundingFilter {
  /** With this much evidence, no likelihood or mass that underflowed matters. */
  private static final double LEAST_EVIDENCE = 1e-20;

  private final LumpedLaw prior;
  private final LumpedLaw prediction;
  private LumpedLaw law;
  private double[] weights = {};
  private double sum;
  private double magnitude;

  /** The state that has all the probability after an impossible reading; else −1. */
  private int certain;

  MemorylessFilter(ReducedModel.Bound bound, LumpedLaw prior, LumpedLaw prediction) {
    super(bound);
    this.prior = prior;
    this.prediction = prediction;
    law = prior;
  }

  @Override
  boolean update(Recording rows, int row, Likelihoods likelihoods) {
    boolean first = likelihoods.isFirst();
    law = first ? prior : prediction;
    ReadingWeights reading = first ? likelihoods.byState() : likelihoods.byLaw();
    int groups = law.masses.length;
    weights = weights.length == groups ? weights : new double[groups];
    Kernels kernels = Kernels.get();
    kernels.multiply(law.masses, 0, reading.scaled, 0, weights, 0, groups);
    sum = kernels.sum(weights, 0, groups);
    double evidence = sum;
    double depth = -Math.log(LEAST_EVIDENCE);
    certain = -1;
    if (evidence < LEAST_EVIDENCE) {
      kernels.add(reading.logs, 0, law.logMasses, 0, -reading.peak, weights, 0, groups);
      depth = -kernels.max(weights, 0, groups);
      if (depth == Double.POSITIVE_INFINITY) {
        certain = outermost(likelihoods.byState().logs);
        magnitude = 0;
        distance = 2;
        return false;
      }
      kernels.exp(weights, 0, depth, weights, 0, groups);
      sum = kernels.sum(weights, 0, groups);
    }
    magnitude = law.magnitude + depth;
    if (!first) {
      carry(evidence, 0, reading);
    }
    return true;
  }

  /** Logs of each chain's probability were added, and a group's states summed. */
  @Override
  double rounding() {
    return ((bound.matrices().size() + 4) * magnitude + law.shares.length) * ULP;
  }

  @Override
  double moment(MeanBounds values) {
    return certain >= 0 ? values.centred(certain) : MeanBounds.dot(weights, law.moments) / sum;
  }

  @Override
  double loss(MeanBounds values) {
    return certain >= 0 ? values.loss(certain) : MeanBounds.dot(weights, law.losses) / sum;
  }

  @Override
  int mode(double factor) {
    if (certain >= 0) {
      return certain;
    }
    double most = 0;
    for (int group = 0; group < weights.length; group++) {
      double weight = weights[group] * law.greatestShares[group];
      most = weight > most ? weight : most;
    }
    int step = bound.side() == Side.LOWER ? 1 : -1;
    int state = bound.side() == Side.LOWER ? 0 : law.shares.length - 1;
    while (weight(state) < most * factor) {
      state += step;
    }
    return state;
  }

  @Override
  double[] belief() {
    double[] belief = new double[law.shares.length];
    if (certain >= 0) {
      belief[certain] = 1;
    } else {
      Arrays.setAll(belief, state -> weight(state) / sum);
    }
    return belief;
  }

  private double weight(int state) {
    return weights[law.groupOfState[state]] * law.shares[state];
  }
}
