package org.wonham.bounds.internal.reduce;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Σ weights·L ≥ floor over a few entries, scaled so that the weights have unit length. */
final class Inequality {
  final int[] entries;
  final double[] weights;
  final double floor;

  Inequality(int[] entries, double[] weights, double floor) {
    double length = Arrays.stream(weights).reduce(0, Math::hypot);
    this.entries = entries;
    this.weights = Arrays.stream(weights).map(weight -> weight / length).toArray();
    this.floor = floor / length;
  }

  double at(double[] flat) {
    double sum = 0;
    for (int k = 0; k < entries.length; k++) {
      sum += weights[k] * flat[entries[k]];
    }
    return sum;
  }

  void addTo(double[] flat, double factor) {
    for (int k = 0; k < entries.length; k++) {
      flat[entries[k]] += factor * weights[k];
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Inequality that
        && Arrays.equals(entries, that.entries)
        && Arrays.equals(weights, that.weights);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(entries) + Arrays.hashCode(weights);
  }
}
