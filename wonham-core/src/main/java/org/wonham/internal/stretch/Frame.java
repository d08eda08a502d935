package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.StretchKernels.WAYS;

import org.wonham.internal.engine.step.Block;

/** What a block's forward pass leaves for the way back, laid out as the stretch kernels say. */
final class Frame {
  final Block rows;
  final double[] likelihoods;
  final double[] beliefs;

  /** Each row's own matrix, and the weights of the powers that it is a sum of; often empty. */
  double[] matrices = {};

  double[] weights = {};
  int terms;

  /**
   * Where each row has one of a few matrices, the place of its own; and whether the above are
   * filled.
   */
  int[] places = {};

  boolean isMixed;

  /** Whether some row's interval is too long for that sum. */
  boolean anyFar;

  Frame(int states, int width, int steps) {
    rows = new Block(steps * WAYS, width);
    likelihoods = new double[states * steps * WAYS];
    beliefs = new double[states * (steps + 1) * WAYS];
  }

  /** Returns the numbers for one state in the likelihoods. */
  int count() {
    return rows.count;
  }

  /** Returns the numbers for one state in the beliefs. */
  int stride() {
    return rows.count + WAYS;
  }
}
