package org.wonham.internal.engine.result;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.wonham.Recording;
import org.wonham.inference.Dwell;
import org.wonham.inference.StatePath;

/** A path that owns its array. */
@SuppressWarnings("ArrayRecordComponent") // No two share an array, so each equals only itself.
public record StoredPath(
    Recording recording, int[] states, double logProbability, double[] baseline)
    implements StatePath {
  public StoredPath(Recording recording, int[] states, double logProbability) {
    this(recording, states, logProbability, new double[0]);
  }

  public StoredPath withBaseline(double[] values) {
    return new StoredPath(recording, states, logProbability, values);
  }

  @Override
  public double baseline(int row) {
    Objects.checkIndex(row, states.length);
    return baseline.length == 0 ? 0 : baseline[row];
  }

  @Override
  public int rows() {
    return states.length;
  }

  @Override
  public int state(int row) {
    return states[row];
  }

  @Override
  public int[] states() {
    return states.clone();
  }

  @Override
  public List<Dwell> dwells() {
    List<Dwell> dwells = new ArrayList<>();
    double step = recording.evenStep().orElse(0);
    int rows = states.length;
    int first = 0;
    for (int row = 1; row <= rows; row++) {
      if (row == rows || states[row] != states[first]) {
        double start = recording.time(first);
        double duration =
            step > 0 ? (row - first) * step : recording.time(Math.min(row, rows - 1)) - start;
        dwells.add(
            new Dwell(
                states[first], first, row - first, start, duration, first == 0 || row == rows));
        first = row;
      }
    }
    return Collections.unmodifiableList(dwells);
  }

  @Override
  public String toString() {
    return "Path of " + rows() + " rows";
  }
}
