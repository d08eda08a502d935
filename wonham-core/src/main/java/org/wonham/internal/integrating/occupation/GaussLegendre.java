package org.wonham.internal.integrating.occupation;

import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * The Gauss–Legendre rule on [0, 1], with the polynomials that a piece's integrals need at its
 * nodes.
 */
final class GaussLegendre {
  static final int MOST_NODES = 256;
  private static final int MOST_KEPT_TERMS = 64;
  private static final AtomicReferenceArray<GaussLegendre> RULES =
      new AtomicReferenceArray<>(MOST_NODES + 1);

  final int size;
  final double[] nodes;
  private final double[] weights;
  private final AtomicReferenceArray<double[]> bases =
      new AtomicReferenceArray<>(MOST_KEPT_TERMS + 1);

  private GaussLegendre(int size) {
    this.size = size;
    nodes = new double[size];
    weights = new double[size];
    for (int node = 0; node < size; node++) {
      // Newton's method on the Legendre polynomial, from Tricomi's estimate of its root.
      double t = -StrictMath.cos(Math.PI * (node + 0.75) / (size + 0.5));
      double slope = 1;
      for (int step = 0; step < 6; step++) {
        double value = 1;
        double lower = 0;
        for (int degree = 1; degree <= size; degree++) {
          double next = ((2 * degree - 1) * t * value - (degree - 1) * lower) / degree;
          lower = value;
          value = next;
        }
        slope = size * (lower - t * value) / ((1 - t) * (1 + t));
        t -= value / slope;
      }
      nodes[node] = 0.5 * (1 + t);
      weights[node] = 1 / ((1 - t) * (1 + t) * slope * slope);
    }
  }

  /** Returns a rule with at least so many nodes, and a whole number of vectors of them. */
  static GaussLegendre of(double nodes) {
    int size = stride((int) nodes + 1);
    GaussLegendre rule = RULES.get(size);
    if (rule == null) {
      rule = new GaussLegendre(size);
      RULES.set(size, rule);
    }
    return rule;
  }

  /**
   * Returns weight · x^m (1 − x)^(terms − 1 − m), by node and then by m in rows of {@link #stride},
   * for the rule moved to a window of [0, 1]. The window's two margins are given apart, as either
   * may be tiny.
   *
   * @param spare is used if the result cannot be kept, and must be large enough
   */
  double[] basis(int terms, double below, double width, double above, double[] spare) {
    boolean kept = below == 0 && above == 0 && terms <= MOST_KEPT_TERMS;
    double[] basis = kept ? bases.get(terms) : null;
    if (basis != null) {
      return basis;
    }

    basis = kept ? new double[size * stride(terms)] : spare;
    for (int node = 0, at = 0; node < size; node++, at += stride(terms)) {
      double x = below + width * nodes[node];
      double y = above + width * nodes[size - 1 - node];
      // From the largest term down, so that only those too small to matter underflow.
      int way = x < y ? 1 : -1;
      double ratio = x < y ? x / y : y / x;
      double term = width * weights[node] * power(x < y ? y : x, terms - 1);
      for (int m = 0, place = x < y ? at : at + terms - 1; m < terms; m++, place += way) {
        basis[place] = term;
        term *= ratio;
      }
    }
    if (kept) {
      bases.set(terms, basis);
    }
    return basis;
  }

  /** Returns the least whole number of vectors that holds so many numbers. */
  static int stride(int terms) {
    return (terms + 3) & -4;
  }

  private static double power(double base, int exponent) {
    double result = 1;
    double square = base;
    for (int left = exponent; left > 0; left >>= 1, square *= square) {
      result *= (left & 1) == 1 ? square : 1;
    }
    return result;
  }
}
