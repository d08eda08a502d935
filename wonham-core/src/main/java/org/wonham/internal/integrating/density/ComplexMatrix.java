package org.wonham.internal.integrating.density;

import org.wonham.internal.kernel.Products;

/** A small square complex matrix, stored by rows. A diagonal is a pair of plain arrays. */
final class ComplexMatrix {
  final double[] re;
  final double[] im;
  private final int n;
  private double[] parts = {};

  ComplexMatrix(int n) {
    this.n = n;
    re = new double[n * n];
    im = new double[n * n];
  }

  /** Adds a b. */
  void addProduct(ComplexMatrix a, ComplexMatrix b) {
    // A constant size lets the compiler unroll the loops, which are too short to repay their
    // set-up.
    switch (n) {
      case 2 -> addProduct(2, a, b);
      case 3 -> addProduct(3, a, b);
      case 4 -> addProduct(4, a, b);
      default -> addLargeProduct(a, b);
    }
  }

  private void addProduct(int size, ComplexMatrix a, ComplexMatrix b) {
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        double sumRe = re[i * size + j];
        double sumIm = im[i * size + j];
        for (int k = 0; k < size; k++) {
          int left = i * size + k;
          int right = k * size + j;
          sumRe += a.re[left] * b.re[right] - a.im[left] * b.im[right];
          sumIm += a.re[left] * b.im[right] + a.im[left] * b.re[right];
        }
        re[i * size + j] = sumRe;
        im[i * size + j] = sumIm;
      }
    }
  }

  private void addLargeProduct(ComplexMatrix a, ComplexMatrix b) {
    int size = n * n;
    parts = parts.length == 0 ? new double[4 * size] : parts;
    Products products = Products.get();
    products.multiply(n, n, n, a.re, 0, b.re, 0, parts, 0);
    products.multiply(n, n, n, a.im, 0, b.im, 0, parts, size);
    products.multiply(n, n, n, a.re, 0, b.im, 0, parts, 2 * size);
    products.multiply(n, n, n, a.im, 0, b.re, 0, parts, 3 * size);
    for (int e = 0; e < size; e++) {
      re[e] += parts[e] - parts[size + e];
      im[e] += parts[2 * size + e] + parts[3 * size + e];
    }
  }

  /** Becomes D a + a D, for a diagonal D; a may be this matrix. */
  void setAnticommutator(double[] dRe, double[] dIm, ComplexMatrix a) {
    for (int e = 0, i = 0, j = 0; e < re.length; e++) {
      double sumRe = dRe[i] + dRe[j];
      double sumIm = dIm[i] + dIm[j];
      double aRe = a.re[e];
      double aIm = a.im[e];
      re[e] = sumRe * aRe - sumIm * aIm;
      im[e] = sumRe * aIm + sumIm * aRe;
      if (++j == n) {
        j = 0;
        i++;
      }
    }
  }

  /** Becomes a D, for a real matrix a and a diagonal D. */
  void setScaledColumns(double[] a, double[] dRe, double[] dIm) {
    for (int e = 0, j = 0; e < re.length; e++) {
      re[e] = a[e] * dRe[j];
      im[e] = a[e] * dIm[j];
      j = j + 1 == n ? 0 : j + 1;
    }
  }

  void clear() {
    for (int e = 0; e < re.length; e++) {
      re[e] = 0;
      im[e] = 0;
    }
  }

  void multiplyBy(double factor) {
    for (int e = 0; e < re.length; e++) {
      re[e] *= factor;
      im[e] *= factor;
    }
  }

  /** Returns a bound on the entries' sizes that is within a factor of √2 of the largest. */
  double size() {
    double size = 0;
    for (int e = 0; e < re.length; e++) {
      double entry = Math.abs(re[e]) + Math.abs(im[e]);
      size = entry > size ? entry : size;
    }
    return size;
  }
}
