package org.wonham.io.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.wonham.Effect;
import org.wonham.Model;

/**
 * Reads what a model file adds to its chain and sensor: effects, exact times, and sequences' own
 * numbers.
 */
final class EffectsReader {
  private final Node root;
  private final Tables tables;
  private final Rounding rounding;

  EffectsReader(Node root, Tables tables, Rounding rounding) {
    this.root = root;
    this.tables = tables;
    this.rounding = rounding;
  }

  Model addTo(Model plain) {
    return with(
        "sequences",
        with(
            "effects",
            with("levels", with("exact_times", plain, this::exactTimes), this::levels),
            this::effects),
        this::sequences);
  }

  private Model with(String key, Model model, BiFunction<Model, Node, Model> reader) {
    Node node = root.get(key);
    return node == null ? model : node.making(() -> reader.apply(model, node));
  }

  private Model exactTimes(Model model, Node node) {
    return node.isScalar() && Words.same(node.text(), "all")
        ? model.withAllTimesExact()
        : model.withExactTimes(node.oneOrMore().stream().map(Node::text).toList());
  }

  private Model levels(Model model, Node node) {
    Map<String, List<String>> levels = new LinkedHashMap<>();
    node.entries().forEach((column, texts) -> levels.put(column, texts.texts()));
    return model.withLevels(levels);
  }

  private Model effects(Model model, Node node) {
    Node given = root.get("centres");
    Map<List<String>, Node> centres = given == null ? new HashMap<>() : leaves(given);
    List<Effect> effects = new ArrayList<>();
    leaves(node)
        .forEach(
            (path, values) -> {
              if (path.get(0).isEmpty()) {
                throw values.expected("terms, such as {age: 0.03}");
              }
              Node centre = centres.remove(path);
              effects.add(
                  values.making(
                      () ->
                          Effect.of(path.get(0), path.get(1), tables.flat(values))
                              .withCentre(centre == null ? 0 : centre.number())));
            });
    if (!centres.isEmpty()) {
      throw centres.values().iterator().next().error("there is no such effect; remove its centre");
    }
    return model.withEffects(effects);
  }

  /** The values beneath some keys, by the path to their mapping and by their own key. */
  private static Map<List<String>, Node> leaves(Node node) {
    Map<List<String>, Node> leaves = new LinkedHashMap<>();
    node.entries()
        .forEach(
            (key, value) -> {
              if (value.isMap()) {
                leaves(value)
                    .forEach(
                        (path, leaf) ->
                            leaves.put(List.of(joined(key, path.get(0)), path.get(1)), leaf));
              } else {
                leaves.put(List.of("", key), value);
              }
            });
    return leaves;
  }

  private static String joined(String above, String beneath) {
    return above.isEmpty() || beneath.isEmpty() ? above + beneath : above + "." + beneath;
  }

  private Model sequences(Model model, Node node) {
    Map<String, Map<String, double[]>> sequences = new LinkedHashMap<>();
    node.entries()
        .forEach(
            (name, own) -> {
              Map<String, double[]> numbers = new LinkedHashMap<>();
              leaves(own)
                  .forEach(
                      (path, values) ->
                          numbers.put(
                              joined(path.get(0), path.get(1)),
                              path.get(1).equals("transitions")
                                  ? Arrays.stream(rounding.laws(tables.rows(values), values))
                                      .flatMapToDouble(Arrays::stream)
                                      .toArray()
                                  : tables.flat(values)));
              sequences.put(name, numbers);
            });
    return model.withSequences(sequences);
  }
}
