package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.StretchKernels.WAYS;

import java.util.Arrays;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.RowArrays;

/** Gathers a block's rows from the stretches, so that one step of all lies together. */
final class BlockRows {
  /** The numbers of each stretch that are fetched together. */
  private static final int RUN = 256;

  private final int width;

  /** The rows in a run, and the first of those that were fetched last. */
  private final int span;

  private int held;

  /** What the fetch read, kept so that the compiler cannot drop it. */
  @SuppressWarnings("unused")
  private long seen;

  BlockRows(int width) {
    this.width = width;
    span = Math.max(16, RUN / Integer.highestOneBit(width));
  }

  /** Fills a block's readings, which are NaN for padding, and its count. */
  void readReadings(Stretches cut, int block, Block out) {
    out.count = cut.steps(block) * WAYS;
    boolean padded = cut.isPadded(block);
    if (padded) {
      Arrays.fill(out.readings, 0, out.count * width, Double.NaN);
    }
    int offset = cut.offset(block);
    if (offset >= 0 && offset - offset % span != held) {
      held = offset - offset % span;
      fetch(cut);
    }
    int steps = cut.steps(block);
    for (int way = 0; way < cut.used; way++) {
      double[] readings = cut.arrays[way].readings();
      int row = cut.arrays[way].offset() + cut.starts[way] + offset;
      int rows = padded ? cut.present(way, block) : steps;
      int t = 0;
      for (; width == 1 && t + 8 <= rows; t += 8) {
        turnEight(readings, row + t, out.readings, t * WAYS + way);
      }
      for (; width == 1 && t < rows; t++) {
        out.readings[t * WAYS + way] = readings[row + t];
      }
      for (; t < rows; t++) {
        System.arraycopy(
            readings, (row + t) * width, out.readings, (t * WAYS + way) * width, width);
      }
    }
  }

  /** Reads from each cache line of a run, since memory serves long runs faster than short ones. */
  private void fetch(Stretches cut) {
    long bits = 0;
    for (int way = 0; way < cut.used; way++) {
      double[] readings = cut.arrays[way].readings();
      int first = cut.arrays[way].offset() + cut.starts[way];
      int end = (first + Math.min(held + span, cut.rows[way])) * width;
      for (int k = (first + Math.min(held, cut.rows[way])) * width; k < end; k += 8) {
        bits ^= Double.doubleToRawLongBits(readings[k]);
      }
    }
    seen = bits;
  }

  private static void turnEight(double[] run, int from, double[] out, int at) {
    out[at] = run[from];
    out[at + WAYS] = run[from + 1];
    out[at + 2 * WAYS] = run[from + 2];
    out[at + 3 * WAYS] = run[from + 3];
    out[at + 4 * WAYS] = run[from + 4];
    out[at + 5 * WAYS] = run[from + 5];
    out[at + 6 * WAYS] = run[from + 6];
    out[at + 7 * WAYS] = run[from + 7];
  }

  /** Fills the intervals of a block after the first, which are zero for padding. */
  static void readIntervals(Stretches cut, int block, Block out) {
    if (cut.isPadded(block)) {
      Arrays.fill(out.intervals, 0, out.count, 0);
    }
    for (int way = 0; way < cut.used; way++) {
      RowArrays arrays = cut.arrays[way];
      int row = cut.starts[way] + cut.offset(block);
      arrays.copyIntervals(row, cut.present(way, block), out.intervals, way, WAYS);
    }
  }
}
