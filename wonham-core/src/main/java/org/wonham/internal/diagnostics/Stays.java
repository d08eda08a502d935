package org.wonham.internal.diagnostics;

import java.util.List;
import java.util.stream.DoubleStream;
import org.wonham.Recording;
import org.wonham.inference.StatePath;

/** The unbroken stays of some paths within a class of states. */
public final class Stays {
  private Stays() {}

  /**
   * Their lengths, leaving out those that touch an end of their sequence.
   *
   * @param step the length of a row; or NaN to read the recordings' times
   */
  public static double[] durations(
      List<StatePath> paths, List<Recording> recordings, boolean[] inClass, double step) {
    DoubleStream.Builder durations = DoubleStream.builder();
    for (int s = 0; s < paths.size(); s++) {
      int[] states = paths.get(s).states();
      Recording recording = recordings.get(s);
      for (int row = change(states, inClass, 0), end; row < states.length; row = end) {
        end = change(states, inClass, row);
        if (inClass[states[row]] && end < states.length) {
          durations.add(
              Double.isNaN(step) ? recording.time(end) - recording.time(row) : step * (end - row));
        }
      }
    }
    return durations.build().toArray();
  }

  /** Returns the first row after one at which a path enters or leaves the class, or its length. */
  private static int change(int[] states, boolean[] inClass, int from) {
    int row = from + 1;
    while (row < states.length && inClass[states[row]] == inClass[states[from]]) {
      row++;
    }
    return row;
  }
}
