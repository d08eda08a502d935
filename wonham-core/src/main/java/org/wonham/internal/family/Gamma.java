package org.wonham.internal.family;

import java.util.random.RandomGenerator;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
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

/** Positive readings with a gamma law, whose shape is k = (mean / sd)². */
final class Gamma extends Family {
  /** From this shape on, Stirling's series is exact and the functions themselves would cancel. */
  private static final double LARGE = 100;

  Gamma() {
    super(
        "gamma",
        "gamma readings",
        Support.POSITIVE,
        ParameterSpec.of("mean", Role.LEVEL, Range.POSITIVE, Unit.READING),
        ParameterSpec.of("sd", Role.SPREAD, Range.POSITIVE, Unit.READING));
  }

  @Override
  public double[] start(Moments moments) {
    return new double[] {moments.mean(0), moments.sd(0)};
  }

  /** With r = y / mean, the log density is k (log r − r + 1) − log y + k log k − k − log Γ(k). */
  @Override
  public Distribution distribution(double[] parameters, int dimension) {
    double mean = parameters[0];
    double sd = parameters[1];
    double k = (mean / sd) * (mean / sd);
    if (!(k > 1e-300 && k < 1e300)) {
      throw new InvalidModelException(
          "sensor.sd is " + sd + ", but must be within a factor of 1e150 of the mean, " + mean);
    }
    double logMean = Math.log(mean);
    double small = 1 / (k * k);
    double constant =
        k < LARGE
            ? k * Math.log(k) - k - LogGamma.value(k)
            : Math.log(k / (2 * Math.PI)) / 2 - (1.0 / 12 - small * (1.0 / 360 - small / 1260)) / k;
    double constantByShape =
        k < LARGE
            ? Math.log(k) - Digamma.value(k)
            : 0.5 / k + small * (1.0 / 12 - small * (1.0 / 120 - small / 252));
    return new UnivariateDistribution(this, parameters) {
      private double logRatio(double y, double excess) {
        return Math.abs(excess) < 0.5 ? Math.log1p(excess) : Math.log(y) - logMean;
      }

      @Override
      protected double logDensity(double y) {
        double excess = (y - mean) / mean;
        double logRatio = logRatio(y, excess);
        return k * (logRatio - excess) - logRatio - logMean + constant;
      }

      @Override
      protected void score(double y, double[] derivatives) {
        double excess = (y - mean) / mean;
        double byLogShape = k * (logRatio(y, excess) - excess + constantByShape);
        derivatives[0] = (k * excess + 2 * byLogShape) / mean;
        derivatives[1] = -2 * byLogShape / sd;
      }

      @Override
      protected double cumulative(double x) {
        return x > 0 ? IncompleteGamma.lower(k, k * (x / mean)) : 0;
      }

      @Override
      protected double survival(double x) {
        return x > 0 ? IncompleteGamma.upper(k, k * (x / mean)) : 1;
      }

      @Override
      protected double mean() {
        return mean;
      }

      @Override
      protected double variance() {
        return sd * sd;
      }

      /** A small shape has much of its mass below the least double, and zero is no reading. */
      @Override
      protected double draw(RandomGenerator random) {
        double unit = AhrensDieterMarsagliaTsangGammaSampler.of(random::nextLong, k, 1).sample();
        return Math.max(mean * (unit / k), Double.MIN_NORMAL);
      }
    };
  }
}
