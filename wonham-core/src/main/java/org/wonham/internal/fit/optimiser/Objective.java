package org.wonham.internal.fit.optimiser;

import org.jspecify.annotations.Nullable;

/** The log-likelihood as a function of the coordinates. */
public interface Objective<P extends Point> {
  Coordinates coordinates();

  /** The point at x, or null if a step has gone somewhere that the likelihood cannot follow. */
  @Nullable P tryAt(double[] x);

  boolean stopRequested();
}
