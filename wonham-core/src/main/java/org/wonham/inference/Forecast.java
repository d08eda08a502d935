package org.wonham.inference;

import org.wonham.internal.engine.result.StoredForecast;

/** What is expected at a row yet to come. Immutable. */
public sealed interface Forecast permits StoredForecast {
  /** {@return the row's time} */
  double time();

  /** {@return the law of the state then} */
  Belief belief();

  /**
   * {@return the expected reading} That is one number for most sensors, one a value for a
   * multivariate sensor, each symbol's probability for a categorical one, and empty for a custom
   * one.
   */
  double[] reading();
}
