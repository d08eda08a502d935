package org.wonham.inference;

import org.wonham.Recording;
import org.wonham.internal.engine.lag.LagWindow;

/**
 * Follows one sequence as its rows arrive, and answers row k as soon as it has row k + lag. The
 * answers go, in order, to the sink that it was made with. Memory grows with the lag, and not with
 * the rows. It belongs to one thread at a time.
 *
 * <p>A NaN reading is missing. A row that cannot be used throws {@link
 * org.wonham.InvalidReadingException}, after the answers that were due before it, and another may
 * take its place. The answers do not depend on how the rows are divided between calls.
 *
 * @see org.wonham.Model#smoother
 * @see org.wonham.Model#decoder
 */
public sealed interface FixedLag permits LagWindow {
  /**
   * Takes a row.
   *
   * @param time no earlier than the last row's
   * @param reading one value, or as many as the sensor reads
   */
  default void update(double time, double... reading) {
    update(Recording.multivariate(new double[] {time}, new double[][] {reading}));
  }

  /**
   * Takes rows, with any columns that the model needs. A sensor that reads increments or averages
   * needs {@link Recording#withFirstInterval} on a first row that comes alone.
   *
   * @param rows the next rows; if they have a step and no times, they follow on from the last row
   * @throws IllegalStateException after {@link #finish}
   */
  void update(Recording rows);

  /** Ends the sequence, and answers the rows that still wait, given all rows. */
  void finish();
}
