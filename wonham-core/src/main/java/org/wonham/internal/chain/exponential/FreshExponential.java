package org.wonham.internal.chain.exponential;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.wonham.internal.kernel.SquareMatrices;

/**
 * exp(Qt) and its derivative, for rates that change from one call to the next, so that nothing is
 * worth preparing. The method is {@link Exponential}'s, and as there nothing is subtracted. One
 * thread's workspace.
 */
public final class FreshExponential {
  private final int n;
  private final int[] from;
  private final int[] to;

  /** B = I + Q/λ: its entries off the diagonal, and on it. */
  private final double[] jumps;

  private final double[] stays;

  /** Horner's partial sums H(k) = I + θ B H(k + 1) / (k + 1), and the squares of the result. */
  private final List<double[]> sums = new ArrayList<>();

  private final List<double[]> squares = new ArrayList<>();
  private double[] pulled;
  private double[] spare;
  private double clock;
  private double theta;
  private int terms;
  private int squarings;

  /** Takes the places, from × n + to, of the rates that may be positive. */
  public FreshExponential(int n, int[] cells) {
    this.n = n;
    from = Arrays.stream(cells).map(cell -> cell / n).toArray();
    to = Arrays.stream(cells).map(cell -> cell % n).toArray();
    jumps = new double[cells.length];
    stays = new double[n];
    pulled = new double[n * n];
    spare = new double[n * n];
  }

  private double[] slot(List<double[]> list, int place) {
    while (list.size() <= place) {
      list.add(new double[n * n]);
    }
    return list.get(place);
  }

  /** Returns exp(Qt) by rows, valid until the next call. The rates' diagonal is ignored. */
  public double[] of(double[] rates, double interval) {
    scale(rates, interval);
    MatrixPowers.identity(n, slot(sums, terms));
    for (int k = terms; k > 0; k--) {
      double[] next = sums.get(k - 1);
      multiply(theta / k, from, to, sums.get(k), next);
      for (int i = 0; i < n; i++) {
        next[i * n + i] += 1;
      }
    }
    MatrixPowers.normalise(n, sums.get(0), slot(squares, 0));
    for (int s = 0; s < squarings; s++) {
      Arrays.fill(spare, 0);
      SquareMatrices.addProduct(squares.get(s), squares.get(s), spare, n);
      MatrixPowers.normalise(n, spare, slot(squares, s + 1));
    }
    return squares.get(squarings);
  }

  private void scale(double[] rates, double interval) {
    Arrays.fill(stays, 0);
    clock = Double.MIN_NORMAL;
    for (int e = 0; e < jumps.length; e++) {
      stays[from[e]] += rates[from[e] * n + to[e]];
      clock = Math.max(clock, stays[from[e]]);
    }
    for (int e = 0; e < jumps.length; e++) {
      jumps[e] = rates[from[e] * n + to[e]] / clock;
    }
    for (int i = 0; i < n; i++) {
      stays[i] = 1 - stays[i] / clock;
    }
    theta = Math.min(clock * interval, Double.MAX_VALUE);
    squarings = Math.max(0, Math.getExponent(theta) + 1);
    theta = Math.scalb(theta, -squarings);
    // Any path is one of under n jumps with loops added, so this bounds each entry's relative
    // error.
    terms = n - 1;
    for (double size = 1; size > 1e-16; size *= theta / (terms - n + 1)) {
      terms++;
    }
  }

  /** out = factor × B × in; or with the two ends exchanged, the same with B transposed. */
  private void multiply(double factor, int[] rows, int[] columns, double[] in, double[] out) {
    for (int i = 0; i < n; i++) {
      double weight = factor * stays[i];
      for (int k = i * n; k < (i + 1) * n; k++) {
        out[k] = weight * in[k];
      }
    }
    for (int e = 0; e < jumps.length; e++) {
      double weight = factor * jumps[e];
      for (int j = 0, at = rows[e] * n, source = columns[e] * n; j < n; j++) {
        out[at + j] += weight * in[source + j];
      }
    }
  }

  /**
   * Takes a derivative by the last result's entries, and adds that by the entries of Q: those that
   * may be positive, and the diagonal, whose derivative is the expected time in each state.
   */
  public void pullBack(double[] byResult, double[] byRate) {
    System.arraycopy(byResult, 0, pulled, 0, n * n);
    for (int s = squarings - 1; s >= 0; s--) {
      double[] transposed = SquareMatrices.transpose(squares.get(s), n);
      Arrays.fill(spare, 0);
      SquareMatrices.addProduct(pulled, transposed, spare, n);
      SquareMatrices.addProduct(transposed, pulled, spare, n);
      swap();
    }
    double scale = Math.exp(-theta) / clock;
    for (int k = 1; k <= terms; k++) {
      double[] later = sums.get(k);
      double factor = scale * theta / k;
      for (int e = 0; e < jumps.length; e++) {
        byRate[from[e] * n + to[e]] += factor * dot(from[e], later, to[e]);
      }
      for (int i = 0; i < n; i++) {
        byRate[i * n + i] += factor * dot(i, later, i);
      }
      multiply(theta / k, to, from, pulled, spare);
      swap();
    }
  }

  private double dot(int row, double[] other, int otherRow) {
    double sum = 0;
    for (int j = 0; j < n; j++) {
      sum += pulled[row * n + j] * other[otherRow * n + j];
    }
    return sum;
  }

  private void swap() {
    double[] old = pulled;
    pulled = spare;
    spare = old;
  }
}
