package org.wonham.fit;

import java.util.List;
import java.util.Optional;
import org.wonham.internal.fit.uncertainty.JudgedEstimate;

/**
 * One estimated number and how well the data pin it down.
 *
 * <p>The standard error comes from the observed information, or from a {@linkplain
 * Fitter#withBootstrap bootstrap}. The interval is symmetric on a scale where the number is
 * unbounded (the logarithm of a rate or a deviation, the log-odds of a probability), so it never
 * leaves the number's range.
 */
public final class Estimate {

  /** Whether a number has a standard error, and if not, why. */
  public enum Status {
    /** It has a standard error and an interval. */
    DETERMINED,
    /**
     * It is at zero, at one, or at a limit of the search, where a standard error has no meaning.
     */
    ON_BOUNDARY,
    /** Very different values fit about as well. */
    UNDETERMINED,
    /** Standard errors were not asked for, the fit did not converge, or the model is too large. */
    NOT_COMPUTED
  }

  private final JudgedEstimate estimate;

  Estimate(JudgedEstimate estimate) {
    this.estimate = estimate;
  }

  /** {@return the model file's key, such as {@code rates} or {@code sensor.mean}} */
  public String key() {
    return estimate.section().key();
  }

  /** {@return the place under that key: empty if shared, (state), (from, to) and so on} */
  public List<Integer> index() {
    return estimate.index();
  }

  /** {@return the number's name in a model file, such as {@code rates.closed.open}} */
  public String name() {
    return estimate.name();
  }

  /**
   * {@return what the exponential of an effect is called: a hazard ratio, an odds ratio, or for any
   * other positive number a ratio; empty for the rest}
   */
  public Optional<String> ratio() {
    return Optional.of(estimate.ratio()).filter(name -> !name.isEmpty());
  }

  /** {@return a name for people, such as {@code rate closed -> open}} */
  public String label() {
    return estimate.label();
  }

  /** {@return the maximum-likelihood estimate} */
  public double value() {
    return estimate.value();
  }

  /** {@return the standard error, or NaN unless the status is {@link Status#DETERMINED}} */
  public double standardError() {
    return estimate.error();
  }

  /** {@return the lower end of a 95% interval, or NaN if there is no standard error} */
  public double lower() {
    return estimate.lower();
  }

  /** {@return the upper end of a 95% interval, or NaN if there is no standard error} */
  public double upper() {
    return estimate.upper();
  }

  /** {@return whether there is a standard error} */
  public Status status() {
    return switch (estimate.verdict()) {
      case DETERMINED -> Status.DETERMINED;
      case AT_ZERO, AT_ONE, AT_NOISE_FLOOR, COLLINEAR, AT_LIMIT -> Status.ON_BOUNDARY;
      case UNDETERMINED, UNBOUNDED -> Status.UNDETERMINED;
      case NOT_COMPUTED -> Status.NOT_COMPUTED;
    };
  }

  @Override
  public String toString() {
    return label()
        + " = "
        + value()
        + (status() == Status.DETERMINED ? " ± " + standardError() : " (" + status() + ")");
  }
}
