package org.wonham.internal.engine.step;

/**
 * A recursion that runs down the rows as a {@link Cursor} lays them out, and keeps its state there.
 * So what it adds to a block depends on the rows so far alone, and is in every snapshot.
 */
public interface Tracker {
  /** Returns how many numbers it keeps, which are all zero before the first row. */
  int size();

  /**
   * Returns whether it changes the readings, and so must run before any term is taken from them.
   */
  default boolean changesReadings() {
    return false;
  }

  /** Returns this, or a copy of it if it needs scratch space, for one thread's use. */
  Tracker workspace();

  /** Adds its findings to a block, and moves its numbers past the block's rows. */
  void advance(Block block, double[] memory, int at);

  /** Returns what it expects to take off the reading at a later time. */
  default double offsetAt(double time, double[] memory, int at) {
    return 0;
  }
}
