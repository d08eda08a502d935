package org.wonham.io.internal.model;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wonham.Baseline;
import org.wonham.Model;
import org.wonham.chain.Chain;
import org.wonham.fit.Constraints;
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
          "copies",
          "chains",
          "sensor",
          "baseline",
          "exact_times",
          "effects",
          "centres",
          "levels",
          "sequences",
          "time_unit",
          "fixed",
          "tied",
          "reversible",
          "per_sequence",
          "fit",
          "reduction",
          "$schema");

  private static final List<String> SWITCHES = List.of("true", "false");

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
      if (stray != null && !KEYS.contains(key)) {
        throw stray.error("this key belongs to the sensor; indent it under 'sensor:'");
      }
    }
    root.allowOnly(KEYS);
    Rounding rounding = new Rounding(notes::add);
    Chain chain = new ChainReader(tables, rounding).read(root);
    Node node = root.require("sensor", "add one such as sensor: " + SensorReader.EXAMPLE);
    Sensor sensor = new SensorReader(node, chain.states(), tables, rounding).read();
    Model model =
        new EffectsReader(root, tables, rounding).addTo(node.making(() -> Model.of(chain, sensor)));
    Node baseline = root.get("baseline");
    return baseline == null ? model : baseline.making(() -> model.withBaseline(baseline(baseline)));
  }

  private static Baseline baseline(Node node) {
    if (!node.isMap() || node.entries().isEmpty()) {
      throw node.expected("{spacing: TIME}, {hum: FREQUENCY}, or both keys");
    }
    node.allowOnly(List.of("spacing", "hum"));
    return new Baseline(positive(node.get("spacing")), positive(node.get("hum")));
  }

  private static double positive(@Nullable Node node) {
    if (node != null && !(node.isNumber() && node.number() > 0)) {
      throw node.expected("a positive number");
    }
    return node == null ? 0 : node.number();
  }

  public Annotations annotations(Model model) {
    Annotations annotations = Annotations.NONE;
    Node unit = root.get("time_unit");
    if (unit != null) {
      annotations = unit.making(() -> Annotations.NONE.withTimeUnit(unit.text()));
    }
    Constraints kept = Constraints.none();
    Node fixed = root.get("fixed");
    if (fixed != null) {
      kept = checked(kept.withFixed(paths(fixed, model)), fixed, model);
    }
    Node tied = root.get("tied");
    if (tied != null) {
      List<Node> groups = tied.depth() == 1 ? List.of(tied) : tied.items();
      kept =
          checked(
              kept.withTied(groups.stream().map(group -> paths(group, model)).toList()),
              tied,
              model);
    }
    Node own = root.get("per_sequence");
    if (own != null) {
      kept = checked(kept.withPerSequence(paths(own, model)), own, model);
    }
    Node reversible = root.get("reversible");
    if (reversible != null && reversible.oneOf(SWITCHES).equals("true")) {
      kept = checked(kept.withReversible(), reversible, model);
    }
    Node classes = root.require("sensor").get("classes");
    if (classes != null) {
      List<String> names = ChainReader.names(classes, tables);
      if (names.size() != model.states()) {
        throw classes.error(
            ("there are " + names.size() + " classes for " + model.states() + " states;")
                + " name the class of each state");
      }
      kept = kept.withClasses(names);
    }
    annotations = annotations.with(kept);
    Node fit = root.get("fit");
    annotations = fit == null ? annotations : annotations.withFit(fit.plainMap());
    Node reduction = root.get("reduction");
    return reduction == null ? annotations : annotations.withReduction(reduction.plainMap());
  }

  /** Whole keys may be in any case, and the names of states beneath them are taken as typed. */
  private static List<String> paths(Node list, Model model) {
    List<String> keys = fixableKeys(model);
    return list.oneOrMore().stream()
        .map(
            item -> {
              String path = item.text();
              boolean beneath =
                  Stream.concat(
                          keys.stream()
                              .filter(
                                  key ->
                                      !key.equals("sensor") || !model.sensor().parts().isEmpty()),
                          Stream.of("effects"))
                      .anyMatch(key -> path.startsWith(key + "."));
              return (beneath || path.equals("effects")) && Words.find(path, keys) == null
                  ? path
                  : item.oneOf(keys);
            })
        .toList();
  }

  private static Constraints checked(Constraints constraints, Node latest, Model model) {
    // Whole keys need no check, which would list every number of a large chain.
    boolean whole =
        constraints.tied().isEmpty()
            && !constraints.isReversible()
            && constraints.perSequence().isEmpty()
            && fixableKeys(model).containsAll(constraints.fixed());
    return whole
        ? constraints
        : latest.making(
            () -> {
              constraints.check(model);
              return constraints;
            });
  }

  private static List<String> fixableKeys(Model model) {
    Chain chain = model.chain();
    List<String> ofChain =
        List.of(chain.isContinuous() ? "rates" : "transitions", "initial", "values");
    List<String> keys = new ArrayList<>(ofChain);
    keys.add("sensor");
    model.sensor().parameterNames().forEach(name -> keys.add("sensor." + name));
    List<Chain> listed = ModelWriter.listed(chain);
    if (!listed.isEmpty()) {
      keys.add("chains");
    }
    for (Chain factor : listed) {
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
