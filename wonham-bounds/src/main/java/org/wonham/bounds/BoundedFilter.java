package org.wonham.bounds;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.wonham.InvalidReadingException;
import org.wonham.Recording;
import org.wonham.bounds.internal.filter.Recursion;

/**
 * Brackets the exact filter of one sequence, row by row. It is mutable, and for one thread.
 *
 * <p>A reading of NaN is missing. A reading that no state can give is refused, as by the exact
 * filter. One that only the chain's zeros rule out may pass unnoticed; there is then no exact
 * belief to bound.
 */
public final class BoundedFilter {
  private final Recursion recursion;
  private final OptionalDouble interval;
  private long rows;

  BoundedFilter(Recursion recursion, OptionalDouble interval) {
    this.recursion = recursion;
    this.interval = interval;
  }

  /**
   * Takes the next row: a promised interval after the last, or else one unit of time.
   *
   * @param reading the reading
   * @return the bounds at this row
   * @throws InvalidReadingException if the model cannot give the reading
   */
  public Bounds observe(double reading) {
    return update(row(reading)).get(0);
  }

  /**
   * Takes the next row.
   *
   * @param time its time
   * @param reading its reading, as many numbers as the sensor gives
   * @return the bounds at this row
   * @throws InvalidReadingException if the model cannot give the reading, or if the time breaks a
   *     promised interval
   */
  public Bounds observe(double time, double... reading) {
    return update(row(time, reading)).get(0);
  }

  /**
   * Takes the next rows. If one is refused, those before it have been taken.
   *
   * @param next the rows
   * @return the bounds at each
   * @throws InvalidReadingException as {@link #observe(double, double...)} does
   */
  public List<Bounds> update(Recording next) {
    List<Bounds> bounds = new ArrayList<>(next.rows());
    recursion.update(
        next,
        row -> {
          bounds.add(row);
          rows++;
        });
    return bounds;
  }

  /**
   * Bounds the exact filter's forecasts, and stays where it is. The steps are a promised interval
   * long, or else as long as the last.
   *
   * @param steps how many rows to look ahead, at least 1
   * @return the bounds at each of those rows
   * @throws IllegalStateException before the first row
   */
  public List<Bounds> forecast(int steps) {
    return forecast(steps, interval);
  }

  /**
   * Bounds the exact filter's forecasts, and stays where it is.
   *
   * @param steps how many rows to look ahead, at least 1
   * @param length the time between them; a chain in discrete time takes one step whatever it is
   * @return the bounds at each of those rows
   * @throws IllegalArgumentException if the length breaks a promised interval
   * @throws IllegalStateException before the first row
   */
  public List<Bounds> forecast(int steps, double length) {
    double promised = interval.orElse(Reduction.requireInterval(length));
    if (Math.abs(length - promised) > 1e-12 * promised) {
      throw new IllegalArgumentException(
          "the bounds are for rows " + promised + " apart, so a step cannot be " + length);
    }
    return forecast(steps, OptionalDouble.of(promised));
  }

  private List<Bounds> forecast(int steps, OptionalDouble length) {
    requireRow();
    if (steps < 1) {
      throw new IllegalArgumentException("a forecast needs at least one step, not " + steps);
    }
    return recursion.forecast(steps, length);
  }

  /** {@return how many rows have been taken} */
  public long rows() {
    return rows;
  }

  /**
   * Returns a bounding belief. For one chain, a certified row's exact belief lies between the lower
   * and the upper in MLR order, but for the rounding of these numbers.
   *
   * @param side lower or upper
   * @return a probability for each state at the last row
   * @throws IllegalStateException before the first row
   */
  public double[] belief(Side side) {
    requireRow();
    return recursion.belief(side);
  }

  /**
   * Bounds each state's exact probability. Where nothing is proved the bounds are 0 and 1.
   *
   * @param side lower for the least probabilities, upper for the greatest
   * @return a bound for each state at the last row
   * @throws IllegalStateException before the first row
   */
  public double[] probabilities(Side side) {
    requireRow();
    return recursion.probabilities(side);
  }

  /**
   * Bounds the l1 distance between {@link #belief} and the exact belief. For a reduction this is
   * {@link ErrorBounds#nextDistance}, which holds even where the order does not.
   *
   * @param side lower or upper
   * @return the bound at the last row; 2 says nothing
   * @throws IllegalStateException before the first row
   */
  public double distance(Side side) {
    requireRow();
    return recursion.distance(side);
  }

  /**
   * Returns what the readings so far have shown, such as why a row was not certified. What the
   * model alone shows is in {@link BoundedModel#notes()}.
   *
   * @return sentences; usually none
   */
  public List<String> notes() {
    return recursion.notes();
  }

  Recording row(double reading) {
    return Recording.evenlySpaced(interval.orElse(1), new double[] {reading});
  }

  Recording row(double time, double[] reading) {
    Recording row = Recording.multivariate(new double[] {time}, new double[][] {reading});
    return interval.isPresent() ? row.withFirstInterval(interval.getAsDouble()) : row;
  }

  private void requireRow() {
    if (rows == 0) {
      throw new IllegalStateException("the filter has taken no row yet");
    }
  }
}
