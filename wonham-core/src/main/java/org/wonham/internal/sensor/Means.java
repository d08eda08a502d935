package org.wonham.internal.sensor;

import java.util.Collections;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.wonham.sensor.Sensor;
import org.wonham.sensor.Support;

/** The mean of a mixture of laws. */
public final class Means {
  private Means() {}

  /**
   * Returns it; for angles, the mean direction. Laws that have no mean are left out, as a state
   * that gives a code is, and if all are the result is NaN.
   */
  public static double mix(
      Support support, double[] weights, IntToDoubleFunction means, IntToDoubleFunction variances) {
    double sum = 0;
    double across = 0;
    double total = 0;
    double least = Double.POSITIVE_INFINITY;
    double greatest = Double.NEGATIVE_INFINITY;
    boolean all = true;
    for (int k = 0; k < weights.length; k++) {
      double mean = weights[k] > 0 ? means.applyAsDouble(k) : 0;
      all &= !Double.isNaN(mean);
      if (weights[k] > 0 && !Double.isNaN(mean)) {
        double length =
            support == Support.ANGLE ? weights[k] * (1 - variances.applyAsDouble(k) / 2) : 0;
        sum += support == Support.ANGLE ? length * Math.cos(mean) : weights[k] * mean;
        across += support == Support.ANGLE ? length * Math.sin(mean) : 0;
        total += weights[k];
        least = Math.min(least, mean);
        greatest = Math.max(greatest, mean);
      }
    }
    if (total == 0) {
      return Double.NaN;
    }
    // The weights sum to one only within rounding.
    return support == Support.ANGLE
        ? Math.atan2(across, sum)
        : Math.max(least, Math.min(greatest, all ? sum : sum / total));
  }

  /** Returns the support of each number that describes a sensor's expected reading. */
  public static List<Support> supports(Sensor sensor) {
    return sensor.readingColumns().stream()
        .flatMap(column -> Collections.nCopies(column.means(), column.support()).stream())
        .toList();
  }
}
