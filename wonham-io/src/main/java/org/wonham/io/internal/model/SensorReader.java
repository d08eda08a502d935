package org.wonham.io.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.wonham.sensor.Family;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.Reads;
import org.wonham.sensor.Sensor;
import org.wonham.sensor.SensorBuilder;
import org.wonham.sensor.Support;

/** Reads the {@code sensor} of a model file. */
public final class SensorReader {
  public static final List<String> KINDS = Family.catalogue().stream().map(Family::name).toList();
  public static final List<String> READS = List.of("cumulative", "increment", "average");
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

  /** The keys that a family takes, but for {@code kind} and {@code classes}. */
  static List<String> keysOf(Family family) {
    List<String> keys = new ArrayList<>(family.parameterNames());
    if (family.support() == Support.SYMBOL || family.support() == Support.INTEGRAL) {
      keys.add(0, family.support() == Support.SYMBOL ? "symbols" : "reads");
    }
    return keys;
  }

  /** The keys that any of some families takes. */
  static List<String> allKeys(List<Family> families) {
    List<String> all = new ArrayList<>(List.of("kind"));
    families.forEach(family -> all.addAll(keysOf(family)));
    all.add("classes");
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
    return node.making(() -> read(family));
  }

  private Sensor read(Family family) {
    SensorBuilder sensor = Sensor.builder(family);
    if (family.support() == Support.SYMBOL) {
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
      switch (spec.shape()) {
        case SCALAR -> {
          Node given = node.require(name, "give one number for all states, or a list by state");
          sensor.numbers(name, tables.sharedOrList(given, states));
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
