package org.wonham.internal.sensor;

import java.util.Arrays;
import org.wonham.InvalidReadingException;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.kernel.Elementary;
import org.wonham.internal.kernel.Kernels;

/**
 * The densities of whole-number readings in every state, each worked out when its reading is first
 * met. A workspace for one thread.
 */
final class DensityTable {
  private static final int MOST_ENTRIES = 1 << 15;

  /** Writes one row's log density in each state, or throws if its reading is invalid. */
  interface Source {
    void logDensities(Block row, double[] out);
  }

  private final int n;
  private final Source source;
  private final Block one = new Block(1, 1);

  /** Reading y has the place y + 1, and a missing one 0. NaN until a place is filled. */
  private double[] peaks = {0};

  /** By place, and then by state. */
  private double[] logs;

  /** The densities over their peak. */
  private double[] likelihoods;

  /** Where each row's entries start, and its peak. */
  private int[] starts = {};

  private double[] rowPeaks = {};

  /** The least likelihood so far that is not exactly zero. */
  private double least = 1;

  private double ceiling;

  DensityTable(int states, Source source) {
    n = states;
    this.source = source;
    logs = new double[n];
    likelihoods = new double[n];
    Arrays.fill(likelihoods, 1);
  }

  /** Looks up a block's readings, and returns false if one is invalid, impossible or too large. */
  boolean find(Block block) {
    if (starts.length < block.count) {
      starts = new int[block.times.length];
      rowPeaks = new double[starts.length];
    }
    for (int r = findKnown(block, 0); r < block.count; r = findKnown(block, r)) {
      if (!add(block.readings[r])) {
        return false;
      }
    }
    return true;
  }

  /** Returns the first row, from one on, whose reading is not in the table. */
  private int findKnown(Block block, int from) {
    double[] readings = block.readings;
    double[] known = peaks;
    for (int r = from, count = block.count; r < count; r++) {
      double rounded = readings[r] + Elementary.ROUNDER;
      long place = Double.doubleToRawLongBits(rounded) - (Elementary.ROUNDER_BITS - 1);
      if (rounded - Elementary.ROUNDER != readings[r] || place <= 0 || place >= known.length) {
        if (!Double.isNaN(readings[r])) {
          return r;
        }
        place = 0;
      }
      double peak = known[(int) place];
      if (Double.isNaN(peak)) {
        return r;
      }
      rowPeaks[r] = peak;
      starts[r] = (int) place * n;
    }
    return block.count;
  }

  /** Returns a number that no log density so far exceeds. */
  double ceiling() {
    return ceiling;
  }

  /** Writes the log densities of the rows that were found. */
  void logDensities(int count, double[] out, int rowStride, int stateStride) {
    if (rowStride == 1) {
      copy(logs, count, out, stateStride);
      return;
    }
    for (int r = 0; r < count; r++) {
      for (int i = 0; i < n; i++) {
        out[r * rowStride + i] = logs[starts[r] + i];
      }
    }
  }

  /**
   * Writes their likelihoods, state after state, and each stretch's peaks; and returns the least
   * positive one.
   */
  double densities(int count, double[] out, double[] outPeaks) {
    copy(likelihoods, count, out, count);
    Kernels.get().stretches().addSteps(rowPeaks, count, outPeaks);
    return least;
  }

  /** Several states at a time, which share the work of finding a row's entries. */
  private void copy(double[] table, int count, double[] out, int stride) {
    int[] rows = starts;
    int i = 0;
    for (; n - i == 4 || n - i > 5; i += 4) {
      for (int r = 0, to = i * stride; r < count; r++, to++) {
        int from = rows[r] + i;
        out[to] = table[from];
        out[to + stride] = table[from + 1];
        out[to + 2 * stride] = table[from + 2];
        out[to + 3 * stride] = table[from + 3];
      }
    }
    for (; n - i >= 3; i += 3) {
      for (int r = 0, to = i * stride; r < count; r++, to++) {
        int from = rows[r] + i;
        out[to] = table[from];
        out[to + stride] = table[from + 1];
        out[to + 2 * stride] = table[from + 2];
      }
    }
    for (; i < n; i++) {
      for (int r = 0; r < count; r++) {
        out[i * stride + r] = table[rows[r] + i];
      }
    }
  }

  /** Fills a new reading's place, and returns false if it can have none. */
  private boolean add(double reading) {
    if (!(reading >= 0 && reading * n < MOST_ENTRIES)) {
      return false;
    }
    double[] row = new double[n];
    one.count = 1;
    one.readings[0] = reading;
    try {
      source.logDensities(one, row);
    } catch (InvalidReadingException elsewhere) {
      // The caller meets the fault itself, and knows which row it is in.
      return false;
    }
    double peak = Kernels.scalar().max(row, 0, n);
    ceiling = Math.max(ceiling, peak);
    int place = (int) reading + 1;
    if (place >= peaks.length) {
      grow(2 * place);
    }
    for (int i = 0; i < n && peak > Double.NEGATIVE_INFINITY; i++) {
      double likelihood = Elementary.exp(row[i] - peak);
      peaks[place] = peak;
      logs[place * n + i] = row[i];
      likelihoods[place * n + i] = likelihood;
      least = row[i] > Double.NEGATIVE_INFINITY ? Math.min(least, likelihood) : least;
    }
    return peak > Double.NEGATIVE_INFINITY;
  }

  private void grow(int places) {
    int filled = peaks.length;
    peaks = Arrays.copyOf(peaks, places);
    Arrays.fill(peaks, filled, places, Double.NaN);
    logs = Arrays.copyOf(logs, places * n);
    likelihoods = Arrays.copyOf(likelihoods, places * n);
  }
}
