package org.wonham.internal.integrating.density;

import org.jspecify.annotations.Nullable;

/**
 * The densities of the jumping paths times exp(θx). That moves their bulk, where an inverse
 * transform is accurate, out to a reading in a tail.
 */
final class Tilt {
  final UnitInterval problem;

  /** The entries wanted, each as {@code from * states + to}. */
  final int[] entries;

  final double theta;

  /** The tilted mean of the state that the tilt favours; offsets are measured from it. */
  final double centre;

  /** The logarithm of each entry's tilted mass, less the favoured state's θh + θ²v/2. */
  final double[] logMasses;

  private final int favoured;
  private @Nullable Contour contour;

  Tilt(UnitInterval problem, int[] entries, double theta) {
    this.problem = problem;
    this.entries = entries;
    this.theta = theta;
    int best = 0;
    for (int k = 1; k < problem.states; k++) {
      best = advantage(k, best) > 0 ? k : best;
    }
    favoured = best;
    centre = problem.means[best] + theta * problem.variances[best];
    logMasses = logMoments(new FeynmanKac(problem), 0);
  }

  private double advantage(int k, int other) {
    double[] h = problem.means;
    double[] v = problem.variances;
    return theta * (h[k] - h[other] + 0.5 * theta * (v[k] - v[other]));
  }

  /**
   * Runs the transform of the offset at z = δ + iω. The factor exp(z²v/2) of the least variance v
   * is common to all states, and left out.
   */
  ComplexMatrix transform(FeynmanKac transform, double delta, double omega) {
    double[] h = problem.means;
    double[] v = problem.variances;
    double least = problem.leastVariance();
    for (int k = 0; k < problem.states; k++) {
      double offset = h[k] - h[favoured] + theta * (v[k] - v[favoured]);
      double extra = v[k] - least;
      transform.re[k] =
          advantage(k, favoured)
              - problem.exits[k]
              + delta * offset
              + 0.5 * extra * (delta * delta - omega * omega);
      transform.im[k] = omega * (offset + delta * extra);
    }
    return transform.run();
  }

  /** Returns the logarithm of each entry's tilted integral of exp(δ · offset). */
  double[] logMoments(FeynmanKac transform, double delta) {
    double[] values = transform(transform, delta, 0).re;
    double common = transform.logScale() + 0.5 * delta * delta * problem.leastVariance();
    double[] logs = new double[entries.length];
    for (int e = 0; e < entries.length; e++) {
      double value = values[entries[e]];
      logs[e] = value > Routes.UNDERFLOW ? Math.log(value) + common : Double.NEGATIVE_INFINITY;
    }
    return logs;
  }

  /**
   * Returns the logarithm of the density over the tilted density of unit mass: Chernoff's bound.
   */
  double logBound(ScaledReading point, int entry) {
    return logMasses[entry]
        + point.tiltedExponent(problem.means[favoured], problem.variances[favoured], theta);
  }

  synchronized Contour contour() {
    if (contour == null) {
      contour = new Contour(this);
    }
    return contour;
  }
}
