package org.wonham.internal.chain.exponential;

import org.wonham.chain.Matrix;
import org.wonham.internal.chain.matrix.StoredMatrix;
import org.wonham.internal.kernel.LogSum;

/**
 * The logarithms of the entries of exp(Qt) that are too small for a double: a long survival, or two
 * jumps in next to no time. A reading can still prove that one happened. The method is that of
 * {@link Exponential}, in logarithms. A workspace for one thread.
 */
public final class LogExponential {
  /** Larger chains have such entries all the time, in their far corners, and this is too slow. */
  public static final int MOST_STATES = 32;

  private static final double UNDERFLOW = Math.log(1e-290);

  private final int n;
  private final int states;
  private final double logFastest;
  private final double[] ticks;
  private final boolean[] reaches;
  private final double[] sum;
  private final double[] term;
  private final double[] product;

  public LogExponential(Generator generator) {
    Matrix rates = generator.rates();
    states = generator.states();
    n = rates.size();
    double[] leaving = StoredMatrix.leaving(rates);
    double fastest = Math.max(Double.MIN_NORMAL, generator.fastest());
    logFastest = Math.log(fastest);
    ticks = MatrixPowers.flat(rates);
    reaches = new boolean[n * n];
    for (int e = 0; e < n * n; e++) {
      boolean diagonal = e / n == e % n;
      reaches[e] = diagonal || ticks[e] > 0;
      ticks[e] = Math.log(diagonal ? fastest - leaving[e / n] : ticks[e]) - logFastest;
    }
    for (int via = 0; via < n; via++) {
      for (int e = 0; e < n * n; e++) {
        reaches[e] |= reaches[e / n * n + via] && reaches[via * n + e % n];
      }
    }
    sum = new double[n * n];
    term = new double[n * n];
    product = new double[n * n];
  }

  /**
   * Corrects the logarithms of the entries over a positive interval, where they have underflowed.
   */
  public void mend(double interval, double[] logs) {
    boolean ready = false;
    for (int k = 0; k < states * states; k++) {
      int e = k / states * n + k % states;
      if (reaches[e] && logs[k] < UNDERFLOW) {
        if (!ready) {
          compute(interval);
          ready = true;
        }
        logs[k] = sum[e];
      }
    }
  }

  private void compute(double interval) {
    double logTicks = logFastest + Math.log(interval);
    int squarings = (int) Math.max(0, Math.ceil(logTicks / Math.log(2)));
    double logTheta = logTicks - squarings * Math.log(2);
    for (int e = 0; e < n * n; e++) {
      term[e] = e % (n + 1) == 0 ? 0 : Double.NEGATIVE_INFINITY;
      sum[e] = term[e];
    }
    boolean matters = true;
    for (int k = 1; matters; k++) {
      multiply(term, ticks);
      double factor = logTheta - Math.log(k);
      matters = false;
      for (int e = 0; e < n * n; e++) {
        term[e] = product[e] + factor;
        matters |= term[e] > sum[e] + LogSum.NEGLIGIBLE;
        sum[e] = LogSum.of(sum[e], term[e]);
      }
    }
    normalise(sum);
    for (int s = 0; s < squarings; s++) {
      multiply(sum, sum);
      normalise(product);
    }
  }

  private void multiply(double[] a, double[] b) {
    for (int e = 0; e < n * n; e++) {
      product[e] = LogSum.ofProducts(n, a, e / n * n, 1, b, e % n, n);
    }
  }

  private void normalise(double[] logs) {
    for (int row = 0; row < n * n; row += n) {
      double total = Double.NEGATIVE_INFINITY;
      for (int e = row; e < row + n; e++) {
        total = LogSum.of(total, logs[e]);
      }
      for (int e = row; e < row + n; e++) {
        sum[e] = logs[e] - total;
      }
    }
  }
}
