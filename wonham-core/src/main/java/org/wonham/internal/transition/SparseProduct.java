package org.wonham.internal.transition;

import org.wonham.internal.chain.matrix.SparseMatrix;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.LogSum;

/**
 * A sparse matrix M laid out for products with a column vector. Immutable.
 *
 * <p>If the entries crowd into a band, wherever it runs, each panel of neighbouring rows is also
 * held as a small dense matrix, zeros and all, for the vector kernels.
 */
final class SparseProduct {
  private static final int PANEL = 32;

  /** How many stored numbers for each entry the vector kernels are worth. */
  private static final int PADDING = 4;

  private final SparseMatrix matrix;
  private final int n;
  private final int[] starts;
  private final int[] columns;
  private final double[] values;
  private final double[] logs;

  /** The first column that a panel touches, and its entries, by columns; none if not banded. */
  private final int[] firstColumns;

  private final double[][] panels;

  SparseProduct(SparseMatrix matrix) {
    this.matrix = matrix;
    n = matrix.size();
    starts = matrix.starts();
    columns = matrix.columns();
    values = matrix.values();
    logs = new double[values.length];
    Kernels.get().log(values, 0, logs, 0, logs.length);
    firstColumns = new int[(n + PANEL - 1) / PANEL];
    int[] widths = new int[firstColumns.length];
    long stored = 0;
    for (int p = 0; p < widths.length; p++) {
      int first = n - 1;
      int last = 0;
      for (int i = p * PANEL; i < p * PANEL + height(p); i++) {
        for (int e = starts[i]; e < starts[i + 1]; e++) {
          first = Math.min(first, columns[e]);
          last = Math.max(last, columns[e]);
        }
      }
      firstColumns[p] = first;
      widths[p] = Math.max(0, last - first + 1);
      stored += (long) widths[p] * height(p);
    }
    panels = new double[stored <= (long) PADDING * values.length ? widths.length : 0][];
    for (int p = 0; p < panels.length; p++) {
      panels[p] = new double[widths[p] * height(p)];
      for (int i = p * PANEL; i < p * PANEL + height(p); i++) {
        for (int e = starts[i]; e < starts[i + 1]; e++) {
          panels[p][(columns[e] - firstColumns[p]) * height(p) + i % PANEL] = values[e];
        }
      }
    }
  }

  private int height(int panel) {
    return Math.min(PANEL, n - panel * PANEL);
  }

  SparseMatrix matrix() {
    return matrix;
  }

  /** out = M in. */
  void apply(double[] in, int inAt, double[] out, int outAt) {
    if (panels.length > 0) {
      Kernels kernels = Kernels.get();
      for (int p = 0; p < panels.length; p++) {
        int rows = height(p);
        int width = panels[p].length / rows;
        kernels.product(
            in, inAt + firstColumns[p], panels[p], 0, width, rows, out, outAt + p * PANEL);
      }
      return;
    }
    for (int i = 0, e = 0; i < n; i++) {
      double sum = 0;
      for (int end = starts[i + 1]; e < end; e++) {
        sum += values[e] * in[inAt + columns[e]];
      }
      out[outAt + i] = sum;
    }
  }

  /** One entry of log(M exp(in)). */
  double logEntry(double[] in, int row) {
    double top = maxEntry(in, 0, row);
    double shares = 0;
    for (int e = starts[row]; e < starts[row + 1]; e++) {
      shares += LogSum.share(logs[e] + in[columns[e]] - top);
    }
    return LogSum.total(top, shares);
  }

  /** The greatest of log M[row, j] + in[j]. */
  double maxEntry(double[] in, int inAt, int row) {
    double top = Double.NEGATIVE_INFINITY;
    for (int e = starts[row]; e < starts[row + 1]; e++) {
      double candidate = logs[e] + in[inAt + columns[e]];
      top = candidate > top ? candidate : top;
    }
    return top;
  }

  /** Writes the logarithms of a row's entries, and leaves the places of its zeros alone. */
  void scatterLogs(int row, double[] out) {
    for (int e = starts[row]; e < starts[row + 1]; e++) {
      out[columns[e]] = logs[e];
    }
  }
}
