package org.wonham.io.internal.format.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.Limits;
import org.wonham.io.internal.table.Row;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** An object or an array, held whole. Its plain values keep their text, at little cost each. */
final class JsonTree {
  private static final Row NO_KEYS = new Row();

  final Row keys;

  /** A cell for each member: empty for null, and for one that is itself an object or an array. */
  final Row cells = new Row();

  private Map<Integer, JsonTree> children = Map.of();
  private final boolean isObject;

  /** Counts what a tree takes of the heap. */
  static final class Budget {
    private final InputName source;
    private double bytes;

    Budget(InputName source) {
      this.source = source;
    }

    void spend(long more) {
      bytes += (double) more;
      if (!Limits.fitsHeap(bytes)) {
        throw source.error(
            "this JSON document does not fit in memory; allow more (JAVA_OPTS=-Xmx8g), or write"
                + " an object a line");
      }
    }
  }

  /** Reads the object or array that the parser has just entered. */
  JsonTree(JsonParser parser, Budget budget) {
    isObject = parser.currentToken() == JsonToken.START_OBJECT;
    keys = isObject ? new Row() : NO_KEYS;
    budget.spend(500);
    for (JsonToken token = parser.nextToken(); !token.isStructEnd(); token = parser.nextToken()) {
      if (isObject) {
        keys.add(parser.currentName());
        budget.spend(16 + 2L * parser.currentName().length());
        token = parser.nextToken();
      }
      String text =
          token.isStructStart() || token == JsonToken.VALUE_NULL ? "" : parser.getString().trim();
      if (token.isStructStart()) {
        children = children.isEmpty() ? new HashMap<>() : children;
        children.put(cells.count, new JsonTree(parser, budget));
      }
      cells.add(text);
      budget.spend(16 + 2L * text.length());
    }
  }

  boolean isObject() {
    return isObject;
  }

  int size() {
    return cells.count;
  }

  /** Whether every member is a plain value. */
  boolean isFlat() {
    return children.isEmpty();
  }

  /** Whether it has members, and all are objects or arrays that pass a test. */
  boolean holdsOnly(Predicate<JsonTree> test) {
    return size() > 0 && children.size() == size() && children.values().stream().allMatch(test);
  }

  @Nullable JsonTree child(int member) {
    return children.get(member);
  }

  @Nullable JsonTree child(String key) {
    return child(indexOf(key));
  }

  /** The members that are objects or arrays, in order. */
  List<JsonTree> children() {
    return List.copyOf(new TreeMap<>(children).values());
  }

  /** A member's plain value; empty if there is none. */
  String text(String key) {
    int member = indexOf(key);
    return member < 0 ? "" : cells.text(member);
  }

  /** A member's key, or its number from 1. */
  String name(int member) {
    return isObject ? keys.text(member) : Integer.toString(member + 1);
  }

  private int indexOf(String key) {
    byte[] wanted = key.getBytes(UTF_8);
    return IntStream.range(0, keys.count).filter(i -> keys.holds(i, wanted)).findFirst().orElse(-1);
  }
}
