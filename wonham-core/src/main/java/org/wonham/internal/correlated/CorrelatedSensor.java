package org.wonham.internal.correlated;

import org.wonham.chain.Chain;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.sensor.BaseSensor;
import org.wonham.internal.sensor.Parameters;
import org.wonham.sensor.Sensor;

/** A level in Gaussian noise that is AR(1) from row to row. */
public final class CorrelatedSensor extends BaseSensor {
  public CorrelatedSensor(Parameters parameters) {
    super("gaussian", parameters.positive("sd"));
    for (double correlation : parameters.get("correlation")) {
      if (Math.abs(correlation) >= 1) {
        throw Parameters.outOfRange("correlation", correlation, "strictly between -1 and 1");
      }
    }
  }

  @Override
  protected Sensor with(Parameters changed) {
    return new CorrelatedSensor(changed);
  }

  @Override
  public BoundSensor bind(Chain chain) {
    return new CorrelatedLaw(
        chain,
        parameters.byState("mean", chain),
        parameters.byState("sd", chain),
        parameters.byState("correlation", chain));
  }
}
