package org.wonham.inference;

import java.util.List;
import org.wonham.Recording;
import org.wonham.internal.engine.LiveFilter;
import org.wonham.internal.fit.online.LearningFilter;

/**
 * Follows one sequence as its rows arrive, in constant memory. It belongs to one thread at a time.
 *
 * <p>A NaN reading is missing. A row that cannot be used throws {@link
 * org.wonham.InvalidReadingException} and leaves the filter as the row before left it, ready for
 * another. The results do not depend on how the rows are divided between calls.
 */
public sealed interface Filter permits LiveFilter, LearningFilter {
  /**
   * Takes a row.
   *
   * @param time no earlier than the last row's
   * @param reading the reading
   * @return the belief given the rows so far
   */
  default Belief observe(double time, double reading) {
    update(time, reading);
    return belief();
  }

  /**
   * Takes a row of several values.
   *
   * @param time no earlier than the last row's
   * @param reading the values
   * @return the belief given the rows so far
   */
  default Belief observe(double time, double[] reading) {
    update(time, reading);
    return belief();
  }

  /**
   * Takes a row one unit of time after the last, or at time 0 if it is the first.
   *
   * @param reading the reading
   * @return the belief given the rows so far
   */
  default Belief observe(double reading) {
    update(reading);
    return belief();
  }

  /**
   * Takes a row, and allocates nothing.
   *
   * @param time no earlier than the last row's
   * @param reading the reading
   */
  void update(double time, double reading);

  /**
   * Takes a row of several values, and allocates nothing.
   *
   * @param time no earlier than the last row's
   * @param reading the values
   */
  void update(double time, double[] reading);

  /**
   * Takes a row one unit of time after the last, or at time 0, and allocates nothing.
   *
   * @param reading the reading
   */
  void update(double reading);

  /**
   * Takes many rows, faster than one by one.
   *
   * @param rows the next rows; if they have a step and no times, they follow on from the last row
   */
  void update(Recording rows);

  /**
   * Takes many rows, and hands on the belief after each.
   *
   * @param rows the next rows; if they have a step and no times, they follow on from the last row
   * @param sink also gets the rows before one that cannot be used
   */
  void update(Recording rows, BeliefSink sink);

  /**
   * Says how long an interval the first reading covers. A sensor that reads increments or averages
   * needs this before a first row that comes alone.
   *
   * @param interval positive
   * @throws IllegalStateException if there have been rows
   */
  void setFirstInterval(double interval);

  /** {@return the belief given the rows so far: the initial law, before there are any} */
  Belief belief();

  /** {@return the mean of {@link #belief()}, without allocating} */
  double mean();

  /** {@return the likeliest state of {@link #belief()}, without allocating} */
  int map();

  /**
   * {@return a state's probability in {@link #belief()}, without allocating}
   *
   * @param state from 0
   */
  double probability(int state);

  /** {@return the log-likelihood of the rows so far} */
  double logLikelihood();

  /** {@return the number of rows so far} */
  long rows();

  /** {@return the last row's time, or NaN before there is one} */
  double time();

  /**
   * {@return the belief about a later time, for a chain in continuous time}
   *
   * @param time no earlier than the last row's
   * @throws IllegalStateException before the first row, or if the chain is in discrete time
   */
  Belief beliefAt(double time);

  /**
   * {@return forecasts of the next rows, spaced as the last two rows were}
   *
   * @param steps how many
   * @throws IllegalStateException before the first row, or in continuous time if no two rows have
   *     set a spacing
   */
  List<Forecast> forecast(int steps);

  /**
   * {@return forecasts of the next rows}
   *
   * @param steps how many
   * @param interval the time between them, positive; a discrete-time chain moves once a row
   * @throws IllegalStateException before the first row
   */
  List<Forecast> forecast(int steps, double interval);

  /**
   * {@return forecasts of some rows to come} A column that the model needs and they lack stays as
   * in the last row, as it does in the other forecasts.
   *
   * @param future their times, all after the last row's, and their columns; the readings are
   *     ignored
   * @throws IllegalStateException before the first row
   * @throws IllegalArgumentException if a row depends on an unknown reading other than linearly
   */
  List<Forecast> forecast(Recording future);

  /** {@return this filter's whole state, from which {@link org.wonham.Model#restore} carries on} */
  Snapshot snapshot();

  /** {@return in plain words, anything doubtful about the results so far} */
  List<String> warnings();
}
