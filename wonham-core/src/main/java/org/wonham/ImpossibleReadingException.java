package org.wonham;

/** A reading to which the model gives probability zero, given the rows before it. */
public final class ImpossibleReadingException extends InvalidReadingException {
  private static final long serialVersionUID = 1;

  /**
   * Creates one.
   *
   * @param row the row's place in its sequence, from 0
   */
  public ImpossibleReadingException(long row) {
    this(0, row);
  }

  private ImpossibleReadingException(int sequence, long row) {
    super(
        sequence,
        row,
        "the reading is impossible under the model: no state that the chain can be in gives it;"
            + " correct the reading, mark it as missing, or remove a zero from the model",
        false);
  }

  @Override
  ImpossibleReadingException inSequence(int index) {
    return new ImpossibleReadingException(index, row());
  }
}
