package org.wonham.internal.family;

import java.util.random.RandomGenerator;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Family;
import org.wonham.sensor.Moments;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ParameterSpec.Unit;
import org.wonham.sensor.Support;
import org.wonham.sensor.UnivariateDistribution;

/** Waiting times with no memory. */
final class ExponentialFamily extends Family {
  ExponentialFamily() {
    super(
        "exponential",
        "exponential readings",
        Support.NON_NEGATIVE,
        ParameterSpec.of("mean", Role.LEVEL, Range.POSITIVE, Unit.READING));
  }

  @Override
  public double[] start(Moments moments) {
    return new double[] {moments.mean(0)};
  }

  @Override
  public Distribution distribution(double[] parameters, int dimension) {
    double mean = parameters[0];
    double logMean = Math.log(mean);
    return new UnivariateDistribution(this, parameters) {
      @Override
      protected double logDensity(double y) {
        return -y / mean - logMean;
      }

      @Override
      protected void score(double y, double[] derivatives) {
        derivatives[0] = (y / mean - 1) / mean;
      }

      @Override
      protected double cumulative(double x) {
        return x > 0 ? -Math.expm1(-x / mean) : 0;
      }

      @Override
      protected double survival(double x) {
        return x > 0 ? Math.exp(-x / mean) : 1;
      }

      @Override
      protected double mean() {
        return mean;
      }

      @Override
      protected double variance() {
        return mean * mean;
      }

      @Override
      protected double draw(RandomGenerator random) {
        return mean * ZigguratSampler.Exponential.of(random::nextLong).sample();
      }
    };
  }
}
