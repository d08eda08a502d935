package org.wonham.internal.engine.pass;

import java.util.Arrays;
import org.wonham.internal.engine.step.FewStates;
import org.wonham.internal.engine.step.Posterior;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.engine.step.Trellis;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.transition.DenseTransition;

/**
 * The smoother's recursion: the law before a row is belief ∘ K (law after it / prediction). It maps
 * probabilities to probabilities, so it needs no scaling and no likelihoods. A workspace for one
 * thread.
 */
public final class Backward {
  private final Step step;
  private final int n;
  private double[] logs = {};
  private double[] pulled = {};
  private double[] unit = {};

  public Backward(Step step, int states) {
    this.step = step;
    this.n = states;
  }

  /** Fills a posterior from the law in its slot {@code count}; the step holds the block. */
  void sweep(int count, Trellis trellis, Posterior posterior) {
    if (step.backward(count, trellis, posterior)) {
      return;
    }
    Kernels kernels = Kernels.forLength(n);
    double[] smoothed = posterior.smoothed;
    for (int r = count - 1; r >= 0; r--) {
      int at = r * n;
      if (n <= FewStates.MOST
          && !trellis.extended[r]
          && step.matrix(r) instanceof DenseTransition dense) {
        FewStates.backward(dense.matrix().entries(), n, at, trellis, posterior);
      } else {
        pull(kernels, trellis, r, smoothed, at + n, posterior.ratios, at, smoothed, at);
      }
    }
  }

  /** Writes the law of the state before a row, given the state at it. */
  public void pullUnit(Trellis trellis, int row, int state, double[] before, int beforeAt) {
    unit = unit.length == 0 ? new double[2 * n] : unit;
    unit[state] = 1;
    pull(Kernels.forLength(n), trellis, row, unit, 0, unit, n, before, beforeAt);
    unit[state] = 0;
  }

  /** Turns a law of the state at a row into the law of the state before it, given the former. */
  public void pull(
      Kernels kernels,
      Trellis trellis,
      int row,
      double[] after,
      int afterAt,
      double[] ratio,
      int ratioAt,
      double[] before,
      int beforeAt) {
    int at = row * n;
    if (!trellis.extended[row]) {
      kernels.divide(after, afterAt, trellis.predictions, at, ratio, ratioAt, n);
      step.matrix(row).backward(ratio, ratioAt, before, beforeAt);
      kernels.multiply(before, beforeAt, trellis.beliefs, at, before, beforeAt, n);
      kernels.scale(before, beforeAt, 1, n);
      return;
    }
    if (logs.length == 0) {
      logs = new double[n];
      pulled = new double[n];
    }
    kernels.log(after, afterAt, logs, 0, n);
    for (int j = 0; j < n; j++) {
      double prediction = trellis.predictions[at + j];
      logs[j] = prediction == Double.NEGATIVE_INFINITY ? prediction : logs[j] - prediction;
    }
    System.arraycopy(logs, 0, ratio, ratioAt, n);
    step.matrix(row).logBackward(logs, pulled);
    kernels.add(pulled, 0, trellis.logBeliefs, at, 0, pulled, 0, n);
    double top = kernels.max(pulled, 0, n);
    if (top == Double.NEGATIVE_INFINITY) {
      // The law was on states that cannot be reached, as a unit vector's may be.
      Arrays.fill(before, beforeAt, beforeAt + n, 0);
      return;
    }
    kernels.exp(pulled, 0, -top, before, beforeAt, n);
    kernels.scale(before, beforeAt, 1 / kernels.sum(before, beforeAt, n), n);
  }
}
