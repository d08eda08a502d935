package org.wonham.internal.family;

import java.util.random.RandomGenerator;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Family;
import org.wonham.sensor.Moments;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ParameterSpec.Unit;
import org.wonham.sensor.Support;
import org.wonham.sensor.UnivariateDistribution;

/** Counts whose variance is mean + mean² / size. */
final class NegativeBinomial extends Family {
  NegativeBinomial() {
    super(
        "negative-binomial",
        "negative binomial counts",
        Support.COUNT,
        ParameterSpec.of("mean", Role.LEVEL, Range.RATE, Unit.NONE),
        ParameterSpec.of("size", Role.SPREAD, Range.POSITIVE, Unit.NONE)
            .narrowing()
            .soughtBetween(
                1e-4,
                1e6,
                "the counts scatter no more than Poisson counts, so that sensor would do"));
  }

  @Override
  public double[] start(Moments moments) {
    double mean = Math.max(moments.mean(0), 0.01);
    double excess = moments.sd(0) * moments.sd(0) - mean;
    return new double[] {mean, mean * mean / Math.max(excess, mean * mean / 20)};
  }

  @Override
  public Distribution distribution(double[] parameters, int dimension) {
    double mean = parameters[0];
    double size = parameters[1];
    double p = size / (size + mean);
    double q = mean / (size + mean);
    return new UnivariateDistribution(this, parameters) {
      @Override
      protected double logDensity(double y) {
        return SaddlePoint.logBinomial(size, y, p, q) - Math.log1p(y / size);
      }

      @Override
      protected void score(double y, double[] derivatives) {
        derivatives[0] = y == 0 ? -p : p * (y - mean) / mean;
        derivatives[1] = digammaRise(size, y) + SaddlePoint.log(p, q) + (mean - y) / (size + mean);
      }

      @Override
      protected double cumulative(double x) {
        return x < 0 ? 0 : RegularizedBeta.complement(q, Math.floor(Math.min(x, 1e15)) + 1, size);
      }

      @Override
      protected double survival(double x) {
        return x < 0 ? 1 : RegularizedBeta.value(q, Math.floor(Math.min(x, 1e15)) + 1, size);
      }

      @Override
      protected double mean() {
        return mean;
      }

      @Override
      protected double variance() {
        return mean / p;
      }

      @Override
      protected double draw(RandomGenerator random) {
        double unit = AhrensDieterMarsagliaTsangGammaSampler.of(random::nextLong, size, 1).sample();
        return Poisson.count(mean * unit / size, random);
      }
    };
  }

  /** Returns ψ(x + steps) − ψ(x), to full relative accuracy however large x is. */
  private static double digammaRise(double start, double steps) {
    double sum = 0;
    double x = start;
    double left = steps;
    for (; left > 0 && x < 40; x++, left--) {
      sum += 1 / x;
    }
    double end = x + left;
    return sum + Math.log1p(left / x) + left / (2 * x * end) + tail(x) - tail(end);
  }

  private static double tail(double x) {
    double s = 1 / (x * x);
    return s * (1.0 / 12 - s * (1.0 / 120 - s * (1.0 / 252 - s / 240)));
  }
}
