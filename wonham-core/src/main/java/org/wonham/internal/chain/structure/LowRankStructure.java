package org.wonham.internal.chain.structure;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.wonham.internal.chain.matrix.DenseMatrix;
import org.wonham.internal.chain.matrix.LowRankMatrix;
import org.wonham.internal.chain.matrix.SparseMatrix;

/**
 * A chain P = UV with non-negative factors, seen as passing through one of R hidden states at every
 * step. That answers questions about it without visiting its X² entries.
 */
public final class LowRankStructure {
  private final int n;
  private final double[][] u;
  private final double[][] v;

  /** The hidden states that can be both entered and left. */
  private final int[] used;

  public LowRankStructure(LowRankMatrix matrix) {
    n = matrix.size();
    u = matrix.u();
    v = matrix.v();
    used =
        IntStream.range(0, v.length)
            .filter(r -> Arrays.stream(v[r]).sum() > 0)
            .filter(r -> Arrays.stream(u).anyMatch(row -> row[r] > 0))
            .toArray();
  }

  /** If w is stationary for the chain VU on the hidden states, then wV is stationary for UV. */
  public double[] stationary() {
    double[] sums = Arrays.stream(used).mapToDouble(r -> Arrays.stream(v[r]).sum()).toArray();
    double[][] hidden = new double[used.length][used.length];
    for (int r = 0; r < used.length; r++) {
      for (int i = 0; i < n; i++) {
        double there = v[used[r]][i] / sums[r];
        for (int s = 0; s < used.length; s++) {
          hidden[r][s] += there * (u[i][used[s]] * sums[s]);
        }
      }
    }
    double[] weights = Stationary.of(Graph.of(new DenseMatrix(hidden)));
    double[] law = new double[n];
    for (int r = 0; r < used.length; r++) {
      for (int j = 0; j < n; j++) {
        law[j] += weights[r] * (v[used[r]][j] / sums[r]);
      }
    }
    return law;
  }

  /** Sums V to the left and to the right of the diagonal, so that nothing is subtracted. */
  public double[] leaving() {
    double[] leaving = new double[n];
    for (int r : used) {
      double before = 0;
      double after = 0;
      for (int i = 0, mirror = n - 1; i < n; i++, mirror--) {
        leaving[i] += u[i][r] * before;
        leaving[mirror] += u[mirror][r] * after;
        before += v[r][i];
        after += v[r][mirror];
      }
    }
    return leaving;
  }

  /** The classes of the graph on both kinds of state. */
  public CommunicatingClasses classes() {
    SparseMatrix.Builder edges = new SparseMatrix.Builder(n + used.length, n);
    for (int i = 0; i < n; i++) {
      for (int r = 0; r < used.length; r++) {
        edges.visit(i, n + r, u[i][used[r]]);
      }
    }
    for (int r = 0; r < used.length; r++) {
      for (int j = 0; j < n; j++) {
        edges.visit(n + r, j, v[used[r]][j]);
      }
    }
    return new CommunicatingClasses(Graph.of(edges.build()));
  }
}
