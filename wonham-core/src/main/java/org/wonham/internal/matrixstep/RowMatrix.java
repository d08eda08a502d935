package org.wonham.internal.matrixstep;

import org.wonham.internal.kernel.Elementary;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.Vectors;
import org.wonham.internal.transition.Transition;

/** A view of one among a block's matrices, each of which is used too seldom to be transposed. */
public final class RowMatrix implements Transition {
  private final int n;
  private final double[] logs;
  private final double[] entries;
  private int start;

  public RowMatrix(int n, double[] logs, double[] entries) {
    this.n = n;
    this.logs = logs;
    this.entries = entries;
  }

  RowMatrix at(int row) {
    start = row * n * n;
    return this;
  }

  @Override
  public void multiply(boolean forward, double[] in, int inAt, double[] out, int outAt) {
    if (forward) {
      Kernels.get().product(in, inAt, entries, start, n, n, out, outAt);
      return;
    }
    for (int i = 0; i < n; i++) {
      out[outAt + i] = Vectors.dot(in, inAt, entries, start + i * n, n);
    }
  }

  @Override
  public void logMultiply(boolean forward, double[] in, double[] out) {
    for (int j = 0; j < n; j++) {
      out[j] = forward ? logDot(in, start + j, n) : logDot(in, start + j * n, 1);
    }
  }

  @Override
  public void maxForward(double[] in, int inAt, double[] out, int outAt) {
    for (int j = 0; j < n; j++) {
      out[outAt + j] = greatest(in, inAt, start + j, n);
    }
  }

  @Override
  public void logColumn(int to, double[] out) {
    for (int i = 0; i < n; i++) {
      out[i] = logs[start + i * n + to];
    }
  }

  private double greatest(double[] in, int inAt, int first, int stride) {
    double top = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < n; k++) {
      top = Math.max(top, in[inAt + k] + logs[first + k * stride]);
    }
    return top;
  }

  private double logDot(double[] in, int first, int stride) {
    double top = greatest(in, 0, first, stride);
    if (top == Double.NEGATIVE_INFINITY) {
      return top;
    }
    double sum = 0;
    for (int k = 0; k < n; k++) {
      sum += Elementary.exp(in[k] + logs[first + k * stride] - top);
    }
    return top + Elementary.log(sum);
  }
}
