package org.wonham.sensor;

import java.util.List;
import java.util.random.RandomGenerator;
import org.wonham.internal.sensor.RowScore;
import org.wonham.sensor.ParameterSpec.Range;

/**
 * A {@link Distribution} of one column, given reading by reading. Its methods never see a missing
 * reading, and several threads may call them at once.
 */
public abstract class UnivariateDistribution implements Distribution {
  private final List<ParameterSpec> specs;
  private final double[] parameters;

  /**
   * Makes one.
   *
   * @param family whose parameters are one number each
   * @param parameters as {@link Family#distribution} was given them
   */
  protected UnivariateDistribution(Family family, double[] parameters) {
    this.specs = family.parameters();
    this.parameters = parameters;
    if (specs.size() != parameters.length) {
      throw new IllegalArgumentException(
          "the parameters of " + family + " must be one number each, or implement Distribution");
    }
  }

  /**
   * {@return the logarithm of a reading's density or probability: −∞ if it is impossible}
   *
   * @param reading in the family's support
   */
  protected abstract double logDensity(double reading);

  /**
   * Differentiates {@link #logDensity} by each parameter.
   *
   * @param reading a possible one
   * @param derivatives gets them, in the family's order
   */
  protected abstract void score(double reading, double[] derivatives);

  /**
   * {@return P(Y ≤ x)}
   *
   * @param x any number
   */
  protected abstract double cumulative(double x);

  /**
   * {@return P(Y > x); override it to keep residuals precise beyond eight deviations}
   *
   * @param x any number
   */
  protected double survival(double x) {
    return 1 - cumulative(x);
  }

  /** {@return the mean, or the centre if there is none} */
  protected abstract double mean();

  /** {@return the variance, which may be infinite} */
  protected abstract double variance();

  /**
   * {@return a reading drawn from this law}
   *
   * @param random the only source of chance
   */
  protected abstract double draw(RandomGenerator random);

  @Override
  public final void logDensities(double[] readings, int count, double[] out, int at) {
    for (int r = 0; r < count; r++) {
      out[at + r] = Double.isNaN(readings[r]) ? 0 : logDensity(readings[r]);
    }
  }

  /** {@return a sum that takes the squares of the derivatives for the information} */
  @Override
  public final Score newScore() {
    double[] derivatives = new double[parameters.length];
    return new RowScore(parameters.length) {
      @Override
      protected void add(double reading, double weight) {
        score(reading, derivatives);
        for (int k = 0; k < derivatives.length; k++) {
          Range range = specs.get(k).range();
          double byLink = derivatives[k] * (RowScore.isByLogarithm(range) ? parameters[k] : 1);
          score[k] += weight * byLink;
          information[k] += weight * byLink * (range == Range.RATE ? derivatives[k] : byLink);
        }
      }
    };
  }

  @Override
  public final double cumulative(int column, double x) {
    return cumulative(x);
  }

  @Override
  public final double survival(int column, double x) {
    return survival(x);
  }

  @Override
  public final double mean(int column) {
    return mean();
  }

  @Override
  public final double variance(int column) {
    return variance();
  }

  @Override
  public final void draw(RandomGenerator random, double[] out, int at) {
    out[at] = draw(random);
  }
}
