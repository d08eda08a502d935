package org.wonham.internal.family;

import java.util.random.RandomGenerator;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.wonham.InvalidModelException;
import org.wonham.internal.sensor.MomentScore;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Family;
import org.wonham.sensor.Moments;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ParameterSpec.Unit;
import org.wonham.sensor.Support;

/** Poisson counts. */
final class Poisson extends Family {
  Poisson() {
    super(
        "poisson",
        "Poisson counts",
        Support.COUNT,
        ParameterSpec.of("mean", Role.LEVEL, Range.RATE, Unit.NONE));
  }

  @Override
  public Distribution distribution(double[] parameters, int dimension) {
    return withMean(parameters[0]);
  }

  static Distribution withMean(double mean) {
    return new Law(mean, Math.log(mean));
  }

  @Override
  public double[] start(Moments moments) {
    return new double[] {Math.max(moments.mean(0), 0.01)};
  }

  private record Law(double mean, double logMean) implements Distribution {
    private static final double[] LOG_FACTORIALS = new double[1024];

    static {
      for (int k = 2; k < LOG_FACTORIALS.length; k++) {
        LOG_FACTORIALS[k] = LogGamma.value(k + 1);
      }
    }

    @Override
    public void logDensities(double[] readings, int count, double[] out, int at) {
      for (int r = 0; r < count; r++) {
        out[at + r] = logProbability(readings[r]);
      }
    }

    private double logProbability(double y) {
      return mean > 0 && y < LOG_FACTORIALS.length
          ? y * logMean - mean - LOG_FACTORIALS[(int) y]
          : SaddlePoint.logPoisson(y, mean);
    }

    @Override
    public Score newScore() {
      return new MomentScore(mean) {
        @Override
        public double finish(double[] score, double[] information) {
          score[0] = sums[1];
          information[0] = sums[0];
          return sums[0];
        }
      };
    }

    @Override
    public double cumulative(int column, double x) {
      return x < 0 ? 0 : IncompleteGamma.upper(Math.floor(Math.min(x, 1e300)) + 1, mean);
    }

    @Override
    public double survival(int column, double x) {
      return x < 0 ? 1 : IncompleteGamma.lower(Math.floor(Math.min(x, 1e300)) + 1, mean);
    }

    @Override
    public double mean(int column) {
      return mean;
    }

    @Override
    public double variance(int column) {
      return mean;
    }

    @Override
    public void draw(RandomGenerator random, double[] out, int at) {
      out[at] = count(mean, random);
    }
  }

  static double count(double mean, RandomGenerator random) {
    if (mean > 1e9) {
      throw new InvalidModelException(
          "Poisson counts can be simulated up to a mean of 1e9; use a Gaussian sensor past that");
    }
    return mean == 0 ? 0 : PoissonDistribution.of(mean).createSampler(random::nextLong).sample();
  }
}
