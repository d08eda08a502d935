package org.wonham.internal.transition;

/** The intervals that end at some consecutive rows. */
public interface Intervals {
  /** Returns the number of rows. */
  int count();

  /** Returns the length of the interval that ends at each row, to be read and not written. */
  double[] lengths();
}
