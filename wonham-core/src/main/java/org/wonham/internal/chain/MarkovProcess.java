package org.wonham.internal.chain;

/**
 * How a chain moves, apart from its names, values and start. {@code Chain} documents each method.
 */
public interface MarkovProcess {
  int states();

  boolean isContinuous();

  /** The stationary law, in an array that the caller may keep. */
  double[] stationary();

  /** For each state, the probability of leaving it in one step, or the rate of leaving it. */
  double[] leaving();

  boolean isIrreducible();

  boolean isReversible();

  boolean isTp2();

  double dobrushin();

  double dobrushinBound();

  double[][] transitionsOver(double interval);
}
