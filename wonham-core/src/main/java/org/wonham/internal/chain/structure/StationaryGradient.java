package org.wonham.internal.chain.structure;

import java.util.Arrays;
import org.wonham.internal.chain.matrix.SizeLimits;
import org.wonham.internal.kernel.Vectors;

/**
 * What the first rows say about the matrix when the start is its stationary law π.
 *
 * <p>With f the expected number of sequences that start in each state, the term is Σ f log π. Let Q
 * be the rates, or P − I, and let u solve −Q u = f / π − Σf. The derivative by the entry from i to
 * j, with the diagonal giving way, is then π(i) (u(j) − u(i)).
 */
public final class StationaryGradient {
  private StationaryGradient() {}

  /** Returns the derivative by the logarithm of each of a matrix's listed entries. */
  public static double[] of(int[] from, int[] to, double[] values, double[] law, double[] starts) {
    double sequences = Arrays.stream(starts).reduce(0, Double::sum);
    double[] source = new double[law.length];
    Arrays.setAll(source, i -> law[i] > 0 ? starts[i] / law[i] - sequences : 0);
    double[] u = solve(from, to, values, source, Vectors.argMax(law, 0, law.length));
    double[] slope = new double[values.length];
    Arrays.setAll(slope, k -> values[k] * law[from[k]] * (u[to[k]] - u[from[k]]));
    return slope;
  }

  /**
   * Eliminates the states one by one, leaving the anchor, where u is zero. Each pivot is found as a
   * sum of positive entries (Grassmann, Taksar and Heyman), so a stiff chain loses no digits.
   */
  private static double[] solve(
      int[] from, int[] to, double[] values, double[] source, int anchor) {
    int n = source.length;
    SizeLimits.requireHeap(8.0 * n * n, "fitting a stationary start", n, "use `initial: uniform`");
    double[][] flow = new double[n][n];
    for (int k = 0; k < values.length; k++) {
      flow[from[k]][to[k]] = values[k];
    }
    double[] pivots = new double[n];
    for (int k = 0; k < n; k++) {
      if (k == anchor) {
        continue;
      }
      double[] row = flow[k];
      double toAnchor = anchor < k ? row[anchor] : 0;
      int end = k + 1;
      pivots[k] = toAnchor;
      for (int j = k + 1; j < n; j++) {
        pivots[k] += row[j];
        end = row[j] > 0 ? j + 1 : end;
      }
      for (int i = k + 1; i < n; i++) {
        if (flow[i][k] > 0 && pivots[k] > 0) {
          double share = flow[i][k] / pivots[k];
          for (int j = k + 1; j < end; j++) {
            flow[i][j] += share * row[j];
          }
          flow[i][anchor] += share * toAnchor;
          source[i] += share * source[k];
        }
      }
    }
    double[] u = new double[n];
    for (int k = n - 1; k >= 0; k--) {
      if (pivots[k] > 0) {
        double sum = source[k];
        for (int j = k + 1; j < n; j++) {
          sum += flow[k][j] * u[j];
        }
        u[k] = sum / pivots[k];
      }
    }
    return u;
  }
}
