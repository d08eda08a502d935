package org.wonham.internal.transition;

import java.util.Arrays;
import org.wonham.internal.chain.matrix.SparseMatrix;
import org.wonham.internal.kernel.LogSum;

/**
 * Applies exp(θ(B − I)) = Σ e^−θ θᵏ/k! Bᵏ to a column vector, for a sparse B ≥ 0, without forming
 * it. The sum stops when a term is negligible in every entry. Only the stretch of states that the
 * vector has reached is visited, which for a banded B is a few bandwidths more with each term.
 */
final class PoissonSeries {
  private static final double NEGLIGIBLE = 0x1p-55;

  /** The largest θ of one sum: e^−θ must stay far from underflow. */
  private static final double LONGEST = 256;

  private static final double LOG_UNDERFLOW = Math.log(Double.MIN_VALUE);

  private final SparseProduct product;
  private final int n;
  private final int[] starts;
  private final int[] columns;
  private final double[] values;
  private final int bandwidth;
  private double[] term;
  private double[] next;

  /** The states from low up to high hold all that is not zero. */
  private int low;

  private int high;

  PoissonSeries(SparseProduct product) {
    this.product = product;
    SparseMatrix ticks = product.matrix();
    n = ticks.size();
    starts = ticks.starts();
    columns = ticks.columns();
    values = ticks.values();
    bandwidth = ticks.bandwidth();
    term = new double[n];
    next = new double[n];
  }

  /** Replaces a vector by its image. */
  void apply(double theta, double[] vector, int at) {
    low = 0;
    high = n;
    applyWithin(theta, vector, at);
  }

  /** Replaces the logarithms of a vector by those of its image. */
  void applyToLogs(double theta, double[] logs) {
    long pieces = (long) Math.ceil(theta / LONGEST);
    for (long piece = 0; piece < pieces; piece++) {
      sumLogs(theta / pieces, logs);
    }
    Arrays.fill(term, 0);
    Arrays.fill(next, 0);
  }

  /**
   * Numbers of jumps too unlikely for a double are left out, as they are from any stored matrix.
   */
  private void sumLogs(double theta, double[] sum) {
    double weight = -theta;
    for (int i = 0; i < n; i++) {
      term[i] = sum[i];
      sum[i] += weight;
    }
    boolean matters = true;
    for (int k = 1; (matters || k <= theta) && weight > LOG_UNDERFLOW; k++) {
      weight += Math.log(theta / k);
      matters = false;
      for (int i = 0; i < n; i++) {
        next[i] = product.logEntry(term, i);
        if (weight + next[i] > sum[i] + LogSum.NEGLIGIBLE) {
          sum[i] = LogSum.of(sum[i], weight + next[i]);
          matters = true;
        }
      }
      double[] spare = term;
      term = next;
      next = spare;
    }
  }

  /**
   * Passes the non-zero entries of the image of a unit vector to a matrix, as that row, and counts
   * them.
   */
  int addImage(double theta, int unit, double[] zeros, SparseMatrix.Builder matrix) {
    zeros[unit] = 1;
    low = unit;
    high = unit + 1;
    applyWithin(theta, zeros, 0);
    for (int i = low; i < high; i++) {
      matrix.visit(unit, i, zeros[i]);
      zeros[i] = 0;
    }
    return high - low;
  }

  private void applyWithin(double theta, double[] vector, int at) {
    long pieces = (long) Math.ceil(theta / LONGEST);
    for (long piece = 0; piece < pieces; piece++) {
      while (low < high && vector[at + low] == 0) {
        low++;
      }
      while (low < high && vector[at + high - 1] == 0) {
        high--;
      }
      sum(theta / pieces, vector, at);
    }
  }

  private void sum(double theta, double[] sum, int at) {
    double weight = Math.exp(-theta);
    for (int i = low; i < high; i++) {
      term[i] = sum[at + i];
      sum[at + i] *= weight;
    }
    boolean matters = true;
    for (int k = 1; matters || k <= theta; k++) {
      // Past the mode the weights shrink, and the terms take over the shrinking so that a large
      // vector is not cut short by a weight that has underflowed.
      double shrink = k > theta ? theta / k : 1;
      weight *= k > theta ? 1 : theta / k;
      low = Math.max(0, low - bandwidth);
      high = Math.min(n, high + bandwidth);
      matters = false;
      for (int i = low; i < high; i++) {
        double gathered = 0;
        for (int e = starts[i]; e < starts[i + 1]; e++) {
          gathered += values[e] * term[columns[e]];
        }
        next[i] = gathered * shrink;
        double share = weight * next[i];
        sum[at + i] += share;
        matters |= share > NEGLIGIBLE * sum[at + i] + Double.MIN_NORMAL;
      }
      double[] spare = term;
      term = next;
      next = spare;
    }
    Arrays.fill(term, low, high, 0);
    Arrays.fill(next, low, high, 0);
  }
}
