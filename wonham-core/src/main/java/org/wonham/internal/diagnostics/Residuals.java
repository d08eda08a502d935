package org.wonham.internal.diagnostics;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.internal.sensor.Forecaster;
import org.wonham.internal.sensor.Forecaster.Tail;
import org.wonham.internal.sensor.SensorLaw;
import org.wonham.internal.sensor.StandardNormal;

/** One-step pseudo-residuals, z = Φ⁻¹(P(Y ≤ y | the readings before)), and their statistics. */
public final class Residuals {
  private static final int AT_ONCE = 64;

  /** By sequence, column and row. */
  private final List<double[][]> values;

  public Residuals(Model model, Forecaster forecaster, List<Recording> recordings) {
    values =
        recordings.stream()
            .map(
                recording -> {
                  Model own = model.forSequence(recording.name());
                  return of(
                      own,
                      own.equals(model)
                          ? forecaster
                          : Objects.requireNonNull(SensorLaw.of(own).newForecaster()),
                      recording);
                })
            .toList();
  }

  private static double[][] of(Model model, Forecaster forecaster, Recording recording) {
    double[][] residuals = new double[recording.width()][recording.rows()];
    double[] before = model.chain().initial();
    IntConsumer take =
        row -> {
          forecaster.advance(recording, row, before);
          for (int column = 0; column < residuals.length; column++) {
            residuals[column][row] = residual(forecaster, column);
          }
        };
    if (forecaster.filters()) {
      IntStream.range(0, recording.rows()).forEach(take);
      return residuals;
    }
    model
        .filter()
        .update(
            recording,
            block -> {
              for (int r = 0; r < block.rows(); r++) {
                take.accept((int) block.firstRow() + r);
                block.copyRow(r, before);
              }
            });
    return residuals;
  }

  private static double residual(Forecaster forecaster, int column) {
    double below = forecaster.tail(column, Tail.BELOW);
    if (Double.isNaN(below)) {
      return Double.NaN;
    }
    return below < 0.9999 ? quantile(below) : -quantile(forecaster.tail(column, Tail.ABOVE));
  }

  private static double quantile(double tail) {
    return StandardNormal.quantile(Math.max(1e-300, tail));
  }

  public double[] of(int sequence, int column) {
    return values.get(sequence)[column].clone();
  }

  /** Of those that are not missing: how many, their mean, and how many lie beyond some size. */
  record Summary(long count, double mean, long beyond) {}

  Summary summary(double size) {
    long count = 0;
    long beyond = 0;
    double sum = 0;
    for (double[][] sequence : values) {
      for (double[] column : sequence) {
        for (double z : column) {
          if (!Double.isNaN(z)) {
            count++;
            beyond += Math.abs(z) > size ? 1 : 0;
            sum += z;
          }
        }
      }
    }
    return new Summary(count, count == 0 ? 0 : sum / count, beyond);
  }

  /** Pooled over sequences and columns, from the pairs of rows that both have a residual. */
  public double[] autocorrelation(int maxLag) {
    double mean = summary(0).mean();
    double[][] sums = new double[maxLag + 1][3];
    for (double[][] sequence : values) {
      for (double[] z : sequence) {
        // A few rows at a time, which stay in the cache from lag to lag.
        for (int from = 0, to; from < z.length; from = to) {
          to = from + Math.min(AT_ONCE, z.length - from);
          for (int lag = 0; lag <= maxLag && lag < to; lag++) {
            addPairs(z, Math.max(from, lag), to, lag, mean, sums[lag]);
          }
        }
      }
    }
    return Arrays.stream(sums).mapToDouble(sum -> sum[0] / Math.sqrt(sum[1] * sum[2])).toArray();
  }

  /** Adds to the sums of products, of the earlier rows' squares, and of the later ones'. */
  private static void addPairs(double[] z, int from, int to, int lag, double mean, double[] sums) {
    double products = sums[0];
    double earlier = sums[1];
    double later = sums[2];
    for (int row = from; row < to; row++) {
      double a = z[row - lag] - mean;
      double b = z[row] - mean;
      if (!Double.isNaN(a * b)) {
        products += a * b;
        earlier += a * a;
        later += b * b;
      }
    }
    sums[0] = products;
    sums[1] = earlier;
    sums[2] = later;
  }

  /** How many pairs of rows this far apart both have a residual. */
  long pairs(int lag) {
    long pairs = 0;
    for (double[][] sequence : values) {
      for (double[] z : sequence) {
        for (int row = lag; row < z.length; row++) {
          pairs += Double.isNaN(z[row - lag] + z[row]) ? 0 : 1;
        }
      }
    }
    return pairs;
  }
}
