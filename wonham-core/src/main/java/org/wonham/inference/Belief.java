package org.wonham.inference;

import org.wonham.internal.engine.result.StoredBelief;

/** A probability for each state of a chain. Immutable. */
public sealed interface Belief permits StoredBelief {
  /** {@return the number of states} */
  int states();

  /**
   * {@return a state's probability}
   *
   * @param state from 0
   */
  double probability(int state);

  /** {@return a copy of the probabilities} */
  double[] probabilities();

  /** {@return the expectation of the chain's value} */
  double mean();

  /** {@return the likeliest state; the first, if several tie} */
  int map();

  /** {@return the least value with half the probability at or below it} */
  double median();

  /**
   * {@return the probabilities of one factor's states; a chain that is no product is its own
   * factor}
   *
   * @param factor from 0
   */
  double[] marginal(int factor);
}
