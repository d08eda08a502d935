package org.wonham.bounds.internal.filter;

import static org.wonham.bounds.internal.filter.Precision.SMALL;
import static org.wonham.bounds.internal.filter.Precision.ULP;

import java.util.Arrays;
import org.wonham.bounds.Side;
import org.wonham.internal.kernel.Vectors;

/** All that the scalable bounds keep of P besides its factors: a few numbers for each state. */
public final class ColumnRanges {
  /** Defects that sum to less than this leave the ratio bounds tight enough to recover. */
  private static final double NEGLIGIBLE_DEFECT = 1e-9;

  /** The extremes of each column, widened by the rounding of a sum of weights. */
  final double[] least;

  final double[] greatest;

  /** For each row, the run of columns about its greatest entry that are above {@code SMALL}. */
  private final int[] from;

  private final int[] to;

  private final ColumnRatios lower;
  private final ColumnRatios upper;

  public ColumnRanges(double[][] p) {
    least = p[0].clone();
    greatest = p[0].clone();
    for (double[] row : p) {
      for (int j = 0; j < row.length; j++) {
        least[j] = row[j] < least[j] ? row[j] : least[j];
        greatest[j] = row[j] > greatest[j] ? row[j] : greatest[j];
      }
    }
    from = new int[p.length];
    to = new int[p.length];
    for (int i = 0; i < p.length; i++) {
      from[i] = Vectors.argMax(p[i], 0, p.length);
      to[i] = from[i];
      while (from[i] > 0 && p[i][from[i] - 1] > SMALL) {
        from[i]--;
      }
      while (to[i] < p.length && p[i][to[i]] > SMALL) {
        to[i]++;
      }
    }
    double rounding = (p.length + 2) * ULP;
    Arrays.setAll(least, j -> least[j] < SMALL ? 0 : least[j] * (1 - rounding));
    Arrays.setAll(greatest, j -> greatest[j] * (1 + rounding) + SMALL);
    lower = new ColumnRatios(p, Side.LOWER, false);
    upper = new ColumnRatios(p, Side.UPPER, false);
  }

  /** Whether P is TP2 but for rounding. */
  public boolean areOrdered() {
    return Vectors.sum(lower.defect) + Vectors.sum(upper.defect) < NEGLIGIBLE_DEFECT;
  }

  /** Whether an entry is known to be above {@link Precision#SMALL}. */
  boolean reaches(int row, int column) {
    return from[row] <= column && column < to[row];
  }

  ColumnRatios ratios(Side side) {
    return side == Side.LOWER ? lower : upper;
  }
}
