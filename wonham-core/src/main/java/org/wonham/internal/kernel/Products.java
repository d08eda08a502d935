package org.wonham.internal.kernel;

/**
 * The matrix product behind Kronecker transitions and the matrix exponential. As with {@link
 * Kernels}, this is the scalar twin, and the vector form gives the same bits.
 */
public class Products {
  static final Products SCALAR = new Products();

  /** Returns the product that goes with {@link Kernels#get}. */
  public static Products get() {
    return Kernels.get().products();
  }

  /**
   * Writes C = AB, where A is rows × inner and B is inner × columns. Each is stored by rows from
   * the index that follows its array, and C overlaps neither factor.
   */
  public void multiply(
      int rows,
      int inner,
      int columns,
      double[] a,
      int atA,
      double[] b,
      int atB,
      double[] c,
      int atC) {
    // Four sums run side by side to hide each addition's latency.
    int j = 0;
    for (; j + 4 <= columns; j += 4) {
      for (int i = 0; i < rows; i++) {
        int row = atA + i * inner;
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        for (int k = 0, at = atB + j; k < inner; k++, at += columns) {
          double weight = a[row + k];
          s0 = Fused.add(weight, b[at], s0);
          s1 = Fused.add(weight, b[at + 1], s1);
          s2 = Fused.add(weight, b[at + 2], s2);
          s3 = Fused.add(weight, b[at + 3], s3);
        }
        int out = atC + i * columns + j;
        c[out] = s0;
        c[out + 1] = s1;
        c[out + 2] = s2;
        c[out + 3] = s3;
      }
    }
    for (; j < columns; j++) {
      for (int i = 0; i < rows; i++) {
        int row = atA + i * inner;
        double sum = 0;
        for (int k = 0, at = atB + j; k < inner; k++, at += columns) {
          sum = Fused.add(a[row + k], b[at], sum);
        }
        c[atC + i * columns + j] = sum;
      }
    }
  }
}
