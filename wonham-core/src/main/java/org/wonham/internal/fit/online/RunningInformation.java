package org.wonham.internal.fit.online;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.wonham.internal.kernel.Cholesky;
import org.wonham.internal.kernel.SymmetricEigen;

/**
 * What the rows so far say about the coordinates, as D^½ S D^½. Immutable.
 *
 * <p>D is the diagonal of the complete-data information, which every pass gives. S is the share of
 * it that survives the states' being hidden. That costs a pass for each coordinate, so it is taken
 * from samples of the rows, and is 1 until there is one: the step is then that of online EM.
 */
final class RunningInformation {
  /** The shares are averaged over at least so many sampled rows. */
  private static final double LEAST_SAMPLED = 4096;

  /** Over the root of the rows behind it, this is the least share that can be told from none. */
  private static final double RESOLUTION = 0.1;

  /** The rows behind D, as they are weighted. */
  final double rows;

  private final double[] complete;
  private final Sample sample;

  /** Weighted sums over the sampled rows: their number, their D, and their observed information. */
  private static final class Sample {
    final double rows;
    final double[] complete;
    final double[] observed;

    /** S, with every eigenvalue made positive. */
    final double[] shares;

    Sample(double rows, double[] complete, double[] observed) {
      this.rows = rows;
      this.complete = complete;
      this.observed = observed;
      shares = new double[observed.length];
      int n = complete.length;
      double[][] matrix = new double[n][n];
      for (int k = 0; k < observed.length; k++) {
        matrix[k / n][k % n] =
            observed[k] / Math.sqrt(complete[k / n]) / Math.sqrt(complete[k % n]);
      }
      double[][] vectors = SymmetricEigen.diagonalise(matrix);
      for (int m = 0; m < n; m++) {
        double share = Math.max(Math.abs(matrix[m][m]), RESOLUTION / Math.sqrt(rows));
        for (int k = 0; k < shares.length; k++) {
          shares[k] += share * vectors[m][k / n] * vectors[m][k % n];
        }
      }
    }
  }

  static final RunningInformation NONE =
      new RunningInformation(0, new double[0], new Sample(0, new double[0], new double[0]));

  private RunningInformation(double rows, double[] complete, Sample sample) {
    this.rows = rows;
    this.complete = complete;
    this.sample = sample;
  }

  /**
   * Adds a block's D to a part of this one.
   *
   * @param least for each coordinate, the D that it has even if no row speaks of it
   */
  RunningInformation plus(double kept, int count, double[] curvature, double[] least) {
    double[] sum = new double[curvature.length];
    Arrays.setAll(sum, k -> Math.max(least[k], curvature[k] + (rows > 0 ? kept * complete[k] : 0)));
    return new RunningInformation(kept * rows + count, sum, sample);
  }

  /** Takes in the scaled information of a sample, whose older ones count for less. */
  RunningInformation measured(int count, double[] curvature, double[][] scaled, double[] least) {
    int n = curvature.length;
    double kept = Math.min(1, Math.max(count, LEAST_SAMPLED) / sample.rows);
    double[] diagonal = sample.rows > 0 ? sample.complete.clone() : new double[n];
    double[] observed = sample.rows > 0 ? sample.observed.clone() : new double[n * n];
    for (int i = 0; i < n; i++) {
      double added = Math.max(0, least[i] - curvature[i]);
      diagonal[i] = kept * diagonal[i] + curvature[i] + added;
      for (int j = 0; j < n; j++) {
        double entry =
            (scaled[i][j] + scaled[j][i]) / 2 * Math.sqrt(curvature[i]) * Math.sqrt(curvature[j]);
        observed[i * n + j] = kept * observed[i * n + j] + entry + (i == j ? added : 0);
      }
    }
    return new RunningInformation(
        rows, complete, new Sample(kept * sample.rows + count, diagonal, observed));
  }

  /** About the error of a share; 0 if none has been sampled. */
  double noise() {
    return sample.rows > 0 ? 1 / Math.sqrt(sample.rows) : 0;
  }

  double complete(int coordinate) {
    return complete[coordinate];
  }

  /** The information times a step, times that step. */
  double along(double[] step) {
    int n = step.length;
    double[] shares = shares(new boolean[n]);
    double sum = 0;
    for (int k = 0; k < n * n && shares.length > 0; k++) {
      sum += scale(step, k / n) * shares[k] * scale(step, k % n);
    }
    return shares.length > 0
        ? sum
        : IntStream.range(0, n).mapToDouble(k -> scale(step, k) * scale(step, k)).sum();
  }

  private double scale(double[] step, int k) {
    return step[k] * Math.sqrt(complete[k]);
  }

  /**
   * Returns what multiplies by the inverse of the information, with some coordinates held still.
   */
  UnaryOperator<double[]> inverse(boolean[] held) {
    int n = held.length;
    double[] shares = shares(held);
    double[] inverse =
        shares.length == 0 ? shares : Cholesky.precision(Cholesky.factor(shares, new double[n]), n);
    return gradient -> {
      double[] scaled = new double[n];
      Arrays.setAll(scaled, k -> held[k] ? 0 : gradient[k] / Math.sqrt(complete[k]));
      double[] step = inverse.length == 0 ? scaled : new double[n];
      for (int k = 0; k < inverse.length; k++) {
        step[k / n] += inverse[k] * scaled[k % n];
      }
      Arrays.setAll(step, k -> step[k] / Math.sqrt(complete[k]));
      return step;
    };
  }

  /**
   * S, or nothing if it is 1. It is nearer 1 for a coordinate that the samples have too little of.
   */
  private double[] shares(boolean[] held) {
    int n = sample.complete.length;
    double[] trust = new double[n];
    Arrays.setAll(
        trust,
        k ->
            held[k]
                ? 0
                : Math.sqrt(
                    Math.min(1, 2 * (sample.complete[k] / sample.rows) / (complete[k] / rows))));
    double[] shares = new double[n * n];
    Arrays.setAll(shares, k -> trust[k / n] * sample.shares[k] * trust[k % n]);
    for (int k = 0; k < n; k++) {
      // Few rows cannot determine a weak direction, however well its share is known.
      shares[k * n + k] += Math.max(1 - trust[k] * trust[k], 2 / rows);
    }
    return shares;
  }

  void write(StateWriter out) {
    out.numbers(rows)
        .numbers(complete)
        .numbers(sample.rows)
        .numbers(sample.complete)
        .numbers(sample.observed);
  }

  static RunningInformation read(StateReader in) {
    return new RunningInformation(
        in.numbers()[0], in.numbers(), new Sample(in.numbers()[0], in.numbers(), in.numbers()));
  }
}
