package org.wonham.internal.engine.pass;

import java.util.Arrays;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.kernel.Kernels;

/**
 * Viterbi's recursion over the block that a step holds: score ← max-plus(score, log K) + log
 * likelihood. A predecessor is found from the stored scores. A workspace for one thread.
 */
public final class PathScores {
  /** The best score may drift this far from 0, which keeps the scores to about 1e-14. */
  private static final double MODEST = 100;

  private final Step step;
  private final int n;
  private final double[] scratch;
  private final double[] predicted;

  public PathScores(Step step, int states) {
    this.step = step;
    n = states;
    scratch = new double[n];
    predicted = new double[n];
  }

  /** Returns the scores before the first row. */
  public static double[] initial(BoundSensor sensor) {
    double[] logs = sensor.chain().initial();
    Kernels.forLength(logs.length).log(logs, 0, logs, 0, logs.length);
    return logs;
  }

  /** Scores a row from slot r into slot r + 1, and returns what was taken from its scores. */
  public double advance(Kernels kernels, Block block, int r, double[] slots) {
    int at = (r + 1) * n;
    if (block.firstRow + r == 0) {
      // The state before the first row is no part of the path, so it is summed over.
      step.matrix(0).logForward(Arrays.copyOf(slots, n), predicted);
    } else {
      step.matrix(r).maxForward(slots, at - n, predicted, 0);
    }
    step.logLikelihoods(r, scratch);
    kernels.add(scratch, 0, predicted, 0, 0, slots, at, n);
    double top = kernels.max(slots, at, n);
    if (Math.abs(top) < MODEST) {
      return 0;
    }
    if (top == Double.NEGATIVE_INFINITY) {
      throw step.refusal(block, r, Arrays.copyOfRange(slots, at - n, at));
    }
    // The best state's log-likelihood comes off first, or a far outlier's huge logarithm would
    // round the scores away.
    double peak = scratch[placeOf(top, kernels, slots, at)];
    kernels.add(scratch, 0, predicted, 0, -peak, slots, at, n);
    top = kernels.max(slots, at, n);
    for (int i = at; i < at + n; i++) {
      slots[i] -= top;
    }
    return peak + top;
  }

  private int placeOf(double level, Kernels kernels, double[] numbers, int at) {
    return kernels.firstAbove(numbers, at, n, Math.nextDown(level));
  }

  /** Returns the first of the states whose scores tie for the best. */
  public int best(Kernels kernels, double[] numbers) {
    return placeOf(kernels.max(numbers, 0, n) - Kernels.TIE, kernels, numbers, 0);
  }

  /** Returns the state before a row on the best path to a state at it. */
  public int before(Kernels kernels, int r, double[] slots, int state) {
    step.matrix(r).logColumn(state, scratch);
    kernels.add(slots, r * n, scratch, 0, 0, scratch, 0, n);
    return best(kernels, scratch);
  }
}
