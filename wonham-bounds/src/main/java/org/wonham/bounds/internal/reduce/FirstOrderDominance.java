package org.wonham.bounds.internal.reduce;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.wonham.bounds.internal.order.Exact;
import org.wonham.bounds.internal.order.Matrices;
import org.wonham.internal.kernel.Vectors;

/** First-order dominance: no upper tail of row i of L is above that of P's row i or a later one. */
final class FirstOrderDominance implements Dominance {
  /** A smaller tail counts as none: a relative margin on it would be lost to underflow. */
  private static final double LEAST_TAIL = 1e-280;

  private final double[][] p;
  private final int states;

  /** The least tail from each column on, among each row and those after it. */
  private final double[][] ceilings;

  FirstOrderDominance(double[][] p) {
    this.p = p;
    states = p.length;
    ceilings = new double[states][];
    for (int i = states - 1; i >= 0; i--) {
      ceilings[i] = Vectors.divide(tails(p[i], 0), Vectors.sum(p[i]));
      for (int j = 0; j < states; j++) {
        double least = Math.min(ceilings[i][j], i + 1 < states ? ceilings[i + 1][j] : 1);
        ceilings[i][j] = least < LEAST_TAIL ? 0 : least;
      }
    }
  }

  private double[] tails(double[] l, int from) {
    double[] tails = new double[states + 1];
    for (int j = states - 1; j >= 0; j--) {
      tails[j] = tails[j + 1] + l[from + j];
    }
    return tails;
  }

  /**
   * Takes rows from the greatest matrix that meets the inequalities, which is P if its rows rise.
   * Each is repeated for as long as it stays within the distance of P's.
   */
  Factors repeatedRows(double distance) {
    List<double[]> laws = new ArrayList<>();
    double[][] choices = new double[states][states];
    for (int i = 0; i < states; i++) {
      // Rounding can take the distance between two laws past 2.
      if (i == 0 || Math.min(2, Matrices.distance(laws.get(laws.size() - 1), p[i])) > distance) {
        double[] tails = ceilings[i];
        laws.add(IntStream.range(0, states).mapToDouble(j -> tails[j] - tails[j + 1]).toArray());
      }
      choices[i][laws.size() - 1] = 1;
    }
    Arrays.setAll(choices, i -> Arrays.copyOf(choices[i], laws.size()));
    return new Factors(choices, laws.toArray(double[][]::new));
  }

  @Override
  public double penalty(double[] l, double weight, double[] gradient) {
    double sum = 0;
    for (int i = 0; i < states; i++) {
      double[] tails = tails(l, i * states);
      double slope = 0;
      for (int j = 1; j < states; j++) {
        if (tails[j] > ceilings[i][j] && ceilings[i][j] > 0) {
          double excess = Math.log(tails[j] / ceilings[i][j]);
          sum += excess * excess;
          slope += weight * excess / tails[j];
        }
        gradient[i * states + j] += slope;
      }
    }
    return weight / 2 * sum;
  }

  @Override
  public double[] tilt(double[] l, double margin) {
    double[] kept = new double[states];
    Arrays.fill(kept, 1);
    for (int i = 0; i < states; i++) {
      double[] tails = tails(l, i * states);

      for (int j = 1; j < states; j++) {

        if (tails[j] > ceilings[i][j] * (1 - margin)) {
          kept[j] = Math.min(kept[j], ceilings[i][j] * (1 - margin) / tails[j]);
        }
      }
    }
    Arrays.parallelPrefix(kept, Math::min);
    return kept;
  }

  @Override
  public int reach(int i) {
    return (int) Arrays.stream(ceilings[i]).filter(tail -> tail > 0).count() - 1;
  }

  @Override
  public void addViolated(double[] l, double tolerance, Set<Inequality> working) {
    for (int i = 0; i < states; i++) {
      double[] tails = tails(l, i * states);
      for (int j = 1; j < states; j++) {
        if (tails[j] - ceilings[i][j] > tolerance) {
          double[] weights = new double[states - j];
          Arrays.fill(weights, -1);
          int[] entries = IntStream.range(i * states + j, (i + 1) * states).toArray();
          working.add(new Inequality(entries, weights, -ceilings[i][j]));
        }
      }
    }
  }

  @Override
  public boolean proves(BigDecimal[][] bound) {
    return Exact.firstOrderBelow(bound, Exact.of(p));
  }
}
