package org.wonham.fit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.internal.fit.parameters.DataSummary;

/**
 * The sequences to which a start gives a matrix of their own with no moves. They say nothing of the
 * shared numbers, so a fit sets them apart and keeps what they have.
 */
record StaticSequences(Map<String, Map<String, double[]>> numbers, List<Recording> recordings) {
  static final StaticSequences NONE = new StaticSequences(Map.of(), List.of());

  static StaticSequences of(Model start, List<Recording> all) {
    Map<String, Map<String, double[]>> numbers = new LinkedHashMap<>(start.sequences());
    numbers.values().removeIf(own -> !neverMoves(own, start.states()));
    return new StaticSequences(
        numbers, all.stream().filter(one -> numbers.containsKey(one.name())).toList());
  }

  private static boolean neverMoves(Map<String, double[]> own, int states) {
    double[] matrix = own.getOrDefault("rates", own.get("transitions"));
    return matrix != null
        && IntStream.range(0, matrix.length).allMatch(k -> k % (states + 1) == 0 || matrix[k] == 0);
  }

  List<Recording> others(List<Recording> all) {
    return all.stream().filter(one -> !numbers.containsKey(one.name())).toList();
  }

  Model addTo(Model fitted) {
    Map<String, Map<String, double[]>> all = new LinkedHashMap<>(fitted.sequences());
    recordings.forEach(one -> all.put(one.name(), numbers.get(one.name())));
    return recordings.isEmpty() ? fitted : fitted.withSequences(all);
  }

  double logLikelihood(Model model) {
    return recordings.isEmpty() ? 0 : model.logLikelihood(recordings);
  }

  long observations(Model model) {
    return recordings.isEmpty()
        ? 0
        : new DataSummary(recordings, model.sensor()).readings() / model.sensor().width();
  }

  /** One for each of the sensor's keys that a sequence has, since it sees one state. */
  int parameters() {
    return recordings.stream()
        .map(one -> numbers.getOrDefault(one.name(), Map.of()).keySet())
        .mapToInt(keys -> (int) keys.stream().filter(key -> key.startsWith("sensor.")).count())
        .sum();
  }
}
