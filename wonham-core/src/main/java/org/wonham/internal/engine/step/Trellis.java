package org.wonham.internal.engine.step;

import org.wonham.internal.kernel.Kernels;

/**
 * The forward pass over one block. Arrays of vectors hold one after another, {@link #states} long.
 *
 * <p>Scaled arithmetic drops likelihoods and beliefs below 1e-280. With the evidence above {@link
 * #LEAST_EVIDENCE}, that moves a belief by under 1e-240, which cannot matter to a prediction above
 * {@link #LEAST_PREDICTION}. A row that fails either test is <em>extended</em>: taken in
 * logarithms, from the exact logarithms of the belief before it.
 */
public final class Trellis {
  public static final double LEAST_PREDICTION = 1e-220;
  public static final double LEAST_EVIDENCE = 1e-40;

  public final int states;

  /** Slot r is the normalised belief before row r, and slot r + 1 the one after it. */
  public final double[] beliefs;

  /** The belief before each row times its K; the logarithm of that for an extended row. */
  public final double[] predictions;

  /** A row's density, given those before it, is evidence × exp(log scale). */
  public final double[] evidence;

  public final double[] logScales;

  public final boolean[] extended;

  /** The logarithm of the belief before each extended row; empty until there is one. */
  public double[] logBeliefs = {};

  /** Each row's K, if the step keeps it for the way back; empty until one does. */
  public double[] matrices = {};

  public Trellis(int capacity, int states) {
    this.states = states;
    beliefs = new double[(capacity + 1) * states];
    predictions = new double[capacity * states];
    evidence = new double[capacity];
    logScales = new double[capacity];
    extended = new boolean[capacity];
  }

  /**
   * Makes a row's prediction the belief after it, for a step that has no diagonal.
   *
   * @return false, having written nothing, if the row must be extended
   */
  public boolean normalise(int row) {
    Kernels kernels = Kernels.get();
    int at = row * states;
    double sum = kernels.sum(predictions, at, states);
    if (!(sum >= LEAST_EVIDENCE && kernels.min(predictions, at, states) >= LEAST_PREDICTION)) {
      return false;
    }
    System.arraycopy(predictions, at, beliefs, at + states, states);
    kernels.scale(beliefs, at + states, 1 / sum, states);
    evidence[row] = sum;
    return true;
  }
}
