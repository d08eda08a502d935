package org.wonham.io.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.wonham.InvalidModelException;
import org.wonham.Model;
import org.wonham.chain.Chain;
import org.wonham.chain.Matrix;
import org.wonham.sensor.Family;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.Sensor;

/** Lays a model out as the keys of a model file. */
public final class ModelWriter {
  private ModelWriter() {}

  public static Map<String, Object> keys(Model model, Annotations annotations) {
    Map<String, Object> keys = new LinkedHashMap<>();
    keys.put("format", ModelReader.FORMAT);
    Chain chain = model.chain();
    if (chain.factors().isEmpty()) {
      putChain(chain, keys);
    } else {
      keys.put("chains", factors(chain));
    }
    if (!annotations.timeUnit().equals(Annotations.NONE.timeUnit())) {
      keys.put("time_unit", annotations.timeUnit());
    }
    keys.put("sensor", sensor(model.sensor(), annotations.classes()));
    if (!annotations.fixed().isEmpty()) {
      keys.put("fixed", annotations.fixed());
    }
    if (!annotations.fit().isEmpty()) {
      keys.put("fit", annotations.fit());
    }
    if (!annotations.reduction().isEmpty()) {
      keys.put("reduction", annotations.reduction());
    }
    return keys;
  }

  private static List<Map<String, Object>> factors(Chain product) {
    Chain plain = Chain.product(product.factors());
    if (!Arrays.equals(plain.values(), product.values())
        || !Arrays.equals(plain.initial(), product.initial())) {
      throw new IllegalArgumentException(
          "a model file cannot hold joint values or a joint initial law; set them on each chain");
    }
    List<Map<String, Object>> factors = new ArrayList<>();
    for (Chain factor : product.factors()) {
      Map<String, Object> keys = new LinkedHashMap<>();
      keys.put("name", factor.name());
      putChain(factor, keys);
      factors.add(keys);
    }
    return factors;
  }

  private static void putChain(Chain chain, Map<String, Object> keys) {
    int states = chain.states();
    List<String> names = IntStream.range(0, states).mapToObj(chain::stateName).toList();
    boolean numbered =
        IntStream.range(0, states).allMatch(i -> names.get(i).equals(Integer.toString(i + 1)));
    keys.put("states", numbered ? states : names);
    double[] values = chain.values();
    if (IntStream.range(0, states).anyMatch(i -> values[i] != i + 1)) {
      keys.put("values", values);
    }
    keys.put(chain.isContinuous() ? "rates" : "transitions", matrix(chain.matrix()));
    keys.put(
        "initial",
        switch (chain.start()) {
          case STATIONARY -> "stationary";
          case UNIFORM -> "uniform";
          case GIVEN -> chain.initial();
        });
  }

  private static Object matrix(Matrix matrix) {
    if (matrix.structure() == Matrix.Structure.DENSE) {
      return List.of(matrix.toArray());
    }
    Map<String, Object> keys = new LinkedHashMap<>();
    if (matrix.structure() == Matrix.Structure.LOW_RANK) {
      keys.put("left", List.of(matrix.left()));
      keys.put("right", List.of(matrix.right()));
    } else {
      List<List<Number>> entries = new ArrayList<>();
      matrix.forEachNonZero((i, j, value) -> entries.add(List.of(i + 1, j + 1, value)));
      keys.put("size", matrix.size());
      keys.put("entries", entries);
    }
    return keys;
  }

  private static Map<String, Object> sensor(Sensor sensor, List<String> classes) {
    if (sensor.sigmaOfTime().isPresent()) {
      throw new InvalidModelException(
          "a sigma that is a Java function cannot be written to a model file; write the model without it, and call withSigma after reading it");
    }
    if (!Family.catalogue().contains(sensor.family())) {
      throw new IllegalArgumentException(
          "a model file cannot hold a sensor that is a Java function, or of a family of your own");
    }
    Map<String, Object> keys = new LinkedHashMap<>();
    keys.put("kind", sensor.kind());
    sensor.reads().ifPresent(reads -> keys.put("reads", reads.name().toLowerCase(Locale.ROOT)));
    if (!sensor.symbols().isEmpty()) {
      keys.put("symbols", sensor.symbols());
    }
    for (ParameterSpec spec : sensor.family().parameters()) {
      String name = spec.name();
      if (sensor.parameterNames().contains(name) && sensor.parameter(name).length > 0) {
        keys.put(name, parameter(sensor, spec));
      }
    }
    if (!classes.isEmpty()) {
      keys.put("classes", classes);
    }
    return keys;
  }

  /** What the states share is written once, and the rest as a list by state. */
  private static Object parameter(Sensor sensor, ParameterSpec spec) {
    double[] flat = sensor.parameter(spec.name());
    int length = Math.max(sensor.width(), sensor.symbols().size());
    List<?> byState =
        switch (spec.shape()) {
          case SCALAR -> Arrays.stream(flat).boxed().toList();
          case VECTOR -> cut(flat, length);
          case MATRIX ->
              cut(flat, length * length).stream().map(rows -> cut(rows, length)).toList();
        };
    return byState.size() == 1 ? byState.get(0) : byState;
  }

  private static List<double[]> cut(double[] flat, int length) {
    return IntStream.range(0, flat.length / length)
        .mapToObj(i -> Arrays.copyOfRange(flat, i * length, (i + 1) * length))
        .toList();
  }
}
