package org.wonham.internal.engine.step;

/**
 * The backward pass over one block. The probability that row r went from state i to state j is
 * {@code trellis.beliefs[r][i] × K[i, j] × ratios[r][j]}, with K the plain form of {@code
 * step.matrix(r)}. For an extended row it is the exponential of {@code trellis.logBeliefs[r][i] +
 * log K[i, j] + ratios[r][j]}.
 */
public final class Posterior {
  /** Receives the blocks of a sequence from the last to the first, each loaded in the step. */
  public interface Visitor {
    void visit(Block block, Step step, Trellis trellis, Posterior posterior);
  }

  /**
   * Slot r + 1 is the law of the state at row r given all rows, and slot 0 that of the state before
   * the block: for the first block, the state that the initial law describes.
   */
  public final double[] smoothed;

  /** Each row's smoothed belief over its prediction; the logarithm of that for an extended row. */
  public final double[] ratios;

  public Posterior(int capacity, int states) {
    smoothed = new double[(capacity + 1) * states];
    ratios = new double[capacity * states];
  }
}
