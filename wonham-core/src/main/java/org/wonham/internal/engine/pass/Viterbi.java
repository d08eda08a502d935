package org.wonham.internal.engine.pass;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.wonham.Recording;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.engine.step.Cursor;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.kernel.Kernels;

/**
 * The likeliest path: score ← max-plus(score, log K) + log likelihood, and then a walk back that
 * finds each predecessor from the stored scores. Checkpoints bound the memory. A workspace for one
 * thread, which serves one recording after another.
 */
public final class Viterbi {
  /** The best score may drift this far from 0, which keeps the scores to about 1e-14. */
  private static final double MODEST = 100;

  private final int n;
  private final int capacity;
  private final long budget;
  private final Step step;
  private final Block block;
  private final Cursor start;
  private final double[] logInitial;
  private final double[] scratch;
  private final double[] predicted;

  /** For each block of a segment: slot r holds the scores before row r. */
  private final List<double[]> scores = new ArrayList<>();

  private final List<Cursor> cursors = new ArrayList<>();

  public Viterbi(BoundSensor sensor, int capacity, long budget) {
    this.n = sensor.chain().states();
    this.capacity = capacity;
    this.budget = budget;
    step = sensor.newPathStep(capacity);
    block = new Block(capacity, sensor.width());
    start = new Cursor(sensor);
    logInitial = sensor.chain().initial();
    Kernels.forLength(n).log(logInitial, 0, logInitial, 0, n);
    scratch = new double[n];
    predicted = new double[n];
  }

  /** Writes the path, and returns the log of its joint density with the readings. */
  public double decode(Recording recording, int[] path) {
    int rows = recording.rows();
    int blocks = Segments.blocks(rows, capacity, Double.BYTES * (n + 1L + n / capacity), budget);
    List<Cursor> places = new ArrayList<>();
    List<double[]> checkpoints = new ArrayList<>();
    Cursor cursor = start.copy();
    double[] score = logInitial.clone();
    double total = 0;
    while (cursor.rows < rows) {
      places.add(cursor.copy());
      checkpoints.add(score.clone());
      total = forward(recording, cursor, score, blocks, total);
    }
    path[rows - 1] = firstOfBest(Kernels.forLength(n), score);
    total += score[path[rows - 1]];
    for (int segment = places.size() - 1; segment >= 0; segment--) {
      long first = places.get(segment).rows;
      if (segment < places.size() - 1) {
        forward(recording, places.get(segment), checkpoints.remove(segment), blocks, 0);
      }
      for (int b = (int) Math.min(blocks - 1, (rows - 1 - first) / capacity); b >= 0; b--) {
        load(recording, cursors.get(b));
        walkBack(scores.get(b), path);
      }
    }
    return total;
  }

  /** Scores a segment, and returns the total plus what was taken from its scores. */
  private double forward(
      Recording recording, Cursor cursor, double[] score, int blocks, double total) {
    double sum = total;
    for (int b = 0; b < blocks && cursor.rows < recording.rows(); b++) {
      if (b == scores.size()) {
        scores.add(new double[(capacity + 1) * n]);
        cursors.add(start.copy());
      }
      cursors.get(b).set(cursor);
      load(recording, cursor);
      double[] slots = scores.get(b);
      System.arraycopy(score, 0, slots, 0, n);
      Kernels kernels = Kernels.forLength(n);
      for (int r = 0; r < block.count; r++) {
        sum += advance(kernels, r, slots);
      }
      System.arraycopy(slots, block.count * n, score, 0, n);
    }
    return sum;
  }

  /** Scores a row, and returns what was taken from its scores. */
  private double advance(Kernels kernels, int r, double[] slots) {
    int at = (r + 1) * n;
    if (block.firstRow + r == 0) {
      // The state before the first row is no part of the path, so it is summed over.
      step.matrix(0).logForward(logInitial, predicted);
    } else {
      step.matrix(r).maxForward(slots, at - n, predicted, 0);
    }
    step.logLikelihoods(r, scratch);
    kernels.add(scratch, 0, predicted, 0, 0, slots, at, n);
    double top = kernels.max(slots, at, n);
    if (Math.abs(top) < MODEST) {
      return 0;
    }
    if (top == Double.NEGATIVE_INFINITY) {
      throw step.refusal(block, r, Arrays.copyOfRange(slots, at - n, at));
    }
    // The best state's log-likelihood comes off first, or a far outlier's huge logarithm would
    // round the scores away.
    double peak = scratch[placeOf(top, kernels, slots, at)];
    kernels.add(scratch, 0, predicted, 0, -peak, slots, at, n);
    top = kernels.max(slots, at, n);
    for (int i = at; i < at + n; i++) {
      slots[i] -= top;
    }
    return peak + top;
  }

  private int placeOf(double level, Kernels kernels, double[] numbers, int at) {
    return kernels.firstAbove(numbers, at, n, Math.nextDown(level));
  }

  private int firstOfBest(Kernels kernels, double[] numbers) {
    return placeOf(kernels.max(numbers, 0, n) - Kernels.TIE, kernels, numbers, 0);
  }

  private void walkBack(double[] slots, int[] path) {
    Kernels kernels = Kernels.forLength(n);
    int first = (int) block.firstRow;
    for (int r = block.count - 1; r >= 0 && first + r > 0; r--) {
      step.matrix(r).logColumn(path[first + r], scratch);
      kernels.add(slots, r * n, scratch, 0, 0, scratch, 0, n);
      path[first + r - 1] = firstOfBest(kernels, scratch);
    }
  }

  private void load(Recording recording, Cursor cursor) {
    cursor.fill(block, recording);
    step.load(block);
  }
}
