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
}
