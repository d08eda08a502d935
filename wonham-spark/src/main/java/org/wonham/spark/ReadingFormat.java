package org.wonham.spark;

import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.wonham.io.ModelFile;
import org.wonham.sensor.Sensor;

/**
 * What a model, or a fit that has none yet, asks of the rows.
 *
 * @param readings what each value in a reading may be
 * @param named the columns that the model names, and whether each must hold numbers
 * @param timeUnit what timestamps and dates are counted in
 */
record ReadingFormat(
    List<Reading> readings, Map<String, Boolean> named, boolean integrating, String timeUnit)
    implements Serializable {
  /** As a {@link ReadingColumn}, in a form that travels. */
  record Reading(String name, List<String> symbols, Map<String, Double> codes)
      implements Serializable {}

  static ReadingFormat of(ModelFile file) {
    Sensor sensor = file.model().sensor();
    Map<String, Boolean> named = new LinkedHashMap<>();
    file.model()
        .effects()
        .forEach(effect -> named.merge(effect.column(), !effect.readsText(), Boolean::logicalOr));
    sensor.sources().values().forEach(column -> named.put(column, true));
    return new ReadingFormat(
        sensor.readingColumns().stream()
            .map(
                column ->
                    new Reading(
                        column.name(), List.copyOf(column.symbols()), Map.copyOf(column.codes())))
            .toList(),
        named,
        sensor.reads().isPresent(),
        file.timeUnit());
  }

  static ReadingFormat of(int width, List<String> symbols, boolean integrating, String timeUnit) {
    return new ReadingFormat(
        Collections.nCopies(width, new Reading("", symbols, Map.of())),
        Map.of(),
        integrating,
        timeUnit);
  }

  /** Returns this with more columns, each of whatever type it has. */
  ReadingFormat with(List<String> columns) {
    Map<String, Boolean> more = new LinkedHashMap<>(named);
    columns.forEach(column -> more.putIfAbsent(column, false));
    return new ReadingFormat(readings, more, integrating, timeUnit);
  }

  int width() {
    return readings.size();
  }

  /** The first column's. */
  List<String> symbols() {
    return readings.get(0).symbols;
  }

  /** Whether any reading may be text, so that all are selected as text. */
  boolean readsText() {
    return readings.stream().anyMatch(one -> !one.symbols.isEmpty() || !one.codes.isEmpty());
  }
}
