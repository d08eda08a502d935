package org.wonham.internal.integrating;

import org.wonham.internal.engine.step.Block;
import org.wonham.internal.integrating.table.ExactKernel;
import org.wonham.internal.integrating.table.RoundNumbers;

/**
 * Chooses the rows whose interval gets a table of its own, which is quickest to read but serves no
 * other interval. The ways to a row's kernel differ in their last digits, so the choice rests on
 * the rows alone, and never on what has been built.
 */
final class TableChoice {
  /**
   * The inversion's tables over every octave cost about as much as this many for single intervals.
   */
  private static final int EARLY_ROWS = 512;

  final boolean[] own;

  TableChoice(int capacity) {
    own = new boolean[capacity];
  }

  /**
   * Returns whether a row needs the inversion, and comes too soon to repay its tables over octaves.
   */
  static boolean isEarly(ExactKernel kernel, long row, double interval) {
    return row < (kernel.model.states < ExactKernel.MANY_STATES ? 2 : EARLY_ROWS)
        && !kernel.sums(interval);
  }

  /**
   * Chooses the early rows of a block, and those that span the same time as the row before, but for
   * rounding.
   */
  void make(ExactKernel kernel, Block block, Block spans) {
    double last = block.lastInterval;
    for (int r = 0; r < block.count; r++) {
      long row = block.firstRow + r;
      own[r] =
          (row > 1 && RoundNumbers.same(spans.intervals[r], last))
              || isEarly(kernel, row, spans.intervals[r]);
      last = block.intervals[r] > 0 ? block.intervals[r] : last;
    }
  }
}
