package org.wonham.internal.engine.step;

import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.wonham.Recording;

/**
 * Fills in the states at missing readings, for a sensor whose next reading spans the gap. The step
 * of such a sensor <em>holds</em> the belief at a missing row, so the algorithms report there the
 * state at the reading before; these methods move it to the row's own time.
 */
public interface Gaps {
  /** Corrects the held rows among a block's filtered beliefs, which start at index 0. */
  void filtered(Block block, double[] beliefs);

  /** Corrects the held rows among a whole recording's smoothed beliefs. */
  void smoothed(Recording recording, double[] beliefs);

  /**
   * Returns the law of the state at a held row between two readings.
   *
   * @param pairs the joint law of the states at rows {@code from} and {@code to}
   */
  double[] middle(Recording recording, int from, int row, int to, double[] pairs);

  /**
   * Corrects the held rows of a path, given the states at the others.
   *
   * @param random draws the states, or is null to take the likeliest
   */
  void path(Recording recording, int[] states, @Nullable UniformRandomProvider random);
}
