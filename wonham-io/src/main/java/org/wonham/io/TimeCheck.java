package org.wonham.io;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.wonham.Recording;

/**
 * Watches the intervals between rows. It warns once if a discrete-time model would ignore them, and
 * once if most are zero in a column that was only guessed to be the time.
 */
final class TimeCheck {
  /** Time stamps are rounded, so even steps differ a little. */
  private static final double ROUNDING = 1.05;

  /** A month has from 28 to 31 days. */
  private static final double CALENDAR = 1.125;

  private static final int SAMPLE = 1001;

  /** Fewer intervals than this say little about a column. */
  private static final int FEWEST = 4;

  /** The seconds from 1970 to about 1980, and to about 2100. */
  private static final double UNIX_FROM = 3e8;

  private static final double UNIX_TO = 4.1e9;

  private final ReadOptions options;
  private final String source;
  private final @Nullable String column;
  private final boolean dates;
  private final String unit;
  private final double[] sample = new double[SAMPLE];
  private int sampled;
  private boolean watching;
  private double[] lastTimes = new double[0];
  private double shortest = Double.POSITIVE_INFINITY;
  private double longest;
  private @Nullable String unevenAt;
  private long intervals;
  private long ties;
  private boolean doubted;

  /**
   * Refuses a model with rates if there are no times.
   *
   * @param unit what rates are per, and dates are converted to
   * @param discrete whether the model is sure to take one step a row
   */
  TimeCheck(
      DataReader reader, ReadOptions options, String unit, boolean continuous, boolean discrete) {
    this.options = options;
    this.source = reader.source;
    this.column = reader.timeColumn();
    this.dates = reader.hasDates();
    this.unit = unit;
    this.watching = discrete;
    ReadOptions.require(
        !continuous || reader.hasTimes(),
        source
            + ": there is no time column, and a model with rates needs times;"
            + " give the step with --dt, or name the column with --time");
  }

  /** How many times the shortest interval the longest may be, in rows that count as even. */
  static double allowed(boolean hasDates) {
    return hasDates ? CALENDAR : ROUNDING;
  }

  /** Takes the next rows of a sequence. */
  void accept(Sequence block) {
    measure(block);
    warn();
  }

  /** Takes whole sequences, and judges them together. */
  void acceptAll(List<Sequence> sequences) {
    sequences.forEach(this::measure);
    warn();
  }

  private void measure(Sequence block) {
    int index = block.index();
    if (lastTimes.length == 0) {
      noteUnixTimes(block);
    }
    if (index >= lastTimes.length) {
      int known = lastTimes.length;
      lastTimes = Arrays.copyOf(lastTimes, 2 * index + 1);
      Arrays.fill(lastTimes, known, lastTimes.length, Double.NaN);
    }
    Recording recording = block.recording();
    double last = lastTimes[index];
    for (int row = 0; row < block.rows() && (watching || sampled < SAMPLE); row++) {
      double time = recording.time(row);
      if (!Double.isNaN(last)) {
        measure(time - last, block, row);
      }
      last = time;
    }
    lastTimes[index] = last;
  }

  private void measure(double interval, Sequence block, int row) {
    intervals++;
    ties += interval == 0 ? 1 : 0;
    if (sampled < SAMPLE && interval > 0) {
      sample[sampled++] = interval;
    }
    if (watching && (interval < shortest || interval > longest)) {
      shortest = Math.min(shortest, interval);
      longest = Math.max(longest, interval);
      if (longest > allowed(dates) * shortest) {
        watching = false;
        unevenAt = block.where(row);
      }
    }
  }

  /** Numbers are never converted, which a model in hours that meets Unix times would need. */
  private void noteUnixTimes(Sequence first) {
    double seconds = ReadOptions.secondsPer(unit);
    if (dates || seconds == 1) {
      return;
    }
    for (String tick : List.of("seconds", "milliseconds", "microseconds", "nanoseconds")) {
      double length = ReadOptions.secondsPer(tick);
      double since1970 = first.origin() * length;
      if (since1970 > UNIX_FROM && since1970 < UNIX_TO && length != seconds) {
        tell(
            options.settings.notes,
            ("%s: %s looks like Unix %s, but the model's time_unit (%s) converts only dates, so each 1"
                    + " in column '%s' counts as 1 %s; write the times as dates, or in that unit")
                .formatted(first.where(0), first.timeText(0), tick, unit, column, unit));
      }
    }
  }

  private void warn() {
    boolean guessed = column != null && options.settings.time == null;
    if (guessed && !doubted && intervals >= FEWEST && 2 * ties > intervals) {
      doubted = true;
      watching = false;
      tell(
          options.warnings,
          ("%s: column '%s' was taken for the time, but most rows repeat the time before (%s of the"
                  + " first %s steps are zero); if it tells sequences apart, give it as --id; otherwise"
                  + " pick the time with --time, or count the rows with --no-time")
              .formatted(source, column, ties, intervals));
    } else if (unevenAt != null) {
      tell(
          options.warnings,
          unevenAt
              + ": the times are unevenly spaced (steps of "
              + describe(shortest)
              + " and "
              + describe(longest)
              + (dates ? "" : " in column '" + column + "'")
              + "), but a discrete-time model takes one step a row;"
              + " use rates (fit --continuous), or fill the gaps with missing readings");
    }
    unevenAt = null;
  }

  private static void tell(@Nullable Consumer<String> listener, String message) {
    if (listener != null) {
      listener.accept(message);
    }
  }

  /** An interval for a message: between dates, in the largest unit that it fills. */
  private String describe(double interval) {
    if (!dates) {
      return Decimals.format(interval, 4);
    }
    double seconds = interval * ReadOptions.secondsPer(unit);
    String name = "second";
    for (String larger : List.of("minute", "hour", "day")) {
      // A whole hour may have come back from another unit a little short.
      name = seconds > 0.99999 * ReadOptions.secondsPer(larger) ? larger : name;
    }
    String count = Decimals.format(seconds / ReadOptions.secondsPer(name), 4);
    return count + " " + name + (count.equals("1") ? "" : "s");
  }

  /** The median of the first intervals, without the noise of subtraction; NaN if there are none. */
  double typical() {
    if (sampled == 0) {
      return Double.NaN;
    }
    double[] sorted = Arrays.copyOf(sample, sampled);
    Arrays.sort(sorted);
    // Dates are round in seconds, whatever unit they were converted to.
    double scale = dates ? ReadOptions.secondsPer(unit) : 1;
    return Double.parseDouble(Decimals.format(sorted[sampled / 2] * scale, 10)) / scale;
  }
}
