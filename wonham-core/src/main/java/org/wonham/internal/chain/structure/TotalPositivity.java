package org.wonham.internal.chain.structure;

import org.wonham.chain.Matrix;
import org.wonham.internal.chain.matrix.SizeLimits;
import org.wonham.internal.chain.matrix.SparseMatrix;

/** Tests that no 2×2 minor of a transition matrix is negative. */
public final class TotalPositivity {
  private static final double ROUNDING = 1e-12;

  /** Below this an entry has lost digits to underflow, as the tails of a kernel on a grid have. */
  private static final double UNDERFLOW = 1e-290;

  private TotalPositivity() {}

  /** TP2 says that rows rise in likelihood ratio order, which is transitive: neighbours suffice. */
  public static boolean ofTransitions(Matrix matrix) {
    if (matrix instanceof SparseMatrix sparse) {
      return ofSparse(sparse);
    }
    // Low-rank factors can be far too large for a visit to every entry.
    SizeLimits.requireVisitable(matrix.size());
    double[] lower = matrix.row(0);
    for (int i = 1; i < matrix.size(); i++) {
      double[] upper = matrix.row(i);
      RisingRatio ratio = new RisingRatio();
      for (int j = 0; j < upper.length; j++) {
        if (!ratio.accepts(upper[j], lower[j])) {
          return false;
        }
      }
      lower = upper;
    }
    return true;
  }

  private static boolean ofSparse(SparseMatrix matrix) {
    int[] starts = matrix.starts();
    int[] columns = matrix.columns();
    double[] values = matrix.values();
    for (int i = 1; i < matrix.size(); i++) {
      RisingRatio ratio = new RisingRatio();
      int a = starts[i - 1];
      int b = starts[i];
      while (a < starts[i] || b < starts[i + 1]) {
        int lowerColumn = a < starts[i] ? columns[a] : Integer.MAX_VALUE;
        int upperColumn = b < starts[i + 1] ? columns[b] : Integer.MAX_VALUE;
        double lower = lowerColumn <= upperColumn ? values[a++] : 0;
        double upper = upperColumn <= lowerColumn ? values[b++] : 0;
        if (!ratio.accepts(upper, lower)) {
          return false;
        }
      }
    }
    return true;
  }

  /** Karlin and McGregor: exp(Qt) is TP2 for every t exactly when Q is tridiagonal. */
  public static boolean ofRates(Matrix rates) {
    boolean[] far = {false};
    rates.forEachNonZero((i, j, rate) -> far[0] |= Math.abs(i - j) > 1);
    return !far[0];
  }

  /** Follows upper/lower from column to column, allowing each entry its rounding. */
  private static final class RisingRatio {
    private double least;

    boolean accepts(double upper, double lower) {
      double most = (upper * (1 + ROUNDING) + UNDERFLOW) / Math.max(0, lower - UNDERFLOW);
      boolean rises = most >= least;
      least = Math.max(least, (upper - UNDERFLOW) / (lower + UNDERFLOW));
      return rises;
    }
  }
}
