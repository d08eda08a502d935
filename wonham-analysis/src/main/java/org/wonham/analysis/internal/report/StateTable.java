package org.wonham.analysis.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.wonham.Model;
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

  /** Whether figures are at the means of some terms, and so are not the fit's estimates. */
  private final boolean varies;

  StateTable(ReportData analysis) {
    this.analysis = analysis;
    Model typical = analysis.diagnostics.typicalModel();
    this.sensor = typical.sensor();
    this.dwells = typical.chain().meanDwells();
    this.varies = !analysis.model.effects().isEmpty();
  }

  List<String> header() {
    List<String> header = new ArrayList<>();
    header.add("state");
    header.add(!sensor.symbols().isEmpty() ? "usual symbol" : "level");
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
    boolean isMean =
        ReportData.levelName(sensor)
            .map(sensor::parameter)
            .filter(own -> own.length == 0 || own[state % own.length] == analysis.mean(state, 0))
            .isPresent();
    if (sensor.width() > 1 || !sensor.symbols().isEmpty() || varies || !isMean) {
      return new Cell(
          IntStream.range(0, sensor.width())
              .mapToObj(column -> level(state, column))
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

  private String level(int state, int column) {
    double level = analysis.mean(state, column);
    return Double.isNaN(level)
        ? "a code"
        : analysis.symbols(column).isEmpty()
            ? Numerals.of(level, 4)
            : analysis.symbols(column).get((int) level);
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
    double factor = varies ? 1 : Math.exp(1.96 * leavingError(state) * dwells[state]);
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
    // A bootstrap's rates need not be independent, and it gives the error of their sum.
    if (analysis.choice != null
        && analysis.choice.fit().bootstrapRefits() > 0
        && analysis.choice.fit().standardErrors().get("rates") instanceof List<?> rows
        && rows.get(state) instanceof List<?> row
        && row.get(state) instanceof Double error) {
      return error;
    }
    return Math.sqrt(
        analysis.estimates().stream()
            .filter(e -> e.key().equals("rates") && e.status() == Estimate.Status.DETERMINED)
            .filter(e -> e.index().get(0) == state && e.index().get(1) != state)
            .mapToDouble(e -> e.standardError() * e.standardError())
            .sum());
  }
}
