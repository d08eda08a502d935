package org.wonham.bounds;

import java.util.Arrays;
import org.wonham.bounds.internal.order.CopositiveOrder;
import org.wonham.bounds.internal.order.Exact;
import org.wonham.bounds.internal.order.LikelihoodRatio;
import org.wonham.bounds.internal.order.Matrices;
import org.wonham.internal.kernel.Vectors;

/**
 * Stochastic orders of beliefs and of transition matrices. Each comparison asks whether its first
 * argument is at or below its second, and is exact for the doubles given: there is no tolerance.
 * Beliefs need not be normalised. Every method throws {@link IllegalArgumentException} for entries
 * that are negative or not finite, and for sizes that do not agree.
 */
public final class Orders {
  /** The most joint states that {@link #tp2Below} compares: its cost is their square. */
  public static final int MAX_JOINT_STATES = 16_384;

  private Orders() {}

  /**
   * Compares in monotone likelihood ratio (MLR) order, which Bayes' rule preserves.
   *
   * @param a a belief
   * @param b a belief on the same states
   * @return whether a(j)·b(i) ≤ a(i)·b(j) for all i &lt; j
   */
  public static boolean mlrBelow(double[] a, double[] b) {
    requireBeliefs(a, b);
    return LikelihoodRatio.below(a, b);
  }

  /**
   * Compares in first-order stochastic dominance, which the MLR order implies.
   *
   * @param a a belief
   * @param b a belief on the same states
   * @return whether no upper tail has a larger share of a than of b
   */
  public static boolean firstOrderBelow(double[] a, double[] b) {
    requireBeliefs(a, b);
    return Exact.firstOrderBelow(Exact.of(a), Exact.of(b));
  }

  /**
   * Compares joint beliefs in the multivariate TP2 order. The order is not reflexive: a belief is
   * below itself exactly when it is MTP2.
   *
   * @param a a joint belief, the first chain varying slowest
   * @param b a joint belief on the same states
   * @param shape the number of states of each chain; at most {@link #MAX_JOINT_STATES} in all
   * @return whether a(x)·b(y) ≤ a(x ∧ y)·b(x ∨ y) for all joint states x and y
   */
  public static boolean tp2Below(double[] a, double[] b, int... shape) {
    requireBeliefs(a, b);
    if (Arrays.stream(shape).anyMatch(size -> size < 1)
        || Arrays.stream(shape).asDoubleStream().reduce(1, (x, y) -> x * y) != a.length) {
      throw new IllegalArgumentException(
          "the shape " + Arrays.toString(shape) + " does not have " + a.length + " joint states");
    }
    if (a.length > MAX_JOINT_STATES) {
      throw new IllegalArgumentException(
          "the TP2 order is tested up to %d joint states, not %d; compare the marginals instead"
              .formatted(MAX_JOINT_STATES, a.length));
    }
    // Each coordinate is held times its stride, so that the index of a meet is a sum of minima.
    int[][] offsets = new int[a.length][shape.length];
    for (int x = 0; x < a.length; x++) {
      for (int l = shape.length - 1, stride = 1; l >= 0; stride *= shape[l--]) {
        offsets[x][l] = x / stride % shape[l] * stride;
      }
    }
    for (int x = 0; x < a.length; x++) {
      for (int y = 0; y < a.length; y++) {
        int meet = 0;
        for (int l = 0; l < shape.length; l++) {
          meet += Math.min(offsets[x][l], offsets[y][l]);
        }
        if (Exact.compareProducts(a[x], b[y], a[meet], b[x + y - meet]) > 0) {
          return false;
        }
      }
    }
    return true;
  }

  /**
   * Tests total positivity of order 2, in time proportional to the number of entries.
   *
   * @param matrix non-negative; it need not be square
   * @return whether no 2×2 minor is negative
   */
  public static boolean isTp2(double[][] matrix) {
    Matrices.requireFinite(matrix, "the matrix");
    for (double[] row : matrix) {
      Matrices.requireNonNegative(row, "the matrix");
    }
    return LikelihoodRatio.rowsRise(matrix, 0);
  }

  /**
   * Compares transition matrices in the copositive order: Q ⪯ P when πQ is below πP in MLR order
   * for every belief π.
   *
   * @param q a transition matrix of at most {@link Copositivity#MAX_SIZE} states
   * @param p a transition matrix of the same size
   * @return the answer; a witness is a belief whose two predictions are out of order
   */
  public static Copositivity copositiveBelow(double[][] q, double[][] p) {
    Copositivity.requireSmall(q.length);
    Matrices.requireStochastic(q, "the first matrix");
    Matrices.requireStochastic(p, "the second matrix");
    requireBeliefs(q[0], p[0]);
    return Copositivity.ofAll(new CopositiveOrder(Exact.of(q), Exact.of(p)).forms());
  }

  /**
   * Returns the Dobrushin coefficient: a step leaves two beliefs at most this share as far apart.
   *
   * @param transitions a transition matrix
   * @return half the largest l1 distance between two rows, from 0 to 1
   */
  public static double dobrushin(double[][] transitions) {
    Matrices.requireStochastic(transitions, "the matrix");
    double largest = 0;
    for (int i = 0; i < transitions.length; i++) {
      for (int k = 0; k < i; k++) {
        largest = Math.max(largest, Matrices.distance(transitions[i], transitions[k]));
      }
    }
    return Math.min(1, largest / 2);
  }

  private static void requireBeliefs(double[] a, double[] b) {
    if (a.length != b.length) {
      throw new IllegalArgumentException(
          "cannot compare " + a.length + " states with " + b.length + " states");
    }
    Matrices.requireNonNegative(a, "the first belief");
    Matrices.requireNonNegative(b, "the second belief");
    if (Vectors.sum(a) == 0 || Vectors.sum(b) == 0) {
      throw new IllegalArgumentException("a belief needs a state of positive probability");
    }
  }
}
