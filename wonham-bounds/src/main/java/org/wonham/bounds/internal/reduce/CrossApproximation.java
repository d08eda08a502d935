package org.wonham.bounds.internal.reduce;

import java.util.Arrays;
import org.wonham.bounds.internal.order.Matrices;
import org.wonham.internal.kernel.Vectors;

/**
 * Factors of rising rank from elimination with complete pivoting, with each column scaled by its
 * largest entry. They have mixed signs, but on a smooth kernel their relative error falls to
 * rounding, far below what {@link NonNegativeFit} reaches.
 */
final class CrossApproximation {
  private final int states;
  private final double[][] residual;
  private final double[] scales;
  private final double[][] left;
  private final double[][] right;
  private int rank;

  CrossApproximation(double[][] p) {
    states = p.length;
    residual = Matrices.copy(p);
    scales = new double[states];
    Arrays.setAll(scales, j -> Arrays.stream(p).mapToDouble(row -> row[j]).max().orElseThrow());
    left = new double[states][states];
    right = new double[states][];
  }

  /** Raises the rank by one; false if nothing is left, or if the rank would be full. */
  boolean advance() {
    int row = 0;
    int column = 0;
    double largest = 0;
    for (int i = 0; i < states; i++) {
      for (int j = 0; j < states; j++) {
        if (Math.abs(residual[i][j]) > largest * scales[j] && scales[j] > 0) {
          largest = Math.abs(residual[i][j]) / scales[j];
          row = i;
          column = j;
        }
      }
    }
    if (largest == 0 || rank == states - 1) {
      return false;
    }
    double[] pivots = residual[row].clone();
    for (int i = 0; i < states; i++) {
      left[i][rank] = residual[i][column] / pivots[column];
      for (int j = 0; j < states; j++) {
        residual[i][j] = j == column ? 0 : residual[i][j] - left[i][rank] * pivots[j];
      }
    }
    right[rank++] = pivots;
    return true;
  }

  /** The present factors, with the left one's rows scaled so that the product's sum to 1. */
  Factors factors() {
    double[][] thin = Arrays.copyOf(right, rank);
    double[][] scaled = new double[states][];
    for (int i = 0; i < states; i++) {
      double[] row = Arrays.copyOf(left[i], rank);
      scaled[i] = Vectors.divide(row, Vectors.sum(Matrices.times(row, thin)));
    }
    return new Factors(scaled, thin);
  }
}
