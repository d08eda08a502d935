package org.wonham.cli.command;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wonham.cli.stream.StreamedSequence;
import org.wonham.io.Decimals;
import org.wonham.io.Sequence;

/** The dates of the steps after a sequence's last row. */
final class LaterDates {
  private static final String MIDNIGHT = "T00:00:00";
  private static final int DAY = 86_400;

  private final Sequence last;
  private final double scale;
  private final double lastSeconds;
  private final double stepSeconds;
  private final @Nullable Months months;
  private final boolean wholeDays;

  /**
   * Prepares to go on from a sequence's last rows.
   *
   * @param scale the seconds in a unit of the times
   * @param byCalendar whether dates that are whole months apart go on so, whatever the step
   */
  LaterDates(StreamedSequence sequence, double step, double scale, boolean byCalendar) {
    this.last = Objects.requireNonNull(sequence.last);
    this.scale = scale;
    int row = last.rows() - 1;
    double time = last.recording().time(row);
    double before = row > 0 ? last.recording().time(row - 1) : sequence.timeBeforeLast;
    String date = last.formatTime(time);
    this.lastSeconds = inSeconds(time, scale);
    this.stepSeconds = inSeconds(step, scale);
    this.months = byCalendar ? Months.of(last.formatTime(before), date) : null;
    this.wholeDays =
        date.endsWith(MIDNIGHT)
            && last.timeText(row).indexOf(':') < 0
            && (months != null || stepSeconds % DAY == 0);
  }

  /** In ISO 8601; with no time of day if the data have none and the steps need none. */
  String after(int steps) {
    String date =
        months != null
            ? months.after(steps)
            : last.formatTime((lastSeconds + steps * stepSeconds) / scale);
    return wholeDays ? date.replace(MIDNIGHT, "") : date;
  }

  /** An hour is no exact fraction of a day, but its seconds add up with no error. */
  private static double inSeconds(double time, double scale) {
    double seconds = time * scale;
    return Double.isFinite(seconds) ? Double.parseDouble(Decimals.format(seconds, 15)) : seconds;
  }
}
