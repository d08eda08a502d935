package org.wonham.internal.kernel;

import java.util.Arrays;

/** The factor L of a covariance L Lᵀ. Matrices are stored row-major in one array. */
public final class Cholesky {
  private Cholesky() {}

  /** Returns L, with each pivot raised to its floor, so that it always exists. */
  public static double[] factor(double[] covariance, double[] floor) {
    double[] root = covariance.clone();
    factorInPlace(root, floor.length, floor);
    return root;
  }

  /** Does the same in place, to an n × n matrix at the start of an array. */
  public static void factorInPlace(double[] a, int n, double[] floor) {
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        double rest = a[i * n + j];
        for (int k = 0; k < j; k++) {
          rest -= a[i * n + k] * a[j * n + k];
        }
        a[i * n + j] =
            i == j ? Math.max(floor[i], Math.sqrt(Math.max(0, rest))) : rest / a[j * n + j];
      }
      Arrays.fill(a, i * n + i + 1, (i + 1) * n, 0);
    }
  }

  /** Returns the inverse of L Lᵀ, given L. */
  public static double[] precision(double[] root, int n) {
    double[] inverse = new double[n * n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        double rest = i == j ? 1 : 0;
        for (int k = j; k < i; k++) {
          rest -= root[i * n + k] * inverse[k * n + j];
        }
        inverse[i * n + j] = rest / root[i * n + i];
      }
    }
    double[] precision = new double[n * n];
    SquareMatrices.addProduct(SquareMatrices.transpose(inverse, n), inverse, precision, n);
    return precision;
  }
}
