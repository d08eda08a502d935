package org.wonham.internal.fit.statistics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.wonham.InvalidModelException;
import org.wonham.Model;
import org.wonham.internal.covariate.EffectChecks;
import org.wonham.internal.covariate.Link;
import org.wonham.internal.covariate.Target;
import org.wonham.internal.fit.parameters.Layout;
import org.wonham.internal.fit.parameters.Names;
import org.wonham.internal.fit.parameters.NewEffects;
import org.wonham.internal.fit.parameters.ParameterMap;
import org.wonham.internal.fit.parameters.Section;

/**
 * The ways in which a sequence's own numbers may differ from the shared ones, on their links'
 * scales.
 */
final class Departures {
  /** Numbers of one key that move together. */
  private record Direction(String name, int key, List<Integer> cells) {}

  final List<String> keys = new ArrayList<>();
  private final List<Direction> directions = new ArrayList<>();

  Departures(ParameterMap map, List<String> paths) {
    Layout layout = map.layout;
    Names names = new Names(layout);
    SortedSet<Integer> sources = new TreeSet<>();
    for (String path : paths) {
      int[] places =
          Arrays.stream(names.beneath("per_sequence", path)).filter(map::isFree).toArray();
      if (places.length == 0) {
        throw new InvalidModelException(
            "per_sequence: '" + path + "' names no number that the fit may change");
      }
      Arrays.stream(places).forEach(place -> sources.add(map.source(place)));
    }
    for (int source : sources) {
      Section section = layout.sectionAt(source);
      Target target = names.target(section);
      int[] members =
          IntStream.range(0, layout.size()).filter(place -> map.source(place) == source).toArray();
      boolean regular =
          Arrays.stream(members)
              .allMatch(
                  place ->
                      layout.sectionAt(place).equals(section)
                          && (map.ratio(place) == 1 || target.link() == Link.LOG));
      if (section.isEffect()
          || !EffectChecks.obstacle(target).isEmpty()
          || map.isInConstrainedLaw(source)
          || !regular) {
        throw new InvalidModelException(
            "per_sequence: "
                + names.of(source)
                + " cannot differ by sequence; that needs a number that could have an effect, and is tied to no other key");
      }
      int cell = layout.cell(section, source - section.offset());
      if (cell % target.width()
          != NewEffects.reference(target, target.numbers(), cell / target.width())) {
        if (!keys.contains(section.key())) {
          keys.add(section.key());
        }
        directions.add(
            new Direction(
                names.of(source),
                keys.indexOf(section.key()),
                Arrays.stream(members)
                    .mapToObj(place -> layout.cell(section, place - section.offset()))
                    .toList()));
      }
    }
  }

  boolean isLinear(int direction, Model model) {
    return Target.of(model, keys.get(directions.get(direction).key)).link() == Link.IDENTITY;
  }

  int size() {
    return directions.size();
  }

  String name(int direction) {
    return directions.get(direction).name;
  }

  /** Returns the model of a sequence that departs so far in each direction. */
  Model apply(Model shared, double[] offsets) {
    Model own = shared;
    for (int key = 0; key < keys.size(); key++) {
      Target target = Target.of(own, keys.get(key));
      double[] steps = new double[target.size()];
      for (int d = 0; d < offsets.length; d++) {
        for (int cell : cells(d, key)) {
          steps[cell] = offsets[d];
        }
      }
      own = target.set(own, target.shifted(target.numbers(), steps));
    }
    return own;
  }

  /** Returns how far one model departs from another; 0 in a row of probabilities. */
  double[] between(Model shared, Model own) {
    return directions.stream()
        .mapToDouble(
            one -> {
              Target from = Target.of(shared, keys.get(one.key));
              double[] to = Target.of(own, keys.get(one.key)).numbers();
              int cell = one.cells.get(0);
              double offset = from.link().apply(to[cell]) - from.link().apply(from.numbers()[cell]);
              return from.link() != Link.SOFTMAX && Double.isFinite(offset) ? offset : 0;
            })
        .toArray();
  }

  /** Returns the numbers of a key that move in a direction. */
  List<Integer> cells(int direction, int key) {
    return directions.get(direction).key == key ? directions.get(direction).cells : List.of();
  }

  /** Sums some tables, one for each key, along each direction. */
  double[] along(IntFunction<double[]> tables) {
    return directions.stream()
        .mapToDouble(
            one -> one.cells.stream().mapToDouble(cell -> tables.apply(one.key)[cell]).sum())
        .toArray();
  }
}
