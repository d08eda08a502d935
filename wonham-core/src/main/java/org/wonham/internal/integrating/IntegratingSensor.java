package org.wonham.internal.integrating;

import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidModelException;
import org.wonham.chain.Chain;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.sensor.BaseSensor;
import org.wonham.internal.sensor.Parameters;
import org.wonham.sensor.Method;
import org.wonham.sensor.Reads;
import org.wonham.sensor.Sensor;

/** The sensor of dZ = mean(X) dt + sigma dV. */
public final class IntegratingSensor extends BaseSensor {
  private final Reads reads;
  private final Method method;
  private final @Nullable DoubleUnaryOperator sigmaOfTime;

  private IntegratingSensor(
      Reads reads,
      Parameters parameters,
      Method method,
      @Nullable DoubleUnaryOperator sigmaOfTime) {
    super("integrating", parameters.positive("sigma"));
    this.reads = Objects.requireNonNull(reads);
    this.method = Objects.requireNonNull(method);
    this.sigmaOfTime = sigmaOfTime;
  }

  public static Sensor of(Reads reads, Parameters parameters) {
    return new IntegratingSensor(reads, parameters, Method.EXACT, null);
  }

  @Override
  public Optional<DoubleUnaryOperator> sigmaOfTime() {
    return Optional.ofNullable(sigmaOfTime);
  }

  @Override
  public Optional<Reads> reads() {
    return Optional.of(reads);
  }

  @Override
  public Method method() {
    return method;
  }

  @Override
  public Sensor withMethod(Method chosen) {
    return new IntegratingSensor(reads, parameters, chosen, sigmaOfTime);
  }

  @Override
  public Sensor withSigma(DoubleUnaryOperator ofTime) {
    return new IntegratingSensor(reads, parameters, method, Objects.requireNonNull(ofTime));
  }

  @Override
  protected Sensor with(Parameters changed) {
    return new IntegratingSensor(reads, changed, method, sigmaOfTime);
  }

  @Override
  public BoundSensor bind(Chain chain) {
    if (!chain.isContinuous()) {
      throw new InvalidModelException(
          "an integrating sensor follows the state between rows, so the chain must be in continuous"
              + " time; give rates in place of transitions, or use a gaussian sensor");
    }
    double[] mean = parameters.byState("mean", chain);
    double[] sigma = parameters.byState("sigma", chain);
    SigmaCurve curve = sigmaOfTime == null ? null : new SigmaCurve(sigmaOfTime);
    return method == Method.EXACT
        ? new ExactLaw(chain, reads, mean, sigma, curve)
        : new ApproximateLaw(chain, reads, mean, sigma, curve, method);
  }
}
