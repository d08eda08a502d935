package org.wonham.internal.sensor;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.wonham.InvalidModelException;
import org.wonham.Model;
import org.wonham.chain.Chain;
import org.wonham.internal.covariate.Predictors;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Shape;
import org.wonham.sensor.Sensor;

/** A sensor's numbers, checked against a chain and spelt out state by state. Immutable. */
public final class StateParameters {
  private final FamilySensor sensor;
  private final Chain chain;
  private final Predictors predictors;

  /** By the family's parameter: for one state or for each; NaN if it is left out. */
  private final double[][] given;

  private final int[] sizes;
  private final int size;

  public StateParameters(Model model) {
    this(model.sensor(), model.chain(), new Predictors(model));
  }

  StateParameters(Sensor sensor, Chain chain, Predictors predictors) {
    this.predictors = predictors;
    this.sensor = (FamilySensor) sensor;
    this.chain = chain;
    List<ParameterSpec> specs = sensor.family().parameters();
    sizes = new int[specs.size()];
    given = new double[specs.size()][];
    int total = 0;
    for (int p = 0; p < sizes.length; p++) {
      sizes[p] = specs.get(p).size(dimension());
      given[p] = checked(specs.get(p), sizes[p]);
      total += sizes[p];
    }
    size = total;
  }

  private double[] checked(ParameterSpec spec, int each) {
    double[] numbers = sensor.values().get(spec.name());
    int states = chain.states();
    if (numbers == null) {
      return new double[] {Double.NaN};
    } else if (numbers.length == 0) {
      double[] values = chain.values();
      RangeChecks.check(sensor.family(), spec, values, 1);
      return values;
    } else if (numbers.length == each || numbers.length == (long) each * states) {
      return numbers;
    }
    int count = numbers.length / each;
    throw new InvalidModelException(
        "sensor."
            + spec.name()
            + (spec.shape() == Shape.SCALAR
                ? (" has " + count + " numbers for " + states)
                    + " states; give one number, or one for each state"
                : " is given for " + count + " states, but the chain has " + states));
  }

  public FamilySensor sensor() {
    return sensor;
  }

  public Chain chain() {
    return chain;
  }

  public int dimension() {
    return sensor.dimension();
  }

  /** Returns how many numbers a state has. */
  public int size() {
    return size;
  }

  /** Returns where a parameter starts among a state's numbers. */
  public int offset(ParameterSpec spec) {
    int offset = 0;
    for (int p = sensor.family().parameters().indexOf(spec) - 1; p >= 0; p--) {
      offset += sizes[p];
    }
    return offset;
  }

  /** Returns one parameter's numbers for every state, one state after another. */
  public double[] byState(ParameterSpec spec) {
    int p = sensor.family().parameters().indexOf(spec);
    double[] numbers = Arrays.copyOf(given[p], Math.multiplyExact(chain.states(), sizes[p]));
    for (int k = given[p].length; k < numbers.length; k++) {
      numbers[k] = numbers[k - given[p].length];
    }
    return numbers;
  }

  /** Returns the same, by the parameter's place in its family. */
  public double[] byState(int parameter) {
    return byState(sensor.family().parameters().get(parameter));
  }

  /** Returns one state's numbers, one parameter after another. */
  public double[] of(int state) {
    double[] numbers = new double[size];
    for (int p = 0, at = 0; p < sizes.length; p++) {
      for (int k = 0; k < sizes[p]; k++) {
        numbers[at++] = given[p][(state * sizes[p] + k) % given[p].length];
      }
    }
    return numbers;
  }

  public Distribution distribution(int state) {
    return sensor.distribution(of(state), chain, state);
  }

  public Predictors predictors() {
    return predictors;
  }

  /**
   * Groups the states whose readings have the same law, or returns no groups if there would be more
   * than so many. Where numbers alone do not give the laws, all states are taken to differ.
   */
  public List<List<Integer>> classes(int most) {
    Map<Object, List<Integer>> classes = new LinkedHashMap<>();
    for (int state = 0; state < chain.states(); state++) {
      Object numbers = size == 0 || sensor.namesStates() ? state : DoubleBuffer.wrap(of(state));
      classes.computeIfAbsent(numbers, unseen -> new ArrayList<>()).add(state);
      if (classes.size() > most) {
        return List.of();
      }
    }
    return classes.values().stream().map(List::copyOf).toList();
  }

  /** Returns the sensor whose states copy these. A parameter that the test picks is left whole. */
  public Sensor sensorOf(int[] states, Predicate<ParameterSpec> shared) {
    Map<String, double[]> values = new HashMap<>(sensor.values());
    for (ParameterSpec spec : sensor.specs()) {
      if (!shared.test(spec)) {
        double[] all = byState(spec);
        int each = spec.size(dimension());
        double[] picked = new double[states.length * each];
        Arrays.setAll(picked, k -> all[states[k / each] * each + k % each]);
        values.put(spec.name(), picked);
      }
    }
    return sensor.with(values);
  }
}
