package org.wonham.cli.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wonham.bounds.BoundingMatrix;
import org.wonham.bounds.Reduction;
import org.wonham.bounds.Side;
import org.wonham.io.InvalidFileException;

/** A model file's {@code reduction} key. Reading takes the matrices and believes nothing else. */
final class ReductionKey {
  private ReductionKey() {}

  /** Adds a reduction to the entries that say how it was made. */
  static Map<String, Object> write(
      Map<String, Object> origin, Reduction reduction, List<double[][]> truth) {
    Map<String, Object> key = new LinkedHashMap<>(origin);
    reduction.interval().ifPresent(interval -> key.put("dt", interval));
    for (Side side : Side.values()) {
      List<Map<String, Object>> entries = new ArrayList<>();
      for (BoundingMatrix matrix : reduction.matrices(side)) {
        Map<String, Object> entry = new LinkedHashMap<>();
        entry.put("rank", matrix.rank());
        entry.put("distance", matrix.distance(truth.get(entries.size())));
        matrix.leastNuclearNorm().ifPresent(norm -> entry.put("least_nuclear_norm", norm));
        entry.put("left", matrix.left());
        entry.put("right", matrix.right());
        if (matrix.splits().length > 0) {
          entry.put(
              "bisections",
              Arrays.stream(matrix.splits()).map(edge -> List.of(edge[0], edge[1])).toList());
        }
        entries.add(entry);
      }
      key.put(name(side), entries);
    }
    return key;
  }

  static Reduction read(Map<String, Object> key, Path file) {
    try {
      Reduction reduction = Reduction.of(matrices(key, Side.LOWER), matrices(key, Side.UPPER));
      return key.containsKey("dt") ? reduction.over(number(key.get("dt"), "dt")) : reduction;
    } catch (IllegalArgumentException e) {
      throw new InvalidFileException(
          file + ": reduction: " + e.getMessage() + "; write it again with wonham reduce", e);
    }
  }

  static String name(Side side) {
    return side.name().toLowerCase(Locale.ROOT);
  }

  private static List<BoundingMatrix> matrices(Map<String, Object> key, Side side) {
    List<BoundingMatrix> matrices = new ArrayList<>();
    for (Object item : list(key.get(name(side)), name(side))) {
      if (!(item instanceof Map<?, ?> entry)) {
        throw new IllegalArgumentException("each item of " + name(side) + " needs left and right");
      }
      double[][] edges =
          entry.containsKey("bisections") ? table(entry, "bisections", side) : new double[0][];
      int[][] splits = new int[edges.length][];
      Arrays.setAll(splits, k -> Arrays.stream(edges[k]).mapToInt(end -> (int) end).toArray());
      matrices.add(
          BoundingMatrix.of(side, table(entry, "left", side), table(entry, "right", side), splits));
    }
    return matrices;
  }

  private static double[][] table(Map<?, ?> entry, String key, Side side) {
    String name = name(side) + "." + key;
    return list(entry.get(key), name).stream()
        .map(
            row ->
                list(row, "a row of " + name).stream().mapToDouble(x -> number(x, name)).toArray())
        .toArray(double[][]::new);
  }

  private static List<?> list(@Nullable Object value, String name) {
    if (value instanceof List<?> list) {
      return list;
    }
    throw new IllegalArgumentException(name + (value == null ? " is missing" : " must be a list"));
  }

  private static double number(@Nullable Object value, String name) {
    if (value instanceof Number number) {
      return number.doubleValue();
    }
    throw new IllegalArgumentException(name + " holds '" + value + "', which is not a number");
  }
}
