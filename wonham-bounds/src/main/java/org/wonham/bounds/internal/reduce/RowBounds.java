package org.wonham.bounds.internal.reduce;

import java.util.Arrays;
import java.util.Optional;
import org.wonham.bounds.internal.order.Exact;
import org.wonham.bounds.internal.order.LikelihoodRatio;
import org.wonham.bounds.internal.order.Matrices;
import org.wonham.internal.kernel.Vectors;

/** Lower bounds each of whose rows is below every row of P in MLR order. */
public final class RowBounds {
  private static final double SOLVER_TOLERANCE = 1e-7;

  private RowBounds() {}

  /** The tightest bound of rank 1. */
  public static Factors rankOne(double[][] p) {
    return Factors.repeating(infimum(p));
  }

  /**
   * Each row is the law nearest in l1 distance to P's among those below every row of P, found by a
   * linear programme. Laws in MLR order cross once, so their distance is the largest gap between
   * their tails, and no law is nearer than the greatest of them: unless there are ties, every row
   * comes out the same.
   */
  public static Factors nearestRows(double[][] p) {
    double[] infimum = infimum(p);
    double[][] rows =
        Arrays.stream(p)
            .map(row -> nearest(row, infimum).map(law -> capped(law, infimum)).orElse(infimum))
            .toArray(double[][]::new);
    return Arrays.stream(rows).allMatch(row -> Matrices.distance(row, infimum) < SOLVER_TOLERANCE)
        ? Factors.repeating(infimum)
        : Factors.whole(rows);
  }

  /** The greatest law below every row: each of its ratios is the least among the rows. */
  static double[] infimum(double[][] p) {
    if (Arrays.stream(p).allMatch(row -> LikelihoodRatio.below(p[0], row))) {
      return p[0].clone();
    }
    int[] columns = Matrices.liveColumns(p);
    double[] logs = new double[p.length];
    Arrays.fill(logs, Double.NEGATIVE_INFINITY);
    logs[columns[0]] = 0;
    int[] leastRow = new int[columns.length];
    for (int c = 1; c < columns.length; c++) {
      int m = columns[c - 1];
      int n = columns[c];
      int least = -1;
      for (int i = 0; i < p.length; i++) {
        if (p[i][m] > 0
            && (least < 0
                || Exact.compareProducts(p[i][n], p[least][m], p[least][n], p[i][m]) < 0)) {
          least = i;
        }
      }
      leastRow[c] = least;
      logs[n] = logs[m] + Math.log(p[least][n]) - Math.log(p[least][m]);
    }
    double top = Arrays.stream(logs).max().orElseThrow();
    double[] law = Vectors.normalise(Arrays.stream(logs).map(log -> Math.exp(log - top)).toArray());
    // A law must not underflow at the first state that some row can reach.
    for (int c = columns.length - 1; c > 0; c--) {
      raise(law, columns[c - 1], columns[c], p[leastRow[c]]);
    }
    return law;
  }

  /** Raises law(m) as little as makes law(n)/law(m) ≤ limit(n)/limit(m), where limit(m) > 0. */
  private static void raise(double[] law, int m, int n, double[] limit) {
    if (limit[n] > 0) {
      law[m] = Math.max(law[m], law[n] / limit[n] * limit[m]);
      while (Exact.compareProducts(law[n], limit[m], law[m], limit[n]) > 0) {
        law[m] = Math.nextUp(law[m] * (1 + 0x1p-50));
      }
    }
  }

  /** The solver's answer, moved by about its tolerance so that it is exactly below the limit. */
  private static double[] capped(double[] solved, double[] limit) {
    int[] support = Matrices.liveColumns(new double[][] {limit});
    double[] law = new double[limit.length];
    for (int j : support) {
      law[j] = Math.max(0, solved[j]);
    }
    Vectors.normalise(law);
    for (int c = support.length - 1; c > 0; c--) {
      raise(law, support[c - 1], support[c], limit);
    }
    return Math.abs(Vectors.sum(law) - 1) < 1e-12 ? law : limit;
  }

  /** The variables are the law and its excess over the row, whose sum is half the distance. */
  private static Optional<double[]> nearest(double[] row, double[] limit) {
    int states = row.length;
    LinearProgramme programme = new LinearProgramme(2 * states, 0);
    int[] support = Matrices.liveColumns(new double[][] {limit});
    double[] total = programme.row();
    for (int c = 0; c < support.length; c++) {
      int n = support[c];
      total[n] = 1;
      double[] excess = programme.row();
      excess[states + n] = 1;
      excess[n] = -1;
      programme.atLeast(excess, -row[n]);
      if (c > 0) {
        int m = support[c - 1];
        double[] ratio = programme.row();
        ratio[m] = limit[n] / (limit[m] + limit[n]);
        ratio[n] = -limit[m] / (limit[m] + limit[n]);
        programme.atLeast(ratio, 0);
      }
    }
    programme.equalTo(total, 1);
    double[] cost = programme.row();
    Arrays.fill(cost, states, 2 * states, 1);
    return programme.minimise(cost);
  }
}
