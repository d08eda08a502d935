package org.wonham.internal.integrating.table;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.integrating.density.Density;
import org.wonham.internal.integrating.density.ScaledReading;
import org.wonham.internal.integrating.occupation.OccupationSums;

/** Works G out at one reading: by the recursion where that serves, and else by the inversion. */
final class DirectReader {

  private final ExactKernel kernel;
  private final @Nullable OccupationSums sums;

  /** An estimate of the last result's largest error, where that may be above the tolerance. */
  double error;

  /**
   * @param tolerance that of the recursion's series
   */
  DirectReader(ExactKernel kernel, double tolerance) {
    this.kernel = kernel;
    sums = kernel.occupation == null ? null : new OccupationSums(kernel.occupation, tolerance);
  }

  /** Writes log G less a scale, which it returns, and which leaves no entry above about 1. */
  double logs(double interval, double noise, double average, double[] out, int at) {
    error = 0;
    double scale = sums == null ? Double.NaN : sums.logs(interval, noise, average, out, at);
    if (!Double.isNaN(scale)) {
      return scale;
    }
    scale = invert(kernel.density(interval, noise), average, out, at);
    if (sums == null || sums.logScale() < OccupationSums.LEAST_SCALE) {
      return scale;
    }
    // The row may have been predicted by the recursion, so its scale has to stay.
    for (int e = 0; e < kernel.model.states * kernel.model.states; e++) {
      out[at + e] += scale - sums.logScale();
    }
    return sums.logScale();
  }

  /** As {@link OccupationSums#predict}. */
  double predict(
      double interval, double noise, double average, double[] belief, int at, double[] out) {
    double scale =
        sums == null ? Double.NaN : sums.predict(interval, noise, average, belief, at, out);
    return scale < OccupationSums.LEAST_SCALE ? Double.NaN : scale;
  }

  private double invert(Density density, double average, double[] out, int at) {
    int entries = kernel.model.states * kernel.model.states;
    ScaledReading point = density.point(average);
    error = density.logs(point, out, at);
    double top = Arrays.stream(out, at, at + entries).max().orElseThrow();
    for (int e = 0; e < entries; e++) {
      out[at + e] -= top;
    }
    return top + point.scale + Math.log(density.resolution);
  }
}
