package org.wonham.internal.sensor;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.wonham.chain.Chain;
import org.wonham.internal.engine.step.Block;
import org.wonham.sensor.Sensor;

/** A level in Laplace noise. */
public final class LaplaceSensor extends BaseSensor {
  public LaplaceSensor(Parameters parameters) {
    super("laplace", parameters.positive("scale"));
  }

  @Override
  protected Sensor with(Parameters changed) {
    return new LaplaceSensor(changed);
  }

  @Override
  public PointLaw bind(Chain chain) {
    return new Law(
        this, chain, parameters.byState("mean", chain), parameters.byState("scale", chain));
  }

  private static final class Law extends LevelLaw {
    private final double[] scale;
    private final double[] peak;

    Law(BaseSensor sensor, Chain chain, double[] mean, double[] scale) {
      super(sensor, chain, mean);
      this.scale = scale;
      peak = new double[states];
      for (int i = 0; i < states; i++) {
        peak[i] = -Math.log(2 * scale[i]);
      }
    }

    @Override
    public void logDensities(Block block, double[] out, int rowStride, int stateStride) {
      for (int r = 0; r < block.count; r++) {
        double y = block.readings[r];
        for (int i = 0; i < states; i++) {
          out[r * rowStride + i * stateStride] =
              Double.isNaN(y) ? 0 : peak[i] - Math.abs(y - means[i]) / scale[i];
        }
      }
    }

    @Override
    public void draw(int state, UniformRandomProvider random, double[] out, int at) {
      double size = scale[state] * ZigguratSampler.Exponential.of(random).sample();
      out[at] = means[state] + (random.nextBoolean() ? size : -size);
    }
  }
}
