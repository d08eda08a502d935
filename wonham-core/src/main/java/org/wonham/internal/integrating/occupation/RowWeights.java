package org.wonham.internal.integrating.occupation;

import java.util.Arrays;
import org.wonham.internal.integrating.density.AccuracyException;
import org.wonham.internal.kernel.Elementary;
import org.wonham.internal.kernel.Kernels;

/**
 * What one row weighs an {@link OccupationLaw} by: the chance of each number of events, and the
 * likelihood of its reading at each level and integrated over each piece. One thread's workspace.
 *
 * <p>With ζ the reading less the average level, in noise deviations, the likelihood is exp(−ζ²/2).
 * Gradients also need it times ζ and times ζ² − 1, which are <em>orders</em> 1 and 2.
 */
final class RowWeights {
  static final int ORDERS = 3;

  /**
   * The most events that a row may need; a binomial coefficient times 2^−this is still a double.
   */
  static final int MOST_EVENTS = 400;

  /** A piece's integrals leave out tails of under exp(−this) of them. */
  private static final double DEPTH = 28;

  private static final double[] NONE = {};

  /** The Poisson probabilities, up to one past {@link #depth}. */
  final double[] poisson = new double[MOST_EVENTS + 2];

  /** The log-likelihood at each level, less {@link #logScale}. */
  final double[] logAtLevel;

  /** The greatest log-likelihood on each piece, less {@link #logScale}. */
  final double[] logPeak;

  /** The log density of the average reading, were the average level the nearest that it can be. */
  double logScale;

  double expectedEvents;
  int depth;

  /** One over the noise's deviation in the average. */
  double resolution;

  /** The piece nearest to the reading. */
  int nearest;

  /** At k + 1, a bound on the chance of more than k events. */
  private final double[] tails = new double[MOST_EVENTS + 2];

  private final UniformisedChain chain;
  private final double[][][] integrals;
  private final int[] ordersDone;
  private final double[] degree = new double[MOST_EVENTS + 1];
  private double average;
  private double[] values = NONE;
  private double[] weighted = NONE;
  private double[] spare = NONE;

  RowWeights(UniformisedChain chain) {
    this.chain = chain;
    logAtLevel = new double[chain.levels.length];
    logPeak = new double[chain.pieces()];
    integrals = new double[chain.pieces()][ORDERS][0];
    ordersDone = new int[chain.pieces()];
  }

  /** Returns where the integrals for k events start. */
  static int indexOf(int k) {
    return k * (k - 1) / 2;
  }

  /** Takes a row, whose depth is then to be set. */
  void open(double interval, double noise, double average) {
    this.average = average;
    resolution = Math.sqrt(interval) / noise;
    expectedEvents = chain.rate * interval;
    double[] levels = chain.levels;
    int top = levels.length - 1;
    double closest =
        average < levels[0] ? levels[0] : average > levels[top] ? levels[top] : average;
    double excess = Math.abs(average - closest) * resolution;
    if (!(excess <= AccuracyException.FARTHEST
        && (levels[top] - levels[0]) * resolution <= AccuracyException.FARTHEST
        && resolution > 0)) {
      throw AccuracyException.tooFar();
    }
    logScale = Elementary.log(resolution) - Elementary.LOG_ROOT_TWO_PI - 0.5 * excess * excess;
    for (int level = 0; level <= top; level++) {
      double further = Math.abs(levels[level] - closest) * resolution;
      logAtLevel[level] = -further * (excess + 0.5 * further);
    }
    nearest = Math.min(top - 1, chain.levelAtOrBelow(closest));
    for (int piece = 0; piece < top; piece++) {
      logPeak[piece] = piece == nearest ? 0 : logAtLevel[piece < nearest ? piece + 1 : piece];
    }
    poisson[0] = Elementary.exp(-expectedEvents);
    poisson[1] = poisson[0] * expectedEvents;
    depth = 0;
    tails[0] = 1;
    tails[1] = boundOnTail();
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
    poisson[depth + 1] = poisson[depth] * (expectedEvents / (depth + 1));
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

  /** Returns the factor of an order at a level. */
  double factor(int order, int level) {
    return hermite(order, (average - chain.levels[level]) * resolution);
  }

  private static double hermite(int order, double zeta) {
    return order == 0 ? 1 : order == 1 ? zeta : zeta * zeta - 1;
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
    // Places are in deviations from the piece's likeliest point.
    double low = (chain.levels[piece] - average) * resolution;
    double high = (chain.levels[piece + 1] - average) * resolution;
    double width = (chain.levels[piece + 1] - chain.levels[piece]) * resolution;
    double offset = low > 0 ? low : high < 0 ? high : 0;
    double left = low > 0 ? 0 : high < 0 ? width : -low;
    double right = low > 0 ? width : high < 0 ? 0 : high;
    // The tails of t^k exp(−t²/2), and of t^k exp(−offset · t), are those of gamma laws.
    double root = Math.sqrt(depth);
    double reach = Math.sqrt(depth + 2 * DEPTH + 2 * Math.sqrt(DEPTH) * root);
    double steep = depth + DEPTH + Math.sqrt(2 * DEPTH) * root;
    reach = Math.abs(offset) * reach > steep ? steep / Math.abs(offset) : reach;
    double from = left < reach ? left : reach;
    double to = right < reach ? right : reach;
    double half = 0.5 * (from + to);
    // The least rule that gave 3e-12 in every integral, over 4,000 random pieces, was never larger.
    double tilt = half * Math.abs(offset + 0.5 * (to - from));
    GaussLegendre rule =
        GaussLegendre.of(
            (depth < 25 ? 4.3 + 0.4 * depth : 3.8 * root) + 3.6 * half + 3.5 * Math.sqrt(tilt));
    int size = rule.size;
    if (values.length < size) {
      values = new double[size];
      weighted = new double[size];
    }
    spare = spare.length < size * (depth + 3) ? new double[2 * size * (depth + 3)] : spare;
    double[] basis =
        from == left && to == right
            ? rule.basis(depth, 0, 1, 0, spare)
            : rule.basis(
                depth, (left - from) / width, 2 * half / width, (right - to) / width, spare);
    for (int node = 0; node < size; node++) {
      double t = 2 * half * rule.nodes[node] - from;
      weighted[node] = -t * (offset + 0.5 * t);
    }
    Kernels kernels = Kernels.get();
    kernels.exp(weighted, 0, 0, values, 0, size);
    for (int order = ordersDone[piece]; order < orders; order++) {
      for (int node = 0; order > 0 && node < size; node++) {
        weighted[node] = values[node] * hermite(order, from - offset - 2 * half * rule.nodes[node]);
      }
      if (integrals[piece][order].length < indexOf(depth + 1)) {
        integrals[piece][order] = new double[indexOf(depth + 1)];
      }
      double[] out = integrals[piece][order];
      double[] top = degree;
      kernels
          .products()
          .multiply(
              1,
              size,
              GaussLegendre.stride(depth),
              order == 0 ? values : weighted,
              0,
              basis,
              0,
              top,
              0);
      // As x + (1 − x) = 1, each integral is the sum of two of the next degree.
      for (int k = depth; k > 0; k--) {
        double chance = poisson[k];
        double next = top[0];
        for (int m = 0, at = indexOf(k); m < k; m++) {
          double integral = next;
          next = top[m + 1];
          out[at + m] = chance * integral;
          top[m] = integral + next;
        }
      }
    }
    ordersDone[piece] = orders;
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
