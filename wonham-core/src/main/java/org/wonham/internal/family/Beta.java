package org.wonham.internal.family;

import java.util.random.RandomGenerator;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.wonham.InvalidModelException;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Family;
import org.wonham.sensor.Moments;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ParameterSpec.Unit;
import org.wonham.sensor.Support;
import org.wonham.sensor.UnivariateDistribution;

/** Proportions with a beta law, whose shapes are mean × precision and (1 − mean) × precision. */
final class Beta extends Family {
  Beta() {
    super(
        "beta",
        "beta proportions",
        Support.PROPORTION,
        ParameterSpec.of("mean", Role.LEVEL, Range.PROBABILITY, Unit.NONE),
        ParameterSpec.of("precision", Role.SPREAD, Range.POSITIVE, Unit.NONE)
            .narrowing()
            .soughtBetween(1e-3, 1e8, ""));
  }

  @Override
  public double[] start(Moments moments) {
    double mean = Math.max(1e-6, Math.min(1 - 1e-6, moments.mean(0)));
    return new double[] {mean, Math.max(0.5, mean * (1 - mean) / Math.pow(moments.sd(0), 2) - 1)};
  }

  @Override
  public Distribution distribution(double[] parameters, int dimension) {
    double mean = parameters[0];
    double precision = parameters[1];
    double a = mean * precision;
    double b = (1 - mean) * precision;
    if (!(a > 0 && b > 0)) {
      throw new InvalidModelException(
          "sensor.mean is " + mean + ", but must be strictly between 0 and 1");
    }
    double factor = Math.log(a) + Math.log1p(-mean);
    double ofBoth = Digamma.value(precision);
    double ofA = Digamma.value(a) - ofBoth;
    double ofB = Digamma.value(b) - ofBoth;
    return new UnivariateDistribution(this, parameters) {
      @Override
      protected double logDensity(double y) {
        if (y < 1e-200) {
          return (a - 1) * Math.log(y) - LogBeta.value(a, b);
        }
        return SaddlePoint.logBinomial(a, b, y, 1 - y) + factor - Math.log(y) - Math.log1p(-y);
      }

      @Override
      protected void score(double y, double[] derivatives) {
        double byA = Math.log(y) - ofA;
        double byB = Math.log1p(-y) - ofB;
        derivatives[0] = precision * (byA - byB);
        derivatives[1] = mean * byA + (1 - mean) * byB;
      }

      @Override
      protected double cumulative(double x) {
        return RegularizedBeta.value(Math.max(0, Math.min(1, x)), a, b);
      }

      @Override
      protected double survival(double x) {
        return RegularizedBeta.complement(Math.max(0, Math.min(1, x)), a, b);
      }

      @Override
      protected double mean() {
        return mean;
      }

      @Override
      protected double variance() {
        return mean * (1 - mean) / (1 + precision);
      }

      @Override
      protected double draw(RandomGenerator random) {
        double y = BetaDistribution.of(a, b).createSampler(random::nextLong).sample();
        return Math.max(Double.MIN_NORMAL, Math.min(Math.nextDown(1.0), y));
      }
    };
  }
}
