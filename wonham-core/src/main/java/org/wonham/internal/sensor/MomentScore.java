package org.wonham.internal.sensor;

import org.wonham.internal.kernel.Kernels;
import org.wonham.sensor.Distribution;

/**
 * The derivatives of a law for which two moments are sufficient. They are taken about the mean
 * rather than zero, so a large offset costs no digits.
 */
public abstract class MomentScore implements Distribution.Score {
  /** The sums of the weight, times the reading less the mean to the powers 0, 1 and 2. */
  protected final double[] sums = new double[3];

  private final double mean;

  protected MomentScore(double mean) {
    this.mean = mean;
  }

  @Override
  public final void add(double[] readings, int count, double[] weights, int at) {
    Kernels.get().addMoments(weights, at, readings, count, mean, sums);
  }
}
