package org.wonham.internal.kernel;

/** Products of n × n matrices that are stored row-major in one array. */
public final class SquareMatrices {

  private SquareMatrices() {}

  /** Adds A B to {@code sum}. */
  public static void addProduct(double[] a, double[] b, double[] sum, int n) {
    for (int i = 0; i < n; i++) {
      for (int k = 0; k < n; k++) {
        double factor = a[i * n + k];
        if (factor != 0) {
          for (int j = 0; j < n; j++) {
            sum[i * n + j] += factor * b[k * n + j];
          }
        }
      }
    }
  }

  public static double[] transpose(double[] a, int n) {
    double[] transposed = new double[n * n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        transposed[j * n + i] = a[i * n + j];
      }
    }
    return transposed;
  }

  /** Adds the outer product u vᵀ of two vectors, found at the given offsets, to {@code sum}. */
  public static void addOuter(double[] u, int uAt, double[] v, int vAt, double[] sum, int n) {
    for (int i = 0; i < n; i++) {
      double factor = u[uAt + i];
      if (factor != 0) {
        for (int j = 0; j < n; j++) {
          sum[i * n + j] += factor * v[vAt + j];
        }
      }
    }
  }

  /** Sets {@code result} to the row vector u A. */
  public static void timesOnLeft(double[] u, double[] a, double[] result, int n) {
    for (int j = 0; j < n; j++) {
      result[j] = u[0] * a[j];
    }
    for (int i = 1; i < n; i++) {
      double factor = u[i];
      for (int j = 0; j < n; j++) {
        result[j] += factor * a[i * n + j];
      }
    }
  }

  /** Sets {@code result} to the column vector A v. */
  public static void timesOnRight(double[] a, double[] v, double[] result, int n) {
    for (int i = 0; i < n; i++) {
      double sum = 0;
      for (int j = 0; j < n; j++) {
        sum += a[i * n + j] * v[j];
      }
      result[i] = sum;
    }
  }
}
