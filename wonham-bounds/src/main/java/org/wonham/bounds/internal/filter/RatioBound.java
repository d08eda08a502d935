package org.wonham.bounds.internal.filter;

import static org.wonham.bounds.internal.filter.Precision.ULP;

import java.util.Arrays;
import org.wonham.bounds.Side;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.Vectors;

/**
 * A belief that stays on one side of the true one in MLR order. The comments describe the lower
 * bound; the upper walks the states from the other end.
 *
 * <p>If l is below π, and b̃/a rises down the rows, then πb/πa ≥ lb̃/la. So each ratio of
 * neighbours in the true prediction can be underestimated from l's prediction by the factors, less
 * their error. Multiplying those ratios up gives a prediction below the true one, and Bayes' rule
 * keeps it there.
 *
 * <p>The first states are then lifted to a level that the factors can resolve, by a factor that
 * only falls along the states and so keeps the order. Their next ratios would otherwise drop to the
 * floor, and multiply up to a mass that swamps the rest.
 *
 * <p>A row is a {@link PlainRatioStep} if doubles have the range, and else a {@link LogRatioStep}.
 */
final class RatioBound {
  /**
   * The lift, over the factors' whole error. A higher one adds mass; a lower one loses a larger
   * share of each ratio.
   */
  private static final double LIFT = 0.1;

  /** What is known of the true prediction. */
  interface Known {
    /** Whether it is surely above {@link Precision#SUBSTANTIAL} in a state. */
    boolean isSubstantial(int state);
  }

  final int states;
  final int first;
  final int step;
  final ColumnRatios columns;
  final double liftLevel;

  /** For each state, at most its true prediction over that of the state before. */
  final double[] ratios;

  /** The bound, to any scale. The array keeps it through the next row. */
  double[] weights;

  double sum;

  /** The most by which rounding has moved the log of a weight. */
  double weightError;

  /** The first state that may be the bound's likeliest. The true likeliest is not before it. */
  int mode;

  /** A looser bound with no far tail, from which the next row is predicted. */
  final double[] lifted;

  double liftedSum;
  double liftedError;

  private final double[] error;

  /** The most by which a product can exceed the part of it that keeps the order. */
  private final double[] shortfall;

  private double[] earlierWeights;
  private final PlainRatioStep plain;
  private final LogRatioStep inLogs;

  /**
   * @param error how far each entry of a product with the factors can be off, for weights of sum 1
   */
  RatioBound(Side side, double[] error, ColumnRatios columns) {
    states = error.length;
    first = side == Side.LOWER ? 0 : states - 1;
    step = side == Side.LOWER ? 1 : -1;
    this.error = error;
    this.columns = columns;
    ratios = new double[states];
    shortfall = new double[states];
    Arrays.setAll(shortfall, j -> error[j] + columns.defect[j] * (1 + (states + 4) * ULP));
    liftLevel = Math.min(LIFT * Vectors.sum(error), 0.1 / states);
    weights = new double[states];
    earlierWeights = new double[states];
    lifted = new double[states];
    plain = new PlainRatioStep(this);
    inLogs = new LogRatioStep(this);
  }

  /** Takes the first row. */
  void start(Kernels kernels, double[] prior, ReadingWeights row) {
    inLogs.start(kernels, prior, row);
  }

  /**
   * Takes a later row.
   *
   * @param product {@link #lifted} times the factors
   */
  void advance(Kernels kernels, double[] product, Known known, ReadingWeights row) {
    double[] spare = earlierWeights;
    earlierWeights = weights;
    weights = spare;
    estimate(kernels, product, known);
    if (!plain.take(row)) {
      inLogs.take(kernels, row);
    }
  }

  private void estimate(Kernels kernels, double[] product, Known known) {
    int from = step > 0 ? 1 : 0;
    double keep = Math.exp(-2 * liftedError) * (1 - 8 * ULP);
    kernels.leastRatios(
        product,
        shortfall,
        error,
        columns.floor,
        liftedSum,
        keep,
        step,
        ratios,
        from,
        from + states - 1);
    for (int j : columns.capped) {
      double cap = columns.cap[j] * (1 - 4 * ULP);
      if (ratios[j] > cap && !known.isSubstantial(j - step)) {
        ratios[j] = cap;
      }
    }
  }

  /** Goes on from where another bound with the same factors is. */
  void set(RatioBound other) {
    System.arraycopy(other.weights, 0, weights, 0, states);
    System.arraycopy(other.lifted, 0, lifted, 0, states);
    sum = other.sum;
    weightError = other.weightError;
    mode = other.mode;
    liftedSum = other.liftedSum;
    liftedError = other.liftedError;
  }

  double[] belief() {
    return Vectors.divide(weights.clone(), sum);
  }
}
