package org.wonham.internal.sensor;

import org.apache.commons.rng.UniformRandomProvider;
import org.wonham.InvalidModelException;
import org.wonham.InvalidReadingException;
import org.wonham.chain.Chain;
import org.wonham.internal.engine.step.Block;
import org.wonham.sensor.LogDensity;
import org.wonham.sensor.Sensor;

/** A user's own log density. */
public final class CustomSensor extends BaseSensor {
  private final LogDensity density;

  public CustomSensor(LogDensity density) {
    super("custom", Parameters.NONE);
    this.density = density;
  }

  @Override
  protected Sensor with(Parameters changed) {
    return this;
  }

  /** The density is not told the row, so a refusal of its own cannot have named the right one. */
  private double at(long row, int state, double reading) {
    try {
      return density.at(state, reading);
    } catch (InvalidReadingException refusal) {
      var placed = new InvalidReadingException(row, String.valueOf(refusal.getMessage()));
      placed.initCause(refusal);
      throw placed;
    }
  }

  @Override
  public PointLaw bind(Chain chain) {
    return new PointLaw(chain, new double[0]) {
      @Override
      public void logDensities(Block block, double[] out, int rowStride, int stateStride) {
        for (int r = 0; r < block.count; r++) {
          double y = block.readings[r];
          for (int i = 0; i < states; i++) {
            double log = Double.isNaN(y) ? 0 : at(block.firstRow + r, i, y);
            if (!(log < Double.POSITIVE_INFINITY)) {
              throw new InvalidReadingException(
                  block.firstRow + r,
                  "the sensor's log density of "
                      + y
                      + " in state "
                      + i
                      + " is "
                      + log
                      + "; it must be finite, or -Infinity for an impossible reading");
            }
            out[r * rowStride + i * stateStride] = log;
          }
        }
      }

      @Override
      public void draw(int state, UniformRandomProvider random, double[] out, int at) {
        throw new InvalidModelException("a sensor known only by its density cannot be simulated");
      }
    };
  }
}
