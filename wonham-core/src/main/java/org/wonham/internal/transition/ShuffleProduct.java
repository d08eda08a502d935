package org.wonham.internal.transition;

import java.util.ArrayList;
import java.util.List;
import org.wonham.internal.kernel.Products;

/**
 * A run of neighbouring dense factors of a Kronecker product, applied to a vector as one matrix.
 *
 * <p>Seen as an array [before][size][after], the vector is multiplied along its middle axis. While
 * {@code after} is long, that is a small matrix times rows that lie contiguous in memory. The
 * fastest factors have no such rows, so they are merged into one matrix wide enough to fill a few
 * vector registers, which multiplies from the right instead. Two five-state factors stay apart,
 * since their own kernel does less arithmetic.
 */
final class ShuffleProduct {
  private static final int WIDEST_LAST = 32;

  /** Merging two 2-state factors halves the passes over memory for the same arithmetic. */
  private static final int WIDEST_OTHER = 4;

  private final int[] sizes;
  private final int first;
  private final int end;
  private final int size;
  private final int before;
  private final int after;
  private final double[] matrix;
  private final double[] transposed;

  /** The factors from {@code first} up to {@code end}, of all those with the given sizes. */
  ShuffleProduct(int[] sizes, int first, int end) {
    this.sizes = sizes;
    this.first = first;
    this.end = end;
    before = product(sizes, 0, first);
    size = product(sizes, first, end);
    after = product(sizes, end, sizes.length);
    // The spare entries let a vector of eight read a last row of five.
    matrix = new double[size * size + 3];
    transposed = new double[size * size + 3];
  }

  /** Groups the dense factors into runs. */
  static List<ShuffleProduct> plan(int[] sizes, boolean[] dense) {
    List<ShuffleProduct> runs = new ArrayList<>();
    for (int end = sizes.length, first; end > 0; end = first) {
      first = end - 1;
      if (!dense[first]) {
        continue;
      }
      int widest = end == sizes.length ? WIDEST_LAST : WIDEST_OTHER;
      while (first > 0
          && !(sizes[first] == 5 && sizes[first - 1] == 5)
          && dense[first - 1]
          && product(sizes, first, end) < WIDEST_LAST / 2
          && product(sizes, first - 1, end) <= widest) {
        first--;
      }
      runs.add(new ShuffleProduct(sizes, first, end));
    }
    return runs;
  }

  static int product(int[] sizes, int from, int to) {
    int product = 1;
    for (int k = from; k < to; k++) {
      product *= sizes[k];
    }
    return product;
  }

  /** Takes the entries of its factors from those of all factors, each flat, row after row. */
  void load(double[][] factors) {
    transposed[0] = 1;
    for (int k = first, grown = 1; k < end; grown *= sizes[k++]) {
      int n = sizes[k];
      for (int i = 0, at = 0; i < grown; i++) {
        for (int a = 0; a < n; a++) {
          for (int j = 0; j < grown; j++) {
            double outer = transposed[i * grown + j];
            for (int b = 0; b < n; b++) {
              matrix[at++] = outer * factors[k][a * n + b];
            }
          }
        }
      }
      System.arraycopy(matrix, 0, transposed, 0, grown * n * grown * n);
    }
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        transposed[j * size + i] = matrix[i * size + j];
      }
    }
  }

  /** Multiplies a row vector from the right (forward) or a column vector from the left. */
  void apply(boolean forward, double[] in, int atIn, double[] out, int atOut) {
    Products products = Products.get();
    if (after == 1) {
      products.multiply(before, size, size, in, atIn, forward ? matrix : transposed, 0, out, atOut);
      return;
    }
    double[] weights = forward ? transposed : matrix;
    for (int slab = 0, at = 0; slab < before; slab++, at += size * after) {
      products.multiply(size, size, after, weights, 0, in, atIn + at, out, atOut + at);
    }
  }
}
