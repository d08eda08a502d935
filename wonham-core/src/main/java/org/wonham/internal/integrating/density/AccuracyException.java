package org.wonham.internal.integrating.density;

import org.wonham.InvalidReadingException;

/** The exact kernel cannot be had to its accuracy. The message gives the cause and a remedy. */
public final class AccuracyException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public AccuracyException(String cause) {
    super("the exact integrating filter cannot reach its accuracy: " + cause);
  }

  public InvalidReadingException at(long row) {
    return new InvalidReadingException(row, String.valueOf(getMessage()));
  }
}
