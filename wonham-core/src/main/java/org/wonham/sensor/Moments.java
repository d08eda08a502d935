package org.wonham.sensor;

/** A weighted summary of the readings that seem to come from one state, for starting a fit. */
public interface Moments {
  /** {@return the sum of the weights, in rows; it may be 0} */
  double weight();

  /** {@return the number of columns, or of symbols; otherwise 1} */
  int dimension();

  /**
   * {@return the mean of a column; positive for positive readings, and at least 0 for counts}
   *
   * @param column from 0
   */
  double mean(int column);

  /**
   * {@return its standard deviation, which is positive; pooled over states that share their spread}
   *
   * @param column from 0
   */
  double sd(int column);

  /**
   * {@return the weight of the rows that hold a symbol}
   *
   * @param symbol its index
   */
  double count(int symbol);

  /** {@return the usual time from one row to the next; for events, these rows' mean wait} */
  double interval();

  /**
   * {@return the summary of one column alone}
   *
   * @param column from 0
   */
  Moments column(int column);
}
