package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.StretchKernels.WAYS;

import java.util.Arrays;
import org.wonham.Recording;

/**
 * The stretches' readings, turned so that one step of all lies together. They pass through a window
 * of many blocks, since memory serves a few long runs faster than many short ones.
 */
final class ReadingWindow {
  private static final int LONGEST_RUN = 512;

  private final Recording[] sources;
  private final int[] starts;

  /** The steps in the window, a multiple of a block's. */
  private final int span;

  private final double[][] window = new double[WAYS][];
  private int held = Integer.MAX_VALUE;

  /** Takes each stretch's recording, its first row there, and the rows that all have. */
  ReadingWindow(Recording[] sources, int[] starts, int length) {
    this.sources = sources;
    this.starts = starts;
    span = Math.min(length, LONGEST_RUN);
    for (int way = 0; way < WAYS; way++) {
      window[way] = new double[span];
    }
  }

  /** Writes some steps, a multiple of 8, from an offset into each stretch; or those last first. */
  void copy(int offset, int steps, boolean reversed, double[] out) {
    int from = Math.floorMod(offset, span);
    if (offset - from != held) {
      held = offset - from;
      for (int way = 0; way < WAYS; way++) {
        fetch(sources[way], starts[way] + held, window[way]);
      }
    }
    if (reversed) {
      for (int k = 0; k < steps * WAYS; k++) {
        out[k] = window[k % WAYS][from + steps - 1 - k / WAYS];
      }
      return;
    }
    for (int t = 0; t < steps; t += 8) {
      turn(from + t, out, t * WAYS);
    }
  }

  private void turn(int from, double[] out, int at) {
    for (int way = 0; way < WAYS; way++) {
      double[] run = window[way];
      out[at + way] = run[from];
      out[at + way + WAYS] = run[from + 1];
      out[at + way + 2 * WAYS] = run[from + 2];
      out[at + way + 3 * WAYS] = run[from + 3];
      out[at + way + 4 * WAYS] = run[from + 4];
      out[at + way + 5 * WAYS] = run[from + 5];
      out[at + way + 6 * WAYS] = run[from + 6];
      out[at + way + 7 * WAYS] = run[from + 7];
    }
  }

  private static void fetch(Recording recording, int row, double[] run) {
    int from = Math.max(0, row);
    int present = Math.min(recording.rows(), row + run.length) - from;
    if (present <= 0) {
      Arrays.fill(run, Double.NaN);
      return;
    }
    recording.copyReadings(from, present, run);
    int before = from - row;
    if (before > 0) {
      System.arraycopy(run, 0, run, before, present);
      Arrays.fill(run, 0, before, Double.NaN);
    }
    Arrays.fill(run, before + present, run.length, Double.NaN);
  }
}
