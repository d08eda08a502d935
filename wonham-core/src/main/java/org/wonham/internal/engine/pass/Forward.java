package org.wonham.internal.engine.pass;

import java.util.Arrays;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.engine.step.Trellis;
import org.wonham.internal.kernel.Elementary;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.Vectors;

/**
 * The filter's recursion, belief ∝ (belief K) ∘ likelihood: scaled where that is exact, and in
 * logarithms elsewhere. A workspace for one thread.
 */
public final class Forward {
  /**
   * A belief with no entry below this has lost nothing, so its logarithms can be taken as it is.
   */
  private static final double INTACT = 1e-220;

  private final Step step;
  private final int n;
  private final double[] factors;
  private final double[] logScales;

  private double[] logs = {};
  private double[] predicted = {};
  private double[] diagonal = {};

  public Forward(Step step, int states, int capacity) {
    this.step = step;
    this.n = states;
    factors = new double[capacity];
    logScales = new double[capacity];
  }

  /**
   * Takes a block, fills its trellis, and moves on the belief and the likelihood, but not the
   * cursor. If a row cannot be taken, the progress stays as it was.
   */
  public void advance(Block block, Trellis trellis, ForwardState progress) {
    int count = block.count;
    step.load(block);
    System.arraycopy(progress.belief, 0, trellis.beliefs, 0, n);
    for (int row = 0; row < count; row++) {
      int stop = step.forward(row, trellis);
      Arrays.fill(trellis.extended, row, stop, false);
      row = stop;
      if (row < count) {
        takeLogsBefore(row, trellis, progress);
        extend(row, trellis, block);
      }
    }
    boolean lossy = trellis.extended[count - 1] || !isIntact(trellis, count);
    if (lossy) {
      takeLogsBefore(count, trellis, progress);
      progress.setLogs(logs);
    }
    progress.hasLogs = lossy;
    System.arraycopy(trellis.beliefs, count * n, progress.belief, 0, n);
    accumulate(count, trellis, progress);
  }

  /** Writes the log-likelihood of the sequence up to each row of the last block. */
  public void logLikelihoods(int count, double[] out) {
    Kernels kernels = Kernels.get();
    kernels.log(factors, 0, out, 0, count);
    kernels.add(logScales, 0, out, 0, 0, out, 0, count);
  }

  private void accumulate(int count, Trellis trellis, ForwardState progress) {
    double factor = progress.factor;
    double logScale = progress.logScale;
    for (int r = 0; r < count; r++) {
      factor *= trellis.evidence[r];
      logScale += trellis.logScales[r];
      if (factor < 1e-80 || factor > 1e80) {
        logScale += Elementary.log(factor);
        factor = 1;
      }
      factors[r] = factor;
      logScales[r] = logScale;
    }
    progress.factor = factor;
    progress.logScale = logScale;
  }

  private boolean isIntact(Trellis trellis, int slot) {
    return Kernels.forLength(n).min(trellis.beliefs, slot * n, n) >= INTACT;
  }

  /** Leaves in {@link #logs} the exact logarithms of the belief before a row. */
  private void takeLogsBefore(int row, Trellis trellis, ForwardState progress) {
    if (logs.length == 0) {
      logs = new double[n];
      predicted = new double[n];
      diagonal = new double[n];
    }
    Kernels kernels = Kernels.forLength(n);
    if (row == 0 && progress.hasLogs) {
      System.arraycopy(progress.logs, 0, logs, 0, n);
    } else if (row > 0 && trellis.extended[row - 1]) {
      return;
    } else if (row == 0 || isIntact(trellis, row)) {
      kernels.log(trellis.beliefs, row * n, logs, 0, n);
    } else {
      // The last row's prediction was exact, and its likelihoods are known in logarithms.
      int best = Vectors.argMax(trellis.beliefs, row * n, n);
      kernels.log(trellis.predictions, (row - 1) * n, logs, 0, n);
      step.logLikelihoods(row - 1, diagonal);
      double shift = Elementary.log(trellis.beliefs[row * n + best]) - logs[best];
      kernels.add(diagonal, 0, logs, 0, -diagonal[best], logs, 0, n);
      shift(logs, shift);
    }
  }

  /** Takes a row in logarithms, from {@link #logs} and into it. */
  private void extend(int row, Trellis trellis, Block block) {
    if (trellis.logBeliefs.length == 0) {
      trellis.logBeliefs = new double[trellis.predictions.length];
    }
    int at = row * n;
    Kernels kernels = Kernels.forLength(n);
    System.arraycopy(logs, 0, trellis.logBeliefs, at, n);
    step.matrix(row).logForward(logs, predicted);
    System.arraycopy(predicted, 0, trellis.predictions, at, n);
    step.logLikelihoods(row, diagonal);
    kernels.add(diagonal, 0, predicted, 0, 0, logs, 0, n);
    int best = Vectors.argMax(logs, 0, n);
    if (!(logs[best] > Double.NEGATIVE_INFINITY)) {
      throw step.refusal(block, row, Arrays.copyOfRange(trellis.logBeliefs, at, at + n));
    }
    // Likelihoods are compared before the prediction is added, so that a far outlier's huge
    // logarithm cannot round the prediction away.
    kernels.add(diagonal, 0, predicted, 0, -diagonal[best], logs, 0, n);
    double top = kernels.max(logs, 0, n);
    kernels.exp(logs, 0, -top, trellis.beliefs, at + n, n);
    double total = kernels.sum(trellis.beliefs, at + n, n);
    kernels.scale(trellis.beliefs, at + n, 1 / total, n);
    shift(logs, -top);
    shift(logs, -Elementary.log(total));
    trellis.evidence[row] = total;
    trellis.logScales[row] = top + diagonal[best];
    trellis.extended[row] = true;
  }

  private static void shift(double[] numbers, double by) {
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] += by;
    }
  }
}
