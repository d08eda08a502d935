package org.wonham.internal.matrixstep;

import java.util.Arrays;
import org.wonham.internal.kernel.Products;

/** A square matrix together with its derivative in some direction; both are flat, by rows. */
public final class DualMatrix {
  /** With half an event a substep, the first term left out is below rounding. */
  private static final int ORDER = 15;

  public final double[] value;
  public final double[] derivative;
  private final int n;

  DualMatrix(int n, double[] value, double[] derivative) {
    this.n = n;
    this.value = value;
    this.derivative = derivative;
  }

  /**
   * Returns exp(Qt), and ∫ exp(Qs) E exp(Q(t − s)) ds over s from 0 to t, which is its derivative
   * as Q moves in the direction E.
   */
  public static DualMatrix exponential(int n, double[] generator, double[] direction, double time) {
    double fastest = 0;
    for (int i = 0; i < n; i++) {
      fastest = Math.max(fastest, -generator[i * n + i]);
    }
    int squarings = Math.getExponent(fastest * time + n) + 2;
    double step = Math.scalb(time, -squarings);
    DualMatrix base = new DualMatrix(n, generator, direction);
    DualMatrix sum = identity(n);
    for (int k = ORDER; k > 0; k--) {
      sum = base.times(sum);
      for (int e = 0; e < n * n; e++) {
        sum.value[e] = sum.value[e] * step / k + (e % (n + 1) == 0 ? 1 : 0);
        sum.derivative[e] *= step / k;
      }
    }
    for (int k = 0; k < squarings; k++) {
      sum = sum.times(sum);
      sum.restoreRowSums();
    }
    return sum;
  }

  /** Keeps the rounding of a stochastic matrix from doubling at every squaring. */
  private void restoreRowSums() {
    for (int row = 0; row < n * n; row += n) {
      double total = Arrays.stream(value, row, row + n).sum();
      for (int e = row; e < row + n; e++) {
        value[e] /= total;
      }
    }
  }

  DualMatrix power(long exponent) {
    DualMatrix power = identity(n);
    DualMatrix square = this;
    for (long left = exponent; left > 0; left /= 2) {
      power = left % 2 == 1 ? power.times(square) : power;
      square = left > 1 ? square.times(square) : square;
    }
    return power;
  }

  private static DualMatrix identity(int n) {
    double[] value = new double[n * n];
    Arrays.setAll(value, e -> e % (n + 1) == 0 ? 1 : 0);
    return new DualMatrix(n, value, new double[n * n]);
  }

  private DualMatrix times(DualMatrix other) {
    double[] left = product(derivative, other.value);
    double[] right = product(value, other.derivative);
    Arrays.setAll(left, e -> left[e] + right[e]);
    return new DualMatrix(n, product(value, other.value), left);
  }

  private double[] product(double[] a, double[] b) {
    double[] product = new double[n * n];
    Products.get().multiply(n, n, n, a, 0, b, 0, product, 0);
    return product;
  }
}
