package org.wonham.internal.fit.starts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Equally spaced levels that some readings gather at, from a peak of their characteristic function.
 *
 * @param step the spacing, which is positive
 * @param level any one of the levels
 * @param noise the Gaussian deviation about them that would leave the peak its height
 */
public record Comb(double step, double level, double noise) {
  /** Readings beyond this share at either end may be outliers. */
  private static final double TAIL = 1e-3;

  /** Frequencies tried within the width of a peak. */
  private static final int OVERSAMPLING = 8;

  /** Finds the few clearest combs with at most about so many steps across some finite readings. */
  public static List<Comb> of(double[] readings, int steps, int most) {
    double[] sorted = readings.clone();
    Arrays.sort(sorted);
    int tail = (int) (TAIL * sorted.length);
    double range = sorted.length == 0 ? 0 : sorted[sorted.length - 1 - tail] - sorted[tail];
    if (!(range > 0)) {
      return List.of();
    }
    double middle = sorted[sorted.length / 2];
    double[] real = new double[OVERSAMPLING * (steps + 6)];
    double[] imaginary = new double[real.length];
    for (double reading : readings) {
      double angle = 2 * Math.PI * (reading - middle) / (OVERSAMPLING * range);
      double cos = StrictMath.cos(angle);
      double sin = StrictMath.sin(angle);
      double x = 1.0 / readings.length;
      double y = 0;
      for (int k = 0; k < real.length; k++) {
        real[k] += x;
        imaginary[k] += y;
        double turned = x * cos - y * sin;
        y = x * sin + y * cos;
        x = turned;
      }
    }
    double[] heights = new double[real.length];
    Arrays.setAll(heights, k -> Math.min(0.999, Math.hypot(real[k], imaginary[k])));
    List<Comb> combs = new ArrayList<>();
    for (int k = 1; k + 1 < heights.length; k++) {
      if (heights[k] > heights[k - 1] && heights[k] >= heights[k + 1]) {
        double step = OVERSAMPLING * range / k;
        double radian = step / (2 * Math.PI);
        combs.add(
            new Comb(
                step,
                middle + radian * StrictMath.atan2(imaginary[k], real[k]),
                radian * Math.sqrt(-2 * StrictMath.log(heights[k]))));
      }
    }
    return combs.stream()
        .sorted(Comparator.comparingDouble(comb -> comb.noise / comb.step))
        .limit(most)
        .toList();
  }
}
