package org.wonham.internal.fit.optimiser;

/** Some coordinates, and the likelihood and its derivatives there. Never changed. */
public class Point {
  public final double[] x;
  public final double[] gradient;

  /** The diagonal of the complete-data information: the natural scale of each coordinate. */
  public final double[] curvature;

  public final long observations;

  /** The numbers that the slots stand for, and the slope and weight of each. */
  final double[] free;

  final double[] slope;
  final double[] weight;
  private final double logLikelihood;

  protected Point(
      Coordinates coordinates,
      double[] x,
      double logLikelihood,
      long observations,
      double[] free,
      double[] slope,
      double[] weight) {
    this.x = x;
    this.logLikelihood = logLikelihood;
    this.observations = observations;
    this.free = free;
    this.slope = slope;
    this.weight = weight;
    gradient = new double[x.length];
    curvature = new double[x.length];
    coordinates.differentiate(this);
  }

  public double logLikelihood() {
    return logLikelihood;
  }

  /** A change in the log-likelihood that rounding alone may cause. */
  public double rounding() {
    return 1e-14 * (Math.abs(logLikelihood()) + 10 * observations);
  }

  public boolean isFinite() {
    for (int k = 0; k < x.length; k++) {
      if (!Double.isFinite(gradient[k]) || !Double.isFinite(curvature[k]) || curvature[k] <= 0) {
        return false;
      }
    }
    return Double.isFinite(logLikelihood());
  }

  double slopeAlong(double[] direction) {
    return dot(gradient, direction);
  }

  /** Twice what a step of EM would gain, to first order. */
  double scaledGradientNorm(boolean[] held) {
    double sum = 0;
    for (int k = 0; k < x.length; k++) {
      if (!held[k]) {
        sum += gradient[k] * gradient[k] / curvature[k];
      }
    }
    return sum;
  }

  static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int k = 0; k < a.length; k++) {
      sum += a[k] * b[k];
    }
    return sum;
  }
}
