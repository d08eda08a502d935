package org.wonham.io.internal.read;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.io.internal.text.Days;

/**
 * The order in which one sequence's times come. Some falls mean that equal or earlier times are not
 * what they seem, and sorting such rows would interleave or turn about what was recorded.
 */
final class TimeOrder {
  private static final int HOUR = 3600;
  private static final int DAY = 24 * HOUR;

  @Nullable Fall firstFall;

  /** The axis that times are given on, and the one that starts at the earliest of them. */
  private final TimeAxis given;

  private TimeAxis axis;
  private double earliest = Double.POSITIVE_INFINITY;
  private double latest = Double.NEGATIVE_INFINITY;
  private double last = Double.NaN;
  private double lastRise;
  private long rows;
  private long rises;
  private long falls;
  private long fallsToStart;
  private long fallsOfClocks;
  private long fallsAtMidnight;

  TimeOrder(TimeAxis given) {
    this.given = given;
    this.axis = given;
  }

  /** Takes the time that the column has just read. */
  void add(double time, TimeColumn column) {
    if (time < last) {
      falls++;
      double seconds = (last - time) * given.scale();
      double instant = (double) given.origin() + time * given.scale();
      // A run that rose is followed by one that starts no later than any time so far.
      fallsToStart += time <= earliest && lastRise > 0 ? 1 : 0;
      boolean sundayNight =
          Days.weekday((long) Math.floor(instant / DAY)) == 6 && instant % DAY < 4 * HOUR;
      boolean setBack =
          seconds <= HOUR && sundayNight && lastRise > 0 && lastRise <= 1.001 * (last - time);
      fallsOfClocks += given.kind() == TimeAxis.Kind.LOCAL_DATE && setBack ? 1 : 0;
      fallsAtMidnight += given.kind() == TimeAxis.Kind.CLOCK && seconds > DAY / 2.0 ? 1 : 0;
      lastRise = 0;
    } else if (time > last) {
      rises++;
      lastRise = time - last;
      fallsAtMidnight +=
          given.kind() == TimeAxis.Kind.CLOCK && lastRise * given.scale() > DAY / 2.0 ? 1 : 0;
    }
    if (time < earliest) {
      earliest = time;
      axis = column.axis();
    }
    latest = Math.max(latest, time);
    last = time;
    rows++;
  }

  TimeAxis axis() {
    return axis;
  }

  boolean isRising() {
    return falls == 0;
  }

  /**
   * The rows in order of time. Those of one time stay as they came, unless all came newest first.
   */
  int[] sort(double[] times, int count) {
    Integer[] rowsInOrder = new Integer[count];
    boolean newestFirst = rises == 0 && falls > 0;
    Arrays.setAll(rowsInOrder, row -> newestFirst ? count - 1 - row : row);
    Arrays.sort(rowsInOrder, Comparator.comparingDouble(row -> times[row] + 0.0));
    int[] order = Arrays.stream(rowsInOrder).mapToInt(Integer::intValue).toArray();
    boolean overlaps =
        IntStream.range(1, count)
            .anyMatch(
                i ->
                    times[order[i]] == times[order[i - 1]]
                        && Math.abs(order[i] - order[i - 1]) > 1);
    refuseIfMisleading(overlaps);
    return order;
  }

  /** Rows {@code overlap} if some that lie apart have one time. */
  private void refuseIfMisleading(boolean overlap) {
    Fall fall = firstFall;
    if (fall == null) {
      return;
    }
    if (fallsOfClocks > 0 && (falls == fallsOfClocks || 100 * falls < rows)) {
      throw fall.refusal(
          "the clocks seem to have gone back; write times with their UTC offset, or sort the rows");
    }
    if (fallsAtMidnight > 0 && (double) given.origin() + latest * given.scale() <= DAY) {
      throw fall.refusal("the times of day may pass midnight; add their dates, or sort the rows");
    }
    if (overlap && 2 * fallsToStart > falls && rows >= 2 * (falls + 1)) {
      throw fall.refusal(
          "the times start again, so tell sequences apart with --id, or else sort the rows");
    }
  }
}
