package org.wonham.internal.sensor;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidModelException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.internal.covariate.Predictors;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.moves.VaryingDynamics;
import org.wonham.internal.simulation.Instrument;
import org.wonham.sensor.Family.Timing;
import org.wonham.sensor.Sensor;

/** A sensor bound to a chain, with all that simulation and residuals need of it. */
public interface SensorLaw extends BoundSensor {
  /** A family whose bound form is its own: tuned, or spanning more than one instant. */
  interface Source {
    /** Readies a sensor of this family. Costly tables should wait until they are used. */
    SensorLaw bind(StateParameters parameters);
  }

  /** Checks a sensor against a chain, and readies it. */
  static SensorLaw of(Sensor sensor, Chain chain) {
    return of(new StateParameters(sensor, chain, new Predictors(chain, sensor)));
  }

  private static SensorLaw of(StateParameters parameters) {
    FamilySensor sensor = parameters.sensor();
    Predictors predictors = parameters.predictors();
    VaryingDynamics.check(parameters.chain(), predictors);
    if (sensor.namesStates() && !sensor.memory().isEmpty()) {
      throw new InvalidModelException(
          "sensor.codes cannot go with "
              + sensor.memory()
              + ", by which a reading depends on earlier instants");
    }
    SensorLaw law =
        sensor.family() instanceof Source source && !sensor.namesStates()
            ? source.bind(parameters)
            : new DistributionLaw(parameters);
    if (!(law instanceof RowLaw) && !predictors.isEmpty()) {
      throw new InvalidModelException(
          (predictors.hasExactTimes() ? "exact_times" : "effects")
              + ": these cannot go with "
              + sensor.memory()
              + ", by which a reading depends on the states between rows"
              + (sensor.family().timing() == Timing.INSTANT ? "; use sensor.autoregression" : ""));
    }
    return law instanceof PointLaw && !predictors.sensor.isEmpty()
        ? new VaryingLaw(parameters, null)
        : law;
  }

  /** Binds a model's sensor to its chain afresh. */
  static SensorLaw of(Model model) {
    return of(new StateParameters(model));
  }

  Instrument newInstrument(RandomGenerator random);

  /** Returns null if the readings have no distribution function. */
  @Nullable Forecaster newForecaster();

  /** Returns one column of a recording on the scale of the levels; NaN where there is none. */
  default double[] amplitudes(Recording recording, int column) {
    double[] readings = new double[recording.rows()];
    Arrays.setAll(readings, row -> recording.reading(row, column));
    return readings;
  }
}
