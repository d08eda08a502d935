package org.wonham.bounds.internal.filter;

import static org.wonham.bounds.internal.filter.Precision.ULP;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.wonham.bounds.Side;

/**
 * What a ratio bound must know of each column b of P beside the column a before it. "Before" and
 * "later" follow the states for the lower bound and run against them for the upper. Entries are
 * indexed by b.
 *
 * <p>P is TP2 when b/a rises down the rows. Rather than demand that, b is split into a part for
 * which it does, b̃(i) = a(i)·min over k ≥ i of b(k)/a(k), and a defect that is counted as error.
 * So the bound holds for every P, and is tight for those that are TP2 up to rounding.
 */
final class ColumnRatios {
  /** Entries below this have lost digits to underflow, or nearly so. */
  private static final double UNDERFLOWING = 1e-280;

  private static final double LARGEST_RATIO = 1e300;

  /** The least b/a over all rows, rounded down, which no prediction's ratio can be below. */
  final double[] floor;

  final double[] logFloor;

  /** The largest b − b̃. */
  final double[] defect;

  /**
   * The least b/a over the last rows, if they have underflowed. Their ratios are noise that would
   * spoil b̃ for every row before them, so they are left out of it, and limit the bound only where
   * they might carry the prediction.
   */
  final double[] cap;

  /** The columns whose cap is finite. */
  final int[] capped;

  /**
   * @param isOrderKnown whether there is other proof that the order is kept, so that only the
   *     floors are wanted
   */
  ColumnRatios(double[][] p, Side side, boolean isOrderKnown) {
    int states = p[0].length;
    int step = side == Side.LOWER ? 1 : -1;
    int from = side == Side.LOWER ? 1 : 0;
    double[] least = new double[states];
    defect = new double[states];
    cap = new double[states];
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    Arrays.fill(cap, Double.POSITIVE_INFINITY);
    boolean[] reached = new boolean[states];
    for (int k = 0; k < p.length; k++) {
      double[] row = p[side == Side.LOWER ? p.length - 1 - k : k];
      for (int j = from; j < from + states - 1; j++) {
        double a = row[j - step];
        double b = row[j];
        double ratio = a > 0 ? ratio(b, a) : Double.POSITIVE_INFINITY;
        if (!reached[j] && a < UNDERFLOWING && b < UNDERFLOWING) {
          cap[j] = Math.min(cap[j], ratio);
          continue;
        }
        reached[j] = true;
        if (ratio < least[j]) {
          least[j] = ratio;
          if (ratio > 0 && ratio < LARGEST_RATIO) {
            continue;
          }
        }
        if (least[j] < Double.POSITIVE_INFINITY) {
          defect[j] = Math.max(defect[j], b - a * least[j]);
        }
      }
    }
    floor = new double[states];
    // After a column of zeros any ratio is a valid floor.
    Arrays.setAll(floor, j -> Math.min(LARGEST_RATIO, Math.min(least[j], cap[j])) * (1 - 4 * ULP));
    logFloor = Arrays.stream(floor).map(Math::log).toArray();
    capped =
        IntStream.range(0, isOrderKnown ? 0 : states)
            .filter(j -> Double.isFinite(cap[j]))
            .toArray();
    if (isOrderKnown) {
      Arrays.fill(defect, 0);
    }
  }

  /** b/a, or less where it is too large or too small to have all its digits. */
  private static double ratio(double b, double a) {
    double ratio = b / a;
    return ratio > LARGEST_RATIO ? LARGEST_RATIO : ratio < 1 / LARGEST_RATIO ? 0 : ratio;
  }
}
