package org.wonham.io.internal.text;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;

/** Spells the counts that binary formats keep for times, in ways that {@link DateParser} reads. */
public final class TimeText {
  private static final int DAY = 86_400;

  private TimeText() {}

  public static String day(long since1970) {
    try {
      return LocalDate.ofEpochDay(since1970).toString();
    } catch (DateTimeException e) {
      return outOfRange(since1970);
    }
  }

  /** The date and time so many ticks after 1970, on no particular clock. */
  public static String instant(long ticks, int perSecond) {
    try {
      return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(
          LocalDateTime.ofEpochSecond(
              Math.floorDiv(ticks, perSecond), nanos(ticks, perSecond), ZoneOffset.UTC));
    } catch (DateTimeException e) {
      return outOfRange(ticks);
    }
  }

  /** A duration as pandas prints it, which is not to be taken for a time of day. */
  public static String duration(long ticks, int perSecond) {
    long seconds = Math.floorDiv(ticks, perSecond);
    return Math.floorDiv(seconds, DAY)
        + (seconds < 0 ? " days +" : " days ")
        + clock(Math.floorMod(seconds, DAY), nanos(ticks, perSecond));
  }

  /** The time so many ticks after midnight. */
  public static String timeOfDay(long ticks, int perSecond) {
    return clock(Math.floorDiv(ticks, perSecond), nanos(ticks, perSecond));
  }

  /** Whole seconds and the nanoseconds after them, with hours that may go past 24. */
  public static String clock(long seconds, int nanos) {
    String clock =
        DateTimeFormatter.ISO_LOCAL_TIME.format(
            LocalTime.ofSecondOfDay(Math.floorMod(seconds, DAY)).withNano(nanos));
    if (seconds < 0) {
      return Math.floorDiv(seconds, DAY) + " days +" + clock;
    }
    return seconds < DAY ? clock : seconds / 3600 + clock.substring(2);
  }

  /** Neither a date nor a number, and so refused by whichever column reads it. */
  public static String outOfRange(long count) {
    return "(time " + count + " is out of range)";
  }

  private static int nanos(long ticks, int perSecond) {
    return Math.floorMod(ticks, perSecond) * (1_000_000_000 / perSecond);
  }
}
