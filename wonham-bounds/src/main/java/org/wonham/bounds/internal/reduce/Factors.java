package org.wonham.bounds.internal.reduce;

import java.util.Arrays;
import org.wonham.bounds.internal.order.Matrices;
import org.wonham.internal.kernel.Vectors;

/** A lower bounding matrix left × right, and the bisections on which its order was proved. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Factors(double[][] left, double[][] right, int[]... splits) {

  /** The matrix whose rows are all the given one. */
  static Factors repeating(double[] row, int[]... splits) {
    double[][] ones = new double[row.length][];
    Arrays.setAll(ones, i -> new double[] {1});
    return new Factors(ones, new double[][] {row}, splits);
  }

  /** A matrix of full rank. */
  static Factors whole(double[][] matrix) {
    return new Factors(Matrices.identity(matrix.length), matrix);
  }

  /** The largest l1 distance of a row from the same row of p. */
  double distance(double[][] p) {
    double distance = 0;
    for (int i = 0; i < p.length; i++) {
      distance = Math.max(distance, Matrices.distance(Matrices.times(left[i], right), p[i]));
    }
    // Rounding can take the distance between two laws past 2.
    return Math.min(2, distance);
  }

  int rank() {
    return right.length;
  }

  /** The product in floating point, flattened row by row. */
  double[] product() {
    return Arrays.stream(left)
        .flatMapToDouble(row -> Arrays.stream(Matrices.times(row, right)))
        .toArray();
  }

  /** Keeps the given share of each column and moves the rest to one, which keeps the rank. */
  Factors tilted(double[] kept, int first) {
    double[][] tilted = Matrices.copy(right);
    for (double[] row : tilted) {
      for (int j = first + 1; j < row.length; j++) {
        row[first] += row[j] * (1 - kept[j]);
        row[j] *= kept[j];
      }
    }
    return new Factors(left, tilted, splits);
  }

  /** Whether the product's rows are laws, as far as floating point shows. */
  boolean looksStochastic() {
    return Arrays.stream(left)
        .map(row -> Matrices.times(row, right))
        .allMatch(
            row ->
                Arrays.stream(row).allMatch(entry -> entry >= 0)
                    && Math.abs(Vectors.sum(row) - 1) < 1e-12);
  }
}
