package org.wonham.inference;

import java.util.List;
import org.wonham.internal.engine.result.StoredPath;

/** A state for each row of a recording. Immutable. */
public sealed interface StatePath permits StoredPath {
  /** {@return the number of rows} */
  int rows();

  /**
   * {@return the state at a row, from 0}
   *
   * @param row from 0
   */
  int state(int row);

  /**
   * {@return what was taken off a row's reading as the baseline; 0 if the model has none}
   *
   * @param row from 0
   */
  double baseline(int row);

  /** {@return a copy of the states} */
  int[] states();

  /**
   * {@return the log of the joint density of the path and the readings} Where a sensor's reading
   * spans missing rows, the states at those rows are left out of it.
   */
  double logProbability();

  /** {@return the stays in one state, in order} */
  List<Dwell> dwells();
}
