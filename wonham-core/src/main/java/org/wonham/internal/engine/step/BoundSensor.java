package org.wonham.internal.engine.step;

import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.internal.covariate.Design;
import org.wonham.internal.transition.Dynamics;
import org.wonham.internal.transition.Semigroup;

/** A sensor checked against a chain and ready to run: all that the algorithms know of a model. */
public interface BoundSensor {
  Chain chain();

  /** Returns the number of values in a reading. */
  default int width() {
    return 1;
  }

  /**
   * Returns a new workspace for blocks of at most that many rows. Threads may call this at once.
   */
  Step newStep(int capacity);

  /** Returns a workspace for the best path, whose K takes the best way across a gap, not all. */
  default Step newPathStep(int capacity) {
    return newStep(capacity);
  }

  /** Returns whether the first reading covers an interval, at whose start the initial law holds. */
  default boolean coversFirstInterval() {
    return false;
  }

  /**
   * Returns the chain in whose terms results are given, of which {@link #chain} may keep a history.
   */
  default Chain shownChain() {
    return chain();
  }

  /** Returns the terms that the chain's moves or the readings' law need of every row. */
  default Design design() {
    return Design.NONE;
  }

  /**
   * Writes each row's law of the shown state given all rows, if this has a quicker way than its
   * step. Returns the log-likelihood, or NaN if it has none.
   */
  default double smoothQuickly(Recording recording, double[] table) {
    return Double.NaN;
  }

  /** Returns what must run down the rows before a step can take them. */
  default List<Tracker> trackers() {
    return List.of();
  }

  /** Returns what the model's fingerprint needs beside its chain and its sensor. */
  default List<String> extras() {
    return List.of();
  }

  /** Returns whether the moves or the readings' law depend on more than a row's interval. */
  default boolean varies() {
    return false;
  }

  /**
   * Looks ahead to some rows, if the model {@link #varies}.
   *
   * @param cursor a copy of the place after the last row
   * @param results gets each row's belief and expected reading
   */
  default void forecast(
      Cursor cursor, double[] belief, Recording future, BiConsumer<double[], double[]> results) {
    throw new UnsupportedOperationException("the model is the same in every row");
  }

  /** Returns a new workspace for the chain's moves. */
  default Dynamics newDynamics() {
    return Semigroup.of(chain());
  }

  /** Returns whether rows may come with a noise level of their own. */
  default boolean takesNoise() {
    return false;
  }

  /** Returns a new workspace for held rows, or null if a missing reading holds nothing. */
  default @Nullable Gaps newGaps() {
    return null;
  }

  /**
   * Returns the expected reading of a later row, with no reading in between.
   *
   * @param cursor the rows so far
   * @param held the belief as the step left it after those rows
   * @param ahead the time from the last row to the later one (rows, for a discrete-time chain)
   * @param interval the time from the row before the later one to it
   * @param belief the belief at the later row
   */
  double[] expectedReading(
      Cursor cursor, double[] held, double ahead, double interval, double[] belief);
}
