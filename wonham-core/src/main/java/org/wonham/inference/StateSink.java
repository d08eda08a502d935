package org.wonham.inference;

/** Receives the decoded state of each row, in the order of the rows. */
@FunctionalInterface
public interface StateSink {
  /**
   * Takes the next row.
   *
   * @param row its place in the sequence, from 0
   * @param state from 0
   */
  void accept(long row, int state);

  /**
   * Takes the next row with its baseline, which this leaves out unless it is overridden.
   *
   * @param row its place in the sequence, from 0
   * @param state from 0
   * @param baseline what was taken off its reading; 0 if the model has none
   */
  default void accept(long row, int state, double baseline) {
    accept(row, state);
  }
}
