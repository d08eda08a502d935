package org.wonham.internal.chain.structure;

import java.util.Arrays;
import org.wonham.chain.Matrix;
import org.wonham.internal.chain.matrix.DenseMatrix;
import org.wonham.internal.chain.matrix.SparseMatrix;

/**
 * A chain as a weighted graph: one way to walk the rows of a dense or a sparse matrix without
 * copying them. Row i is {@code targets()[k]} and {@code weights(i)[k]} for k from {@code from(i)}
 * up to {@code to(i)}, by rising target. Weights may be zero, and the diagonal is included.
 */
public abstract class Graph {
  private final Matrix matrix;

  private Graph(Matrix matrix) {
    this.matrix = matrix;
  }

  public static Graph of(Matrix matrix) {
    if (matrix instanceof SparseMatrix sparse) {
      return new Sparse(sparse);
    }
    return new Dense(
        matrix instanceof DenseMatrix dense ? dense : new DenseMatrix(matrix.toArray()));
  }

  abstract int from(int state);

  abstract int to(int state);

  abstract int[] targets();

  abstract double[] weights(int state);

  /** The number of places that a walk over all rows visits. */
  abstract double places();

  final Matrix matrix() {
    return matrix;
  }

  final int size() {
    return matrix.size();
  }

  /** The graph on some states, given in rising order, that have no edge to the others. */
  final Graph restrictedTo(int[] closed) {
    if (closed.length == size()) {
      return this;
    }
    if (matrix instanceof DenseMatrix) {
      double[][] rows = new double[closed.length][closed.length];
      for (int i = 0; i < closed.length; i++) {
        double[] row = weights(closed[i]);
        Arrays.setAll(rows[i], j -> row[closed[j]]);
      }
      return of(new DenseMatrix(rows));
    }
    SparseMatrix.Builder builder = new SparseMatrix.Builder(closed.length, closed.length);
    for (int i = 0; i < closed.length; i++) {
      for (int k = from(closed[i]); k < to(closed[i]); k++) {
        builder.visit(i, Arrays.binarySearch(closed, targets()[k]), weights(closed[i])[k]);
      }
    }
    return of(builder.build());
  }

  private static final class Dense extends Graph {
    private final double[][] rows;
    private final int[] all;

    Dense(DenseMatrix matrix) {
      super(matrix);
      rows = matrix.rows();
      all = new int[rows.length];
      Arrays.setAll(all, j -> j);
    }

    @Override
    int from(int state) {
      return 0;
    }

    @Override
    int to(int state) {
      return all.length;
    }

    @Override
    int[] targets() {
      return all;
    }

    @Override
    double[] weights(int state) {
      return rows[state];
    }

    @Override
    double places() {
      return (double) all.length * all.length;
    }
  }

  private static final class Sparse extends Graph {
    private final SparseMatrix rows;

    Sparse(SparseMatrix matrix) {
      super(matrix);
      rows = matrix;
    }

    @Override
    int from(int state) {
      return rows.starts()[state];
    }

    @Override
    int to(int state) {
      return rows.starts()[state + 1];
    }

    @Override
    int[] targets() {
      return rows.columns();
    }

    @Override
    double[] weights(int state) {
      return rows.values();
    }

    @Override
    double places() {
      return rows.values().length;
    }
  }
}
