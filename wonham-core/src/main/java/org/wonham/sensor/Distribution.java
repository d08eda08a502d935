package org.wonham.sensor;

import java.util.random.RandomGenerator;

/**
 * The law of a reading in one state, worked out for a block of rows at a time. For readings of one
 * column, extend {@link UnivariateDistribution}.
 *
 * <p>Readings come row after row, and lie in the family's support; NaN marks a missing value.
 */
public interface Distribution {
  /** Sums derivatives of the log density over weighted rows, on one thread. */
  interface Score {
    /**
     * Adds some rows. Missing readings must add nothing.
     *
     * @param readings the rows
     * @param count how many
     * @param weights the probability that each row comes from this state
     * @param at the place of the first row's weight
     */
    void add(double[] readings, int count, double[] weights, int at);

    /**
     * Gives the sums, in arrays of zeros that are laid out like the parameters. It is called once.
     *
     * @param score gets the derivatives: by the logarithm of a positive number, a rate or an entry
     *     of a simplex, and otherwise by the number. For a covariance it gets the scatter less rows
     *     × covariance
     * @param information gets about minus the second derivatives, which only set the length of
     *     steps. For a rate it gets the exposure, for a covariance the rows, for a simplex nothing
     * @return the weight of the rows that had a reading
     */
    double finish(double[] score, double[] information);
  }

  /**
   * Writes the logarithm of each row's density or probability: −∞ if it is impossible. A row with
   * some columns missing gets that of the rest, and what a wholly missing row gets is ignored.
   *
   * @param readings the rows
   * @param count how many
   * @param out gets the results
   * @param at the place of the first
   */
  void logDensities(double[] readings, int count, double[] out, int at);

  /** {@return an empty sum of derivatives} */
  Score newScore();

  /**
   * {@return P(Y ≤ x)}
   *
   * @param column from 0
   * @param x any number
   */
  double cumulative(int column, double x);

  /**
   * {@return P(Y > x), which keeps its precision where it is small}
   *
   * @param column from 0
   * @param x any number
   */
  double survival(int column, double x);

  /**
   * {@return a column's mean, or its centre if it has none; for symbols, one symbol's probability}
   *
   * @param column from 0
   */
  double mean(int column);

  /**
   * {@return the variance that goes with {@link #mean}, which may be infinite}
   *
   * @param column from 0
   */
  double variance(int column);

  /**
   * Draws a reading.
   *
   * @param random the only source of chance
   * @param out gets its columns
   * @param at the place of the first
   */
  void draw(RandomGenerator random, double[] out, int at);

  /** {@return this, if threads may share it; or a copy with scratch space of its own} */
  default Distribution forThread() {
    return this;
  }
}
