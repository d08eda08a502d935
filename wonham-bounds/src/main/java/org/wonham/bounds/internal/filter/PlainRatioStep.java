package org.wonham.bounds.internal.filter;

import static java.lang.Double.NEGATIVE_INFINITY;
import static org.wonham.bounds.internal.filter.Precision.SCALING;
import static org.wonham.bounds.internal.filter.Precision.TINY;
import static org.wonham.bounds.internal.filter.Precision.ULP;

/**
 * A row of a {@link RatioBound} with no logarithm. The prediction as computed is itself below the
 * true one, because each ratio is rounded down; so only the likelihoods bring an error.
 */
final class PlainRatioStep {
  /**
   * A prediction that has fallen this far below its first entry is cut off, which keeps the order.
   */
  private static final double CUT = 1e-120;

  /** With this share of evidence, neither the cut nor a likelihood that underflowed matters. */
  private static final double LEAST_EVIDENCE = 1e-60;

  /** No sum may be larger, which leaves room for the products to come. */
  private static final double LARGEST = 1e50;

  /** A weight above this share of the sum has all its digits. */
  private static final double ACCURATE = 1e-200;

  private final RatioBound bound;
  private final int first;
  private final int step;

  /** The place past the last state. */
  private final int end;

  PlainRatioStep(RatioBound bound) {
    this.bound = bound;
    first = bound.first;
    step = bound.step;
    end = first + step * bound.states;
  }

  /** Takes a row; or returns false, and leaves the bound's ratios for another way. */
  boolean take(ReadingWeights row) {
    if (!weigh(row.scaled)) {
      return false;
    }
    bound.weightError = SCALING;
    bound.liftedError = SCALING + 4 * ULP;
    lift(row.logs);
    return bound.liftedSum < LARGEST * bound.sum;
  }

  /** Multiplies the ratios up, and applies Bayes' rule on the way. */
  private boolean weigh(double[] likelihoods) {
    double[] ratios = bound.ratios;
    double[] weights = bound.weights;
    double prediction = 1;
    double mass = 1;
    double sum = likelihoods[first];
    double most = sum;
    int mode = first;
    weights[first] = sum;
    int j = first + step;
    for (; j != end && (prediction *= ratios[j]) >= CUT; j += step) {
      double weight = prediction * likelihoods[j];
      weights[j] = weight;
      mass += prediction;
      sum += weight;
      if (weight > most) {
        mode = weight > most * (1 + 4 * SCALING) ? j : mode;
        most = weight;
      }
    }
    for (; j != end; j += step) {
      if (prediction > 0 && ratios[j] > bound.columns.floor[j]) {
        // The prediction would have risen again.
        return false;
      }
      weights[j] = 0;
    }
    bound.mode = mode;
    bound.sum = sum;
    return mass < LARGEST && most > LEAST_EVIDENCE * mass;
  }

  /** Multiplies each of the first weights by the most that a later one lacks of the level. */
  private void lift(double[] logLikelihoods) {
    double[] weights = bound.weights;
    double[] lifted = bound.lifted;
    System.arraycopy(weights, 0, lifted, 0, weights.length);
    for (int j = end - step; weights[j] < TINY * bound.sum; j -= step) {
      lifted[j] = 0;
    }
    double level = bound.liftLevel * bound.sum;
    int j = first;
    while (weights[j] < level) {
      j += step;
    }
    double accurate = ACCURATE * bound.sum;
    double least = level;
    double added = 0;
    for (j -= step; j != first - step && weights[j] > accurate; j -= step) {
      if (weights[j] <= least) {
        least = weights[j];
        lifted[j] = level;
      } else {
        lifted[j] = level * (weights[j] / least);
      }
      added += lifted[j] - weights[j];
    }
    bound.liftedSum = bound.sum + added + liftFarTail(j, level, logLikelihoods);
  }

  /**
   * Goes on where the weights have underflowed, by their ratios rounded up. Returns the mass there,
   * or NaN if the likelihood has a gap.
   */
  private double liftFarTail(int from, double level, double[] logLikelihoods) {
    double[] lifted = bound.lifted;
    double[] logFloor = bound.columns.logFloor;
    double total = 0;
    double height = lifted[from + step];
    double later = logLikelihoods[from + step];
    for (int j = from; j != first - step; j -= step) {
      double here = logLikelihoods[j];
      if (here == NEGATIVE_INFINITY) {
        // Mass before all of the true belief's keeps the order.
        height = level;
      } else if (later == NEGATIVE_INFINITY) {
        return Double.NaN;
      } else if (height > level || here - later > logFloor[j + step] - 1e-9) {
        double fall = Math.exp(Math.max(here - later, -300));
        double ratio = fall / bound.ratios[j + step];
        height = Math.max(level, height * ratio * (1 + SCALING));
      }
      lifted[j] = height;
      total += height;
      later = here;
    }
    return total;
  }
}
