package org.wonham.bounds;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import org.wonham.chain.Chain;

/** The textbook filter in logs, which shares no code with the filters under test. */
final class Oracle {
  private final double[][] transitions;
  private final double[][] logColumns;
  private final double[] values;
  private double[] logs;
  private boolean started;

  Oracle(double[][] transitions, Chain chain) {
    this.transitions = transitions;
    logColumns = new double[transitions.length][transitions.length];
    for (int i = 0; i < transitions.length; i++) {
      for (int j = 0; j < transitions.length; j++) {
        logColumns[j][i] = Math.log(transitions[i][j]);
      }
    }
    values = chain.values();
    logs = Arrays.stream(chain.initial()).map(Math::log).toArray();
  }

  private Oracle(Oracle other) {
    transitions = other.transitions;
    logColumns = other.logColumns;
    values = other.values;
    logs = other.logs;
    started = other.started;
  }

  /** The filter one row later, with no reading; this one stays. */
  Oracle ahead() {
    Oracle next = new Oracle(this);
    next.observe(state -> 0);
    return next;
  }

  /** Takes a row, unless it is impossible; tells which. */
  boolean observe(IntToDoubleFunction logLikelihood) {
    double[] next = new double[logs.length];
    double[] plain = Chains.times(belief(), transitions);
    double[] prior = logs.clone();
    if (started) {
      Arrays.setAll(
          prior, j -> plain[j] > 1e-200 ? Math.log(plain[j]) : logSum(logs, logColumns[j]));
    }
    // The peak of the states in play comes off first, or an outlier would round the prior away.
    Arrays.setAll(next, j -> Double.isFinite(prior[j]) ? logLikelihood.applyAsDouble(j) : prior[j]);
    double peak = Arrays.stream(next).max().orElseThrow();
    Arrays.setAll(next, j -> next[j] - peak + prior[j]);
    double top = Arrays.stream(next).max().orElseThrow();
    if (!Double.isFinite(top)) {
      return false;
    }
    double total = Math.log(Arrays.stream(next).map(log -> Math.exp(log - top)).sum());
    logs = Arrays.stream(next).map(log -> log - top - total).toArray();
    started = true;
    return true;
  }

  private static double logSum(double[] a, double[] b) {
    double top = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < a.length; i++) {
      top = Math.max(top, a[i] + b[i]);
    }
    double sum = 0;
    for (int i = 0; i < a.length && Double.isFinite(top); i++) {
      sum += Math.exp(a[i] + b[i] - top);
    }
    return top + Math.log(sum);
  }

  double[] belief() {
    return Arrays.stream(logs).map(Math::exp).toArray();
  }

  double mean() {
    double[] belief = belief();
    double mean = 0;
    for (int j = 0; j < belief.length; j++) {
      mean += belief[j] * values[j];
    }
    return mean;
  }

  double deviation() {
    double[] belief = belief();
    double mean = mean();
    double variance = 0;
    for (int j = 0; j < belief.length; j++) {
      variance += belief[j] * (values[j] - mean) * (values[j] - mean);
    }
    return Math.sqrt(variance);
  }

  int map() {
    int best = 0;
    for (int j = 0; j < logs.length; j++) {
      best = logs[j] > logs[best] ? j : best;
    }
    return best;
  }

  /** A state drawn from the next prediction, so that readings follow the model. */
  int draw(SplittableRandom random) {
    double[] law = started ? Chains.times(belief(), transitions) : belief();
    double left = random.nextDouble();
    int state = 0;
    while (state < law.length - 1 && left >= law[state]) {
      left -= law[state++];
    }
    return state;
  }

  /** Whether the bounds hold, allowing only for this filter's own rounding of the mean. */
  boolean isWithin(Bounds bounds) {
    double rounding = 8 * Math.ulp(Arrays.stream(values).map(Math::abs).max().orElseThrow());
    return bounds.meanLower() <= mean() + rounding
        && mean() - rounding <= bounds.meanUpper()
        && bounds.mapLower() <= map()
        && map() <= bounds.mapUpper();
  }
}
