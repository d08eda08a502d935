package org.wonham.io.internal.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.wonham.io.InvalidFileException;

/** A place in a YAML file, read as the type that its key calls for. Errors name line and key. */
public final class Node {
  private final String source;
  private final String key;
  private final Value value;
  private final int line;

  Node(String source, String key, Value value) {
    this(source, key, value, value.line());
  }

  private Node(String source, String key, Value value, int line) {
    this.source = source;
    this.key = key;
    this.value = value;
    this.line = line;
  }

  /** The key's full name, such as {@code sensor.sd}; empty at the top. */
  String key() {
    return key;
  }

  boolean isScalar() {
    return value instanceof Value.Scalar;
  }

  boolean isList() {
    return value instanceof Value.Items;
  }

  boolean isMap() {
    return value instanceof Value.Keys;
  }

  boolean isNumber() {
    return value instanceof Value.Scalar scalar && !Double.isNaN(Scalars.parse(scalar.text()));
  }

  /** How many lists deep the first scalar lies. */
  int depth() {
    int depth = 0;
    for (Value at = value; at instanceof Value.Items list; depth++) {
      at = list.items().isEmpty() ? null : list.items().get(0);
    }
    return depth;
  }

  /** The value of a key, in any case; null if it is absent or left blank. */
  public @Nullable Node get(String name) {
    Value.Keys keys = keys();
    for (Map.Entry<String, Value> entry : keys.values().entrySet()) {
      if (Words.same(entry.getKey(), name) && !isNull(entry.getValue())) {
        return child(name, entry.getValue(), keys.lines().getOrDefault(entry.getKey(), line));
      }
    }
    return null;
  }

  /** The keys of a mapping as they were typed, with their values. */
  Map<String, Node> entries() {
    Value.Keys keys = keys();
    Map<String, Node> entries = new LinkedHashMap<>();
    keys.values()
        .forEach(
            (name, item) ->
                entries.put(name, child(name, item, keys.lines().getOrDefault(name, line))));
    return entries;
  }

  /** The items of a list, or a lone value. */
  List<Node> oneOrMore() {
    return isScalar() ? List.of(this) : items();
  }

  /** The value of a key that must be there. */
  public Node require(String name) {
    return require(name, "add it");
  }

  Node require(String name, String remedy) {
    Node node = get(name);
    if (node == null) {
      throw error("'" + name + "' is missing; " + remedy);
    }
    return node;
  }

  private Node child(String name, Value child, int at) {
    return new Node(source, key.isEmpty() ? name : key + "." + name, child, at);
  }

  /** Refuses any key but these, saying which was probably meant. */
  void allowOnly(List<String> known) {
    Value.Keys keys = keys();
    Set<String> seen = new HashSet<>();
    for (String name : keys.values().keySet()) {
      Node at = new Node(source, key, value, keys.lines().getOrDefault(name, line));
      String match = Words.find(name, known);
      if (match == null) {
        throw at.error("unknown key '" + Scalars.brief(name) + "'; " + Words.advice(name, known));
      }
      if (!seen.add(match)) {
        throw at.error("'" + match + "' is given twice; keep one");
      }
    }
  }

  /** The one of some words that this is, in any case. */
  String oneOf(List<String> words) {
    String match = Words.find(text(), words);
    if (match == null) {
      throw error("'" + Scalars.brief(text()) + "' is not known; " + Words.advice(text(), words));
    }
    return match;
  }

  /** The items of a list. */
  public List<Node> items() {
    if (!(value instanceof Value.Items list)) {
      throw expected("a list in square brackets, such as [1, 2]");
    }
    List<Node> items = new ArrayList<>(list.items().size());
    for (Value item : list.items()) {
      items.add(new Node(source, key, item));
    }
    return items;
  }

  /** A scalar's text as typed, but for the curly quotes that a word processor puts around it. */
  public String text() {
    if (!(value instanceof Value.Scalar scalar)) {
      throw expected("one word or number");
    }
    String text = scalar.text();
    boolean curly =
        scalar.plain()
            && text.length() >= 2
            && "“‘„".indexOf(text.charAt(0)) >= 0
            && "”’“".indexOf(text.charAt(text.length() - 1)) >= 0;
    return curly ? text.substring(1, text.length() - 1) : text;
  }

  List<String> texts() {
    return items().stream().map(Node::text).toList();
  }

  /** A finite number. */
  public double number() {
    if (!isScalar()) {
      throw expected("a number");
    }
    double number = Scalars.parse(text());
    if (!Double.isFinite(number)) {
      throw error("'" + Scalars.brief(text()) + "' is not a finite number; " + numberAdvice());
    }
    return number;
  }

  private String numberAdvice() {
    if (text().matches("[-+\\d.]+,\\d+([eE].*)?")) {
      return "write it with a decimal point and no comma";
    }
    if (text().matches("[-+\\d.eE]+([ ,;]+[-+\\d.eE]+)+")) {
      return "write a list as [1, 2], with brackets and commas";
    }
    return "write one such as 0.25 or 1e-3, without a unit";
  }

  /** A whole number. */
  public int integer() {
    double number = number();
    if (number != (int) number) {
      throw error(
          "'" + Scalars.brief(text()) + "' must be a whole number, at most " + Integer.MAX_VALUE);
    }
    return (int) number;
  }

  double[] numbers() {
    return items().stream().mapToDouble(Node::number).toArray();
  }

  /** A mapping as plain Java values. */
  Map<String, @Nullable Object> plainMap() {
    return plainMap(keys());
  }

  private static Map<String, @Nullable Object> plainMap(Value.Keys keys) {
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    keys.values().forEach((name, item) -> map.put(name, plain(item)));
    return Collections.unmodifiableMap(map);
  }

  private static @Nullable Object plain(Value value) {
    if (value instanceof Value.Keys keys) {
      return plainMap(keys);
    }
    if (value instanceof Value.Items items) {
      return items.items().stream().map(Node::plain).toList();
    }
    Value.Scalar scalar = (Value.Scalar) value;
    if (!scalar.plain()) {
      return scalar.text();
    }
    return isNull(scalar) ? null : Scalars.typed(scalar.text());
  }

  private static boolean isNull(Value value) {
    return value instanceof Value.Scalar scalar
        && scalar.plain()
        && List.of("", "~", "null", "Null", "NULL").contains(scalar.text());
  }

  private Value.Keys keys() {
    if (value instanceof Value.Keys keys) {
      return keys;
    }
    throw expected("keys, each as 'key: value'");
  }

  /** Makes something from this node, adding the file and line to the library's complaint. */
  <T> T making(Supplier<T> maker) {
    try {
      return maker.get();
    } catch (InvalidFileException located) {
      throw located;
    } catch (IllegalArgumentException e) {
      throw blame(String.valueOf(e.getMessage()));
    }
  }

  /** The library starts a message with the key at fault, which may be one of this node's own. */
  private InvalidFileException blame(String message) {
    int end = 0;
    while (end < message.length() && ": ".indexOf(message.charAt(end)) < 0) {
      end++;
    }
    Node at = this;
    boolean named = false;
    for (String part : message.substring(0, end).split("\\.", -1)) {
      Node inner = at.isMap() ? at.get(part) : null;
      at = inner == null ? at : inner;
      named = at.key.equals(part) || at.key.endsWith("." + part);
    }
    if (named && message.startsWith(": ", end)) {
      return at.error(message.substring(end + 2));
    }
    return (named ? new Node(source, "", value, at.line) : at).error(message);
  }

  InvalidFileException expected(String what) {
    String found =
        value instanceof Value.Scalar scalar
            ? "'" + Scalars.brief(scalar.text()) + "'"
            : isList() ? "a list" : "keys";
    return error("expected " + what + ", but found " + found);
  }

  /** An error about this node. */
  public InvalidFileException error(String message) {
    return new InvalidFileException(about(message));
  }

  String about(String message) {
    return source + ", line " + line + ": " + (key.isEmpty() ? "" : key + ": ") + message;
  }
}
