package org.wonham.internal.simulation;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.wonham.chain.Chain;
import org.wonham.chain.Matrix;

/** Where a chain can go from each state, with running sums of the probabilities or rates. */
final class Successors {
  /** Rows of a dense or low-rank matrix are made as they are visited, and kept up to this size. */
  private static final long MOST_KEPT = 1 << 20;

  private static final class Row {
    final int[] targets;
    final double[] sums;

    Row(int length) {
      targets = new int[length];
      sums = new double[length];
    }

    void set(int k, int target, double weight) {
      targets[k] = target;
      sums[k] = (k == 0 ? 0 : sums[k - 1]) + weight;
    }
  }

  private final Matrix matrix;
  private final boolean continuous;
  private final @Nullable Row[] rows;
  private long kept;

  Successors(Chain chain) {
    matrix = chain.matrix();
    continuous = chain.isContinuous();
    rows = new Row[matrix.size()];
    if (matrix.structure() == Matrix.Structure.SPARSE) {
      int[] counts = new int[rows.length];
      matrix.forEachNonZero((i, j, value) -> counts[i] += isMove(i, j, value) ? 1 : 0);
      Arrays.setAll(rows, i -> new Row(counts[i]));
      Arrays.fill(counts, 0);
      matrix.forEachNonZero(
          (i, j, value) -> {
            if (isMove(i, j, value)) {
              row(i).set(counts[i]++, j, value);
            }
          });
    }
  }

  private boolean isMove(int from, int to, double value) {
    return value > 0 && (!continuous || from != to);
  }

  int size() {
    return rows.length;
  }

  /** Returns the greatest leaving rate, or zero in discrete time. */
  double fastestExit() {
    return continuous
        ? IntStream.range(0, size()).mapToDouble(i -> -matrix.get(i, i)).max().orElseThrow()
        : 0;
  }

  double total(int state) {
    double[] sums = row(state).sums;
    return sums.length == 0 ? 0 : sums[sums.length - 1];
  }

  int draw(int state, UniformRandomProvider random) {
    Row row = row(state);
    int last = row.sums.length - 1;
    int found = Arrays.binarySearch(row.sums, random.nextDouble() * row.sums[last]);
    return row.targets[Math.min(last, found < 0 ? -found - 1 : found + 1)];
  }

  private Row row(int state) {
    Row row = rows[state];
    if (row == null) {
      double[] weights = matrix.row(state);
      int[] targets =
          IntStream.range(0, size()).filter(j -> isMove(state, j, weights[j])).toArray();
      row = new Row(targets.length);
      for (int k = 0; k < targets.length; k++) {
        row.set(k, targets[k], weights[targets[k]]);
      }
      if (kept < MOST_KEPT) {
        kept += targets.length;
        rows[state] = row;
      }
    }
    return row;
  }
}
