package org.wonham.bounds.internal.filter;

import static org.wonham.bounds.internal.filter.Precision.SMALL;
import static org.wonham.bounds.internal.filter.Precision.ULP;

import java.util.Arrays;
import java.util.stream.Stream;
import org.wonham.bounds.BoundingMatrix;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.Vectors;

/**
 * A bounding matrix L = UV whose sums may cancel. For any weights w ≥ 0, entry j of (wU)V as
 * computed is within error(j)·Σw of the exact wL. Immutable.
 */
public final class SignedFactors {
  /** Factors beyond this could overflow, or magnify what underflowed. */
  private static final double LARGEST = 1e50;

  /** Factors whose errors sum to more have cancelled too many digits to be of use. */
  private static final double MOST_ERROR = 1e-9;

  final int states;
  final int rank;
  final double[] error;
  private final double[] left;
  private final double[] right;

  SignedFactors(double[][] u, double[][] v) {
    states = u.length;
    rank = v.length;
    left = Arrays.stream(u).flatMapToDouble(Arrays::stream).toArray();
    right = Arrays.stream(v).flatMapToDouble(Arrays::stream).toArray();
    error = new double[states];
    for (double[] row : u) {
      for (int j = 0; j < states; j++) {
        double magnitude = 0;
        for (int r = 0; r < rank; r++) {
          magnitude += Math.abs(row[r] * v[r][j]);
        }
        error[j] = Math.max(error[j], (states + rank + 8) * ULP * magnitude + SMALL);
      }
    }
  }

  /** Whether a product with the factors costs less than one with the matrix. */
  public static boolean areThin(BoundingMatrix matrix) {
    return 2 * matrix.rank() < matrix.states();
  }

  public static boolean areSigned(BoundingMatrix matrix) {
    return Stream.of(matrix.left(), matrix.right())
        .flatMap(Arrays::stream)
        .flatMapToDouble(Arrays::stream)
        .anyMatch(entry -> entry < 0);
  }

  /** Whether {@link #error} holds, and is small. */
  boolean areUsable() {
    return Vectors.sum(error) < MOST_ERROR
        && Stream.of(left, right)
            .flatMapToDouble(Arrays::stream)
            .allMatch(x -> Math.abs(x) < LARGEST);
  }

  /** out = (weights U) V, with room for R numbers in between. */
  void multiply(Kernels kernels, double[] weights, double[] inner, double[] out) {
    kernels.product(weights, 0, left, 0, states, rank, inner, 0);
    kernels.product(inner, 0, right, 0, rank, states, out, 0);
  }
}
