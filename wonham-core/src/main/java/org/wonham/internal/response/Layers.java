package org.wonham.internal.response;

import org.jspecify.annotations.Nullable;

/** The weights of histories, a layer for each row, and the way back. One thread's workspace. */
interface Layers {
  /** Makes the only layer one of steady histories, with a law for their states. */
  void start(double[] logInitial, Whitener rows);

  /**
   * Adds a layer, and returns false if it cannot take the reading.
   *
   * @param logMoves the chain's, by rows
   * @param counted whether the whitener holds a reading that counts
   * @param width the logarithm of the odds against an edge at which it may be dropped
   */
  boolean advance(double[] logMoves, Whitener rows, boolean counted, double width);

  /** Returns whether the layers take so much room that the earlier ones should be forgotten. */
  boolean isFull();

  /** Returns the logarithm of the factor that these layers have taken out of the weights. */
  double logScale();

  /** Returns the last layer. */
  double[] save();

  /** Makes such a layer the only one. */
  void restore(double[] layer);

  /** Turns the last layer's weights into probabilities, and returns the logarithm of their sum. */
  double turn();

  /**
   * Takes off the last layer, and shares its probabilities among the edges into it.
   *
   * @param rows holds the layer's reading; null if that does not count
   * @param pairs gets the probability of each pair of states
   */
  void share(@Nullable Whitener rows, ResponseSums sums, double[] pairs);

  /** Returns the probability of each state in the last layer, and hands over any sums kept back. */
  double[] finish(ResponseSums sums);
}
