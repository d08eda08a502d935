package org.wonham.internal.chain.structure;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.chain.Matrix;
import org.wonham.internal.chain.matrix.DenseMatrix;
import org.wonham.internal.chain.matrix.SparseMatrix;

/**
 * A chain as a weighted graph: one way to walk the rows of a dense or a sparse matrix without
 * copying them. Row i is {@code targets()[k]} and {@code weights(i)[k]} for k from {@code from(i)}
 * up to {@code to(i)}, by rising target. Weights may be zero, and the diagonal is included.
 */
public final class Graph {
  private final Matrix matrix;
  private final int[] targets;

  /** Where each row starts among the targets; null if every row has them all. */
  private final int @Nullable [] starts;

  /** The weights of each row, or if the rows have starts, one array for all. */
  private final double[][] weights;

  private Graph(Matrix matrix, int[] targets, int @Nullable [] starts, double[]... weights) {
    this.matrix = matrix;
    this.targets = targets;
    this.starts = starts;
    this.weights = weights;
  }

  public static Graph of(Matrix matrix) {
    if (matrix instanceof SparseMatrix sparse) {
      return new Graph(sparse, sparse.columns(), sparse.starts(), sparse.values());
    }
    DenseMatrix dense =
        matrix instanceof DenseMatrix given ? given : new DenseMatrix(matrix.toArray());
    return new Graph(dense, IntStream.range(0, dense.size()).toArray(), null, dense.rows());
  }

  int from(int state) {
    return starts == null ? 0 : starts[state];
  }

  int to(int state) {
    return starts == null ? targets.length : starts[state + 1];
  }

  int[] targets() {
    return targets;
  }

  double[] weights(int state) {
    return weights[starts == null ? state : 0];
  }

  /** The number of places that a walk over all rows visits. */
  double places() {
    return (double) weights.length * targets.length;
  }

  Matrix matrix() {
    return matrix;
  }

  int size() {
    return matrix.size();
  }

  /** The graph on some states, given in rising order, that have no edge to the others. */
  Graph restrictedTo(int[] closed) {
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
}
