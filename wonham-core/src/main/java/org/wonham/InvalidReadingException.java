package org.wonham;

/**
 * A row that cannot be used. The message gives the cause and the remedy, and leaves out the row.
 */
public sealed class InvalidReadingException extends IllegalArgumentException
    permits ImpossibleReadingException {
  private static final long serialVersionUID = 1;

  /** The row's place in its sequence. */
  private final long row;

  /** The sequence's place in its list. */
  private final int sequence;

  /** Whether the fault lies between the row and the one before. */
  private final boolean move;

  /**
   * Creates one.
   *
   * @param row the row's place in its sequence, from 0
   * @param message the cause and the remedy
   */
  public InvalidReadingException(long row, String message) {
    this(0, row, message, false);
  }

  /**
   * {@return a complaint about the move into a row}
   *
   * @param row the later row's place in its sequence, from 1
   * @param message the cause and the remedy
   */
  public static InvalidReadingException ofMove(long row, String message) {
    return new InvalidReadingException(0, row, message, true);
  }

  /** {@return whether the fault lies in the move from the row before, and not in the row alone} */
  public boolean isOfMove() {
    return move;
  }

  InvalidReadingException(int sequence, long row, String message, boolean move) {
    super(message);
    this.move = move;
    this.sequence = sequence;
    this.row = row;
  }

  /** {@return the row's place in its sequence, from 0} */
  public long row() {
    return row;
  }

  /** {@return the sequence's place in the list that a model was given, or 0 if it came alone} */
  public int sequence() {
    return sequence;
  }

  InvalidReadingException inSequence(int index) {
    return new InvalidReadingException(index, row, String.valueOf(getMessage()), move);
  }

  @Override
  @SuppressWarnings("OverrideThrowableToString") // A trace shows the row; the message must not.
  public String toString() {
    String rows = move ? "rows " + (row - 1) + " and " + row : "row " + row;
    String place = sequence == 0 ? rows : "sequence " + sequence + ", " + rows;
    return getClass().getName() + ": " + place + ": " + getMessage();
  }
}
