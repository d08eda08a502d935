package org.wonham.internal.transition;

/** All that the moves into some consecutive rows may depend on. */
public interface Intervals {
  /** Returns the number of rows. */
  int count();

  /** Returns the length of the interval that ends at each row, to be read and not written. */
  double[] lengths();

  /**
   * Returns a column's value at the start of a row's interval, which is its value in the row
   * before: a row's columns act on the move out of it. NaN for the first row of a sequence.
   */
  double atStart(String column, int row);
}
