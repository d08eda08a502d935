package org.wonham.internal.sensor;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.wonham.InvalidModelException;
import org.wonham.Model;
import org.wonham.chain.Chain;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.sensor.Method;
import org.wonham.sensor.Reads;
import org.wonham.sensor.Sensor;

/** What every sensor shares. A subclass checks its parameters and binds itself to a chain. */
public abstract non-sealed class BaseSensor implements Sensor {
  protected final Parameters parameters;
  private final String kind;

  protected BaseSensor(String kind, Parameters parameters) {
    this.kind = kind;
    this.parameters = parameters;
  }

  /** Binds a model's sensor to its chain afresh. */
  public static BoundSensor bind(Model model) {
    return ((BaseSensor) model.sensor()).bind(model.chain());
  }

  /** Checks this sensor against a chain, and readies it. Costly tables should wait until used. */
  public abstract BoundSensor bind(Chain chain);

  /** Returns a sensor like this one with other numbers. */
  protected abstract Sensor with(Parameters changed);

  @Override
  public final String kind() {
    return kind;
  }

  @Override
  public int width() {
    return 1;
  }

  @Override
  public final List<String> parameterNames() {
    return parameters.names();
  }

  @Override
  public final double[] parameter(String name) {
    return parameters.get(name);
  }

  @Override
  public final Sensor withParameter(String name, double... values) {
    if (!parameterNames().contains(name)) {
      throw new IllegalArgumentException(
          "the sensor has no parameter '" + name + "'; it has " + parameterNames());
    }
    return with(parameters.and(name, values));
  }

  @Override
  public List<String> symbols() {
    return List.of();
  }

  @Override
  public Optional<Reads> reads() {
    return Optional.empty();
  }

  @Override
  public Method method() {
    return Method.EXACT;
  }

  @Override
  public Sensor withMethod(Method method) {
    if (method != Method.EXACT) {
      throw onlyIntegrating("a choice of method");
    }
    return this;
  }

  @Override
  public Sensor withSigma(DoubleUnaryOperator ofTime) {
    throw onlyIntegrating("a noise level that varies with time");
  }

  @Override
  public Optional<DoubleUnaryOperator> sigmaOfTime() {
    return Optional.empty();
  }

  private InvalidModelException onlyIntegrating(String what) {
    return new InvalidModelException(
        "only an integrating sensor has " + what + ", and this one is " + kind);
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder(kind).append(" sensor");
    for (String name : parameterNames()) {
      text.append(", ").append(name).append(' ').append(Arrays.toString(parameter(name)));
    }
    return text.toString();
  }
}
