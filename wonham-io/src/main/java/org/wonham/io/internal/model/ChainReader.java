package org.wonham.io.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.wonham.chain.Chain;
import org.wonham.chain.Matrix;
import org.wonham.io.internal.TextFile;

/** Reads the chain of a model file, or its independent chains. */
final class ChainReader {
  static final List<String> KEYS =
      List.of("states", "values", "transitions", "rates", "initial", "copies");

  private static final List<String> STARTS = List.of("stationary", "uniform");

  private final Tables tables;
  private final Rounding rounding;

  ChainReader(Tables tables, Rounding rounding) {
    this.tables = tables;
    this.rounding = rounding;
  }

  Chain read(Node root) {
    Node chains = root.get("chains");
    if (chains == null) {
      return single(root);
    }
    for (String key : KEYS) {
      Node misplaced = root.get(key);
      if (misplaced != null) {
        throw misplaced.error("this cannot stand beside 'chains'; give it in each chain");
      }
    }
    List<String> keys = new ArrayList<>(KEYS);
    keys.add(0, "name");
    List<Chain> factors = new ArrayList<>();
    for (Node item : chains.items()) {
      item.allowOnly(keys);
      Node name = item.get("name");
      factors.add(name == null ? single(item) : single(item).withName(name.text()));
    }
    return chains.making(() -> Chain.product(factors));
  }

  private Chain single(Node node) {
    Chain chain = named(moving(node), node);
    Node values = node.get("values");
    if (values != null) {
      chain = chain.withValues(list(values, chain));
    }
    Chain one = started(chain, node);
    Node copies = node.get("copies");
    return copies == null ? one : copies.making(() -> one.withCopies(copies.integer()));
  }

  private Chain moving(Node node) {
    Node rates = node.get("rates");
    if (rates != null && node.get("transitions") != null) {
      throw rates.error(
          "there are 'transitions' too; keep those for discrete time or these for continuous time");
    }
    Node given =
        rates != null
            ? rates
            : node.require("transitions", "give it for discrete time, or 'rates' for continuous");
    Matrix matrix = rounding.motion(tables.square(given), rates != null, given);
    return given.making(
        () -> rates != null ? Chain.withRates(matrix) : Chain.withTransitions(matrix));
  }

  private Chain named(Chain chain, Node node) {
    Node states = node.get("states");
    if (states == null) {
      return chain;
    }
    List<String> names = states.isNumber() ? List.of() : names(states, tables);
    int count = states.isNumber() ? states.integer() : names.size();
    if (count != chain.states()) {
      throw states.error(
          ("there are " + count + " states, but '")
              + (chain.isContinuous() ? "rates" : "transitions")
              + ("' has " + chain.states() + " rows; give a row and a column for each state"));
    }
    return names.isEmpty() ? chain : states.making(() -> chain.withStateNames(names));
  }

  /** Names in a list, or in a file with a line for each or commas between them. */
  static List<String> names(Node node, Tables tables) {
    if (!tables.isPath(node)) {
      return node.texts();
    }
    String text = TextFile.read(tables.path(node), Yaml.MOST_BYTES).strip();
    return Arrays.stream(text.split(text.contains("\n") ? "\n" : ",", -1))
        .map(String::strip)
        .toList();
  }

  private Chain started(Chain chain, Node node) {
    Node initial = node.get("initial");
    if (initial != null && (!initial.isScalar() || tables.isPath(initial))) {
      double[] law = rounding.law(list(initial, chain), initial);
      return initial.making(() -> chain.withInitial(law));
    }
    if (initial != null && initial.isNumber()) {
      throw initial.expected("stationary, uniform or a probability for each state, such as [1, 0]");
    }
    if (initial != null && initial.oneOf(STARTS).equals("uniform")) {
      return chain.withUniformInitial();
    }
    node.making(chain::initial);
    return chain;
  }

  private double[] list(Node node, Chain chain) {
    return chain.states() == 1 ? tables.sharedOrList(node, 1) : tables.list(node, chain.states());
  }
}
