package org.wonham.analysis.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.wonham.fit.Estimate;
import org.wonham.sensor.Sensor;

/** The levels and dwells of the states, as text, for the page and for the terminal alike. */
final class StateTable {
  /** A figure, and its 95% interval or another aside. */
  record Cell(String text, String aside) {
    Cell(String text) {
      this(text, "");
    }
  }

  private final ReportData analysis;
  private final Sensor sensor;
  private final double[] dwells;

  StateTable(ReportData analysis) {
    this.analysis = analysis;
    this.sensor = analysis.model.sensor();
    this.dwells = analysis.model.chain().meanDwells();
  }

  List<String> header() {
    List<String> header = new ArrayList<>();
    header.add("state");
    header.add(analysis.isCategorical() ? "usual symbol" : "level");
    ReportData.spreadName(sensor).ifPresent(header::add);
    header.addAll(List.of("share", "visits", "mean dwell, " + analysis.clock.plural()));
    return header;
  }

  List<Cell> row(int state) {
    List<Cell> row = new ArrayList<>();
    row.add(new Cell(analysis.model.chain().stateName(state)));
    row.add(level(state));
    ReportData.spreadName(sensor)
        .map(sensor::parameter)
        .ifPresent(spread -> row.add(new Cell(Numerals.of(spread[state % spread.length]))));
    row.add(new Cell(Numerals.percent((double) analysis.rowsIn[state] / analysis.rows)));
    row.add(new Cell(Numerals.count(analysis.visitsTo[state])));
    row.add(dwell(state));
    return row;
  }

  private Cell level(int state) {
    if (analysis.isCategorical()) {
      return new Cell(sensor.symbols().get((int) analysis.mean(state, 0)));
    }
    if (sensor.width() > 1) {
      return new Cell(
          IntStream.range(0, sensor.width())
              .mapToObj(column -> Numerals.of(analysis.mean(state, column), 4))
              .collect(Collectors.joining(", ")));
    }
    String key = "sensor." + ReportData.levelName(sensor).orElse("");
    return analysis.levelOf(state).states().stream()
        .flatMap(alike -> analysis.determined(key, alike).stream())
        .findFirst()
        .or(() -> analysis.determined(key))
        .map(StateTable::withInterval)
        .orElse(new Cell(Numerals.of(analysis.mean(state, 0), 5)));
  }

  static Cell withInterval(Estimate estimate) {
    double error = estimate.standardError();
    return new Cell(
        Numerals.resolving(estimate.value(), error),
        Numerals.resolving(estimate.lower(), error)
            + " to "
            + Numerals.resolving(estimate.upper(), error));
  }

  private Cell dwell(int state) {
    double dwell = dwells[state] * analysis.chainUnit();
    if (Double.isInfinite(dwell) || (analysis.choice != null && analysis.exitsFrom[state] == 0)) {
      return new Cell(
          analysis.choice != null && analysis.visitsTo[state] == 0 ? "not seen" : "never left");
    }
    double factor = Math.exp(1.96 * leavingError(state) * dwells[state]);
    return factor > 1
        ? new Cell(
            Numerals.of(dwell), Numerals.of(dwell / factor) + " to " + Numerals.of(dwell * factor))
        : new Cell(Numerals.of(dwell));
  }

  /**
   * The standard error of the rate of leaving. Rates to different states are estimated from
   * different jumps, so their variances add.
   */
  private double leavingError(int state) {
    Optional<Estimate> staying = analysis.determined("transitions", state, state);
    if (staying.isPresent()) {
      return staying.get().standardError();
    }
    return Math.sqrt(
        analysis.estimates().stream()
            .filter(e -> e.key().equals("rates") && e.status() == Estimate.Status.DETERMINED)
            .filter(e -> e.index().get(0) == state && e.index().get(1) != state)
            .mapToDouble(e -> e.standardError() * e.standardError())
            .sum());
  }
}
