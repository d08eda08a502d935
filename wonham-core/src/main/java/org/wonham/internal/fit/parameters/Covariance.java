package org.wonham.internal.fit.parameters;

import org.wonham.internal.fit.optimiser.Transform;
import org.wonham.internal.kernel.Cholesky;
import org.wonham.internal.kernel.SquareMatrices;

/**
 * A covariance matrix L Lᵀ, row-major. The coordinates are L's lower triangle, row by row, with the
 * logarithm of its diagonal.
 */
final class Covariance implements Transform {
  private final int width;
  private final double[] floor;

  /** {@code floor} is the least deviation of each column, given the columns before it. */
  Covariance(double[] floor) {
    this.width = floor.length;
    this.floor = floor.clone();
  }

  @Override
  public int size() {
    return width * (width + 1) / 2;
  }

  @Override
  public double[] encode(double[] numbers) {
    double[] root = Cholesky.factor(numbers, floor);
    double[] x = new double[size()];
    for (int i = 0, k = 0; i < width; i++) {
      for (int j = 0; j <= i; j++) {
        x[k++] = i == j ? Math.log(root[i * width + i]) : root[i * width + j];
      }
    }
    return x;
  }

  @Override
  public double[] decode(double[] x) {
    double[] root = root(x);
    double[] covariance = new double[width * width];
    for (int i = 0; i < width; i++) {
      for (int j = 0; j < width; j++) {
        for (int k = 0; k < width; k++) {
          covariance[i * width + j] += root[i * width + k] * root[j * width + k];
        }
      }
    }
    return covariance;
  }

  /** With S the scatter in excess of what Σ predicts, the derivative by L is Σ⁻¹ S Σ⁻¹ L. */
  @Override
  public double[] gradient(double[] x, double[] excess) {
    double[] root = root(x);
    double[] precision = Cholesky.precision(root, width);
    double[] byRoot = times(precision, times(excess, times(precision, root)));
    double[] gradient = new double[size()];
    for (int i = 0, k = 0; i < width; i++) {
      for (int j = 0; j <= i; j++) {
        gradient[k++] = byRoot[i * width + j] * (i == j ? root[i * width + i] : 1);
      }
    }
    return gradient;
  }

  @Override
  public double[] curvature(double[] x, double[] excess, double[] rows) {
    double[] root = root(x);
    double[] precision = Cholesky.precision(root, width);
    double[] curvature = new double[size()];
    for (int i = 0, k = 0; i < width; i++) {
      int diagonal = i * width + i;
      for (int j = 0; j < i; j++) {
        curvature[k++] = rows[0] * precision[diagonal];
      }
      curvature[k++] = rows[0] * (1 + root[diagonal] * root[diagonal] * precision[diagonal]);
    }
    return curvature;
  }

  @Override
  public double[] improve(double[] numbers, double[] excess, double[] rows) {
    double[] next = numbers.clone();
    for (int k = 0; k < next.length; k++) {
      next[k] += excess[k] / rows[0];
    }
    return next;
  }

  @Override
  public double lower(int coordinate) {
    int column = diagonalAt(coordinate);
    return column < 0 ? Double.NEGATIVE_INFINITY : Math.log(floor[column]);
  }

  @Override
  public double reach(double[] x, int coordinate, double curvature) {
    return diagonalAt(coordinate) < 0 ? Double.POSITIVE_INFINITY : 1.5;
  }

  private int diagonalAt(int coordinate) {
    for (int i = 0; i < width; i++) {
      if (coordinate == i * (i + 3) / 2) {
        return i;
      }
    }
    return -1;
  }

  private double[] root(double[] x) {
    double[] root = new double[width * width];
    for (int i = 0, k = 0; i < width; i++) {
      for (int j = 0; j <= i; j++, k++) {
        root[i * width + j] = i == j ? Math.exp(x[k]) : x[k];
      }
    }
    return root;
  }

  private double[] times(double[] a, double[] b) {
    double[] product = new double[width * width];
    SquareMatrices.addProduct(a, b, product, width);
    return product;
  }
}
