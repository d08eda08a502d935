package org.wonham.internal.family;

import java.util.random.RandomGenerator;
import org.apache.commons.numbers.gamma.LogGamma;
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

/** Lifetimes that outlast y with probability exp(−(y / scale)^shape). */
final class Weibull extends Family {
  Weibull() {
    super(
        "weibull",
        "Weibull readings",
        Support.POSITIVE,
        ParameterSpec.of("shape", Role.SPREAD, Range.POSITIVE, Unit.NONE)
            .narrowing()
            .soughtBetween(0.02, 1e4, ""),
        ParameterSpec.of("scale", Role.LEVEL, Range.POSITIVE, Unit.READING));
  }

  @Override
  public double[] start(Moments moments) { // Justus's fit to the coefficient of variation.
    double shape = Math.max(0.3, Math.min(50, Math.pow(moments.sd(0) / moments.mean(0), -1.086)));
    return new double[] {shape, moments.mean(0) / moment(1, shape)};
  }

  @Override
  public Distribution distribution(double[] parameters, int dimension) {
    double shape = parameters[0];
    double scale = parameters[1];
    double peak = Math.log(shape) - Math.log(scale);
    return new UnivariateDistribution(this, parameters) {
      @Override
      protected double logDensity(double y) {
        return peak + (shape - 1) * logRatio(y, scale) - Math.pow(y / scale, shape);
      }

      @Override
      protected void score(double y, double[] derivatives) {
        double excess = Math.pow(y / scale, shape) - 1;
        derivatives[0] = 1 / shape - excess * logRatio(y, scale);
        derivatives[1] = excess * shape / scale;
      }

      @Override
      protected double cumulative(double x) {
        return x > 0 ? -Math.expm1(-Math.pow(x / scale, shape)) : 0;
      }

      @Override
      protected double survival(double x) {
        return x > 0 ? Math.exp(-Math.pow(x / scale, shape)) : 1;
      }

      @Override
      protected double mean() {
        return scale * moment(1, shape);
      }

      @Override
      protected double variance() {
        return scale * scale * moment(2, shape) - mean() * mean();
      }

      @Override
      protected double draw(RandomGenerator random) {
        return Math.max(
            scale * Math.pow(ZigguratSampler.Exponential.of(random::nextLong).sample(), 1 / shape),
            Double.MIN_NORMAL);
      }
    };
  }

  private static double moment(int order, double shape) {
    return Math.exp(LogGamma.value(1 + order / shape));
  }

  private static double logRatio(double y, double scale) {
    return y > scale / 2 && y < 2 * scale
        ? Math.log1p((y - scale) / scale)
        : Math.log(y) - Math.log(scale);
  }
}
