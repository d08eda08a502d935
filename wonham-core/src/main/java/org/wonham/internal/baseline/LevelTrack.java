package org.wonham.internal.baseline;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Follows a drift with no model. In each window of rows, the readings that lie near a known level
 * say how far all the levels have moved. Where most lie near none, they are a new level.
 */
final class LevelTrack {
  private static final int WINDOW = 32;
  private static final int MOST_LEVELS = 32;

  /** In deviations of the noise. */
  private static final double NEAR = 2.5;

  /** The rows over which changes are taken, so that coloured noise shows its size. */
  private static final int LAG = 3;

  private static final int SURVEYED = 20_000;

  private final double[] readings;
  private final double reach;
  private final double[] levels = new double[MOST_LEVELS];
  private final long[] rows = new long[MOST_LEVELS];
  private int count;
  private double offset;

  private LevelTrack(double[] readings, double sd) {
    this.readings = readings;
    reach = NEAR * sd;
  }

  /**
   * Returns the deviation of the noise, from the smaller changes; 0 if the readings never change.
   */
  static double noise(double[] readings) {
    int stride = 1 + readings.length / SURVEYED;
    double[] changes =
        IntStream.iterate(LAG, row -> row < readings.length, row -> row + stride)
            .mapToDouble(row -> Math.abs(readings[row] - readings[row - LAG]))
            .filter(change -> change > 0)
            .sorted()
            .toArray();
    // A third of the differences of two standard normals are smaller than 0.609.
    return changes.length == 0 ? 0 : changes[changes.length / 3] / 0.609;
  }

  /** Returns, for each row, where the commonest level then is; NaN where the rows do not say. */
  static double[] of(double[] readings, double sd) {
    LevelTrack track = new LevelTrack(readings, sd);
    double[] places = new double[readings.length];
    for (int from = 0; from < places.length; from += WINDOW) {
      int to = Math.min(places.length, from + WINDOW);
      Arrays.fill(places, from, to, track.follow(from, to) ? track.offset : Double.NaN);
    }
    int commonest = 0;
    for (int level = 1; level < track.count; level++) {
      commonest = track.rows[level] > track.rows[commonest] ? level : commonest;
    }
    double level = track.levels[commonest];
    Arrays.setAll(places, row -> places[row] + level);
    return places;
  }

  /** Moves the offset, and returns whether enough readings were near a level to say how far. */
  private boolean follow(int from, int to) {
    int near = shift(from, to);
    if (2 * near < to - from) {
      double[] far =
          Arrays.stream(readings, from, to)
              .filter(y -> !Double.isNaN(y) && nearest(y) < 0)
              .sorted()
              .toArray();
      if (far.length > Math.max(near, WINDOW / 4)) {
        found(far[far.length / 2] - offset);
      }
    }
    return shift(from, to) >= WINDOW / 8;
  }

  /** A new level takes the place of the least visited, once there are too many. */
  private void found(double level) {
    int place = Math.min(count, MOST_LEVELS - 1);
    for (int other = 0; count == MOST_LEVELS && other < count; other++) {
      place = rows[other] < rows[place] ? other : place;
    }
    count = Math.max(count, place + 1);
    levels[place] = level;
    rows[place] = 0;
  }

  private int shift(int from, int to) {
    double sum = 0;
    int near = 0;
    for (int row = from; row < to; row++) {
      int level = nearest(readings[row]);
      if (level >= 0) {
        sum += readings[row] - offset - levels[level];
        rows[level]++;
        near++;
      }
    }
    // A few stray readings move it little.
    offset += sum / Math.max(near, WINDOW / 2);
    return near;
  }

  private int nearest(double reading) {
    int nearest = -1;
    double least = reach;
    for (int level = 0; level < count; level++) {
      double distance = Math.abs(reading - offset - levels[level]);
      if (distance < least) {
        nearest = level;
        least = distance;
      }
    }
    return nearest;
  }
}
