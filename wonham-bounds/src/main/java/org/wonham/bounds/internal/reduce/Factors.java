package org.wonham.bounds.internal.reduce;

import java.util.Arrays;
import org.wonham.bounds.internal.order.Matrices;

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
    return distance;
  }
}
