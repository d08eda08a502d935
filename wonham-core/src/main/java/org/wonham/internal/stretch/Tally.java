package org.wonham.internal.stretch;

/**
 * Receives what one thread's rows say about a model, in no particular order. Matrices are by rows.
 */
public interface Tally {
  /** Returns an empty tally for another thread. */
  Tally fork();

  /** Adds one that {@link #fork} gave, which is not used again. */
  void join(Tally forked);

  /**
   * Takes some rows.
   *
   * @param readings the readings, row after row; NaN where one is missing or a place is unused
   * @param weights at {@code at + state * stride + row}, the state's probability given all rows
   */
  void addReadings(double[] readings, int count, double[] weights, int at, int stride);

  /** Takes the expected number of recordings that start in a state. */
  void addStarts(int state, double expected);

  /** Takes the expected numbers of moves between rows that share one matrix. */
  void addMoves(double[] expected);

  /** Returns where rows with transitions of their own are added. */
  TermSums termSums();

  /** Takes the log-likelihood's derivative by the transition of a row that those leave out. */
  void addRow(double interval, double[] derivative);
}
