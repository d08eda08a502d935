package org.wonham.bounds.internal.filter;

import java.util.List;
import java.util.function.UnaryOperator;
import org.wonham.internal.kernel.Vectors;

/** The Kronecker product of square matrices, the first varying slowest, without forming it. */
public final class Kronecker {
  private final List<double[][]> factors;
  private final int size;

  public Kronecker(List<double[][]> factors) {
    this.factors = factors;
    size = factors.stream().mapToInt(factor -> factor.length).reduce(1, Math::multiplyExact);
  }

  /** Every sum of an entry of each vector, in the order of their Kronecker product. */
  static double[] sum(double[] slow, double[] fast) {
    return Vectors.outer(slow, fast, Double::sum);
  }

  /**
   * Applies a map along the slowest index, which has the given size, and makes that index the
   * fastest. Doing so once for each factor applies their product and restores the order.
   */
  public static double[] rotate(double[] joint, int size, UnaryOperator<double[]> map) {
    int rest = joint.length / size;
    double[] rotated = new double[joint.length];
    double[] fibre = new double[size];
    for (int k = 0; k < rest; k++) {
      for (int i = 0; i < size; i++) {
        fibre[i] = joint[i * rest + k];
      }
      System.arraycopy(map.apply(fibre), 0, rotated, k * size, size);
    }
    return rotated;
  }

  public double get(int row, int column) {
    double entry = 1;
    int stride = size;
    for (double[][] factor : factors) {
      stride /= factor.length;
      entry *= factor[row / stride % factor.length][column / stride % factor.length];
    }
    return entry;
  }

  public double[] row(int row) {
    double[] product = {1};
    int stride = size;
    for (double[][] factor : factors) {
      stride /= factor.length;
      product = Vectors.kronecker(product, factor[row / stride % factor.length]);
    }
    return product;
  }
}
