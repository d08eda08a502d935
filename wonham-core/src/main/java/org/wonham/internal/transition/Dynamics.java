package org.wonham.internal.transition;

import org.jspecify.annotations.Nullable;
import org.wonham.Recording;
import org.wonham.internal.chain.exponential.Generator;

/**
 * How a chain moves into each row of a block. A workspace for one thread.
 *
 * <p>Rows with equal <em>keys</em> have equal intervals and equal transitions, in whichever block
 * or workspace they are, so work done for one serves the other. NaN, which equals nothing, is the
 * key of a row that shares with none.
 */
public interface Dynamics {
  /**
   * Returns the transition into a row whose interval is positive, valid until the next call. The
   * result never depends on earlier calls.
   */
  Transition into(Intervals block, int row);

  /** Returns whether a row whose interval is zero leaves the state as it is. */
  default boolean restsInNoTime() {
    return true;
  }

  /** Returns each row's key, to be read and not written, and valid until the next call. */
  double[] keys(Intervals block);

  /**
   * Returns the key that all of a recording's rows but the first share, or NaN if there is none.
   *
   * @param interval the one that they share, or NaN
   */
  double commonKey(Recording recording, double interval);

  /** Returns Q if every transition is the dense matrix exp(Q × interval), and null if not. */
  default @Nullable Generator generator() {
    return null;
  }
}
