package org.wonham.internal.family;

import java.util.random.RandomGenerator;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.statistics.distribution.LaplaceDistribution;
import org.wonham.internal.sensor.RowScore;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Family;
import org.wonham.sensor.Moments;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ParameterSpec.Unit;
import org.wonham.sensor.Support;

/** A level in noise of density exp(−|x| / scale) / (2 scale). */
final class Laplace extends Family {
  Laplace() {
    super(
        "laplace",
        "Laplace noise",
        Support.REAL,
        ParameterSpec.of("mean", Role.LEVEL, Range.REAL, Unit.READING).kinked(),
        ParameterSpec.of("scale", Role.SPREAD, Range.POSITIVE, Unit.READING));
  }

  @Override
  public Distribution distribution(double[] parameters, int dimension) {
    return new Law(parameters[0], parameters[1], -Math.log(2 * parameters[1]));
  }

  @Override
  public double[] start(Moments moments) {
    return new double[] {moments.mean(0), 0.7 * moments.sd(0)};
  }

  private record Law(double mean, double scale, double peak) implements Distribution {
    private static final LaplaceDistribution STANDARD = LaplaceDistribution.of(0, 1);

    @Override
    public void logDensities(double[] readings, int count, double[] out, int at) {
      for (int r = 0; r < count; r++) {
        out[at + r] = peak - Math.abs(readings[r] - mean) / scale;
      }
    }

    @Override
    public Score newScore() {
      return new RowScore(2) {
        @Override
        protected void add(double reading, double weight) {
          double z = (reading - mean) / scale;
          score[0] += weight * Math.signum(z) / scale;
          information[0] += weight / (scale * scale);
          score[1] += weight * (Math.abs(z) - 1);
          information[1] += 2 * weight;
        }
      };
    }

    @Override
    public double cumulative(int column, double x) {
      return STANDARD.cumulativeProbability((x - mean) / scale);
    }

    @Override
    public double survival(int column, double x) {
      return STANDARD.cumulativeProbability((mean - x) / scale);
    }

    @Override
    public double mean(int column) {
      return mean;
    }

    @Override
    public double variance(int column) {
      return 2 * scale * scale;
    }

    @Override
    public void draw(RandomGenerator random, double[] out, int at) {
      UniformRandomProvider bits = random::nextLong;
      double size = scale * ZigguratSampler.Exponential.of(bits).sample();
      out[at] = mean + (bits.nextBoolean() ? size : -size);
    }
  }
}
