package org.wonham.simulate;

import java.util.ArrayList;
import java.util.List;
import org.wonham.Recording;
import org.wonham.internal.sensor.RowSampler;

/** Gathers the rows of a model that varies, whose number is not known beforehand. */
final class DrawnRows implements RowSampler.Sink {
  private record Drawn(double time, int state, Recording columns) {}

  private final Recording schedule;
  private final List<Drawn> rows = new ArrayList<>();
  private final List<double[]> readings = new ArrayList<>();

  DrawnRows(Recording schedule) {
    this.schedule = schedule;
  }

  @Override
  public void accept(double time, double[] reading, int state, Recording columns) {
    rows.add(new Drawn(time, state, columns));
    readings.add(reading);
  }

  Simulation finish() {
    if (rows.isEmpty()) {
      throw new IllegalStateException(
          "the chain stayed in a state whose entries are timed, so there is no row; ask for more");
    }
    Recording recording =
        Recording.multivariate(
                rows.stream().mapToDouble(Drawn::time).toArray(), readings.toArray(double[][]::new))
            .withName(schedule.name());
    for (String name : schedule.columnNames()) {
      recording =
          schedule.labels(name).isEmpty()
              ? recording.withColumn(
                  name, rows.stream().mapToDouble(row -> row.columns.column(name, 0)).toArray())
              : recording.withColumn(
                  name, rows.stream().map(row -> text(row.columns, name)).toList());
    }
    return new Simulation(
        schedule.readingNames().isEmpty()
            ? recording
            : recording.withReadingNames(schedule.readingNames()),
        rows.stream().mapToInt(Drawn::state).toArray());
  }

  private static String text(Recording row, String name) {
    return Double.isNaN(row.column(name, 0)) ? "" : row.labels(name).get((int) row.column(name, 0));
  }
}
