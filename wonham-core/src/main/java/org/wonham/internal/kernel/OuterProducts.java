package org.wonham.internal.kernel;

/** Sums the outer products of many pairs of vectors as products of matrices. For one thread. */
public final class OuterProducts {
  /** The columns that are multiplied at a time, so that they stay in the nearest cache. */
  private static final int PANEL = 32;

  private final int n;
  private final int width;
  private final double[] columns;
  private final double[] panel;
  private final double[] product;

  /** Makes room for so many pairs at a time, of vectors of n numbers. */
  public OuterProducts(int n, int mostPairs) {
    this.n = n;
    width = n < 4 * PANEL ? n : PANEL;
    columns = new double[n * mostPairs];
    panel = new double[width * mostPairs];
    product = new double[n * width];
  }

  /** Adds Σ x[i] y[j] to sums[i, j], over pairs whose vectors lie one after another. */
  public void add(double[] x, int xAt, double[] y, int yAt, int pairs, double[] sums) {
    Kernels kernels = Kernels.get();
    Vectors.transpose(x, xAt, pairs, n, columns, 0, pairs);
    if (width == n) {
      Products.get().multiply(n, pairs, n, columns, 0, y, yAt, product, 0);
      kernels.add(sums, 0, product, 0, 0, sums, 0, n * n);
      return;
    }
    for (int j = 0; j < n; j += width) {
      int size = Math.min(width, n - j);
      for (int pair = 0; pair < pairs; pair++) {
        System.arraycopy(y, yAt + pair * n + j, panel, pair * size, size);
      }
      Products.get().multiply(n, pairs, size, columns, 0, panel, 0, product, 0);
      for (int i = 0; i < n; i++) {
        kernels.add(sums, i * n + j, product, i * size, 0, sums, i * n + j, size);
      }
    }
  }
}
