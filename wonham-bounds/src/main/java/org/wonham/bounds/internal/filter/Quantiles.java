package org.wonham.bounds.internal.filter;

/** Finds states by their place in the cumulative sum of some weights. */
public final class Quantiles {
  private final double[] cumulative;

  public Quantiles(double[] weights) {
    cumulative = new double[weights.length];
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      sum += weights[i];
      cumulative[i] = sum;
    }
  }

  public double total() {
    return cumulative[cumulative.length - 1];
  }

  /** The state at a quantile from 0 to 1. It has positive weight if the total is positive. */
  public int at(double quantile) {
    double target = Math.min(quantile * total(), Math.nextDown(total()));
    int low = 0;
    int high = cumulative.length - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (cumulative[middle] > target) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
