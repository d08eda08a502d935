package org.wonham.cli.terminal;

/** Options that cannot be followed. The message gives the cause and the remedy. */
public final class UsageException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  public UsageException(String message) {
    super(message);
  }

  /** Throws unless an option's value is at least {@code least}. */
  public static void requireAtLeast(String option, long value, long least) {
    if (value < least) {
      throw new UsageException(option + " must be " + least + " or more, not " + value);
    }
  }

  /** Throws unless an option's value is positive and finite. */
  public static void requirePositive(String option, double value) {
    if (!(value > 0 && value < Double.POSITIVE_INFINITY)) {
      throw new UsageException(option + " must be a positive number, not " + value);
    }
  }
}
