package org.wonham.internal.integrating.table;

/** Polynomial interpolation on [−1, 1] at the zeros of a Chebyshev polynomial. */
final class Chebyshev {
  final int size;
  final double[] nodes;

  /** At [k][node], the share of the node's value in the coefficient of T_k. */
  final double[][] analysis;

  /** At [k][power], the coefficient of t^power in T_k. */
  final double[][] powers;

  Chebyshev(int size) {
    this.size = size;
    nodes = new double[size];
    analysis = new double[size][size];
    powers = new double[size][size];
    for (int k = 0; k < size; k++) {
      nodes[k] = size == 1 ? 0 : StrictMath.cos(Math.PI * (k + 0.5) / size);
      for (int node = 0; node < size; node++) {
        analysis[k][node] =
            (k == 0 ? 1 : 2) * StrictMath.cos(Math.PI * k * (node + 0.5) / size) / size;
      }
      for (int power = 0; power <= k; power++) {
        powers[k][power] =
            k < 2
                ? (power == k ? 1 : 0)
                : (power > 0 ? 2 * powers[k - 1][power - 1] : 0) - powers[k - 2][power];
      }
    }
  }

  /** Returns the coefficient of T_k for values that lie {@code stride} apart. */
  double coefficient(int k, double[] values, int at, int stride) {
    // Differences from the first value keep a large common part out of the rounding.
    double first = values[at];
    double sum = 0;
    for (int node = 1; node < size; node++) {
      sum += analysis[k][node] * (values[at + node * stride] - first);
    }
    return k == 0 ? first + sum : sum;
  }

  /** Returns the size of the last two coefficients, which estimates the error without them. */
  double tail(double[] values, int at, int stride) {
    return size < 3
        ? 0
        : Math.abs(coefficient(size - 1, values, at, stride))
            + Math.abs(coefficient(size - 2, values, at, stride));
  }

  /** Writes T_0(t), T_1(t) and so on. */
  void polynomials(double t, double[] out) {
    for (int k = 0; k < size; k++) {
      out[k] = k == 0 ? 1 : k == 1 ? t : 2 * t * out[k - 1] - out[k - 2];
    }
  }
}
