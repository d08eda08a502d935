package org.wonham.bounds.internal.reduce;

import java.util.Arrays;
import org.wonham.bounds.internal.order.Matrices;
import org.wonham.internal.kernel.Vectors;

/**
 * Seeks the lower bound UV of one rank that is nearest to P, where every row of U and of V is a
 * law. Nothing cancels in such a product, so it keeps the relative accuracy that the order demands
 * of the smallest probabilities.
 *
 * <p>The variables are the logarithms of the entries, and a tilt of V's columns toward the first
 * state. The objective is a smooth form of the largest row distance, plus a penalty on the violated
 * inequalities. It is minimised in stages, each less smooth and with a heavier penalty.
 */
final class NonNegativeFit {
  /** The penalty grows tenfold at each. */
  static final int STAGES = 5;

  private static final int EVALUATIONS_A_STAGE = 400;

  /** Stands for the logarithm of an entry that is zero, which stays so. */
  private static final double LOG_ZERO = -1e4;

  /** Smaller entries become zero, which keeps them out of subnormal arithmetic. */
  private static final double LEAST_LOG = -690;

  private final double[][] p;
  private final Dominance order;
  private final double epsilon;
  private final int states;
  private final int rank;
  private final int first;
  private final int tiltAt;

  /** Log U, then log V, then the square root of the fall in the tilt's logarithm at each column. */
  private final double[] x;

  private final double[] u;
  private final double[] laws;
  private final double[] kept;
  private final double[] v;
  private final double[] slopes;
  private double[] product = {};
  private double weight;
  private double smoothing;

  /** Starts from factors of the rank whose product is roughly P, or roughly its bound. */
  NonNegativeFit(double[][] p, Dominance order, double epsilon, Factors start) {
    this.p = p;
    this.order = order;
    this.epsilon = epsilon;
    rank = start.rank();
    states = p.length;
    first = Matrices.liveColumns(p)[0];
    tiltAt = 2 * states * rank;
    x = new double[tiltAt + states];
    u = new double[states * rank];
    laws = new double[u.length];
    v = new double[u.length];
    kept = new double[states];
    slopes = new double[states * states];
    double[] logs = Dense.flat(start.left(), start.right());
    Arrays.setAll(
        x,
        k ->
            k < tiltAt ? Math.max(LOG_ZERO, Math.log(logs[k])) : Math.sqrt(0.1 * epsilon / states));
  }

  /** Runs a stage, and returns factors that may still violate inequalities a little. */
  Factors after(int stage) {
    weight = Math.pow(10, stage - 2) * states / (epsilon * epsilon);
    smoothing = Math.scalb(0.1 * epsilon, -stage);
    QuasiNewton.minimise(this::objective, x, EVALUATIONS_A_STAGE);
    multiply(x);
    return new Factors(Matrices.rows(u, rank), Matrices.rows(v, states));
  }

  /**
   * A row's distance is 2(1 − overlap). In its place stands −2 log overlap, which keeps a slope
   * where a row has lost nearly all its mass to the first state.
   */
  private double objective(double[] at, double[] gradient) {
    multiply(at);
    double[] overlaps = new double[states];
    Arrays.setAll(overlaps, this::overlap);
    double least = Arrays.stream(overlaps).min().orElseThrow();
    double power = 4 / smoothing;
    double[] shares =
        Arrays.stream(overlaps).map(overlap -> Math.pow(least / overlap, power)).toArray();
    double total = Vectors.sum(shares);
    for (int i = 0; i < states; i++) {
      double factor = -2 * shares[i] / total / epsilon / overlaps[i];
      for (int k = i * states; k < (i + 1) * states; k++) {
        slopes[k] *= factor;
      }
    }
    double penalty = order.penalty(product, weight, slopes);
    pullBack(at, gradient);
    return 2 * (Math.log(total) / power - Math.log(least)) / epsilon + penalty;
  }

  /** Σ min(a, b) over row i, smoothed as 2ab / (a + b + √((a − b)² + 4η²ab)). Writes its slopes. */
  private double overlap(int i) {
    double square = smoothing * smoothing;
    double overlap = 0;
    for (int j = 0; j < states; j++) {
      double entry = product[i * states + j];
      double a = p[i][j] > 0 ? entry / (entry + p[i][j]) : 1;
      double b = 1 - a;
      double root = Math.sqrt((a - b) * (a - b) + 4 * square * a * b);
      overlap += 2 * entry * b / (1 + root);
      slopes[i * states + j] = (1 - (a - b + 2 * square * b) / root) / (2 - 2 * square);
    }
    return overlap;
  }

  private void multiply(double[] at) {
    for (int i = 0; i < states; i++) {
      softmax(at, 0, u, i * rank, rank);
    }
    double fall = 0;
    for (int j = 0; j < states; j++) {
      fall += j > first ? at[tiltAt + j] * at[tiltAt + j] : 0;
      kept[j] = Math.exp(-fall);
    }
    for (int row = 0; row < v.length; row += states) {
      softmax(at, u.length, laws, row, states);
      double moved = 0;
      for (int j = 0; j < states; j++) {
        v[row + j] = laws[row + j] * kept[j];
        moved += laws[row + j] - v[row + j];
      }
      v[row + first] += moved;
    }
    product = Dense.times(u, v, rank);
  }

  /** Turns the slopes in the entries of the product into the gradient in the variables. */
  private void pullBack(double[] at, double[] gradient) {
    System.arraycopy(
        Dense.times(slopes, Dense.transposed(v, states), states), 0, gradient, 0, u.length);
    System.arraycopy(
        Dense.times(Dense.transposed(u, rank), slopes, states), 0, gradient, u.length, v.length);
    for (int i = 0; i < states; i++) {
      throughSoftmax(gradient, 0, u, i * rank, rank);
    }
    double[] inTilt = new double[states];
    for (int row = 0; row < v.length; row += states) {
      double ofFirst = gradient[u.length + row + first];
      for (int j = 0; j < states; j++) {
        gradient[u.length + row + j] = (gradient[u.length + row + j] - ofFirst) * kept[j];
        inTilt[j] += gradient[u.length + row + j] * laws[row + j];
      }
      throughSoftmax(gradient, u.length, laws, row, states);
    }
    double later = 0;
    for (int j = states - 1; j >= 0; j--) {
      later += inTilt[j];
      gradient[tiltAt + j] = j > first ? -2 * at[tiltAt + j] * later : 0;
    }
  }

  /** Writes the law at {@code from} of a factor whose logarithms start at {@code offset}. */
  private static void softmax(double[] logs, int offset, double[] factor, int from, int size) {
    double top = Double.NEGATIVE_INFINITY;
    for (int k = from; k < from + size; k++) {
      top = logs[offset + k] > top ? logs[offset + k] : top;
    }
    double total = 0;
    for (int k = from; k < from + size; k++) {
      double log = logs[offset + k] - top;
      factor[k] = log > LEAST_LOG ? Math.exp(log) : 0;
      total += factor[k];
    }
    double scale = 1 / total;
    for (int k = from; k < from + size; k++) {
      factor[k] *= scale;
    }
  }

  private static void throughSoftmax(
      double[] slopes, int offset, double[] factor, int from, int size) {
    double mean = 0;
    for (int k = from; k < from + size; k++) {
      mean += factor[k] * slopes[offset + k];
    }
    for (int k = from; k < from + size; k++) {
      slopes[offset + k] = factor[k] * (slopes[offset + k] - mean);
    }
  }
}
