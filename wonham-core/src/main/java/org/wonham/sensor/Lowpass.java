package org.wonham.sensor;

import org.wonham.InvalidModelException;

/**
 * An amplifier's low-pass filter, from which a sensor's response follows.
 *
 * @param poles the order of a Bessel filter, from 1 to 10; or 0 for a Gaussian filter
 * @param cutoff where the gain is down by 3 dB, in cycles a unit of time
 */
public record Lowpass(int poles, double cutoff) {
  private static final int MOST_POLES = 10;

  /**
   * Checks the filter.
   *
   * @param poles from 0 to 10
   * @param cutoff positive
   */
  public Lowpass {
    if (poles < 0 || poles > MOST_POLES) {
      throw badPoles(poles);
    }
    if (!(cutoff > 0 && cutoff < Double.POSITIVE_INFINITY)) {
      throw new InvalidModelException(
          "sensor.response: the cutoff is " + cutoff + "; give a positive frequency");
    }
  }

  private static InvalidModelException badPoles(int poles) {
    return new InvalidModelException(
        "sensor.response: a Bessel filter has 1 to " + MOST_POLES + " poles, not " + poles);
  }

  /**
   * {@return a Bessel filter}
   *
   * @param poles from 1 to 10
   * @param cutoff in cycles a unit of time
   */
  public static Lowpass bessel(int poles, double cutoff) {
    if (poles == 0) {
      throw badPoles(poles);
    }
    return new Lowpass(poles, cutoff);
  }

  /**
   * {@return a Gaussian filter}
   *
   * @param cutoff in cycles a unit of time
   */
  public static Lowpass gaussian(double cutoff) {
    return new Lowpass(0, cutoff);
  }
}
