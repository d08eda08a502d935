package org.wonham.internal.integrating.density;

import java.util.Locale;
import org.wonham.InvalidReadingException;

/** The exact kernel cannot be had to its accuracy. The message gives the cause and a remedy. */
public final class AccuracyException extends RuntimeException {
  /** Beyond this many deviations a double no longer places a reading to a millionth of one. */
  public static final double FARTHEST = 1e9;

  private static final long serialVersionUID = 1;

  public AccuracyException(String cause) {
    super("the exact integrating filter cannot reach its accuracy: " + cause);
  }

  /** Returns the refusal of a reading beyond {@link #FARTHEST}. */
  public static AccuracyException tooFar() {
    return new AccuracyException(
        "the reading lies more than 1e9 noise deviations from a level; check it and sigma, and"
            + " leave the cell empty if it marks a missing reading");
  }

  public static AccuracyException tooManyJumps(double expected, double most) {
    return new AccuracyException(
        String.format(
            Locale.ROOT,
            "rate × interval is %.3g, and at most %.0e can be taken; check the unit of time, or"
                + " split the recording at long gaps",
            expected,
            most));
  }

  public InvalidReadingException at(long row) {
    return new InvalidReadingException(row, String.valueOf(getMessage()));
  }
}
