package org.wonham.bounds.internal.order;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.wonham.internal.kernel.Vectors;

/** Checks and rearrangements of matrices held as arrays of rows. */
public final class Matrices {
  /** How far the sum of a row of probabilities may be from 1. */
  private static final double ROW_SUM_TOLERANCE = 1e-8;

  private Matrices() {}

  /** Returns the number of columns, or throws unless the matrix is rectangular and finite. */
  public static int requireFinite(double[][] matrix, String name) {
    if (matrix.length == 0 || matrix[0].length == 0) {
      throw new IllegalArgumentException(name + " is empty");
    }
    for (int i = 0; i < matrix.length; i++) {
      if (matrix[i].length != matrix[0].length) {
        throw new IllegalArgumentException(
            "row %d of %s has %d entries, but row 1 has %d"
                .formatted(i + 1, name, matrix[i].length, matrix[0].length));
      }
      for (double entry : matrix[i]) {
        if (!Double.isFinite(entry)) {
          throw new IllegalArgumentException("row " + (i + 1) + " of " + name + " holds " + entry);
        }
      }
    }
    return matrix[0].length;
  }

  /** Throws unless the matrix is square and finite. */
  public static void requireSquare(double[][] matrix, String name) {
    int columns = requireFinite(matrix, name);
    if (columns != matrix.length) {
      throw new IllegalArgumentException(
          name + " must be square, but is " + matrix.length + " by " + columns);
    }
  }

  /** Throws unless every entry is finite and at least zero. */
  public static void requireNonNegative(double[] weights, String name) {
    for (double weight : weights) {
      if (!(weight >= 0 && weight < Double.POSITIVE_INFINITY)) {
        throw new IllegalArgumentException(name + " holds " + weight + ", which is no probability");
      }
    }
  }

  /** Throws unless the entries are probabilities that sum to 1. */
  public static void requireLaw(double[] law, String name) {
    requireNonNegative(law, name);
    double sum = Vectors.sum(law);
    if (!(Math.abs(sum - 1) <= ROW_SUM_TOLERANCE)) {
      throw new IllegalArgumentException(name + " sums to " + sum + ", not to 1");
    }
  }

  /** Throws unless the matrix is a transition matrix. */
  public static void requireStochastic(double[][] matrix, String name) {
    requireSquare(matrix, name);
    for (int i = 0; i < matrix.length; i++) {
      requireLaw(matrix[i], "row " + (i + 1) + " of " + name);
    }
  }

  public static double[][] copy(double[][] matrix) {
    return Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
  }

  public static double[] reversed(double[] vector) {
    double[] reversed = new double[vector.length];
    Arrays.setAll(reversed, i -> vector[vector.length - 1 - i]);
    return reversed;
  }

  /** The matrix with the order of its rows and of its columns reversed. */
  public static double[][] mirrored(double[][] matrix) {
    double[][] mirrored = new double[matrix.length][];
    Arrays.setAll(mirrored, i -> reversed(matrix[matrix.length - 1 - i]));
    return mirrored;
  }

  /** The row vector times the matrix. */
  public static double[] times(double[] row, double[][] matrix) {
    double[] product = new double[matrix[0].length];
    for (int i = 0; i < row.length; i++) {
      for (int j = 0; j < product.length; j++) {
        product[j] += row[i] * matrix[i][j];
      }
    }
    return product;
  }

  public static double[][] identity(int size) {
    double[][] identity = new double[size][size];
    for (int i = 0; i < size; i++) {
      identity[i][i] = 1;
    }
    return identity;
  }

  /** The sum of absolute differences. */
  public static double distance(double[] a, double[] b) {
    double distance = 0;
    for (int j = 0; j < a.length; j++) {
      distance += Math.abs(a[j] - b[j]);
    }
    return distance;
  }

  /** The columns that hold anything but zero, in order. */
  public static int[] liveColumns(double[][] matrix) {
    boolean[] live = new boolean[matrix[0].length];
    for (double[] row : matrix) {
      for (int j = 0; j < live.length; j++) {
        live[j] |= row[j] != 0;
      }
    }
    return IntStream.range(0, live.length).filter(j -> live[j]).toArray();
  }

  /** The rows of a matrix that is flattened row by row. */
  public static double[][] rows(double[] flat, int columns) {
    double[][] rows = new double[flat.length / columns][];
    Arrays.setAll(rows, i -> Arrays.copyOfRange(flat, i * columns, (i + 1) * columns));
    return rows;
  }
}
