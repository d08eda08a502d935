package org.wonham.bounds.internal.filter;

import static org.wonham.bounds.internal.filter.Precision.SMALL;
import static org.wonham.bounds.internal.filter.Precision.ULP;

import java.util.Arrays;
import org.wonham.bounds.Side;
import org.wonham.internal.kernel.Vectors;

/** All that the scalable bounds keep of P besides its factors: a few numbers for each column. */
public final class ColumnRanges {
  /** Defects that sum to less than this leave the ratio bounds tight enough to recover. */
  private static final double NEGLIGIBLE_DEFECT = 1e-9;

  /** The extremes of each column, widened by the rounding of a sum of weights. */
  final double[] least;

  final double[] greatest;

  private final ColumnRatios lower;
  private final ColumnRatios upper;

  public ColumnRanges(double[][] p) {
    least = p[0].clone();
    greatest = p[0].clone();
    for (double[] row : p) {
      for (int j = 0; j < row.length; j++) {
        least[j] = Math.min(least[j], row[j]);
        greatest[j] = Math.max(greatest[j], row[j]);
      }
    }
    double rounding = (p.length + 2) * ULP;
    Arrays.setAll(least, j -> least[j] < SMALL ? 0 : least[j] * (1 - rounding));
    Arrays.setAll(greatest, j -> greatest[j] * (1 + rounding) + SMALL);
    lower = new ColumnRatios(p, Side.LOWER);
    upper = new ColumnRatios(p, Side.UPPER);
  }

  /** Whether P is TP2 but for rounding. */
  public boolean areOrdered() {
    return Vectors.sum(lower.defect) + Vectors.sum(upper.defect) < NEGLIGIBLE_DEFECT;
  }

  ColumnRatios ratios(Side side) {
    return side == Side.LOWER ? lower : upper;
  }
}
