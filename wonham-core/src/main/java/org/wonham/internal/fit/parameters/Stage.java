package org.wonham.internal.fit.parameters;

/** One step of the {@link ParameterMap}: it works some of a model's numbers out from others. */
interface Stage {
  /** Fills in its numbers. A stage that a chain performs as it is built has nothing to do. */
  default void forward(double[] numbers) {}

  /** Sets the numbers that it reads to those that best give its own. */
  default void invert(double[] numbers) {}

  /**
   * Applies the transpose of its Jacobian: adds the slopes by its own numbers to those by the
   * numbers that it reads, and their weights likewise.
   *
   * @param at the model at which the slopes were found
   */
  void pullBack(Layout at, double[] slope, double[] weight);
}
