package org.wonham.internal.engine.step;

import org.wonham.InvalidReadingException;
import org.wonham.Recording;
import org.wonham.chain.Chain;

/** The rules that times and readings obey, and the test of whether two intervals are the same. */
public final class RowRules {
  private RowRules() {}

  /**
   * Returns whether an interval differs from the usual one by no more than the rounding of time
   * stamps of the given magnitude, and by too little to move a result.
   */
  static boolean same(double interval, double usual, double magnitude) {
    double difference = Math.abs(interval - usual);
    return difference <= 0x1p-50 * magnitude && difference <= 1e-8 * usual;
  }

  /** Checks the times, and returns the interval that all share, or NaN if there is none. */
  public static double commonInterval(double[] times, int from, int count) {
    checkTime(0, Double.NEGATIVE_INFINITY, times[from]);
    double usual = count > 1 ? times[from + 1] - times[from] : Double.NaN;
    double magnitude = Math.abs(times[from]);
    boolean even = true;
    for (int row = 1; row < count; row++) {
      double time = times[from + row];
      checkTime(row, times[from + row - 1], time);
      magnitude = Math.abs(time) > magnitude ? Math.abs(time) : magnitude;
      even &= same(time - times[from + row - 1], usual, magnitude);
    }
    return even ? usual : Double.NaN;
  }

  /**
   * Returns the {@linkplain Block#intervals interval} that all rows but the first share, or NaN.
   */
  public static double commonInterval(Chain chain, Recording recording) {
    return chain.isContinuous() ? recording.evenStep().orElse(Double.NaN) : 1;
  }

  static void checkTime(long row, double before, double time) {
    if (!(Math.abs(time) <= Double.MAX_VALUE / 2)) {
      throw new InvalidReadingException(row, "the time is " + time + "; give a finite number");
    }
    if (time < before) {
      throw new InvalidReadingException(
          row,
          "time runs backwards, from "
              + before
              + " to "
              + time
              + "; sort the rows, or split them into sequences");
    }
  }

  public static void checkReading(long row, double reading) {
    if (Double.isInfinite(reading)) {
      throw new InvalidReadingException(
          row, "the reading is " + reading + "; give a finite number, or mark it as missing");
    }
  }

  public static double checkInterval(String what, double interval) {
    if (!(interval > 0 && interval < Double.POSITIVE_INFINITY)) {
      throw new IllegalArgumentException(what + " is " + interval + "; give a positive number");
    }
    return interval;
  }
}
