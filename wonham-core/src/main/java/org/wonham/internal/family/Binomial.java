package org.wonham.internal.family;

import java.util.random.RandomGenerator;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Family;
import org.wonham.sensor.Moments;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ParameterSpec.Unit;
import org.wonham.sensor.Support;
import org.wonham.sensor.UnivariateDistribution;

/** The successes among a known number of trials. */
final class Binomial extends Family {
  Binomial() {
    super(
        "binomial",
        "binomial counts",
        Support.COUNT,
        ParameterSpec.of("probability", Role.LEVEL, Range.PROBABILITY, Unit.NONE),
        ParameterSpec.of("trials", Role.GIVEN, Range.RATE, Unit.NONE));
  }

  @Override
  public double[] start(Moments moments) { // The moments are of the counts over their trials.
    return new double[] {Math.max(0.01, Math.min(0.99, moments.mean(0))), 1};
  }

  @Override
  public Distribution distribution(double[] parameters, int dimension) {
    double p = parameters[0];
    double trials = parameters[1];
    return new UnivariateDistribution(this, parameters) {
      @Override
      protected double logDensity(double y) {
        return y > trials
            ? Double.NEGATIVE_INFINITY
            : SaddlePoint.logBinomial(y, trials - y, p, 1 - p);
      }

      @Override
      protected void score(double y, double[] derivatives) {
        derivatives[0] = (y > 0 ? y / p : 0) - (y < trials ? (trials - y) / (1 - p) : 0);
        derivatives[1] = 0;
      }

      @Override
      protected double cumulative(double x) {
        return x < 0
            ? 0
            : x >= trials
                ? 1
                : RegularizedBeta.complement(p, Math.floor(x) + 1, trials - Math.floor(x));
      }

      @Override
      protected double survival(double x) {
        return x < 0
            ? 1
            : x >= trials ? 0 : RegularizedBeta.value(p, Math.floor(x) + 1, trials - Math.floor(x));
      }

      @Override
      protected double mean() {
        return trials * p;
      }

      @Override
      protected double variance() {
        return trials * p * (1 - p);
      }

      @Override
      protected double draw(RandomGenerator random) {
        return count(trials, p, random);
      }
    };
  }

  static double count(double trials, double p, RandomGenerator random) {
    return BinomialDistribution.of(Math.toIntExact((long) trials), p)
        .createSampler(random::nextLong)
        .sample();
  }
}
