package org.wonham.internal.baseline;

import java.util.Arrays;

/**
 * What a baseline has yet to explain of each row, and the row's weight: the inverse of its
 * variance, or 0 if it is missing.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Residue(double[] values, double[] weights) {
  /** Takes over some values, of which NaN are missing, and gives them all one deviation. */
  static Residue of(double[] values, double sd) {
    double[] weights = new double[values.length];
    for (int row = 0; row < values.length; row++) {
      weights[row] = Double.isNaN(values[row]) ? 0 : 1 / (sd * sd);
      values[row] = Double.isNaN(values[row]) ? 0 : values[row];
    }
    return new Residue(values, weights);
  }

  /** Returns half the weighted squares of a curve. */
  double gain(double[] curve) {
    double sum = 0;
    for (int row = 0; row < curve.length; row++) {
      sum += weights[row] * curve[row] * curve[row];
    }
    return sum / 2;
  }

  /** Returns the mean square of the values, in their own deviations. */
  double scatter() {
    return 2 * gain(values) / Math.max(1, Arrays.stream(weights).filter(w -> w > 0).count());
  }

  /** Takes a curve out of the values and adds it to a total. Returns its {@link #gain}. */
  double transfer(double[] curve, double[] total) {
    for (int row = 0; row < curve.length; row++) {
      values[row] -= curve[row];
      total[row] += curve[row];
    }
    return gain(curve);
  }
}
