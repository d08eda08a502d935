package org.wonham.internal.chain.exponential;

import java.util.Arrays;
import org.wonham.chain.Matrix;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.Products;

/** Powers of stochastic matrices, which are held flat, row after row. */
public final class MatrixPowers {
  private static final double SETTLED = 0x1p-50;

  private MatrixPowers() {}

  /** A matrix to a whole power. */
  public static double[][] power(Matrix matrix, double exponent) {
    if (exponent == 1) {
      return matrix.toArray();
    }
    int n = matrix.size();
    double[] square = flat(matrix);
    double[] power = new double[n * n];
    double[] scratch = new double[n * n];
    identity(n, power);
    for (double left = exponent; left > 0; left = Math.floor(left / 2)) {
      if (left % 2 == 1) {
        products(n).multiply(n, n, n, power, 0, square, 0, scratch, 0);
        normalise(n, scratch, power);
      }
      square(n, square, left >= 2 ? 1 : 0, scratch);
    }
    return rows(n, power);
  }

  /**
   * Squares a matrix in place some number of times, or until that changes nothing. A slow mode
   * cannot hide from this test: the small entries that carry it double at every squaring.
   */
  static void square(int n, double[] matrix, int times, double[] scratch) {
    for (int left = times; left > 0; left--) {
      products(n).multiply(n, n, n, matrix, 0, matrix, 0, scratch, 0);
      boolean settled = left > 2 && isSame(n * n, scratch, matrix);
      normalise(n, scratch, matrix);
      if (settled) {
        return;
      }
    }
  }

  static Products products(int n) {
    return Kernels.forLength(n).products();
  }

  private static boolean isSame(int length, double[] a, double[] b) {
    for (int e = 0; e < length; e++) {
      if (Math.abs(a[e] - b[e]) > SETTLED * b[e]) {
        return false;
      }
    }
    return true;
  }

  static void normalise(int n, double[] from, double[] into) {
    for (int row = 0; row < n * n; row += n) {
      double sum = 0;
      for (int e = row; e < row + n; e++) {
        sum += from[e];
      }
      double scale = 1 / sum;
      for (int e = row; e < row + n; e++) {
        into[e] = from[e] * scale;
      }
    }
  }

  static void identity(int n, double[] into) {
    Arrays.fill(into, 0, n * n, 0);
    for (int i = 0; i < n; i++) {
      into[i * n + i] = 1;
    }
  }

  /** A dense copy of a matrix, row after row. */
  public static double[] flat(Matrix matrix) {
    int n = matrix.size();
    double[] flat = new double[n * n];
    matrix.forEachNonZero((i, j, value) -> flat[i * n + j] = value);
    return flat;
  }

  static double[][] rows(int n, double[] flat) {
    double[][] rows = new double[n][];
    Arrays.setAll(rows, i -> Arrays.copyOfRange(flat, i * n, (i + 1) * n));
    return rows;
  }
}
