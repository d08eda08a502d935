package org.wonham.internal.engine.step;

/** A bound sensor whose reading depends on the state at the row's own time, and on no other. */
public interface PointwiseSensor extends BoundSensor {
  /**
   * Writes each row's log density in each state at {@code out[row * rowStride + state *
   * stateStride]}, as {@link Emission#logDensities} does. The strides are (states, 1) or (1,
   * count).
   */
  void logDensities(Block block, double[] out, int rowStride, int stateStride);

  /**
   * Writes the log densities, state after state, less a number that none of them exceeds, and puts
   * that number in each row's peak; both are 0 for a missing reading.
   *
   * @return false, having done nothing, if no such ceiling is known
   */
  default boolean logDensitiesUnderCeiling(Block block, double[] out, double[] peaks) {
    return false;
  }

  /** The same, but writes the exponentials, for a block whose rows fill whole vectors. */
  default boolean densitiesUnderCeiling(Block block, double[] out, double[] peaks) {
    return false;
  }

  /** Returns false if the densities need nothing of a row but its reading. */
  default boolean densitiesNeedColumns() {
    return !columns().isEmpty();
  }

  /** Returns this sensor, or a copy of it if it needs scratch space, for one thread's use. */
  PointwiseSensor workspace();
}
