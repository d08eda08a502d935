package org.wonham.internal.family;

import org.wonham.InvalidModelException;
import org.wonham.internal.integrating.ApproximateLaw;
import org.wonham.internal.integrating.ExactLaw;
import org.wonham.internal.sensor.SensorLaw;
import org.wonham.internal.sensor.StateParameters;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Family;
import org.wonham.sensor.Method;
import org.wonham.sensor.Moments;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ParameterSpec.Unit;
import org.wonham.sensor.Support;

/** The sensor of dZ = mean(X) dt + sigma dV. */
final class Integrating extends Family implements SensorLaw.Source {
  Integrating() {
    super(
        "integrating",
        "integrating sensor",
        Support.INTEGRAL,
        ParameterSpec.of("mean", Role.LEVEL, Range.REAL, Unit.READING),
        ParameterSpec.of("sigma", Role.SPREAD, Range.POSITIVE, Unit.READING_ROOT_TIME));
  }

  /** That of the change in Z over a unit of time in which the state holds still. */
  @Override
  public Distribution distribution(double[] parameters, int dimension) {
    return new Gaussian.Normal(parameters[0], parameters[1]);
  }

  @Override
  public double[] start(Moments moments) {
    return new double[] {moments.mean(0), moments.sd(0) * Math.sqrt(moments.interval())};
  }

  @Override
  public SensorLaw bind(StateParameters parameters) {
    if (!parameters.chain().isContinuous()) {
      throw new InvalidModelException(
          "an integrating sensor follows the state between rows, so the chain must be in continuous"
              + (" time; give rates in place of transitions, or use a " + forReadings(Support.REAL))
              + " sensor");
    }
    return parameters.sensor().method() == Method.EXACT
        ? new ExactLaw(parameters)
        : new ApproximateLaw(parameters);
  }
}
