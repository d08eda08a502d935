package org.wonham.internal.covariate;

import org.wonham.Recording;

/** Works out a design's terms down a recording, for a pass that needs nothing else of its rows. */
final class TermBlocks {
  private final Recording recording;
  private final TermValues values;
  private final double[] memory;
  private final boolean readsTime;
  private final double[] times;
  private final double[] readings;

  TermBlocks(Design design, Recording recording, int capacity) {
    this.recording = recording;
    int room = Math.min(capacity, recording.rows());
    values = new TermValues(design, room);
    memory = design.newMemory();
    readsTime = design.reads("time");
    times = new double[room];
    readings = new double[room * recording.width()];
  }

  /** Returns the values of the next rows, valid until the next call. */
  TermValues next(int from, int count) {
    for (int r = 0; r < count && readsTime; r++) {
      times[r] = recording.time(from + r);
    }
    recording.copyReadings(from, count, readings);
    values.fill(new TermValues.Rows(recording, from, count, from, times, readings, false), memory);
    return values;
  }
}
