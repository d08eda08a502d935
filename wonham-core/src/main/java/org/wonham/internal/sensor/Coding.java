package org.wonham.internal.sensor;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.wonham.InvalidModelException;
import org.wonham.chain.Chain;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.ReadingColumn;
import org.wonham.sensor.Support;

/** A sensor's readings that name states: sets of them, and codes for one. */
public record Coding(Map<String, List<String>> sets, Map<String, String> codes) {
  public static final Coding NONE = new Coding(Map.of(), Map.of());

  public Coding {
    sets = Collections.unmodifiableMap(new LinkedHashMap<>(sets));
    codes = Collections.unmodifiableMap(new LinkedHashMap<>(codes));
  }

  boolean isEmpty() {
    return sets.isEmpty() && codes.isEmpty();
  }

  /** Describes a column that has these besides its own readings. */
  ReadingColumn column(Support support, List<String> own) {
    if (isEmpty()) {
      return new ReadingColumn("", support, own, own.size(), Map.of());
    }
    if (!sets.isEmpty() && support != Support.SYMBOL) {
      throw new InvalidModelException(
          "sensor.sets: only a sensor of symbols has sets; use `codes`");
    }
    List<String> symbols = new ArrayList<>(own);
    Map<String, Double> readings = new LinkedHashMap<>();
    for (String text : Stream.concat(sets.keySet().stream(), codes.keySet().stream()).toList()) {
      if (support == Support.SYMBOL && !symbols.contains(text)) {
        symbols.add(text);
      }
      double reading =
          support == Support.SYMBOL ? symbols.indexOf(text) : number(text, readings.size());
      if (readings.containsValue(reading) || (sets.containsKey(text) && own.contains(text))) {
        throw new InvalidModelException(
            "sensor: the reading '"
                + text
                + "' has two meanings among the symbols, sets and codes; keep one");
      }
      readings.put(text, reading);
    }
    return new ReadingColumn(
        "", support, List.copyOf(symbols), own.size(), Collections.unmodifiableMap(readings));
  }

  /** A word stands for a number that no instrument gives. */
  private static double number(String code, int place) {
    return code.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,2})?")
        ? Double.parseDouble(code) + 0.0
        : -Double.MAX_VALUE / (place + 1);
  }

  /** Throws if a state is not the chain's, or has two codes. */
  void check(Chain chain) {
    List<String> names = isEmpty() ? List.of() : chain.stateNames();
    sets.forEach(
        (reading, states) -> {
          if (states.isEmpty()) {
            throw new InvalidModelException(
                "sensor.sets: '" + reading + "' has no states; list some");
          }
          states.forEach(state -> require("sets", state, names));
        });
    codes.values().forEach(state -> require("codes", state, names));
    if (Set.copyOf(codes.values()).size() < codes.size()) {
      throw new InvalidModelException(
          "sensor.codes: a state has two codes, but it can give only one reading; keep one");
    }
  }

  private static void require(String key, String state, List<String> names) {
    if (!names.contains(state)) {
      throw new InvalidModelException(
          "sensor."
              + key
              + ": there is no state '"
              + state
              + "'; the states are "
              + String.join(", ", names));
    }
  }

  /** Returns a state's law of the column, given that of the family. */
  Distribution over(Distribution law, ReadingColumn column, String state) {
    double[] readings = column.codes().values().stream().mapToDouble(Double::doubleValue).toArray();
    double[] logs = new double[readings.length];
    double own = Double.NaN;
    int k = 0;
    for (String text : column.codes().keySet()) {
      boolean isOwn = state.equals(codes.get(text));
      logs[k] =
          isOwn || sets.getOrDefault(text, List.of()).contains(state)
              ? 0
              : Double.NEGATIVE_INFINITY;
      own = isOwn ? readings[k] : own;
      if (!codes.containsValue(state)
          && readings[k] >= 0
          && readings[k] < column.ownSymbols()
          && law.mean((int) readings[k]) > 0) {
        throw new InvalidModelException(
            "sensor.codes: state "
                + state
                + " may give '"
                + text
                + "' too; make that probability 0");
      }
      k++;
    }
    return new CodedDistribution(law, readings, logs, own, column.support() == Support.SYMBOL);
  }
}
