package org.wonham.bounds.internal.filter;

import static java.lang.Double.NEGATIVE_INFINITY;
import static org.wonham.bounds.internal.filter.Precision.LOG_RANGE;
import static org.wonham.bounds.internal.filter.Precision.TINY;
import static org.wonham.bounds.internal.filter.Precision.ULP;

import java.util.Arrays;
import org.wonham.bounds.Side;
import org.wonham.internal.kernel.Kernels;

/**
 * A belief that stays on one side of the true one in MLR order. The comments describe the lower
 * bound; the upper walks the states from the other end.
 *
 * <p>If l is below π, and b̃/a rises down the rows, then πb/πa ≥ lb̃/la. So each ratio of
 * neighbours in the true prediction can be underestimated from l's prediction by the factors, less
 * their error. Multiplying those ratios up gives a prediction below the true one, and Bayes' rule
 * keeps it there.
 */
final class RatioBound {
  /** A prediction that is surely above this owes nothing to rows of P that underflowed. */
  private static final double SUBSTANTIAL = 1e-200;

  /** The bound, with largest entry 1. */
  final double[] weights;

  /** A looser bound with no far tail, from which the next row is predicted. */
  final double[] lifted;

  private final int states;
  private final int first;
  private final int step;
  private final double[] error;
  private final double[] shortfall;
  private final ColumnRatios ratios;
  private final double liftLevel;
  private final double[] logs;
  private final double[] numerators;
  private final double[] scratch;

  /** No log of the prediction is larger than this in magnitude. */
  private double magnitude;

  private double weightError;
  private double liftedError;
  private double sum;
  private int mode;

  RatioBound(Side side, Elimination factors, ColumnRanges columns) {
    states = factors.states;
    first = side == Side.LOWER ? 0 : states - 1;
    step = side == Side.LOWER ? 1 : -1;
    error = factors.error;
    ratios = columns.ratios(side);
    shortfall = new double[states];
    Arrays.setAll(shortfall, j -> error[j] + ratios.defect[j] * (1 + (states + 4) * ULP));
    liftLevel = Math.min(factors.error(), 0.1 / states);
    weights = new double[states];
    lifted = new double[states];
    logs = new double[states];
    numerators = new double[states];
    scratch = new double[states];
  }

  double sum() {
    return sum;
  }

  /** The most by which rounding has moved the log of a weight. */
  double error() {
    return weightError;
  }

  /** The first state that may be the bound's likeliest. The true likeliest is not before it. */
  int mode() {
    return mode;
  }

  /** Takes the prior in place of a prediction. */
  void start(double[] prior) {
    Arrays.setAll(logs, j -> Math.log(prior[j]));
    magnitude = LOG_RANGE;
  }

  /**
   * Predicts.
   *
   * @param product {@link #lifted} times the factors
   * @param atLeast entry by entry, a lower bound on the true prediction
   */
  void predict(Kernels kernels, double[] product, double[] atLeast) {
    widen(product, kernels.sum(lifted, 0, states));
    int to = step > 0 ? 1 : 0;
    kernels.divide(numerators, to, scratch, 1 - to, logs, to, states - 1);
    kernels.log(logs, to, logs, to, states - 1);
    accumulate(atLeast);
  }

  private void widen(double[] product, double total) {
    for (int j = 0; j < states; j++) {
      numerators[j] = Math.max(TINY, product[j] - shortfall[j] * total);
      scratch[j] = Math.max(TINY, product[j] + error[j] * total);
    }
  }

  /** Turns the logs of the ratios into those of the prediction, rounding each step downward. */
  private void accumulate(double[] atLeast) {
    double doubt = 2 * liftedError;
    double size = 1;
    double log = 0;
    logs[first] = 0;
    for (int k = 1, j = first + step; k < states; k++, j += step) {
      double rise = ratios.floor[j];
      if (numerators[j] > TINY) {
        double estimate = logs[j] - doubt;
        if (estimate > ratios.cap[j] && atLeast[j - step] < SUBSTANTIAL) {
          estimate = ratios.cap[j];
        }
        if (estimate > rise) {
          rise = estimate;
        }
      }
      if (rise == NEGATIVE_INFINITY) {
        Arrays.fill(logs, step > 0 ? j : 0, step > 0 ? states : j + 1, NEGATIVE_INFINITY);
        break;
      }
      size += Math.abs(rise);
      log += rise - 8 * ULP * size;
      logs[j] = log;
    }
    magnitude = size;
  }

  /**
   * Applies Bayes' rule. The log-likelihoods have {@code peak} as their largest, which is finite.
   */
  void weigh(Kernels kernels, double[] logLikelihoods, double peak) {
    kernels.add(logLikelihoods, 0, logs, 0, -peak, logs, 0, states);
    double top = kernels.max(logs, 0, states);
    if (top == NEGATIVE_INFINITY) {
      // The reading rules out all that the bound allowed. The first state that it does not rule
      // out is below every belief that it can leave.
      int j = first;
      while (logLikelihoods[j] == NEGATIVE_INFINITY) {
        j += step;
      }
      logs[j] = 0;
      top = 0;
    }
    weightError = 4 * ULP * (magnitude + Math.abs(top) + LOG_RANGE);
    kernels.exp(logs, 0, -top, weights, 0, states);
    sum = kernels.sum(weights, 0, states);
    int j = first;
    while (logs[j] - top < -2 * weightError) {
      j += step;
    }
    mode = j;
    lift(kernels, top);
  }

  /**
   * Raises the first states to a level that the factors can resolve, by a factor that only falls
   * along the states and so keeps the order. Their next ratios would otherwise drop to the floor,
   * and multiply up to a mass that swamps the rest.
   */
  private void lift(Kernels kernels, double top) {
    double level = top + Math.log(liftLevel * sum);
    int end = first;
    int count = 0;
    while (logs[end] < level) {
      end += step;
      count++;
    }
    int zeros = 0;
    while (logs[first + zeros * step] == NEGATIVE_INFINITY) {
      zeros++;
    }
    double floor = level - top;
    double highest = 0;
    double before = logs[end];
    double log = before - top;
    for (int k = count - 1, j = end - step; k >= 0; k--, j -= step) {
      double here = logs[j];
      if (here == NEGATIVE_INFINITY) {
        // The true belief is zero here too. Mass before all of its own keeps the order; mass in a
        // gap would not.
        scratch[j] = k < zeros ? floor : NEGATIVE_INFINITY;
        continue;
      }
      double doubt = 8 * ULP * (Math.abs(here) + Math.abs(before) + magnitude + highest - floor);
      log += here - before + doubt;
      if (log < floor) {
        log = floor;
      } else if (log > highest) {
        highest = log;
      }
      scratch[j] = log;
      before = here;
    }
    if (!(highest < LOG_RANGE)) {
      // Lifting across so deep a valley would leave nothing of the bound itself.
      count = 0;
      end = first;
      highest = 0;
    }
    int tail = step > 0 ? 0 : end + 1;
    kernels.exp(scratch, tail, -highest, scratch, tail, count);
    int rest = step > 0 ? end : 0;
    System.arraycopy(weights, rest, scratch, rest, states - count);
    kernels.scale(scratch, rest, Math.exp(-highest), states - count);
    for (int j = 0; j < states; j++) {
      lifted[j] = Math.max(0, scratch[j] - TINY);
    }
    liftedError = weightError + 4 * ULP * (highest + LOG_RANGE);
  }
}
