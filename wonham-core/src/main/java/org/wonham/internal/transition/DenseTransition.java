package org.wonham.internal.transition;

import org.wonham.internal.kernel.Kernels;

/** A transition whose every entry is stored. */
public final class DenseTransition extends StructuredTransition {

  /** With fewer states than this, looking for the ones to leave out costs more than it saves. */
  private static final int WIDE = 24;

  private final DenseMatrices matrix;
  private final long[] versions = {-1, -1};

  private LogSums[] sums = {};

  public DenseTransition(DenseMatrices matrix) {
    super(matrix.size());
    this.matrix = matrix;
  }

  public DenseMatrices matrix() {
    return matrix;
  }

  @Override
  public void maxForward(double[] in, int inAt, double[] out, int outAt) {
    Kernels kernels = kernels();
    int from = 0;
    int to = n;
    if (n >= WIDE && matrix.least() >= Double.MIN_NORMAL) {
      // A state so far behind that the leader's worst move beats its best jump can only stay put.
      double floor = Math.nextDown(kernels.max(in, inAt, n) - matrix.logSpread());
      from = Math.min(n - 1, kernels.firstAbove(in, inAt, n, floor));
      to = Math.max(from, kernels.lastAbove(in, inAt, n, floor)) + 1;
    }
    kernels.add(in, inAt, matrix.logStays(), 0, 0, out, outAt, n);
    kernels.maxPlus(in, inAt + from, matrix.logs(), from * n, to - from, n, out, outAt);
  }

  @Override
  public void logColumn(int to, double[] out) {
    System.arraycopy(matrix.transposedLogs(), to * n, out, 0, n);
  }

  @Override
  public double floor() {
    return n >= WIDE ? matrix.least() : 0;
  }

  /**
   * Multiplies, leaving out the states at either end that together add under 1e-18 of any entry:
   * each entry is at least the greatest input times the matrix's least entry.
   */
  @Override
  public void multiply(boolean forward, double[] in, int inAt, double[] out, int outAt) {
    Kernels kernels = kernels();
    int from = 0;
    int to = n;
    if (n >= WIDE) {
      double floor = kernels.max(in, inAt, n) * matrix.least() * (1e-18 / n);
      from = Math.min(n - 1, kernels.firstAbove(in, inAt, n, floor));
      to = Math.max(from, kernels.lastAbove(in, inAt, n, floor)) + 1;
    }
    kernels.product(in, inAt + from, entries(forward), from * n, to - from, n, out, outAt);
  }

  @Override
  void multiplyScaled(boolean forward, double[] in, double[] out) {
    kernels().product(in, 0, entries(forward), 0, n, n, out, 0);
  }

  @Override
  void finishInLogs(boolean forward, double[] in, double[] out) {
    LogSums rows = sums(forward);
    for (int j = 0; j < n; j++) {
      out[j] = out[j] == PENDING ? rows.of(j, in) : out[j];
    }
  }

  private double[] entries(boolean forward) {
    return forward ? matrix.entries() : matrix.transposed();
  }

  private LogSums sums(boolean forward) {
    int way = forward ? 0 : 1;
    if (sums.length == 0) {
      sums = new LogSums[] {new LogSums(n), new LogSums(n)};
    }
    if (versions[way] != matrix.version()) {
      sums[way].use(forward ? matrix.transposedLogs() : matrix.logs());
      versions[way] = matrix.version();
    }
    return sums[way];
  }

  private Kernels kernels() {
    return Kernels.forLength(n);
  }
}
