package org.wonham.internal.fit.parameters;

import org.wonham.internal.chain.matrix.SizeLimits;

/**
 * What the first rows say about the matrix when the start is its stationary law π.
 *
 * <p>With f the expected number of sequences that start in each state, the term is Σ f log π. Let Q
 * be the rates, or P − I, and let u solve −Q u = f / π − Σf. The derivative by the entry from i to
 * j, with the diagonal giving way, is then π(i) (u(j) − u(i)).
 */
record StationaryStart(int factor) implements Stage {
  @Override
  public void pullBack(Layout layout, double[] slope, double[] weight) {
    Sparsity sparsity = layout.sparsities.get(factor);
    if (sparsity.size() == 0) {
      return;
    }
    Section initial = layout.initial(factor);
    double[] law = layout.contents(initial);
    double[] starts = initial.of(slope);
    double sequences = 0;
    int likeliest = 0;
    for (int i = 0; i < law.length; i++) {
      sequences += starts[i];
      likeliest = law[i] > law[likeliest] ? i : likeliest;
    }
    double[] source = new double[law.length];
    for (int i = 0; i < law.length; i++) {
      source[i] = law[i] > 0 ? starts[i] / law[i] - sequences : 0;
    }
    double[] u = solve(sparsity, source, likeliest);
    int at = layout.matrix(factor).offset();
    for (int k = 0; k < sparsity.size(); k++) {
      int from = sparsity.from[k];
      slope[at + k] += sparsity.values[k] * law[from] * (u[sparsity.to[k]] - u[from]);
    }
  }

  /**
   * Eliminates the states one by one, leaving the anchor, where u is zero. Each pivot is found as a
   * sum of positive entries (Grassmann, Taksar and Heyman), so a stiff chain loses no digits.
   */
  private static double[] solve(Sparsity sparsity, double[] source, int anchor) {
    int n = sparsity.states;
    SizeLimits.requireHeap(8.0 * n * n, "fitting a stationary start", n, "use `initial: uniform`");
    double[][] flow = new double[n][n];
    for (int k = 0; k < sparsity.size(); k++) {
      flow[sparsity.from[k]][sparsity.to[k]] = sparsity.values[k];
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
