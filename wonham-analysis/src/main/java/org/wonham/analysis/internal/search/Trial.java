package org.wonham.analysis.internal.search;

import org.wonham.fit.Fit;

/**
 * A model that the search tried.
 *
 * @param fit the model, fitted
 * @param verdict what the search made of it, as a phrase
 */
public record Trial(Fit fit, String verdict) {
  /** The verdict on a response, where each step proves to take less than a row. */
  public static final String SHARP_EDGES =
      "a response, tried on part of the rows: the edges are sharp";
}
