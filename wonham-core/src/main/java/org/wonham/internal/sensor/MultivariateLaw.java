package org.wonham.internal.sensor;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.wonham.InvalidModelException;
import org.wonham.chain.Chain;
import org.wonham.internal.engine.step.Block;

/** The multivariate Gaussian density of whichever of a reading's values are present. */
final class MultivariateLaw extends PointLaw {
  private final double[] covariance;
  private final int width;
  private final Factors whole;

  /** The factors for the last pattern of missing values. */
  private final Factors partial;

  private final int[] present;
  private final double[] whitened;

  MultivariateLaw(Chain chain, double[] mean, double[] covariance, int width) {
    super(chain, mean);
    this.covariance = covariance;
    this.width = width;
    whole = new Factors(covariance, width);
    partial = new Factors(covariance, width);
    present = new int[width];
    whitened = new double[width];
  }

  static void checkPositiveDefinite(double[] covariance, int width) {
    var unused = new Factors(covariance, width);
  }

  @Override
  public int width() {
    return width;
  }

  @Override
  public PointLaw workspace() {
    return new MultivariateLaw(chain(), means, covariance, width);
  }

  @Override
  public void logDensities(Block block, double[] out, int rowStride, int stateStride) {
    for (int r = 0; r < block.count; r++) {
      int size = 0;
      for (int k = 0; k < width; k++) {
        if (!Double.isNaN(block.readings[r * width + k])) {
          present[size++] = k;
        }
      }
      Factors factors = size == width ? whole : partial;
      factors.select(present, size);
      for (int i = 0; i < states; i++) {
        out[r * rowStride + i * stateStride] = logDensity(factors, block.readings, r * width, i);
      }
    }
  }

  private double logDensity(Factors factors, double[] readings, int at, int state) {
    int matrix = state % factors.peaks.length;
    double squares = 0;
    for (int a = 0; a < factors.size; a++) {
      int row = (matrix * width + a) * width;
      double z = readings[at + present[a]] - means[state * width + present[a]];
      for (int b = 0; b < a; b++) {
        z -= factors.lower[row + b] * whitened[b];
      }
      whitened[a] = z / factors.lower[row + a];
      squares += whitened[a] * whitened[a];
    }
    // NaN here is ∞ − ∞ from a reading too far out for its density to be represented.
    return Double.isNaN(squares) ? Double.NEGATIVE_INFINITY : factors.peaks[matrix] - squares / 2;
  }

  @Override
  public void draw(int state, UniformRandomProvider random, double[] out, int at) {
    int matrix = state % whole.peaks.length;
    System.arraycopy(means, state * width, out, at, width);
    for (int b = 0; b < width; b++) {
      double z = ZigguratSampler.NormalizedGaussian.of(random).sample();
      for (int a = b; a < width; a++) {
        out[at + a] += whole.lower[(matrix * width + a) * width + b] * z;
      }
    }
  }

  /** Each covariance's Cholesky factor on some of the values, refactored in place. */
  private static final class Factors {
    private final double[] covariance;
    private final int width;
    private final int[] kept;
    private final double[] lower;
    private final double[] peaks;
    private int size = -1;

    Factors(double[] covariance, int width) {
      this.covariance = covariance;
      this.width = width;
      kept = new int[width];
      lower = new double[covariance.length];
      peaks = new double[covariance.length / (width * width)];
      int[] all = new int[width];
      Arrays.setAll(all, k -> k);
      select(all, width);
    }

    void select(int[] values, int count) {
      if (count == size && Arrays.equals(values, 0, count, kept, 0, count)) {
        return;
      }
      size = count;
      System.arraycopy(values, 0, kept, 0, count);
      for (int matrix = 0; matrix < peaks.length; matrix++) {
        peaks[matrix] = factor(matrix * width * width);
      }
    }

    private double factor(int at) {
      double peak = 0;
      for (int a = 0; a < size; a++) {
        for (int b = 0; b <= a; b++) {
          double entry = covariance[at + kept[a] * width + kept[b]];
          double rest = entry;
          for (int c = 0; c < b; c++) {
            rest -= lower[at + a * width + c] * lower[at + b * width + c];
          }
          if (a == b && !(rest > 1e-15 * Math.abs(entry))) {
            throw new InvalidModelException(
                "sensor.covariance is not positive definite; variances must be positive, and no"
                    + " value may be a combination of the others");
          }
          lower[at + a * width + b] = a == b ? Math.sqrt(rest) : rest / lower[at + b * width + b];
        }
        peak -= Math.log(lower[at + a * width + a]) + GaussianSensor.LOG_ROOT_TWO_PI;
      }
      return peak;
    }
  }
}
