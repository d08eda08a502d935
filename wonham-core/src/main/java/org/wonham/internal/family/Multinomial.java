package org.wonham.internal.family;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.wonham.InvalidModelException;
import org.wonham.internal.kernel.Vectors;
import org.wonham.internal.sensor.Composite;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Family;
import org.wonham.sensor.Moments;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ParameterSpec.Unit;
import org.wonham.sensor.Support;

/** Counts in several columns, which share out the row's total. */
final class Multinomial extends Family {
  Multinomial() {
    super(
        "multinomial",
        "multinomial counts",
        Support.COUNTS,
        ParameterSpec.of("probabilities", Role.LEVEL, Range.SIMPLEX, Unit.NONE),
        ParameterSpec.of("trials", Role.GIVEN, Range.RATE, Unit.NONE).optional());
  }

  @Override
  public double[] start(Moments moments) {
    double[] shares = new double[moments.dimension()];
    double total = IntStream.range(0, shares.length).mapToDouble(moments::mean).sum();
    Arrays.setAll(shares, k -> moments.mean(k) + 0.01 * (total + 1) / shares.length);
    return Arrays.copyOf(Vectors.normalise(shares), shares.length + 1);
  }

  @Override
  public Distribution distribution(double[] parameters, int width) {
    return new Law(Arrays.copyOf(parameters, width), parameters[width]);
  }

  /**
   * Missing columns hold the rest of the trials. Where those are not given (NaN), the columns that
   * are present share out their own total.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Law(double[] p, double trials) implements Distribution {
    private double total(double[] readings, int row) {
      double total = 0;
      for (int k = 0; k < p.length; k++) {
        total += Double.isNaN(readings[row * p.length + k]) ? 0 : readings[row * p.length + k];
      }
      return total;
    }

    private double share(double[] readings, int row, boolean missing) {
      double share = 0;
      for (int k = 0; k < p.length; k++) {
        share += Double.isNaN(readings[row * p.length + k]) == missing ? p[k] : 0;
      }
      return share;
    }

    @Override
    public void logDensities(double[] readings, int count, double[] out, int at) {
      for (int r = 0; r < count; r++) {
        double total = total(readings, r);
        boolean open = Double.isNaN(trials);
        double n = open ? total : trials;
        double scale = open ? n / Math.max(Double.MIN_NORMAL, share(readings, r, false)) : n;
        double log =
            open
                ? 0
                : total > n
                    ? Double.NEGATIVE_INFINITY
                    : SaddlePoint.logPoisson(n - total, n * share(readings, r, true));
        for (int k = 0; k < p.length; k++) {
          double y = readings[r * p.length + k];
          log += Double.isNaN(y) ? 0 : SaddlePoint.logPoisson(y, p[k] > 0 ? scale * p[k] : 0);
        }
        out[at + r] = log - SaddlePoint.logPoisson(n, n);
      }
    }

    @Override
    public Score newScore() {
      double[] counts = new double[p.length];
      return new Score() {
        private double rows;

        @Override
        public void add(double[] readings, int count, double[] weights, int at) {
          for (int r = 0; r < count; r++) {
            double weight = weights[at + r];
            if (weight > 0 && Composite.isRead(readings, r, p.length)) {
              double total = total(readings, r);
              double unseen =
                  Double.isNaN(trials)
                      ? total / share(readings, r, false)
                      : (trials - total) / share(readings, r, true);
              for (int k = 0; k < p.length; k++) {
                double y = readings[r * p.length + k];
                counts[k] +=
                    weight * (!Double.isNaN(y) ? y : unseen > 0 && p[k] > 0 ? unseen * p[k] : 0);
              }
              rows += weight;
            }
          }
        }

        @Override
        public double finish(double[] score, double[] information) {
          System.arraycopy(counts, 0, score, 0, p.length);
          return rows;
        }
      };
    }

    /** With no trials given, a column is described by one trial: its mean is its share. */
    private Distribution column(int column) {
      return new Binomial()
          .distribution(new double[] {p[column], Double.isNaN(trials) ? 1 : trials}, 1);
    }

    @Override
    public double cumulative(int column, double x) {
      return Double.isNaN(trials) ? Double.NaN : column(column).cumulative(0, x);
    }

    @Override
    public double survival(int column, double x) {
      return Double.isNaN(trials) ? Double.NaN : column(column).survival(0, x);
    }

    @Override
    public double mean(int column) {
      return column(column).mean(0);
    }

    @Override
    public double variance(int column) {
      return column(column).variance(0);
    }

    @Override
    public void draw(RandomGenerator random, double[] out, int at) {
      if (Double.isNaN(trials)) {
        throw new InvalidModelException(
            "to be simulated, a multinomial sensor needs sensor.trials: a number or a column");
      }
      double left = trials;
      for (int k = 0; k < p.length; k++) {
        double rest = Arrays.stream(p, k, p.length).sum();
        out[at + k] = left == 0 ? 0 : Binomial.count(left, Math.min(1, p[k] / rest), random);
        left -= out[at + k];
      }
    }
  }
}
