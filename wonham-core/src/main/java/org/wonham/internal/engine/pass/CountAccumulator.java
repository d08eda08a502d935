package org.wonham.internal.engine.pass;

import org.jspecify.annotations.Nullable;
import org.wonham.internal.engine.result.ExpectedCounts;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.engine.step.Posterior;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.engine.step.Trellis;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.OuterProducts;
import org.wonham.internal.kernel.Vectors;
import org.wonham.internal.transition.DenseTransition;
import org.wonham.internal.transition.Transition;

/** Adds one sequence's posteriors to {@link ExpectedCounts}. */
final class CountAccumulator implements Posterior.Visitor {
  /** With more states, most beliefs are zero, and skipping them beats one product of matrices. */
  private static final int MOST_FOR_PRODUCT = 128;

  private final int n;
  private final int width;
  private final ExpectedCounts counts;
  private final ExpectedCounts.Occupancy occupancy;

  /** Σ belief[i] · ratio[j] over the scaled rows, which times K[i, j] is their count of moves. */
  private final double[] pairs;

  private final double[] column;
  private final double[] columns;
  private final @Nullable OuterProducts products;
  private final double[] readings;

  /** The smoothed beliefs of the rows that wait for the occupancy, state after state. */
  private final double[] weights;

  private final int room;
  private int waiting;
  private double[] matrix = {};

  CountAccumulator(
      BoundSensor sensor, int room, ExpectedCounts counts, ExpectedCounts.Occupancy occupancy) {
    this.n = sensor.chain().states();
    this.width = sensor.width();
    this.room = room;
    this.counts = counts;
    this.occupancy = occupancy;
    pairs = new double[n * n];
    column = new double[n];
    products = n <= MOST_FOR_PRODUCT ? new OuterProducts(n, Block.capacityFor(n)) : null;
    columns = new double[products == null ? n * Block.capacityFor(n) : 0];
    readings = new double[room * width];
    weights = new double[room * n];
  }

  @Override
  public void visit(Block block, Step step, Trellis trellis, Posterior posterior) {
    int first = block.firstRow == 0 ? 1 : 0;
    for (int i = 0; first == 1 && i < n; i++) {
      counts.starts[i] += posterior.smoothed[n + i];
    }
    if (matrix.length == 0 && first < block.count) {
      matrix = ((DenseTransition) step.matrix(first)).matrix().entries();
    }
    int from = first;
    for (int r = first; r <= block.count; r++) {
      if (r == block.count || trellis.extended[r]) {
        addScaled(from, r, trellis, posterior);
        if (r < block.count) {
          addExtended(r, step.matrix(r), trellis, posterior);
        }
        from = r + 1;
      }
    }
    for (int done = 0; done < block.count; ) {
      int rows = Math.min(block.count - done, room - waiting);
      System.arraycopy(block.readings, done * width, readings, waiting * width, rows * width);
      Vectors.transpose(posterior.smoothed, (done + 1) * n, rows, n, weights, waiting, room);
      done += rows;
      waiting += rows;
      if (waiting == room) {
        handOn();
      }
    }
  }

  void finish() {
    handOn();
    for (int k = 0; k < matrix.length; k++) {
      counts.transitions[k] += pairs[k] * matrix[k];
    }
  }

  private void handOn() {
    if (waiting > 0) {
      for (int i = 1; waiting < room && i < n; i++) {
        System.arraycopy(weights, i * room, weights, i * waiting, waiting);
      }
      occupancy.add(readings, waiting, weights);
      waiting = 0;
    }
  }

  private void addScaled(int from, int to, Trellis trellis, Posterior posterior) {
    int rows = to - from;
    if (rows == 0) {
      return;
    }
    if (products != null) {
      products.add(trellis.beliefs, from * n, posterior.ratios, from * n, rows, pairs);
      return;
    }
    Vectors.transpose(trellis.beliefs, from * n, rows, n, columns, 0, rows);
    for (int i = 0; i < n; i++) {
      Kernels.get()
          .addProduct(columns, i * rows, posterior.ratios, from * n, rows, n, pairs, i * n);
    }
  }

  private void addExtended(int row, Transition transition, Trellis trellis, Posterior posterior) {
    Kernels kernels = Kernels.get();
    for (int j = 0; j < n; j++) {
      if (posterior.smoothed[(row + 1) * n + j] > 0) {
        transition.logColumn(j, column);
        kernels.add(
            trellis.logBeliefs, row * n, column, 0, posterior.ratios[row * n + j], column, 0, n);
        kernels.exp(column, 0, 0, column, 0, n);
        for (int i = 0; i < n; i++) {
          counts.transitions[i * n + j] += column[i];
        }
      }
    }
  }
}
