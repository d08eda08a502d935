package org.wonham.internal.sensor;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.wonham.InvalidModelException;
import org.wonham.sensor.Family;
import org.wonham.sensor.Method;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.Reads;
import org.wonham.sensor.Sensor;
import org.wonham.sensor.Support;

/**
 * The one implementation of {@link Sensor}: a family and its numbers.
 *
 * @param values by name, as they were given; nobody changes the arrays
 * @param dimension the number of columns, or of symbols; otherwise 1
 */
public record FamilySensor(
    Family family,
    Map<String, double[]> values,
    int dimension,
    List<String> symbols,
    Optional<Reads> reads,
    Method method,
    Optional<DoubleUnaryOperator> sigmaOfTime)
    implements Sensor {

  public FamilySensor {
    Support support = family.support();
    if (support == Support.INTEGRAL && !(family instanceof SensorLaw.Source)) {
      throw new InvalidModelException("a family of your own must read the state at an instant");
    }
    require(family, "symbols", support == Support.SYMBOL, !symbols.isEmpty());
    require(family, "reads", support == Support.INTEGRAL, reads.isPresent());
    Map<String, double[]> ordered = new LinkedHashMap<>();
    for (ParameterSpec spec : family.parameters()) {
      double[] numbers = values.get(spec.name());
      if (numbers != null || spec.defaultsToValues()) {
        ordered.put(spec.name(), numbers == null ? new double[0] : numbers);
        RangeChecks.check(family, spec, ordered.get(spec.name()), dimension);
      }
      require(
          family,
          spec.name(),
          !spec.isOptional() || numbers != null,
          ordered.containsKey(spec.name()));
    }
    values.keySet().forEach(name -> require(family, name, ordered.containsKey(name), true));
    values = Collections.unmodifiableMap(ordered);
  }

  private static void require(Family family, String key, boolean wanted, boolean given) {
    if (wanted != given) {
      throw new InvalidModelException(
          "a " + family + " sensor " + (wanted ? "needs" : "has no") + " sensor." + key);
    }
  }

  public static List<String> checkedSymbols(List<String> symbols) {
    if (symbols.isEmpty() || new HashSet<>(symbols).size() != symbols.size()) {
      throw new InvalidModelException(
          "sensor.symbols is " + symbols + "; list at least one symbol, and each only once");
    }
    return List.copyOf(symbols);
  }

  /** Returns the specs of the parameters that are not left out. */
  public List<ParameterSpec> specs() {
    return family.parameters().stream().filter(spec -> values.containsKey(spec.name())).toList();
  }

  @Override
  public String kind() {
    return family.name();
  }

  @Override
  public int width() {
    return family.support() == Support.VECTOR ? dimension : 1;
  }

  @Override
  public List<String> parameterNames() {
    return List.copyOf(values.keySet());
  }

  @Override
  public double[] parameter(String name) {
    return given(name).clone();
  }

  double[] given(String name) {
    double[] numbers = values.get(name);
    if (numbers == null) {
      throw new IllegalArgumentException(
          "the sensor has no parameter '" + name + "'; it has " + parameterNames());
    }
    return numbers;
  }

  @Override
  public Sensor withParameter(String name, double... numbers) {
    var unused = given(name);
    Map<String, double[]> changed = new HashMap<>(values);
    changed.put(name, numbers.clone());
    return with(changed);
  }

  /** Returns this sensor with other numbers. */
  public Sensor with(Map<String, double[]> changed) {
    return new FamilySensor(family, changed, dimension, symbols, reads, method, sigmaOfTime);
  }

  @Override
  public Sensor withMethod(Method chosen) {
    if (Objects.requireNonNull(chosen) != Method.EXACT) {
      requireIntegral("a choice of method");
    }
    return new FamilySensor(family, values, dimension, symbols, reads, chosen, sigmaOfTime);
  }

  @Override
  public Sensor withSigma(DoubleUnaryOperator ofTime) {
    requireIntegral("a noise level that varies with time");
    return new FamilySensor(family, values, dimension, symbols, reads, method, Optional.of(ofTime));
  }

  private void requireIntegral(String what) {
    if (reads.isEmpty()) {
      throw new InvalidModelException(
          ("only an " + Family.forReadings(Support.INTEGRAL) + " sensor has " + what)
              + (", and this one is " + family));
    }
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder(kind()).append(" sensor");
    values.forEach((name, numbers) -> text.append(", " + name + " " + Arrays.toString(numbers)));
    return text.toString();
  }
}
