package org.wonham.internal.engine.result;

import java.util.Arrays;
import org.wonham.inference.Belief;
import org.wonham.inference.Forecast;

/** A forecast that owns its array. */
@SuppressWarnings("ArrayRecordComponent") // No two share an array, so each equals only itself.
public record StoredForecast(double time, Belief belief, double[] reading) implements Forecast {

  @Override
  public double[] reading() {
    return reading.clone();
  }

  @Override
  public String toString() {
    return "At time " + time + ": belief " + belief + ", reading " + Arrays.toString(reading);
  }
}
