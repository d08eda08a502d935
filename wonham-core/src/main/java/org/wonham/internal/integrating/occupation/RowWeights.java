package org.wonham.internal.integrating.occupation;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.wonham.internal.kernel.Elementary;
import org.wonham.internal.kernel.Products;

/**
 * What one row weighs an {@link OccupationLaw} by: the chance of each number of events, and the
 * likelihood of its reading at each level and integrated over each piece. One thread's workspace.
 */
final class RowWeights {
  static final int ORDERS = 3;

  /** The rows that a product of matrices takes side by side. */
  private static final int BLOCK = 4;

  /**
   * The most events that a row may need; a binomial coefficient times 2^−this is still a double.
   */
  static final int MOST_EVENTS = 400;

  private static final double[] NONE = {};

  private static final double[] INVERSES =
      IntStream.range(0, MOST_EVENTS + 2).mapToDouble(k -> 1.0 / k).toArray();

  /** The Poisson probabilities, up to one past {@link #depth}. */
  final double[] poisson = new double[MOST_EVENTS + 2];

  final AverageLikelihood likelihood;

  double expectedEvents;
  int depth;

  /** At k + 1, a bound on the chance of more than k events. */
  private final double[] tails = new double[MOST_EVENTS + 2];

  private final double rate;
  private final double[][][] integrals;
  private final int[] ordersDone;
  private final double[] degree = new double[BLOCK * MOST_EVENTS + 1];
  private final double[] weighted = new double[BLOCK * GaussLegendre.MOST_NODES];
  private double[] spare = NONE;

  RowWeights(UniformisedChain chain) {
    rate = chain.rate;
    likelihood = chain.hasCommonNoise() ? new CommonNoise(chain) : new TwoNoises(chain);
    integrals = new double[chain.pieces()][ORDERS][0];
    ordersDone = new int[chain.pieces()];
  }

  /** Returns where the integrals for k events start. */
  static int indexOf(int k) {
    return (k * (k - 1)) >> 1;
  }

  /** Takes a row, whose depth is then to be set, and returns whether its integrals can be had. */
  boolean open(double interval, double noise, double average) {
    expectedEvents = rate * interval;
    poisson[0] = Elementary.exp(-expectedEvents);
    poisson[1] = poisson[0] * expectedEvents;
    depth = 0;
    tails[0] = 1;
    tails[1] = boundOnTail();
    return likelihood.open(interval, noise, average);
  }

  /** Goes on to the fewest events whose {@link #tail} is that small, and a few more. */
  void deepen(double tail, int more, int most) {
    while (depth < most && tail(depth) > tail) {
      addEvent();
    }
    for (int k = 0; k < more && depth < most; k++) {
      addEvent();
    }
    Arrays.fill(ordersDone, 0);
  }

  private void addEvent() {
    depth++;
    poisson[depth + 1] = poisson[depth] * (expectedEvents * INVERSES[depth + 1]);
    tails[depth + 1] = boundOnTail();
  }

  /** Past the mode, the terms fall faster than a geometric series. */
  private double boundOnTail() {
    double spare = depth + 2 - expectedEvents;
    return spare >= expectedEvents
        ? 2 * poisson[depth + 1]
        : spare > 1 ? poisson[depth + 1] * (depth + 2) / spare : 1;
  }

  /** Returns a bound on the chance of more than k events, for k from −1 to {@link #depth}. */
  double tail(int k) {
    return tails[k + 1];
  }

  /**
   * Returns the chance of k events times ∫ x^m (1 − x)^(k − 1 − m) likelihood dx, over a piece's
   * peak likelihood, at {@link #indexOf}(k) + m, for k up to the depth. Here x runs from 0 to 1
   * across the piece.
   */
  double[] integrals(int piece, int order) {
    if (ordersDone[piece] <= order) {
      integrate(piece, order == 0 ? 1 : ORDERS);
    }
    return integrals[piece][order];
  }

  private void integrate(int piece, int orders) {
    AverageLikelihood at = likelihood;
    GaussLegendre rule = at.cover(piece, depth);
    int size = rule.size;
    int stride = GaussLegendre.stride(depth);
    spare = spare.length < size * stride ? new double[2 * size * stride] : spare;
    double[] basis = rule.basis(depth, at.below, at.within, at.above, spare);
    for (int node = 0; orders > 1 && node < size; node++) {
      double value = at.values[node];
      weighted[node] = value;
      weighted[size + node] =
          value * AverageLikelihood.factor(1, at.residuals[node], at.precisions[node]);
      weighted[2 * size + node] =
          value * AverageLikelihood.factor(2, at.residuals[node], at.precisions[node]);
    }
    Products.get()
        .multiply(
            orders > 1 ? BLOCK : 1,
            size,
            stride,
            orders > 1 ? weighted : at.values,
            0,
            basis,
            0,
            degree,
            0);
    double[][] out = integrals[piece];
    for (int order = 0; order < orders; order++) {
      if (out[order].length < indexOf(depth + 1)) {
        out[order] = new double[indexOf(depth + 1)];
      }
    }
    if (orders == 1) {
      lower(out[0]);
    } else {
      lowerAll(stride, out[0], out[1], out[2]);
    }
    ordersDone[piece] = orders;
  }

  /** As x + (1 − x) = 1, each integral is the sum of two of the next degree. */
  private void lower(double[] out) {
    double[] top = degree;
    for (int k = depth; k > 0; k--) {
      double chance = poisson[k];
      for (int m = 0, at = indexOf(k); m < k; m++) {
        out[at + m] = chance * top[m];
        top[m] += top[m + 1];
      }
    }
  }

  /** The same for all orders in one loop, as such short ones cost more to enter than to run. */
  private void lowerAll(int stride, double[] out0, double[] out1, double[] out2) {
    double[] top = degree;
    for (int k = depth; k > 0; k--) {
      double chance = poisson[k];
      for (int m = 0, at = indexOf(k); m < k; m++) {
        out0[at + m] = chance * top[m];
        out1[at + m] = chance * top[stride + m];
        out2[at + m] = chance * top[2 * stride + m];
        top[m] += top[m + 1];
        top[stride + m] += top[stride + m + 1];
        top[2 * stride + m] += top[2 * stride + m + 1];
      }
    }
  }

  /** Returns C(k − 1, m) for m below k, which with a piece's width turns integrals into weights. */
  static double[] binomials(int k) {
    double[] row = new double[k];
    for (int m = 0; m < k; m++) {
      row[m] = m == 0 ? 1 : row[m - 1] * (k - m) / m;
    }
    return row;
  }
}
