package org.wonham.internal.family;

import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidModelException;
import org.wonham.internal.correlated.CorrelatedLaw;
import org.wonham.internal.kernel.Elementary;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.response.ResponseLaw;
import org.wonham.internal.sensor.MomentScore;
import org.wonham.internal.sensor.Responsive;
import org.wonham.internal.sensor.SensorLaw;
import org.wonham.internal.sensor.StandardNormal;
import org.wonham.internal.sensor.StateParameters;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Family;
import org.wonham.sensor.Lowpass;
import org.wonham.sensor.Moments;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ParameterSpec.Unit;
import org.wonham.sensor.Support;

/** A level in Gaussian noise. The level may be filtered, and the noise autoregressive. */
final class Gaussian extends Family implements SensorLaw.Source, Responsive {
  static final String NAME = "gaussian";

  private final int taps;
  private final @Nullable Lowpass lowpass;

  Gaussian() {
    this(1, null);
  }

  private Gaussian(int taps, @Nullable Lowpass lowpass) {
    super(
        NAME,
        "Gaussian noise",
        Support.REAL,
        ParameterSpec.of("mean", Role.LEVEL, Range.REAL, Unit.READING),
        ParameterSpec.of("sd", Role.SPREAD, Range.POSITIVE, Unit.READING),
        ParameterSpec.of("correlation", Role.SHAPE, Range.CORRELATION, Unit.NONE).optional(),
        byLag("autoregression"),
        byLag(RESPONSE)
            .inPart("", -1, IntStream.range(0, taps).mapToObj(Integer::toString).toList()));
    this.taps = taps;
    this.lowpass = lowpass;
  }

  private static ParameterSpec byLag(String name) {
    return ParameterSpec.of(name, Role.SHAPE, Range.REAL, Unit.NONE).byColumn().optional();
  }

  @Override
  public Family withTaps(int count) {
    return new Gaussian(count, null);
  }

  @Override
  public Family behind(Lowpass filter) {
    return new Gaussian(1, filter);
  }

  @Override
  public Optional<Lowpass> lowpass() {
    return Optional.ofNullable(lowpass);
  }

  /** Its forms differ only in the response, which is the sensor's and not the kind's. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Gaussian;
  }

  @Override
  public int hashCode() {
    return NAME.hashCode();
  }

  @Override
  public Distribution distribution(double[] parameters, int dimension) {
    return new Normal(parameters[0], parameters[1]);
  }

  @Override
  public double[] start(Moments moments) {
    double[] start =
        Arrays.copyOf(
            new double[] {moments.mean(0), moments.sd(0), 0.2}, 3 + moments.dimension() + taps);
    start[start.length - taps] = 1;
    return start;
  }

  @Override
  public SensorLaw bind(StateParameters parameters) {
    Set<String> given = parameters.sensor().values().keySet();
    boolean filtered = parameters.sensor().hasResponse();
    if (given.contains("correlation") && filtered) {
      throw new InvalidModelException(
          "sensor.correlation cannot go with sensor.response; give autoregression: [φ] in its place");
    }
    if (given.contains("correlation") && given.contains("autoregression")) {
      throw new InvalidModelException(
          "sensor.correlation cannot go with sensor.autoregression, which says the same and more; keep one");
    }
    return given.contains("correlation")
        ? new CorrelatedLaw(parameters)
        : filtered || given.contains("autoregression")
            ? new ResponseLaw(parameters)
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
