package org.wonham.internal.family;

import org.wonham.internal.photon.CountsLaw;
import org.wonham.internal.sensor.SensorLaw;
import org.wonham.internal.sensor.StateParameters;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Family;
import org.wonham.sensor.Moments;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ParameterSpec.Unit;
import org.wonham.sensor.Support;

/** The number of events since the row before, which come at a rate that the state sets. */
final class Counts extends Family implements SensorLaw.Source {
  Counts() {
    super(
        "counts",
        "event counts",
        Support.COUNT,
        ParameterSpec.of("rate", Role.LEVEL, Range.RATE, Unit.NONE));
  }

  @Override
  public Timing timing() {
    return Timing.INTERVAL;
  }

  /** That of the count over a unit of time in which the state holds still. */
  @Override
  public Distribution distribution(double[] parameters, int dimension) {
    return Poisson.withMean(parameters[0]);
  }

  @Override
  public double[] start(Moments moments) {
    return new double[] {Math.max(moments.mean(0), 0.01 / moments.interval())};
  }

  @Override
  public SensorLaw bind(StateParameters parameters) {
    return new CountsLaw(parameters);
  }
}
