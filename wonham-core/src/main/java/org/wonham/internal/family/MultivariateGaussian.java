package org.wonham.internal.family;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.kernel.Cholesky;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Family;
import org.wonham.sensor.Moments;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ParameterSpec.Unit;
import org.wonham.sensor.Support;

/** Several jointly Gaussian values, any of which may be missing. */
final class MultivariateGaussian extends Family {
  MultivariateGaussian() {
    super(
        "multivariate-gaussian",
        "multivariate Gaussian noise",
        Support.VECTOR,
        ParameterSpec.of("mean", Role.LEVEL, Range.REAL, Unit.READING).byColumn(),
        ParameterSpec.of("covariance", Role.SPREAD, Range.COVARIANCE, Unit.READING_SQUARED));
  }

  @Override
  public Distribution distribution(double[] parameters, int width) {
    double[] covariance = Arrays.copyOfRange(parameters, width, parameters.length);
    Marginal whole = new Marginal(covariance, width);
    whole.select(IntStream.range(0, width).toArray(), width);
    return new Law(Arrays.copyOf(parameters, width), covariance, whole);
  }

  @Override
  public double[] start(Moments moments) {
    int width = moments.dimension();
    double[] start = new double[width + width * width];
    for (int i = 0; i < width; i++) {
      start[i] = moments.mean(i);
      start[width + i * width + i] = moments.sd(i) * moments.sd(i);
    }
    return start;
  }

  /** The Cholesky factor of the covariance of some of the values, refactored in place. */
  private static final class Marginal {
    final int[] kept;
    final double[] lower;
    int size = -1;
    double peak;
    private final double[] covariance;
    private final double[] noFloor;

    Marginal(double[] covariance, int width) {
      this.covariance = covariance;
      kept = new int[width];
      noFloor = new double[width];
      lower = new double[covariance.length];
    }

    void select(int[] values, int count) {
      if (count == size && Arrays.equals(values, 0, count, kept, 0, count)) {
        return;
      }
      size = count;
      System.arraycopy(values, 0, kept, 0, count);
      for (int e = 0; e < size * size; e++) {
        lower[e] = covariance[kept[e / size] * kept.length + kept[e % size]];
      }
      Cholesky.factorInPlace(lower, size, noFloor);
      peak = 0;
      for (int a = 0; a < size; a++) {
        peak -= Math.log(lower[a * size + a]) + Gaussian.LOG_ROOT_TWO_PI;
      }
    }
  }

  private static final class Law implements Distribution {
    private final int width;
    private final double[] mean;
    private final double[] covariance;
    private final Marginal whole;
    private final int[] present;
    private final double[] whitened;

    /** For the last pattern of missing values. */
    private @Nullable Marginal partial;

    Law(double[] mean, double[] covariance, Marginal whole) {
      this.mean = mean;
      this.covariance = covariance;
      this.whole = whole;
      width = mean.length;
      present = new int[width];
      whitened = new double[width];
    }

    @Override
    public Distribution forThread() {
      return new Law(mean, covariance, whole);
    }

    @Override
    public void logDensities(double[] readings, int count, double[] out, int at) {
      for (int r = 0; r < count; r++) {
        double log = logDensity(whole, readings, r * width);
        log =
            Double.isNaN(log)
                ? logDensity(marginal(readings, r * width), readings, r * width)
                : log;
        // NaN is now ∞ − ∞, from a reading too far out for its density to be represented.
        out[at + r] = Double.isNaN(log) ? Double.NEGATIVE_INFINITY : log;
      }
    }

    private Marginal marginal(double[] readings, int at) {
      int size = 0;
      for (int k = 0; k < width; k++) {
        if (!Double.isNaN(readings[at + k])) {
          present[size++] = k;
        }
      }
      partial = partial == null ? new Marginal(covariance, width) : partial;
      partial.select(present, size);
      return partial;
    }

    private double logDensity(Marginal marginal, double[] readings, int at) {
      double[] lower = marginal.lower;
      double squares = 0;
      for (int a = 0, size = marginal.size; a < size; a++) {
        double z = readings[at + marginal.kept[a]] - mean[marginal.kept[a]];
        for (int b = 0; b < a; b++) {
          z -= lower[a * size + b] * whitened[b];
        }
        whitened[a] = z / lower[a * size + a];
        squares += whitened[a] * whitened[a];
      }
      return marginal.peak - squares / 2;
    }

    @Override
    public Score newScore() {
      return new ScatterScore(mean, covariance, whole.lower);
    }

    private Distribution column(int column) {
      return new Gaussian.Normal(mean[column], Math.sqrt(variance(column)));
    }

    @Override
    public double cumulative(int column, double x) {
      return column(column).cumulative(0, x);
    }

    @Override
    public double survival(int column, double x) {
      return column(column).survival(0, x);
    }

    @Override
    public double mean(int column) {
      return mean[column];
    }

    @Override
    public double variance(int column) {
      return covariance[column * width + column];
    }

    @Override
    public void draw(RandomGenerator random, double[] out, int at) {
      System.arraycopy(mean, 0, out, at, width);
      for (int b = 0; b < width; b++) {
        double z = ZigguratSampler.NormalizedGaussian.of(random::nextLong).sample();
        for (int a = b; a < width; a++) {
          out[at + a] += whole.lower[a * width + b] * z;
        }
      }
    }
  }
}
