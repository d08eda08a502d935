package org.wonham.internal.engine.pass;

import java.util.ArrayList;
import java.util.List;
import org.wonham.Recording;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.engine.step.Cursor;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.kernel.Kernels;

/**
 * The likeliest path: its {@link PathScores}, and then a walk back. Checkpoints bound the memory. A
 * workspace for one thread, which serves one recording after another.
 */
public final class Viterbi {

  private final int n;
  private final int capacity;
  private final long budget;
  private final Step step;
  private final Block block;
  private final Cursor start;
  private final Cursor scratch;
  private final double[] logInitial;
  private final PathScores recursion;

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
    scratch = start.copy();
    logInitial = PathScores.initial(sensor);
    recursion = new PathScores(step, n);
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
    path[rows - 1] = recursion.best(Kernels.forLength(n), score);
    total += score[path[rows - 1]];
    for (int segment = places.size() - 1; segment >= 0; segment--) {
      long first = places.get(segment).rows;
      if (segment < places.size() - 1) {
        forward(recording, places.get(segment), checkpoints.remove(segment), blocks, 0);
      }
      for (int b = (int) Math.min(blocks - 1, (rows - 1 - first) / capacity); b >= 0; b--) {
        scratch.set(cursors.get(b));
        load(recording, scratch);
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
        sum += recursion.advance(kernels, block, r, slots);
      }
      System.arraycopy(slots, block.count * n, score, 0, n);
    }
    return sum;
  }

  private void walkBack(double[] slots, int[] path) {
    Kernels kernels = Kernels.forLength(n);
    int first = (int) block.firstRow;
    for (int r = block.count - 1; r >= 0 && first + r > 0; r--) {
      path[first + r - 1] = recursion.before(kernels, r, slots, path[first + r]);
    }
  }

  private void load(Recording recording, Cursor cursor) {
    cursor.fill(block, recording);
    step.load(block);
  }
}
