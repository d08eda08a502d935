package org.wonham.internal.family;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.kernel.Cholesky;
import org.wonham.internal.kernel.Elementary;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.Vectors;
import org.wonham.sensor.Distribution;

/** One state's law of several jointly Gaussian values. A workspace for one thread. */
final class MultivariateNormal implements Distribution {
  private final int width;
  private final double[] mean;
  private final double[] covariance;
  private final Marginal whole;
  private final int[] present;
  private final double[] residual;

  /** For the last pattern of missing values. */
  private @Nullable Marginal partial;

  MultivariateNormal(double[] mean, double[] covariance) {
    this(mean, covariance, new Marginal(covariance, mean.length));
    whole.select(IntStream.range(0, width).toArray(), width);
  }

  private MultivariateNormal(double[] mean, double[] covariance, Marginal whole) {
    this.mean = mean;
    this.covariance = covariance;
    this.whole = whole;
    width = mean.length;
    present = new int[width];
    residual = new double[width];
  }

  @Override
  public MultivariateNormal forThread() {
    return new MultivariateNormal(mean, covariance, whole);
  }

  @Override
  public void logDensities(double[] readings, int count, double[] out, int at) {
    double[] columns = new double[count * width];
    Vectors.transpose(readings, 0, count, width, columns, 0, count);
    logDensities(readings, 0, count, columns, columns, out, at);
  }

  /** The same for some rows from one on, which are also given by column, with room as large. */
  void logDensities(
      double[] readings,
      int from,
      int count,
      double[] columns,
      double[] room,
      double[] out,
      int at) {
    Kernels kernels = Kernels.get();
    kernels.whiten(columns, count, 0, mean, whole.root, whole.peak, room, out, at);
    for (int r = Double.isNaN(kernels.sum(out, at, count)) ? 0 : count; r < count; r++) {
      if (Double.isNaN(out[at + r])) {
        out[at + r] = ofPresent(readings, (from + r) * width);
      }
    }
  }

  /** Returns the log density of the values in a row that are not missing. */
  private double ofPresent(double[] readings, int at) {
    int size = 0;
    for (int k = 0; k < width; k++) {
      if (!Double.isNaN(readings[at + k])) {
        residual[size] = readings[at + k] - mean[k];
        present[size++] = k;
      }
    }
    partial = partial == null ? new Marginal(covariance, width) : partial;
    partial.select(present, size);
    Kernels.scalar()
        .whiten(residual, 1, 0, partial.origin, partial.root, partial.peak, residual, residual, 0);
    // NaN is now ∞ − ∞, from a reading too far out for its density to be represented.
    return Double.isNaN(residual[0]) ? Double.NEGATIVE_INFINITY : residual[0];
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

  /** The Cholesky factor of the covariance of some of the values, refactored in place. */
  private static final class Marginal {
    final int[] kept;
    final double[] lower;

    /** The factor with its diagonal inverted, and a mean of zeros, as the kernel takes them. */
    final double[] root;

    double[] origin = {};
    int size = -1;
    double peak;
    private final double[] covariance;
    private final double[] noFloor;

    Marginal(double[] covariance, int width) {
      this.covariance = covariance;
      kept = new int[width];
      noFloor = new double[width];
      lower = new double[covariance.length];
      root = new double[covariance.length];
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
      System.arraycopy(lower, 0, root, 0, size * size);
      origin = origin.length == size ? origin : new double[size];
      peak = 0;
      for (int a = 0; a < size; a++) {
        root[a * size + a] = 1 / lower[a * size + a];
        peak -= Math.log(lower[a * size + a]) + Elementary.LOG_ROOT_TWO_PI;
      }
    }
  }
}
