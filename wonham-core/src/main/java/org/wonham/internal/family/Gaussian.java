package org.wonham.internal.family;

import java.util.Arrays;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.wonham.InvalidModelException;
import org.wonham.internal.correlated.AutoregressiveLaw;
import org.wonham.internal.correlated.CorrelatedLaw;
import org.wonham.internal.kernel.Elementary;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.sensor.MomentScore;
import org.wonham.internal.sensor.SensorLaw;
import org.wonham.internal.sensor.StandardNormal;
import org.wonham.internal.sensor.StateParameters;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Family;
import org.wonham.sensor.Moments;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ParameterSpec.Unit;
import org.wonham.sensor.Support;

/** A level in Gaussian noise, which may be autoregressive from row to row. */
final class Gaussian extends Family implements SensorLaw.Source {
  static final String NAME = "gaussian";

  Gaussian() {
    super(
        NAME,
        "Gaussian noise",
        Support.REAL,
        ParameterSpec.of("mean", Role.LEVEL, Range.REAL, Unit.READING),
        ParameterSpec.of("sd", Role.SPREAD, Range.POSITIVE, Unit.READING),
        ParameterSpec.of("correlation", Role.SHAPE, Range.CORRELATION, Unit.NONE).optional(),
        ParameterSpec.of("autoregression", Role.SHAPE, Range.REAL, Unit.NONE)
            .byColumn()
            .optional());
  }

  @Override
  public Distribution distribution(double[] parameters, int dimension) {
    return new Normal(parameters[0], parameters[1]);
  }

  @Override
  public double[] start(Moments moments) {
    return Arrays.copyOf(
        new double[] {moments.mean(0), moments.sd(0), 0.2}, 3 + moments.dimension());
  }

  @Override
  public SensorLaw bind(StateParameters parameters) {
    Set<String> given = parameters.sensor().values().keySet();
    if (given.contains("correlation") && given.contains("autoregression")) {
      throw new InvalidModelException(
          "sensor.correlation cannot go with sensor.autoregression, which says the same and more; keep one");
    }
    return given.contains("correlation")
        ? new CorrelatedLaw(parameters)
        : given.contains("autoregression")
            ? new AutoregressiveLaw(parameters)
            : new GaussianLaw(parameters);
  }

  record Normal(double mean, double sd) implements Distribution {
    @Override
    public void logDensities(double[] readings, int count, double[] out, int at) {
      double peak = -Math.log(sd) - Elementary.LOG_ROOT_TWO_PI;
      Kernels.get().parabola(readings, count, mean, Math.sqrt(0.5) / sd, peak, out, at);
    }

    @Override
    public Score newScore() {
      return new MomentScore(mean) {
        @Override
        public double finish(double[] score, double[] information) {
          double variance = sd * sd;
          score[0] = sums[1] / variance;
          information[0] = sums[0] / variance;
          score[1] = sums[2] / variance - sums[0];
          information[1] = 2 * sums[0];
          return sums[0];
        }
      };
    }

    @Override
    public double cumulative(int column, double x) {
      return StandardNormal.cumulative((x - mean) / sd);
    }

    @Override
    public double survival(int column, double x) {
      return StandardNormal.cumulative((mean - x) / sd);
    }

    @Override
    public double mean(int column) {
      return mean;
    }

    @Override
    public double variance(int column) {
      return sd * sd;
    }

    @Override
    public void draw(RandomGenerator random, double[] out, int at) {
      out[at] = mean + sd * ZigguratSampler.NormalizedGaussian.of(random::nextLong).sample();
    }
  }
}
