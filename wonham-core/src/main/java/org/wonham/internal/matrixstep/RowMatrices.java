package org.wonham.internal.matrixstep;

import java.util.Arrays;
import org.wonham.internal.engine.step.Block;

/** Gives each row's matrix: the joint density of its reading and its state, by the state before. */
public interface RowMatrices {
  /**
   * Writes the logarithms of a block's matrices, one after another and each by rows. Each is less a
   * scale that leaves no entry above about 1.
   *
   * @throws org.wonham.InvalidReadingException if the sensor cannot take a row
   */
  void fill(Block block, double[] logs, double[] scales);

  /** Writes the logarithm of the identity, which is the matrix of a held row. */
  static void hold(int states, double[] logs, int at) {
    Arrays.fill(logs, at, at + states * states, Double.NEGATIVE_INFINITY);
    for (int i = 0; i < states; i++) {
      logs[at + i * states + i] = 0;
    }
  }
}
