package org.wonham.internal.integrating;

import org.wonham.internal.engine.step.Block;

/**
 * Chooses the rows whose interval gets a table of its own. That is a fourteenth of the work of a
 * table over an octave of intervals, or less, but serves no other interval. The two differ in their
 * last digits, so the choice rests on the rows alone, and never on what has been built.
 */
final class TableChoice {
  /** From this size on, one table can take seconds. */
  private static final int MANY_STATES = 8;

  /** The tables over every octave cost about as much as this many for single intervals. */
  private static final int EARLY_ROWS = 512;

  final boolean[] own;
  private final int states;

  TableChoice(int states, int capacity) {
    this.states = states;
    own = new boolean[capacity];
  }

  /** Returns whether so few rows may never repay the tables over octaves. */
  static boolean isEarly(int states, long row) {
    return row < (states < MANY_STATES ? 2 : EARLY_ROWS);
  }

  /** Chooses the early rows of a block, and those that span the same time as the row before. */
  void make(Block block, Block spans) {
    double last = block.lastInterval;
    for (int r = 0; r < block.count; r++) {
      long row = block.firstRow + r;
      own[r] =
          (row > 1 && spans.intervals[r] == last) || (isEarly(states, row) && !spans.hasNoise());
      last = block.intervals[r] > 0 ? block.intervals[r] : last;
    }
  }
}
