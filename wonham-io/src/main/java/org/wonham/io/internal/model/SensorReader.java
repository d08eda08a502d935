package org.wonham.io.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import org.wonham.sensor.Family;
import org.wonham.sensor.Lowpass;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.Reads;
import org.wonham.sensor.Sensor;
import org.wonham.sensor.SensorBuilder;
import org.wonham.sensor.Support;

/** Reads the {@code sensor} of a model file. */
public final class SensorReader {
  public static final List<String> KINDS = Family.catalogue().stream().map(Family::name).toList();
  public static final List<String> READS = List.of("cumulative", "increment", "average");
  static final String RESPONSE = "response";

  /** The filters that a response may name. The second has the normal curve's name. */
  static final List<String> FILTERS = List.of("bessel", Family.forReadings(Support.REAL).name());

  static final String EXAMPLE = "{kind: " + Family.forReadings(Support.REAL) + ", sd: 1}";

  private final Node node;
  private final int states;
  private final Tables tables;
  private final Rounding rounding;

  SensorReader(Node node, int states, Tables tables, Rounding rounding) {
    this.node = node;
    this.states = states;
    this.tables = tables;
    this.rounding = rounding;
  }

  /**
   * The keys that a form of a family takes, but for {@code kind}, {@code classes}, sets and codes.
   */
  static List<String> keysOf(Family family) {
    List<String> keys = new ArrayList<>(family.parameterNames());
    if (family.parts() != Family.Parts.NONE) {
      keys.add(partsKey(family));
    } else if ((family.support() == Support.SYMBOL && !family.readsStateNames())
        || family.support() == Support.INTEGRAL) {
      keys.add(0, family.support() == Support.SYMBOL ? "symbols" : "reads");
    }
    return keys;
  }

  static String partsKey(Family family) {
    return family.parts().name().toLowerCase(Locale.ROOT);
  }

  /** The keys that any of some families takes. */
  static List<String> allKeys(List<Family> families) {
    List<String> all = new ArrayList<>(List.of("kind"));
    families.forEach(family -> family.forms().forEach(form -> all.addAll(keysOf(form))));
    all.addAll(List.of("classes", "codes"));
    if (families.stream().anyMatch(family -> family.support() == Support.SYMBOL)) {
      all.add("sets");
    }
    return all.stream().distinct().toList();
  }

  Sensor read() {
    if (!node.isMap()) {
      throw node.expected("keys, such as " + EXAMPLE);
    }
    if (node.get("kind") == null) {
      node.allowOnly(allKeys(Family.catalogue()));
    }
    Node kind = node.require("kind", "give one of " + String.join(", ", KINDS));
    Family family = Family.named(kind.oneOf(KINDS));
    node.allowOnly(allKeys(List.of(family)));
    List<String> given =
        family.forms().stream()
            .flatMap(form -> keysOf(form).stream())
            .filter(name -> node.get(name) != null)
            .toList();
    Family form =
        family.forms().stream()
            .filter(one -> keysOf(one).containsAll(given))
            .findFirst()
            .orElseThrow(
                () ->
                    node.error(
                        "no "
                            + family
                            + " sensor has all of "
                            + String.join(", ", new LinkedHashSet<>(given))
                            + "; leave one out"));
    return node.making(() -> read(form));
  }

  private Sensor read(Family family) {
    SensorBuilder sensor = Sensor.builder(family);
    readCoding(sensor);
    if (family.parts() != Family.Parts.NONE) {
      readParts(family, sensor);
    } else if (family.support() == Support.SYMBOL && !family.readsStateNames()) {
      sensor.symbols(
          ChainReader.names(node.require("symbols", "list what a reading can be"), tables));
    } else if (family.support() == Support.INTEGRAL) {
      Node reads = node.require("reads", "say what the column holds: " + String.join(", ", READS));
      sensor.reads(Reads.valueOf(reads.oneOf(READS).toUpperCase(Locale.ROOT)));
    }
    int width = 0;
    for (ParameterSpec spec : family.parameters()) {
      String name = spec.name();
      if (node.get(name) == null && (spec.isOptional() || spec.defaultsToValues())) {
        continue;
      }
      if (name.equals(RESPONSE)) {
        readResponse(node.require(name), sensor);
        continue;
      }
      switch (spec.shape()) {
        case SCALAR -> {
          Node given = node.require(name, "give one number for all states, or a list by state");
          if (spec.role() == ParameterSpec.Role.GIVEN
              && given.isScalar()
              && !given.isNumber()
              && !tables.isPath(given)) {
            sensor.source(name, given.text());
          } else {
            sensor.numbers(name, tables.sharedOrList(given, states));
          }
        }
        case VECTOR -> {
          boolean laws = spec.range() == ParameterSpec.Range.SIMPLEX;
          Node given =
              node.require(name, "give a row for each state" + (laws ? ", a column a symbol" : ""));
          double[][] rows = rowsByState(given);
          width = rows[0].length;
          sensor.vectors(name, laws ? rounding.laws(rows, given) : rows);
        }
        case MATRIX ->
            sensor.matrices(
                name,
                matrices(node.require(name, "give one matrix, or one for each state"), width));
      }
    }
    return sensor.build();
  }

  /** Taps, or the filter that they follow from. */
  private void readResponse(Node given, SensorBuilder sensor) {
    if (!given.isMap()) {
      if (given.depth() > 1) {
        throw given.expected("one list of taps, which all states share");
      }
      sensor.numbers(RESPONSE, rounding.law(tables.flat(given), given));
      return;
    }
    given.allowOnly(FILTERS);
    if (given.entries().size() != 1) {
      throw given.expected("one filter, such as {bessel: {poles: 4, cutoff: 2000}}");
    }
    boolean bessel = given.get(FILTERS.get(0)) != null;
    Node filter = given.require(FILTERS.get(bessel ? 0 : 1));
    if (!filter.isMap()) {
      throw filter.expected(bessel ? "{poles: 4, cutoff: 2000}" : "{cutoff: 2000}");
    }
    filter.allowOnly(bessel ? List.of("poles", "cutoff") : List.of("cutoff"));
    double cutoff = filter.require("cutoff", "give it in cycles a unit of time").number();
    sensor.response(
        filter.making(
            () ->
                bessel
                    ? Lowpass.bessel(filter.require("poles", "most have 4 or 8").integer(), cutoff)
                    : Lowpass.gaussian(cutoff)));
  }

  private void readCoding(SensorBuilder sensor) {
    Node sets = node.get("sets");
    if (sets != null) {
      sets.entries()
          .forEach(
              (reading, names) ->
                  sensor.set(reading, names.oneOrMore().stream().map(Node::text).toList()));
    }
    Node codes = node.get("codes");
    if (codes != null) {
      codes.entries().forEach((reading, state) -> sensor.code(reading, state.text()));
    }
  }

  private void readParts(Family family, SensorBuilder sensor) {
    boolean named = family.parts() == Family.Parts.COLUMNS;
    Node parts =
        node.require(
            partsKey(family),
            named ? "give each column's name and sensor" : "give a list of sensors");
    BiConsumer<String, Node> reader =
        (name, part) -> {
          if (part.isMap() && part.get("classes") != null) {
            throw part.error("give 'classes' to the whole sensor, and not to a part");
          }
          sensor.part(name, new SensorReader(part, states, tables, rounding).read());
        };
    if (named) {
      parts.entries().forEach(reader);
    } else {
      parts.items().forEach(part -> reader.accept("", part));
    }
  }

  private double[][][] matrices(Node given, int width) {
    boolean several = given.depth() == 3 || (given.depth() == 1 && listsPaths(given));
    if (several && given.items().size() != states) {
      throw given.error(
          ("there are " + given.items().size() + " matrices for " + states + " states;")
              + " give one for all, or one for each");
    }
    return several
        ? given.items().stream().map(tables::rows).toArray(double[][][]::new)
        : unstacked(tables.rows(given), width, given);
  }

  private boolean listsPaths(Node list) {
    return !list.items().isEmpty() && tables.isPath(list.items().get(0));
  }

  /** A file may hold the states' matrices one below another. */
  private double[][][] unstacked(double[][] rows, int width, Node given) {
    if (!given.isScalar() || rows.length != (long) states * width) {
      return new double[][][] {rows};
    }
    double[][][] matrices = new double[states][][];
    Arrays.setAll(matrices, i -> Arrays.copyOfRange(rows, i * width, (i + 1) * width));
    return matrices;
  }

  /** A row for each state, or one plain list that they share. */
  private double[][] rowsByState(Node given) {
    if (given.depth() == 1) {
      return new double[][] {given.numbers()};
    }
    double[][] rows = tables.rows(given);
    if (rows.length != states) {
      throw given.error(
          "there are "
              + rows.length
              + " rows for "
              + states
              + " states; give a row for each state");
    }
    return rows;
  }
}
