package org.wonham.internal.fit.optimiser;

/**
 * A few of a model's numbers that move together, such as one rate or one row of probabilities, and
 * the coordinates in which the optimiser moves them.
 *
 * <p>{@code slope} and {@code weight} are the numbers' score and information, as {@link
 * org.wonham.sensor.Distribution.Score} defines them, pulled back through the parameter map.
 */
public interface Transform {

  /** The number of coordinates. */
  int size();

  /** The number of free parameters, as AIC and BIC count them. */
  default int freedom() {
    return size();
  }

  double[] encode(double[] numbers);

  double[] decode(double[] x);

  /** The log-likelihood's derivative by each coordinate. */
  double[] gradient(double[] x, double[] slope);

  /** What each coordinate's information would be if the states were known. Always positive. */
  double[] curvature(double[] x, double[] slope, double[] weight);

  /** The numbers after a step of EM, or of scoring where EM has no closed form. */
  double[] improve(double[] numbers, double[] slope, double[] weight);

  default double lower(int coordinate) {
    return Double.NEGATIVE_INFINITY;
  }

  default double upper(int coordinate) {
    return Double.POSITIVE_INFINITY;
  }

  /** The longest step over which a quadratic model of the likelihood is worth trying. */
  default double reach(double[] x, int coordinate, double curvature) {
    return Double.POSITIVE_INFINITY;
  }

  /**
   * Whether the coordinates are square roots of the numbers, one each. A number's boundary at zero
   * is then an ordinary smooth maximum, reached as fast as any other, where its logarithm would
   * drift down for ever.
   */
  default boolean isSquareRoot() {
    return false;
  }

  /** A coordinate that may be held still without losing any freedom, or -1. */
  default int redundant(double[] x) {
    return -1;
  }
}
