package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.StretchKernels.WAYS;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.wonham.Recording;
import org.wonham.internal.engine.step.Block;

/**
 * The stretches' readings, turned so that one step of all lies together. They pass through a window
 * of many blocks, since memory serves a few long runs faster than many short ones.
 */
final class ReadingWindow {
  private static final int LONGEST_RUN = 256;

  private final int width;

  /** The most steps in the window, a multiple of any block's. */
  private final int span;

  private final double[][] window = new double[WAYS][0];
  private @Nullable Stretches source;
  private int held;

  ReadingWindow(int width) {
    this.width = width;
    span = Math.max(16, LONGEST_RUN / Integer.highestOneBit(width));
  }

  /** Fills a block's readings, and its count. */
  void read(Stretches cut, int block, Block out) {
    int steps = cut.steps(block);
    out.count = steps * WAYS;
    if (block == 0) {
      for (int k = 0; k < WAYS * width; k++) {
        int way = k / width;
        out.readings[k] = cut.opens(way) ? cut.sources[way].reading(0, k % width) : Double.NaN;
      }
      return;
    }
    int from = cut.offset(block) % span;
    if (!cut.equals(source) || held != cut.offset(block) - from) {
      source = cut;
      held = cut.offset(block) - from;
      fetch(cut);
    }
    for (int t = 0; t < steps && width == 1; t += 8) {
      turn(from + t, out.readings, t * WAYS);
    }
    for (int k = 0; k < out.count && width > 1; k++) {
      System.arraycopy(window[k % WAYS], (from + k / WAYS) * width, out.readings, k * width, width);
    }
  }

  /** Fills a block's intervals, which are zero for padding. */
  static void readIntervals(Stretches cut, int block, Block out) {
    Arrays.fill(out.intervals, 0, out.count, 0);
    for (int way = 0; way < cut.used; way++) {
      Recording recording = cut.sources[way];
      int row = cut.starts[way] + cut.offset(block);
      for (int t = 0, present = cut.present(way, block); t < present; t++) {
        out.intervals[t * WAYS + way] = interval(recording, row + t);
      }
    }
  }

  /** Returns the time from the row before. */
  static double interval(Recording recording, int row) {
    return recording.hasTimes()
        ? recording.time(row) - recording.time(row - 1)
        : recording.evenStep().orElseThrow();
  }

  private void fetch(Stretches cut) {
    int size = Math.min(span, (cut.length - held + 7) & -8) * width;
    for (int way = 0; way < WAYS; way++) {
      if (window[way].length < size) {
        window[way] = new double[size];
      }
      int present = Math.max(0, Math.min(span, cut.rows[way] - held));
      if (present > 0) {
        cut.sources[way].copyReadings(cut.starts[way] + held, present, window[way]);
      }
      Arrays.fill(window[way], present * width, size, Double.NaN);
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
}
