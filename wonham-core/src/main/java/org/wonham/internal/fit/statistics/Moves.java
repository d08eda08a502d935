package org.wonham.internal.fit.statistics;

import org.wonham.internal.fit.parameters.Layout;
import org.wonham.internal.fit.parameters.Sparsity;

/**
 * Adds up what the rows say about a chain's matrix.
 *
 * <p>A row is described by W, the log-likelihood's derivative by each entry of the transition over
 * its interval. W ∘ P is the law of the states at the two ends of the interval, given all rows.
 * Rows with one {@linkplain org.wonham.internal.transition.Dynamics key} may be added up first.
 */
interface Moves {

  /** The moves of a chain that has a matrix of its own. */
  interface OfOneChain extends Moves {
    /** Adds rows of one key whose W, summed and row-major, is given in full. */
    void addPairs(double key, double interval, double[] pairs);
  }

  static OfOneChain of(Layout layout, int factor) {
    Sparsity sparsity = layout.sparsities.get(factor);
    int at = layout.matrix(factor).offset();
    return sparsity.continuous && sparsity.size() > 0
        ? new RateMoves(sparsity, at)
        : new StepMoves(sparsity, at);
  }

  /** Adds a row whose W is the outer product of two vectors. */
  void add(double key, double interval, double[] before, int beforeAt, double[] after, int afterAt);

  /** Adds the result to the totals. Call it once. */
  void finish(Totals totals);
}
