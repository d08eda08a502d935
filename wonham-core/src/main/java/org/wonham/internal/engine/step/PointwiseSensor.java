package org.wonham.internal.engine.step;

import org.wonham.Recording;
import org.wonham.internal.covariate.RowPatterns;

/** A bound sensor whose reading depends on the state at the row's own time, and on no other. */
public interface PointwiseSensor extends BoundSensor {
  /**
   * Writes each row's log density in each state at {@code out[row * rowStride + state *
   * stateStride]}, as {@link Emission#logDensities} does. The strides are (states, 1) or (1,
   * count).
   */
  void logDensities(Block block, double[] out, int rowStride, int stateStride);

  /**
   * Writes the densities of a block of stretches, state after state, over a number that none in
   * their row exceeds. Its logarithm is the row's peak, which is 0 for a missing reading.
   *
   * @param peaks room for a number a row; gets the sum of each stretch's peaks
   * @return a number that none is below but those that are exactly zero; or NaN if there is no way
   *     quicker than through the logarithms
   */
  default double densitiesUnderCeiling(Block block, double[] out, double[] peaks) {
    return Double.NaN;
  }

  /** Returns a number that no log density of the last block exceeds, or NaN if none is at hand. */
  default double logCeiling() {
    return Double.NaN;
  }

  /** Returns whether a row's columns act on nothing but one chain's matrix and initial law. */
  default boolean onlyMovesVary() {
    return false;
  }

  /** Returns the few sets of terms on that matrix in a recording. */
  default RowPatterns patterns(Recording recording) {
    throw new UnsupportedOperationException("the moves do not vary");
  }

  /** Returns this sensor, or a copy of it if it needs scratch space, for one thread's use. */
  PointwiseSensor workspace();
}
