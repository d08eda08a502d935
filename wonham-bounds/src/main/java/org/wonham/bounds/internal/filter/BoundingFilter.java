package org.wonham.bounds.internal.filter;

import org.wonham.Recording;
import org.wonham.bounds.ErrorBounds;
import org.wonham.bounds.Side;
import org.wonham.internal.kernel.Kernels;

/** The filter with one side's bounding matrices, and its bound on its own error. */
abstract class BoundingFilter {
  final ReducedModel.Bound bound;

  /** At least the l1 distance from the exact belief, but for the caller's {@link Drift}. */
  double distance;

  BoundingFilter(ReducedModel.Bound bound) {
    this.bound = bound;
  }

  /**
   * Takes the row that the likelihoods have just accepted.
   *
   * @return false if the reading was impossible for the bounding model. The filter then starts
   *     again from the {@link #outermost} state, which for one chain is still a bound.
   */
  abstract boolean update(Recording rows, int row, Likelihoods likelihoods);

  /** The belief, which must not be changed. */
  abstract double[] belief();

  /** The filter that goes on from here once the chains of a product are no longer independent. */
  BoundingFilter coupled() {
    return this;
  }

  /** The rounding in the logs of this row's belief that the caller's drift does not cover. */
  double rounding() {
    return 0;
  }

  double moment(MeanBounds values) {
    return values.moment(belief());
  }

  double loss(MeanBounds values) {
    return values.loss(belief());
  }

  /** The outermost state whose probability is within a factor of the greatest. */
  int mode(double factor) {
    double[] weights = belief();
    Kernels kernels = Kernels.get();
    double beaten = Math.nextDown(kernels.max(weights, 0, weights.length) * factor);
    return bound.side() == Side.LOWER
        ? kernels.firstAbove(weights, 0, weights.length, beaten)
        : kernels.lastAbove(weights, 0, weights.length, beaten);
  }

  /** The first state, from this side, that a reading allows. */
  final int outermost(double[] logs) {
    int step = bound.side() == Side.LOWER ? 1 : -1;
    int state = bound.side() == Side.LOWER ? 0 : logs.length - 1;
    while (logs[state] == Double.NEGATIVE_INFINITY) {
      state += step;
    }
    return state;
  }

  /**
   * Takes the distance through a row after the first.
   *
   * @param evidence the probability of the reading, over the largest likelihood
   * @param slack how far, in l1 distance, the prediction was from the bounding matrices' own
   */
  final void carry(double evidence, double slack, ReadingWeights row) {
    double epsilon = Math.min(2, bound.epsilon() + slack);
    distance =
        ErrorBounds.nextDistance(
            distance, epsilon, bound.dobrushin(), Math.min(1, evidence), row.contrast());
  }
}
