package org.wonham.bounds.internal.reduce;

import java.util.Arrays;
import org.wonham.internal.kernel.Products;
import org.wonham.internal.kernel.Vectors;

/** Arithmetic on vectors, and on matrices that are flattened row by row. */
final class Dense {
  private Dense() {}

  static double dot(double[] a, double[] b) {
    return Vectors.dot(a, 0, b, 0, a.length);
  }

  /** Adds a multiple of a term to a sum, and returns the sum. */
  static double[] add(double factor, double[] term, double[] sum) {
    for (int k = 0; k < sum.length; k++) {
      sum[k] += factor * term[k];
    }
    return sum;
  }

  /** The rows of the matrices, end to end. */
  static double[] flat(double[][]... matrices) {
    return Arrays.stream(matrices)
        .flatMap(Arrays::stream)
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  /** AB, where A has {@code inner} columns. */
  static double[] times(double[] a, double[] b, int inner) {
    int rows = a.length / inner;
    int columns = b.length / inner;
    double[] product = new double[rows * columns];
    Products.get().multiply(rows, inner, columns, a, 0, b, 0, product, 0);
    return product;
  }

  static double[] transposed(double[] matrix, int columns) {
    double[] transposed = new double[matrix.length];
    int rows = matrix.length / columns;
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        transposed[j * rows + i] = matrix[i * columns + j];
      }
    }
    return transposed;
  }
}
