package org.wonham.io.internal.read;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import org.wonham.io.internal.text.DecimalPrinter;
import org.wonham.io.internal.text.TimeText;

/**
 * How one sequence's times relate to its file's: a time in the file is {@code origin + scale × t}.
 * The origin is a whole number, so subtracting it loses nothing. Where rows are counted, the scale
 * is the step from one to the next.
 */
public record TimeAxis(Kind kind, long origin, double scale, int offsetSeconds) {
  /** The digits that show a computed time without its rounding error. */
  public static final int DIGITS = 15;

  /** What a time column holds. */
  public enum Kind {
    /** No column: rows are counted. */
    COUNTED,
    NUMBER,
    CLOCK,
    LOCAL_DATE,
    OFFSET_DATE
  }

  /** Whether times print as numbers. */
  public boolean isNumeric() {
    return kind == Kind.COUNTED || kind == Kind.NUMBER;
  }

  /** A time of the recording, in the file's terms. */
  public String format(double time) {
    if (!Double.isFinite(time) || (isNumeric() && origin == 0)) {
      return DecimalPrinter.format(time, DIGITS);
    }
    BigDecimal since = new BigDecimal(DecimalPrinter.format(time * scale, DIGITS));
    BigDecimal absolute = since.add(BigDecimal.valueOf(origin));
    return isNumeric() || Math.abs(absolute.doubleValue()) > 1e15
        ? absolute.stripTrailingZeros().toPlainString()
        : Calendar.format(this, absolute);
  }

  /** Apart, so that files of numbers never load java.time. */
  private static final class Calendar {
    static String format(TimeAxis axis, BigDecimal seconds) {
      BigDecimal rounded = seconds.setScale(9, RoundingMode.HALF_EVEN);
      BigDecimal whole = rounded.setScale(0, RoundingMode.FLOOR);
      long nanos = rounded.subtract(whole).movePointRight(9).longValue();
      if (axis.kind == Kind.CLOCK) {
        return TimeText.clock(whole.longValue(), (int) nanos);
      }
      Instant instant = Instant.ofEpochSecond(whole.longValue(), nanos);
      var time = instant.atOffset(ZoneOffset.ofTotalSeconds(axis.offsetSeconds));
      return axis.kind == Kind.OFFSET_DATE
          ? DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time)
          : DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time);
    }
  }
}
