package org.wonham.bounds.internal.order;

import org.wonham.internal.kernel.Vectors;

/** The monotone likelihood ratio (MLR) order of non-negative vectors, in linear time. */
public final class LikelihoodRatio {
  private LikelihoodRatio() {}

  /** Whether a ≤ b: a(j)·b(i) ≤ a(i)·b(j) for all i < j, exactly. */
  public static boolean below(double[] a, double[] b) {
    return below(a, b, 0);
  }

  /**
   * Whether b/a never falls by more than the relative {@code tolerance} from its running maximum.
   * Places where both are zero are stepped over: comparing only neighbours would miss a fall across
   * them.
   */
  public static boolean below(double[] a, double[] b, double tolerance) {
    int peak = -1;
    for (int j = 0; j < a.length; j++) {
      if (a[j] == 0 && b[j] == 0) {
        continue;
      }
      if (peak < 0 || Exact.compareProducts(a[j], b[peak], a[peak], b[j]) <= 0) {
        peak = j;
      } else if (Exact.compareProducts(a[j], b[peak], a[peak], b[j] * (1 + tolerance)) > 0) {
        return false;
      }
    }
    return true;
  }

  /** Whether each row is below the next, which for a non-negative matrix is to be TP2. */
  public static boolean rowsRise(double[][] matrix, double tolerance) {
    double[] previous = matrix[0];
    for (double[] row : matrix) {
      if (!below(previous, row, tolerance)) {
        return false;
      }
      if (Vectors.sum(row) > 0) {
        previous = row;
      }
    }
    return true;
  }
}
