package org.wonham.io.internal.model;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.wonham.sensor.Family;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.Support;

/** The JSON Schema of model files: a fixed frame, and a sensor drawn from the catalogue. */
public final class ModelSchema {
  private ModelSchema() {}

  public static String text() {
    try (InputStream in =
        Objects.requireNonNull(ModelSchema.class.getResourceAsStream("schema-frame.json"))) {
      Node frame = Yaml.parse(new String(in.readAllBytes(), StandardCharsets.UTF_8), "schema");
      Map<String, @Nullable Object> definitions =
          new LinkedHashMap<>(frame.require("definitions").plainMap());
      definitions.put("sensor", sensor());
      Map<String, @Nullable Object> schema = new LinkedHashMap<>(frame.plainMap());
      schema.put("definitions", definitions);
      return JsonText.of(schema);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Map<String, Object> sensor() {
    Map<String, Object> sensor = new LinkedHashMap<>();
    sensor.put("description", "What a reading says about the state.");
    sensor.put("type", "object");
    sensor.put("required", List.of("kind"));
    sensor.put("properties", Map.of("kind", Map.of("enum", SensorReader.KINDS)));
    sensor.put("allOf", Family.catalogue().stream().map(ModelSchema::kind).toList());
    return sensor;
  }

  private static Map<String, Object> kind(Family family) {
    Map<String, Object> properties = new LinkedHashMap<>();
    List<String> required = new ArrayList<>(SensorReader.keysOf(family));
    family.forms().forEach(form -> required.retainAll(SensorReader.keysOf(form)));
    List<Map<String, Object>> forms = new ArrayList<>();
    properties.put("kind", true);
    if (family.parts() != Family.Parts.NONE) {
      properties.put(
          SensorReader.partsKey(family),
          reference(family.parts() == Family.Parts.COLUMNS ? "namedSensors" : "sensors"));
    } else if (family.support() == Support.SYMBOL) {
      if (!family.readsStateNames()) {
        properties.put("symbols", reference("names"));
      }
      properties.put("sets", reference("sets"));
    } else if (family.support() == Support.INTEGRAL) {
      properties.put("reads", Map.of("enum", SensorReader.READS));
    }
    for (Family form : family.forms()) {
      List<String> needed = new ArrayList<>();
      for (ParameterSpec spec : form.parameters()) {
        properties.put(spec.name(), parameter(spec));
        if (spec.isOptional() || spec.defaultsToValues()) {
          required.remove(spec.name());
        } else {
          needed.add(spec.name());
        }
      }
      forms.add(Map.of("required", needed));
    }
    properties.put("codes", reference("codes"));
    properties.put("classes", reference("classes"));
    Map<String, Object> keys = new LinkedHashMap<>();
    keys.put("required", required);
    if (forms.size() > 1) {
      keys.put("anyOf", forms);
    }
    if (properties.containsKey("symbols") && !required.contains("symbols")) {
      keys.put(
          "dependencies",
          new TreeMap<>(
              Map.of("symbols", List.of("probabilities"), "probabilities", List.of("symbols"))));
    }
    keys.put("additionalProperties", false);
    keys.put("properties", properties);
    Map<String, Object> rule = new LinkedHashMap<>();
    rule.put("if", Map.of("properties", Map.of("kind", Map.of("const", family.name()))));
    rule.put("then", keys);
    return rule;
  }

  private static Map<String, Object> parameter(ParameterSpec spec) {
    if (spec.name().equals(SensorReader.RESPONSE)) {
      return response();
    }
    Map<String, Object> schema = new LinkedHashMap<>();
    if (spec.defaultsToValues()) {
      schema.put("description", "The default is the states' values.");
    }
    schema.put(
        "allOf",
        List.of(
            reference(
                spec.role() == ParameterSpec.Role.GIVEN
                    ? "given"
                    : spec.shape().name().toLowerCase(Locale.ROOT))));
    schema.putAll(limits(spec.range(), spec.shape() == ParameterSpec.Shape.SCALAR ? 1 : 2));
    return schema;
  }

  private static Map<String, Object> response() {
    Map<String, Object> cutoff = new TreeMap<>(Map.of("type", "number", "exclusiveMinimum", 0));
    Map<String, Object> poles =
        new TreeMap<>(Map.of("type", "integer", "minimum", 1, "maximum", 10));
    return Map.of(
        "anyOf",
        List.of(
            reference("numbers"),
            only(
                Map.of(
                    SensorReader.FILTERS.get(0), only(Map.of("poles", poles, "cutoff", cutoff)))),
            only(Map.of(SensorReader.FILTERS.get(1), only(Map.of("cutoff", cutoff))))));
  }

  /** An object with all these keys, and no others. */
  private static Map<String, Object> only(Map<String, Object> keys) {
    Map<String, Object> sorted = new TreeMap<>(keys);
    return new TreeMap<>(
        Map.of(
            "type",
            "object",
            "required",
            List.copyOf(sorted.keySet()),
            "additionalProperties",
            false,
            "properties",
            sorted));
  }

  /** Limits on a number, and on those in lists down to some depth. */
  private static Map<String, Object> limits(ParameterSpec.Range range, int depth) {
    Map<String, Object> limits =
        new TreeMap<String, Object>(
            switch (range) {
              case REAL, ANGLE, COVARIANCE -> Map.of();
              case POSITIVE -> Map.of("exclusiveMinimum", 0);
              case RATE, SIMPLEX -> Map.of("minimum", 0);
              case PROBABILITY -> Map.of("minimum", 0, "maximum", 1);
              case CORRELATION -> Map.of("exclusiveMinimum", -1, "exclusiveMaximum", 1);
            });
    if (depth > 0 && !limits.isEmpty()) {
      limits.put("items", limits(range, depth - 1));
    }
    return limits;
  }

  private static Map<String, String> reference(String definition) {
    return Map.of("$ref", "#/definitions/" + definition);
  }
}
