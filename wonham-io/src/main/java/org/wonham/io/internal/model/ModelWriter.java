package org.wonham.io.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.wonham.Effect;
import org.wonham.InvalidModelException;
import org.wonham.Model;
import org.wonham.chain.Chain;
import org.wonham.chain.Matrix;
import org.wonham.fit.Constraints;
import org.wonham.sensor.Family;
import org.wonham.sensor.Lowpass;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.Sensor;
import org.wonham.sensor.Support;

/** Lays a model out as the keys of a model file. */
public final class ModelWriter {
  private ModelWriter() {}

  public static Map<String, Object> keys(Model model, Annotations annotations) {
    Map<String, Object> keys = new LinkedHashMap<>();
    keys.put("format", ModelReader.FORMAT);
    Chain chain = model.chain();
    if (listed(chain).isEmpty()) {
      putChain(chain, keys);
    } else {
      keys.put("chains", factors(chain));
    }
    if (!annotations.timeUnit().equals(Annotations.NONE.timeUnit())) {
      keys.put("time_unit", annotations.timeUnit());
    }
    putAny("exact_times", model.exactTimes(), keys);
    if (model.allTimesExact()) {
      keys.put("exact_times", "all");
    }
    Constraints kept = annotations.constraints();
    keys.put("sensor", sensor(model.sensor(), kept.classes()));
    Map<String, Double> baseline = new LinkedHashMap<>();
    baseline.put("spacing", model.baseline().spacing());
    baseline.put("hum", model.baseline().hum());
    baseline.values().removeIf(number -> number == 0);
    putAny("baseline", baseline, keys);
    putEffects(model, keys);
    putAny("fixed", List.copyOf(kept.fixed()), keys);
    putAny("tied", kept.tied(), keys);
    if (kept.isReversible()) {
      keys.put("reversible", true);
    }
    putAny("per_sequence", kept.perSequence(), keys);
    putAny("sequences", sequences(model), keys);
    if (!annotations.fit().isEmpty()) {
      keys.put("fit", annotations.fit());
    }
    if (!annotations.reduction().isEmpty()) {
      keys.put("reduction", annotations.reduction());
    }
    return keys;
  }

  private static void putAny(String key, Object value, Map<String, Object> keys) {
    if (!value.equals(List.of()) && !value.equals(Map.of())) {
      keys.put(key, value);
    }
  }

  private static void putEffects(Model model, Map<String, Object> keys) {
    Map<String, Map<String, Object>> effects = new LinkedHashMap<>();
    Map<String, Map<String, Object>> centres = new LinkedHashMap<>();
    for (Effect effect : model.effects()) {
      effects
          .computeIfAbsent(effect.parameter(), key -> new LinkedHashMap<>())
          .put(effect.term(), shaped(model, effect.parameter(), effect.values()));
      if (effect.centre() != 0) {
        centres
            .computeIfAbsent(effect.parameter(), key -> new LinkedHashMap<>())
            .put(effect.term(), effect.centre());
      }
    }
    putAny("effects", effects, keys);
    putAny("centres", centres, keys);
    putAny("levels", model.levels(), keys);
  }

  private static Map<String, Object> sequences(Model model) {
    Map<String, Object> sequences = new LinkedHashMap<>();
    model
        .sequences()
        .forEach(
            (name, numbers) -> {
              Map<String, Object> own = new LinkedHashMap<>();
              Map<String, Object> sensor = new LinkedHashMap<>();
              numbers.forEach(
                  (key, values) ->
                      (key.startsWith("sensor.") ? sensor : own)
                          .put(key.replaceFirst("^sensor\\.", ""), shaped(model, key, values)));
              putAny("sensor", sensor, own);
              sequences.put(name, own);
            });
    return sequences;
  }

  /** One number, a list or rows, as the parameter is. */
  private static Object shaped(Model model, String key, double[] values) {
    int length = model.rowLength(key);
    return values.length == 1
        ? (Object) values[0]
        : length == 1 || length == values.length ? values : cut(values, length);
  }

  /** The entries of "chains": a product's factors, or the named copies of one chain. */
  static List<Chain> listed(Chain chain) {
    return chain.copies() > 1 && !chain.name().isEmpty() ? List.of(chain) : chain.factors();
  }

  private static List<Map<String, Object>> factors(Chain product) {
    Chain plain = Chain.product(listed(product));
    if (!Arrays.equals(plain.values(), product.values())
        || !Arrays.equals(plain.initial(), product.initial())) {
      throw new IllegalArgumentException(
          "a model file cannot hold joint values or a joint initial law; set them on each chain");
    }
    List<Map<String, Object>> factors = new ArrayList<>();
    for (Chain factor : listed(product)) {
      Map<String, Object> keys = new LinkedHashMap<>();
      keys.put("name", factor.name());
      putChain(factor, keys);
      factors.add(keys);
    }
    return factors;
  }

  private static void putChain(Chain whole, Map<String, Object> keys) {
    if (whole.copies() > 1) {
      keys.put("copies", whole.copies());
    }
    Chain chain = whole.copy();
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
    Family family = sensor.family();
    if (Family.catalogue().stream()
        .noneMatch(
            known ->
                known.forms().contains(family)
                    || (known.parts() != Family.Parts.NONE
                        && known.getClass() == family.getClass()))) {
      throw new IllegalArgumentException(
          "a model file cannot hold a sensor that is a Java function, or of a family of your own");
    }
    Map<String, Object> keys = new LinkedHashMap<>();
    keys.put("kind", sensor.kind());
    sensor
        .reads()
        .filter(reads -> sensor.family().support() == Support.INTEGRAL)
        .ifPresent(reads -> keys.put("reads", reads.name().toLowerCase(Locale.ROOT)));
    if (!sensor.symbols().isEmpty() && !family.readsStateNames() && sensor.parts().isEmpty()) {
      keys.put("symbols", sensor.symbols());
    }
    for (ParameterSpec spec : sensor.family().parameters()) {
      String name = spec.name();
      // A part's parameters, whose names have dots, are written with that part.
      if (!name.contains(".")
          && sensor.parameterNames().contains(name)
          && sensor.parameter(name).length > 0) {
        keys.put(
            name,
            sensor.sources().containsKey(name)
                ? sensor.sources().get(name)
                : parameter(sensor, spec));
      }
    }
    sensor.lowpass().ifPresent(filter -> keys.put(SensorReader.RESPONSE, filter(filter)));
    Map<String, Object> parts = new LinkedHashMap<>();
    sensor.parts().forEach((name, part) -> parts.put(name, sensor(part, List.of())));
    putAny(
        SensorReader.partsKey(family),
        family.parts() == Family.Parts.COLUMNS ? parts : List.copyOf(parts.values()),
        keys);
    putAny("sets", sensor.sets(), keys);
    putAny("codes", sensor.codes(), keys);
    if (!classes.isEmpty()) {
      keys.put("classes", classes);
    }
    return keys;
  }

  private static Map<String, Object> filter(Lowpass filter) {
    Map<String, Object> keys = new LinkedHashMap<>();
    if (filter.poles() > 0) {
      keys.put("poles", filter.poles());
    }
    keys.put("cutoff", filter.cutoff());
    return Map.of(SensorReader.FILTERS.get(filter.poles() > 0 ? 0 : 1), keys);
  }

  /** What the states share is written once, and the rest as a list by state. */
  private static Object parameter(Sensor sensor, ParameterSpec spec) {
    double[] flat = sensor.parameter(spec.name());
    int length = sensor.entries(spec).size();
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
