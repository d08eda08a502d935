package org.wonham.internal.fit.parameters;

import java.util.Arrays;
import org.wonham.chain.Chain;
import org.wonham.chain.Matrix;

/**
 * The entries of a chain's matrix that a fit may change, row by row: those that are not zero, less
 * the diagonal of a rate matrix. A matrix in low-rank form has none.
 */
public final class Sparsity {
  public final int states;
  public final boolean continuous;

  /** Row i's entries are those from {@code start[i]} up to {@code start[i + 1]}. */
  public final int[] start;

  public final int[] from;
  public final int[] to;
  public final double[] values;

  private final Matrix matrix;

  Sparsity(Chain chain) {
    states = chain.states();
    continuous = chain.isContinuous();
    matrix = chain.matrix();
    start = new int[states + 1];
    forEachFree((i, j, value) -> start[i + 1]++);
    for (int i = 0; i < states; i++) {
      start[i + 1] += start[i];
    }
    from = new int[start[states]];
    to = new int[from.length];
    values = new double[from.length];
    int[] next = start.clone();
    forEachFree(
        (i, j, value) -> {
          from[next[i]] = i;
          to[next[i]] = j;
          values[next[i]++] = value;
        });
  }

  private void forEachFree(Matrix.EntryVisitor visitor) {
    if (!isLowRank()) {
      matrix.forEachNonZero(
          (i, j, value) -> {
            if (value > 0 && !(continuous && i == j)) {
              visitor.visit(i, j, value);
            }
          });
    }
  }

  public int size() {
    return values.length;
  }

  public boolean isSparse() {
    return matrix.structure() == Matrix.Structure.SPARSE;
  }

  boolean isLowRank() {
    return matrix.structure() == Matrix.Structure.LOW_RANK;
  }

  /** Each row's sum: for rates, the rate of leaving the state. */
  public double[] rowSums(double[] entries) {
    double[] sums = new double[states];
    for (int k = 0; k < entries.length; k++) {
      sums[from[k]] += entries[k];
    }
    return sums;
  }

  /** A matrix of the same structure with these entries. */
  Matrix matrixOf(double[] entries) {
    if (Arrays.equals(entries, values)) {
      return matrix;
    }
    int count = size() + (continuous ? states : 0);
    int[] rows = Arrays.copyOf(from, count);
    int[] columns = Arrays.copyOf(to, count);
    double[] all = Arrays.copyOf(entries, count);
    double[] leaving = rowSums(entries);
    for (int k = size(), i = 0; k < count; k++, i++) {
      rows[k] = i;
      columns[k] = i;
      all[k] = 0 - leaving[i];
    }
    if (isSparse()) {
      return Matrix.sparse(states, rows, columns, all);
    }
    double[][] dense = new double[states][states];
    for (int k = 0; k < count; k++) {
      dense[rows[k]][columns[k]] = all[k];
    }
    return Matrix.dense(dense);
  }
}
