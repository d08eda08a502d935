package org.wonham.internal.engine.result;

import java.util.Arrays;
import org.wonham.inference.Belief;
import org.wonham.inference.Forecast;

/** A forecast that owns its array. */
public final class StoredForecast implements Forecast {
  private final double time;
  private final Belief belief;
  private final double[] reading;

  public StoredForecast(double time, Belief belief, double[] reading) {
    this.time = time;
    this.belief = belief;
    this.reading = reading;
  }

  @Override
  public double time() {
    return time;
  }

  @Override
  public Belief belief() {
    return belief;
  }

  @Override
  public double[] reading() {
    return reading.clone();
  }

  @Override
  public String toString() {
    return "At time " + time + ": belief " + belief + ", reading " + Arrays.toString(reading);
  }
}
