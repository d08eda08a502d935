package org.wonham.inference;

import java.nio.DoubleBuffer;
import org.wonham.internal.engine.result.StoredBeliefs;

/**
 * A belief for each of some consecutive rows. The estimates are those of {@link Belief}. Immutable,
 * unless it was handed to a {@link BeliefSink}.
 */
public sealed interface Beliefs permits StoredBeliefs {
  /** {@return the number of rows} */
  int rows();

  /** {@return the number of states} */
  int states();

  /** {@return the place of row 0 in its sequence} */
  long firstRow();

  /**
   * {@return a state's probability at a row}
   *
   * @param row from 0
   * @param state from 0
   */
  double probability(int row, int state);

  /**
   * {@return the expectation of the chain's value at a row}
   *
   * @param row from 0
   */
  double mean(int row);

  /**
   * {@return the likeliest state at a row}
   *
   * @param row from 0
   */
  int map(int row);

  /**
   * {@return the median of the chain's value at a row}
   *
   * @param row from 0
   */
  double median(int row);

  /**
   * {@return a copy of a row's belief}
   *
   * @param row from 0
   */
  Belief get(int row);

  /**
   * Copies a row's probabilities to the start of an array.
   *
   * @param row from 0
   * @param target at least as long as there are states
   */
  void copyRow(int row, double[] target);

  /**
   * Puts all the probabilities in a buffer, row after row, and moves its position past them.
   *
   * @param target it has room for {@code rows() × states()} numbers
   */
  void copyTo(DoubleBuffer target);

  /**
   * Copies the marginal probabilities of each factor in turn to the start of an array. A chain that
   * is no product is its own factor.
   *
   * @param row from 0
   * @param target at least as long as the factors' numbers of states together
   */
  void copyMarginals(int row, double[] target);

  /**
   * {@return what was taken off a row's reading as the baseline; 0 if the model has none}
   *
   * @param row from 0
   */
  double baseline(int row);

  /** {@return the log-likelihood of all the rows that these beliefs have seen} */
  double logLikelihood();

  /**
   * {@return the log-likelihood of the sequence up to and including a row}
   *
   * @param row from 0
   * @throws IllegalStateException if these beliefs are smoothed, not filtered
   */
  double logLikelihood(int row);
}
