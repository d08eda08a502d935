package org.wonham.internal.family;

import org.jspecify.annotations.Nullable;
import org.wonham.InvalidModelException;
import org.wonham.InvalidReadingException;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.Cursor;
import org.wonham.internal.sensor.DistributionLaw;
import org.wonham.internal.sensor.Forecaster;
import org.wonham.internal.sensor.PointLaw;
import org.wonham.internal.sensor.RowScore;
import org.wonham.internal.sensor.SensorLaw;
import org.wonham.internal.sensor.StateParameters;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Family;
import org.wonham.sensor.LogDensity;
import org.wonham.sensor.Moments;
import org.wonham.sensor.Support;

/** A user's own log density. It has no parameters and no distribution, so it is in no catalogue. */
public final class Custom extends Family implements SensorLaw.Source {
  private final LogDensity density;

  public Custom(LogDensity density) {
    super("custom", "custom sensor", Support.REAL);
    this.density = density;
  }

  @Override
  public Distribution distribution(double[] parameters, int dimension) {
    throw new InvalidModelException("a sensor known only by its density cannot be simulated");
  }

  @Override
  public double[] start(Moments moments) {
    return new double[0];
  }

  /** The density is not told the row, so a refusal of its own cannot have named the right one. */
  private double ask(long row, int state, double reading) {
    try {
      return density.at(state, reading);
    } catch (InvalidReadingException refusal) {
      var placed = new InvalidReadingException(row, String.valueOf(refusal.getMessage()));
      placed.initCause(refusal);
      throw placed;
    }
  }

  @Override
  public SensorLaw bind(StateParameters parameters) {
    return new PointLaw(parameters, null) {
      @Override
      public void logDensities(Block block, double[] out, int rowStride, int stateStride) {
        for (int r = 0; r < block.count; r++) {
          double y = block.readings[r];
          for (int i = 0; i < states; i++) {
            double log = Double.isNaN(y) ? 0 : ask(block.firstRow + r, i, y);
            out[r * rowStride + i * stateStride] =
                log < Double.POSITIVE_INFINITY ? log : DistributionLaw.refuse(block, r, i, log);
          }
        }
      }

      @Override
      public Distribution.Score newScore(int state) {
        return new RowScore(0) {
          @Override
          protected void add(double reading, double weight) {}
        };
      }

      @Override
      public double[] expectedReading(
          Cursor cursor, double[] held, double ahead, double interval, double[] belief) {
        return new double[0];
      }

      @Override
      public @Nullable Forecaster newForecaster() {
        return null;
      }
    };
  }
}
