package org.wonham.internal.diagnostics;

import java.util.List;
import java.util.stream.DoubleStream;
import org.wonham.Recording;

/**
 * How often rows come while a recording is running.
 *
 * @param step the mean time from one row to the next, outages apart; 1 if no time passes
 * @param stretch the running time from one outage to the next; infinite if there are none
 */
public record Cadence(double step, double stretch) {
  private static final int SURVEYED = 20_000;

  /** In ninth deciles of the intervals. One Poisson interval in 100,000 is this long. */
  private static final double OUTAGE = 5;

  public static Cadence of(List<Recording> recordings) {
    boolean steady = recordings.size() == 1 && recordings.get(0).evenStep().isPresent();
    double longest = steady ? Double.POSITIVE_INFINITY : OUTAGE * ninthDecile(recordings);
    double running = 0;
    long intervals = 0;
    long outages = 0;
    for (Recording recording : recordings) {
      int from = 0;
      for (int row = steady ? recording.rows() : 1; row <= recording.rows(); row++) {
        boolean end = row == recording.rows();
        if (end || recording.time(row) - recording.time(row - 1) > longest) {
          running += recording.time(row - 1) - recording.time(from);
          intervals += row - 1 - from;
          outages += end ? 0 : 1;
          from = row;
        }
      }
    }
    return new Cadence(
        running > 0 ? running / intervals : 1,
        outages > 0 ? running / outages : Double.POSITIVE_INFINITY);
  }

  /** Of the intervals in which time passes. */
  private static double ninthDecile(List<Recording> recordings) {
    long stride = 1 + recordings.stream().mapToLong(Recording::rows).sum() / SURVEYED;
    DoubleStream.Builder surveyed = DoubleStream.builder();
    long seen = 0;
    for (Recording recording : recordings) {
      for (int row = 1; row < recording.rows(); row++) {
        double interval = recording.time(row) - recording.time(row - 1);
        if (interval > 0 && ++seen % stride == 0) {
          surveyed.add(interval);
        }
      }
    }
    double[] sorted = surveyed.build().sorted().toArray();
    return sorted.length == 0 ? Double.POSITIVE_INFINITY : sorted[(sorted.length - 1) * 9 / 10];
  }
}
