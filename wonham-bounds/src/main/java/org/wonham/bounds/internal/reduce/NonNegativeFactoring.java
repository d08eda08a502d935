package org.wonham.bounds.internal.reduce;

import java.util.Arrays;
import org.wonham.bounds.internal.order.Matrices;
import org.wonham.internal.kernel.Vectors;

/**
 * Non-negative factors of a transition matrix with a small relative error in every entry, from
 * multiplicative updates of the Itakura–Saito divergence. An entry that starts at zero stays so.
 */
final class NonNegativeFactoring {
  private static final int SWEEPS = 200;

  /** With these two limits no reciprocal, and no sum of them, overflows. */
  private static final double LEAST_ENTRY = 1e-280;

  private static final double LARGEST_RATIO = 1e10;

  private final int states;
  private final int rank;
  private final double[] target;
  private final double[] u;
  private final double[] v;

  /**
   * V's rows start as the squares of rows of the matrix, and U weighs them by the eighth power of
   * their affinity. For a Gaussian kernel that is the convolution of its two halves.
   */
  private NonNegativeFactoring(double[][] matrix, int rank, Dominance order) {
    this.rank = rank;
    states = matrix.length;
    target = Dense.flat(matrix);
    u = new double[states * rank];
    v = new double[u.length];
    double[] places = places(matrix);
    int[] live = Matrices.liveColumns(matrix);
    int[] reach = new int[states];
    Arrays.setAll(reach, order::reach);
    for (int r = 0; r < rank; r++) {
      int row = (int) places[r];
      double[] anchor =
          between(matrix[row], matrix[Math.min(row + 1, states - 1)], places[r] - row);
      double least = Arrays.stream(anchor).filter(entry -> entry > 0).min().orElseThrow();
      for (int j : live) {
        v[r * states + j] = j <= reach[row] ? power(Math.max(least, anchor[j]), 2) : 0;
      }
      for (int i = 0; i < states; i++) {
        u[i * rank + r] = reach[row] <= reach[i] ? power(affinity(matrix[i], anchor), 8) : 0;
      }
    }
  }

  /** Factors whose product is zero past the reach of each row, and where the matrix never goes. */
  static Factors of(double[][] matrix, int rank, Dominance order) {
    NonNegativeFactoring factoring = new NonNegativeFactoring(matrix, rank, order);
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      factoring.update(true);
      factoring.update(false);
    }
    return factoring.factors();
  }

  private static double power(double base, int exponent) {
    return Math.max(LEAST_ENTRY, Math.pow(base, exponent));
  }

  /**
   * Fractional rows at even steps of Hellinger distance along the matrix, from its first to its
   * last, and at least one row apart.
   */
  private double[] places(double[][] matrix) {
    double[] way = new double[states];
    for (int i = 1; i < states; i++) {
      way[i] = way[i - 1] + Math.sqrt(Math.max(1e-12, 1 - affinity(matrix[i - 1], matrix[i])));
    }
    double[] places = new double[rank];
    for (int r = 1, i = 0; r < rank; r++) {
      double goal = way[states - 1] * r / (rank - 1);
      while (i < states - 2 && way[i + 1] < goal) {
        i++;
      }
      double even = i + (goal - way[i]) / (way[i + 1] - way[i]);
      places[r] = Math.min(states - rank + r, Math.max(places[r - 1] + 1, even));
    }
    return places;
  }

  /** The weighted geometric mean of two laws, which for Gaussians is a shift; a where b is zero. */
  private static double[] between(double[] a, double[] b, double share) {
    double[] law = new double[a.length];
    Arrays.setAll(law, j -> b[j] > 0 ? Math.pow(a[j], 1 - share) * Math.pow(b[j], share) : a[j]);
    return Vectors.normalise(law);
  }

  /** The Bhattacharyya coefficient of two laws. */
  private static double affinity(double[] a, double[] b) {
    double sum = 0;
    for (int j = 0; j < a.length; j++) {
      sum += Math.sqrt(a[j]) * Math.sqrt(b[j]);
    }
    return sum;
  }

  private void update(boolean left) {
    double[] product = Dense.times(u, v, rank);
    double[] falling = new double[product.length];
    double[] rising = new double[product.length];
    for (int k = 0; k < product.length; k++) {
      falling[k] = product[k] > LEAST_ENTRY && target[k] > 0 ? 1 / product[k] : 0;
      rising[k] = Math.min(LARGEST_RATIO, target[k] * falling[k]) * falling[k];
    }
    double[] other = left ? Dense.transposed(v, states) : Dense.transposed(u, rank);
    double[] up = left ? Dense.times(rising, other, states) : Dense.times(other, rising, states);
    double[] down =
        left ? Dense.times(falling, other, states) : Dense.times(other, falling, states);
    double[] factor = left ? u : v;
    for (int k = 0; k < factor.length; k++) {
      factor[k] *= down[k] > 0 ? up[k] / down[k] : 1;
    }
  }

  /** With each row of V a law. */
  private Factors factors() {
    double[][] left = Matrices.rows(u, rank);
    double[][] right = Matrices.rows(v, states);
    for (int r = 0; r < rank; r++) {
      double total = Vectors.sum(right[r]);
      Vectors.divide(right[r], total);
      for (double[] row : left) {
        row[r] *= total;
      }
    }
    return new Factors(left, right);
  }
}
