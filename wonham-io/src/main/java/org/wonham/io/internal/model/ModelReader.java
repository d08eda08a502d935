package org.wonham.io.internal.model;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.wonham.Model;
import org.wonham.chain.Chain;
import org.wonham.sensor.Family;
import org.wonham.sensor.Sensor;

/** Reads the top level of a model file. */
public final class ModelReader {
  static final int FORMAT = 1;

  private static final List<String> KEYS =
      List.of(
          "format",
          "states",
          "values",
          "transitions",
          "rates",
          "initial",
          "chains",
          "sensor",
          "time_unit",
          "fixed",
          "fit",
          "reduction",
          "$schema");

  private final Node root;
  private final Tables tables;
  private final List<String> notes = new ArrayList<>();

  /** Paths in the document are taken as relative to the folder of {@code file}. */
  public ModelReader(Node root, Path file) {
    this.root = root;
    this.tables = new Tables(file);
  }

  public Model model() {
    if (!root.isMap()) {
      throw root.error(
          "this is not a model file, which is YAML with keys such as 'states' and 'sensor';"
              + " the model comes before the data");
    }
    Node format = root.get("format");
    if (format != null && format.integer() != FORMAT) {
      throw format.error(
          "this Wonham reads format " + FORMAT + ", not " + format.text() + "; use a later Wonham");
    }
    for (String key : SensorReader.allKeys(Family.catalogue())) {
      Node stray = root.get(key);
      if (stray != null) {
        throw stray.error("this key belongs to the sensor; indent it under 'sensor:'");
      }
    }
    root.allowOnly(KEYS);
    Rounding rounding = new Rounding(notes::add);
    Chain chain = new ChainReader(tables, rounding).read(root);
    Node node = root.require("sensor", "add one such as sensor: " + SensorReader.EXAMPLE);
    Sensor sensor = new SensorReader(node, chain.states(), tables, rounding).read();
    return node.making(() -> Model.of(chain, sensor));
  }

  public Annotations annotations(Model model) {
    Annotations annotations = Annotations.NONE;
    Node unit = root.get("time_unit");
    if (unit != null) {
      annotations = unit.making(() -> Annotations.NONE.withTimeUnit(unit.text()));
    }
    Node fixed = root.get("fixed");
    if (fixed != null) {
      List<String> keys = fixableKeys(model);
      List<Node> items = fixed.isScalar() ? List.of(fixed) : fixed.items();
      annotations = annotations.withFixed(items.stream().map(item -> item.oneOf(keys)).toList());
    }
    Node classes = root.require("sensor").get("classes");
    if (classes != null) {
      List<String> names = ChainReader.names(classes, tables);
      if (names.size() != model.states()) {
        throw classes.error(
            ("there are " + names.size() + " classes for " + model.states() + " states;")
                + " name the class of each state");
      }
      annotations = annotations.withClasses(names);
    }
    Node fit = root.get("fit");
    annotations = fit == null ? annotations : annotations.withFit(fit.plainMap());
    Node reduction = root.get("reduction");
    return reduction == null ? annotations : annotations.withReduction(reduction.plainMap());
  }

  private static List<String> fixableKeys(Model model) {
    Chain chain = model.chain();
    List<String> ofChain =
        List.of(chain.isContinuous() ? "rates" : "transitions", "initial", "values");
    List<String> keys = new ArrayList<>(ofChain);
    keys.add("sensor");
    model.sensor().parameterNames().forEach(name -> keys.add("sensor." + name));
    if (!chain.factors().isEmpty()) {
      keys.add("chains");
    }
    for (Chain factor : chain.factors()) {
      keys.add("chains." + factor.name());
      ofChain.forEach(key -> keys.add("chains." + factor.name() + "." + key));
    }
    return keys;
  }

  /** What was mended so far. */
  public List<String> notes() {
    return List.copyOf(notes);
  }
}
