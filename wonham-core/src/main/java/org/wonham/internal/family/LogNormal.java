package org.wonham.internal.family;

import java.util.random.RandomGenerator;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.wonham.internal.kernel.Elementary;
import org.wonham.internal.sensor.StandardNormal;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Family;
import org.wonham.sensor.Moments;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ParameterSpec.Unit;
import org.wonham.sensor.Support;
import org.wonham.sensor.UnivariateDistribution;

/** Positive readings whose logarithm is Gaussian. */
final class LogNormal extends Family {
  LogNormal() {
    super(
        "log-normal",
        "log-normal readings",
        Support.POSITIVE,
        ParameterSpec.of("log_mean", Role.LEVEL, Range.REAL, Unit.NONE),
        ParameterSpec.of("log_sd", Role.SPREAD, Range.POSITIVE, Unit.NONE));
  }

  @Override
  public double[] start(Moments moments) {
    double variance = Math.log1p(Math.pow(moments.sd(0) / moments.mean(0), 2));
    return new double[] {Math.log(moments.mean(0)) - variance / 2, Math.sqrt(variance)};
  }

  @Override
  public Distribution distribution(double[] parameters, int dimension) {
    double centre = parameters[0];
    double sd = parameters[1];
    double peak = -Math.log(sd) - Elementary.LOG_ROOT_TWO_PI;
    return new UnivariateDistribution(this, parameters) {
      @Override
      protected double logDensity(double y) {
        double log = Math.log(y);
        double z = (log - centre) / sd;
        return peak - z * z / 2 - log;
      }

      @Override
      protected void score(double y, double[] derivatives) {
        double z = (Math.log(y) - centre) / sd;
        derivatives[0] = z / sd;
        derivatives[1] = (z * z - 1) / sd;
      }

      @Override
      protected double cumulative(double x) {
        return x > 0 ? StandardNormal.cumulative((Math.log(x) - centre) / sd) : 0;
      }

      @Override
      protected double survival(double x) {
        return x > 0 ? StandardNormal.cumulative((centre - Math.log(x)) / sd) : 1;
      }

      @Override
      protected double mean() {
        return Math.exp(centre + sd * sd / 2);
      }

      @Override
      protected double variance() {
        return Math.expm1(sd * sd) * mean() * mean();
      }

      @Override
      protected double draw(RandomGenerator random) {
        double z = ZigguratSampler.NormalizedGaussian.of(random::nextLong).sample();
        return Math.max(Math.exp(centre + sd * z), Double.MIN_NORMAL);
      }
    };
  }
}
