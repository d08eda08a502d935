package org.wonham.internal.transition;

import java.util.Arrays;
import org.wonham.internal.chain.matrix.SparseMatrix;
import org.wonham.internal.chain.matrix.StoredMatrix;

/** A sparse or banded transition. Every operation costs its number of non-zero entries. */
final class SparseTransition extends StructuredTransition {
  private final Directions directions;

  SparseTransition(SparseMatrix matrix) {
    super(matrix.size());
    directions = StoredMatrix.derived(matrix, Directions.class, same -> Directions.of(matrix));
  }

  /** Whether a matrix is sparse enough to beat the dense vector kernels. */
  static boolean suits(SparseMatrix matrix) {
    double n = matrix.size();
    return n > 256 || (n > MOST_ALWAYS_DENSE && 8.0 * matrix.values().length < n * n);
  }

  @Override
  public void multiply(boolean forward, double[] in, int inAt, double[] out, int outAt) {
    directions.going(forward).apply(in, inAt, out, outAt);
  }

  @Override
  void finishInLogs(boolean forward, double[] in, double[] out) {
    SparseProduct product = directions.going(forward);
    for (int j = 0; j < n; j++) {
      if (out[j] == PENDING) {
        out[j] = product.logEntry(in, j);
      }
    }
  }

  @Override
  public void maxForward(double[] in, int inAt, double[] out, int outAt) {
    for (int j = 0; j < n; j++) {
      out[outAt + j] = directions.forward().maxEntry(in, inAt, j);
    }
  }

  @Override
  public void logColumn(int to, double[] out) {
    Arrays.fill(out, 0, n, Double.NEGATIVE_INFINITY);
    directions.forward().scatterLogs(to, out);
  }

  /** A matrix and its transpose, so that both directions gather and neither scatters. */
  record Directions(SparseProduct forward, SparseProduct backward) {
    static Directions of(SparseMatrix matrix) {
      return new Directions(new SparseProduct(matrix.transpose()), new SparseProduct(matrix));
    }

    SparseProduct going(boolean forwards) {
      return forwards ? forward : backward;
    }
  }
}
