package org.wonham.bounds.internal.filter;

import static java.lang.Double.NEGATIVE_INFINITY;
import static org.wonham.bounds.internal.filter.Precision.LOG_RANGE;
import static org.wonham.bounds.internal.filter.Precision.TINY;
import static org.wonham.bounds.internal.filter.Precision.ULP;

import java.util.Arrays;
import org.wonham.internal.kernel.Kernels;

/** A row of a {@link RatioBound} in logarithms, which serves any reading. */
final class LogRatioStep {
  private final RatioBound bound;
  private final int states;
  private final int first;
  private final int step;

  private final double[] logs;

  private final double[] scratch;

  /** No log of the prediction is larger than this in magnitude. */
  private double magnitude;

  LogRatioStep(RatioBound bound) {
    this.bound = bound;
    states = bound.states;
    first = bound.first;
    step = bound.step;

    logs = new double[states];

    scratch = new double[states];
  }

  /** Takes the prior in place of a prediction. */
  void start(Kernels kernels, double[] prior, ReadingWeights row) {
    Arrays.setAll(logs, j -> Math.log(prior[j]));
    magnitude = LOG_RANGE;
    weigh(kernels, row);
  }

  void take(Kernels kernels, ReadingWeights row) {
    kernels.log(bound.ratios, 0, logs, 0, states);
    accumulate();
    weigh(kernels, row);
  }

  /** Turns the logs of the ratios into those of the prediction, rounding each step downward. */
  private void accumulate() {
    double size = 1;
    double log = 0;
    logs[first] = 0;
    for (int k = 1, j = first + step; k < states; k++, j += step) {
      double rise = logs[j];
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

  /** Applies Bayes' rule. */
  private void weigh(Kernels kernels, ReadingWeights row) {
    double[] logLikelihoods = row.logs;
    kernels.add(logLikelihoods, 0, logs, 0, -row.peak, logs, 0, states);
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
    bound.weightError = 4 * ULP * (magnitude + Math.abs(top) + LOG_RANGE);
    kernels.exp(logs, 0, -top, bound.weights, 0, states);
    bound.sum = kernels.sum(bound.weights, 0, states);
    int j = first;
    while (logs[j] - top < -2 * bound.weightError) {
      j += step;
    }
    bound.mode = j;
    lift(kernels, top);
  }

  private void lift(Kernels kernels, double top) {
    double level = top + Math.log(bound.liftLevel * bound.sum);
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
    System.arraycopy(bound.weights, rest, scratch, rest, states - count);
    kernels.scale(scratch, rest, Math.exp(-highest), states - count);
    for (int j = 0; j < states; j++) {
      bound.lifted[j] = Math.max(0, scratch[j] - TINY);
    }
    bound.liftedSum = kernels.sum(bound.lifted, 0, states);
    bound.liftedError = bound.weightError + 4 * ULP * (highest + LOG_RANGE);
  }
}
