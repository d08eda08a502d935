package org.wonham.internal.transition;

import org.wonham.internal.kernel.Kernels;

/**
 * A transition whose logarithmic products are plain ones where that is accurate. A subclass gives
 * one plain product for both directions, and redoes in logarithms what came out too small.
 */
abstract class StructuredTransition implements Transition {
  /** A plain product above this has lost nothing to the entries that were too small to keep. */
  private static final double ACCURATE = 1e-250;

  /** Marks an entry of a logarithmic product that is still to be found. */
  static final double PENDING = Double.POSITIVE_INFINITY;

  final int n;
  private double[] scaled = {};

  StructuredTransition(int states) {
    n = states;
  }

  /** Finishes a logarithmic product: at least the entries of out that are {@link #PENDING}. */
  abstract void finishInLogs(boolean forward, double[] in, double[] out);

  /** The plain product inside a logarithmic one. */
  void multiplyScaled(boolean forward, double[] in, double[] out) {
    multiply(forward, in, 0, out, 0);
  }

  @Override
  public final void logMultiply(boolean forward, double[] in, double[] out) {
    Kernels kernels = Kernels.forLength(n);
    double top = kernels.max(in, 0, n);
    if (top == Double.NEGATIVE_INFINITY) {
      System.arraycopy(in, 0, out, 0, n);
      return;
    }
    if (scaled.length == 0) {
      scaled = new double[n];
    }
    kernels.exp(in, 0, -top, scaled, 0, n);
    multiplyScaled(forward, scaled, out);
    kernels.log(out, 0, scaled, 0, n);
    boolean pending = false;
    for (int j = 0; j < n; j++) {
      pending |= out[j] <= ACCURATE;
      out[j] = out[j] > ACCURATE ? top + scaled[j] : PENDING;
    }
    if (pending) {
      finishInLogs(forward, in, out);
    }
  }
}
