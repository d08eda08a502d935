package org.wonham.internal.sensor;

import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.wonham.InvalidModelException;
import org.wonham.InvalidReadingException;
import org.wonham.chain.Chain;
import org.wonham.internal.engine.step.Block;
import org.wonham.sensor.Sensor;

/** Poisson counts. */
public final class PoissonSensor extends BaseSensor {
  public PoissonSensor(Parameters parameters) {
    super("poisson", parameters);
    checked(parameters.get("mean"));
  }

  private static double[] checked(double[] means) {
    for (double mean : means) {
      if (mean < 0) {
        throw Parameters.outOfRange("mean", mean, "at least 0 for Poisson counts");
      }
    }
    return means;
  }

  @Override
  protected Sensor with(Parameters changed) {
    return new PoissonSensor(changed);
  }

  @Override
  public PointLaw bind(Chain chain) {
    return new Law(this, chain, checked(parameters.byState("mean", chain)));
  }

  private static final class Law extends LevelLaw {
    private static final double[] LOG_FACTORIALS = new double[1024];

    static {
      for (int k = 2; k < LOG_FACTORIALS.length; k++) {
        LOG_FACTORIALS[k] = LogGamma.value(k + 1);
      }
    }

    private final double[] logMeans;

    Law(BaseSensor sensor, Chain chain, double[] mean) {
      super(sensor, chain, mean);
      logMeans = new double[states];
      for (int i = 0; i < states; i++) {
        logMeans[i] = Math.log(mean[i]);
      }
    }

    @Override
    public void logDensities(Block block, double[] out, int rowStride, int stateStride) {
      for (int r = 0; r < block.count; r++) {
        double y = block.readings[r];
        if (y < 0 || y > Math.floor(y)) {
          throw new InvalidReadingException(
              block.firstRow + r,
              "the reading is "
                  + y
                  + ", which is impossible for a Poisson count (0, 1, 2, ...); correct it, or use"
                  + " another sensor");
        }
        for (int i = 0; i < states; i++) {
          out[r * rowStride + i * stateStride] = Double.isNaN(y) ? 0 : logProbability(y, i);
        }
      }
    }

    private double logProbability(double y, int i) {
      if (y == 0) {
        return -means[i];
      }
      if (y < LOG_FACTORIALS.length) {
        return y * logMeans[i] - means[i] - LOG_FACTORIALS[(int) y];
      }
      // Stirling's series, arranged so that no large terms cancel.
      double excess = (means[i] - y) / y;
      double logY = Math.log(y);
      double logRatio = Math.abs(excess) < 0.5 ? Math.log1p(excess) : logMeans[i] - logY;
      double correction = (1 - 1 / (30 * y * y)) / (12 * y);
      return y * (logRatio - excess) - logY / 2 - GaussianSensor.LOG_ROOT_TWO_PI - correction;
    }

    @Override
    public void draw(int state, UniformRandomProvider random, double[] out, int at) {
      double mean = means[state];
      if (mean > 1e9) {
        throw new InvalidModelException(
            "Poisson counts can be simulated up to a mean of 1e9; use a Gaussian sensor past that");
      }
      out[at] = mean == 0 ? 0 : PoissonDistribution.of(mean).createSampler(random).sample();
    }
  }
}
