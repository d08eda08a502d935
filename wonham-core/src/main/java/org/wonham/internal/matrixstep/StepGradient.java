package org.wonham.internal.matrixstep;

import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.Posterior;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.engine.step.Trellis;
import org.wonham.internal.kernel.Elementary;
import org.wonham.internal.transition.Transition;

/**
 * The gradient of the log-likelihood by Fisher's identity: the sum over rows and pairs of states of
 * the pair's posterior times the gradient of the logarithm of its entry. Hand it to a smoother of
 * the same bound sensor, for any number of sequences, and then finish it. One thread's workspace.
 */
public abstract class StepGradient implements Posterior.Visitor {
  /** A bound sensor whose step puts all of a row in its matrix, and can be differentiated. */
  public interface Source {
    StepGradient newGradient();
  }

  /** The posterior of the initial state, summed over the sequences. */
  protected final double[] initial;

  private final double[] pairs;

  protected StepGradient(int states) {
    initial = new double[states];
    pairs = new double[states * states];
  }

  @Override
  public final void visit(Block block, Step step, Trellis trellis, Posterior posterior) {
    open(block);
    for (int r = 0; r < block.count; r++) {
      add(block, r, step, trellis, posterior.ratios);
    }
    for (int i = 0; block.firstRow == 0 && i < initial.length; i++) {
      initial[i] += posterior.smoothed[i];
    }
  }

  /** Returns whether a row with this reading is an observation. */
  public boolean observes(double reading) {
    return !Double.isNaN(reading);
  }

  /** Prepares for the rows of a block, which come in order. */
  protected abstract void open(Block block);

  /** Adds a row, by way of the posterior probability of each pair of states before and after it. */
  protected void add(Block block, int row, Step step, Trellis trellis, double[] ratios) {
    if (step instanceof MatrixStep matrices) {
      matrices.pairs(row, trellis, ratios, pairs);
    } else {
      pairsOf(step.matrix(row), row, trellis, ratios);
    }
    add(block, row, pairs);
  }

  protected abstract void add(Block block, int row, double[] pairs);

  private void pairsOf(Transition matrix, int row, Trellis trellis, double[] ratios) {
    int n = initial.length;
    int at = row * n;
    double[] column = new double[n];
    for (int j = 0; j < n; j++) {
      matrix.logColumn(j, column);
      for (int i = 0; i < n; i++) {
        pairs[i * n + j] =
            trellis.extended[row]
                ? Elementary.exp(trellis.logBeliefs[at + i] + column[i] + ratios[at + j])
                : trellis.beliefs[at + i] * Elementary.exp(column[i]) * ratios[at + j];
      }
    }
  }

  /** Returns the derivatives. Call it once. */
  public abstract Derivatives finish();

  /**
   * Returns roughly the information on one state's parameters if the states were known, on the
   * scales that {@link org.wonham.sensor.Distribution.Score} uses. Those left off the end have
   * none.
   *
   * @param rows the readings that come from the state
   * @param time the time spent in it
   */
  public abstract double[] information(int state, double rows, double time);
}
