package org.wonham.internal.integrating.density;

import java.util.Arrays;
import java.util.List;

/** The kernel of one interval at one noise level, evaluated without tables. */
public final class Density {
  /** Rounding adds up over the jumps, and beyond this many it would show at 1e-8. */
  private static final double MOST_JUMPS = 2e6;

  public final double interval;

  /** The number of the problem's units in one unit of the reading. */
  public final double resolution;

  final UnitInterval problem;
  final List<Passage> passages;
  final Routes[] routes;

  /**
   * @param model rates by unit of time, means in the reading's unit, and variances of at least 1
   * @param noise the sigma of a state whose variance is 1
   */
  public Density(UnitInterval model, List<Passage> passages, double interval, double noise) {
    this.interval = interval;
    this.passages = passages;
    resolution = Math.sqrt(interval) / noise;
    problem = model.scaled(interval, resolution);
    if (!(problem.fastestExit() <= MOST_JUMPS)) {
      throw AccuracyException.tooManyJumps(problem.fastestExit(), MOST_JUMPS);
    }
    routes = new Routes[passages.size()];
    Arrays.setAll(
        routes,
        p ->
            new Routes(problem.restrictedTo(passages.get(p).states), passages.get(p).localEntries));
  }

  public ScaledReading point(double average) {
    double x = average * resolution;
    if (!(problem.excess(x) <= AccuracyException.FARTHEST
        && problem.span() <= AccuracyException.FARTHEST
        && resolution > 0)) {
      throw AccuracyException.tooFar();
    }
    return new ScaledReading(problem, x);
  }

  /** Returns the log density, less the point's scale, of the paths that stay in a state. */
  double logStay(ScaledReading point, int state) {
    double variance = problem.variances[state];
    return point.exponent(problem.means[state], variance)
        - problem.exits[state]
        - 0.5 * Math.log(2 * Math.PI * variance);
  }

  /**
   * Writes log G, in the problem's units and less the point's scale.
   *
   * @return an estimate of the largest error
   */
  public double logs(ScaledReading point, double[] out, int at) {
    int n = problem.states;
    Arrays.fill(out, at, at + n * n, Double.NEGATIVE_INFINITY);
    double error = 0;
    for (int p = 0; p < routes.length; p++) {
      Routes.Values values = routes[p].at(point);
      error = Math.max(error, values.error);
      int[] entries = passages.get(p).entries;
      for (int e = 0; e < entries.length; e++) {
        out[at + entries[e]] = values.logs[e];
      }
    }
    for (int i = 0; i < n; i++) {
      out[at + i * n + i] = logSum(out[at + i * n + i], logStay(point, i));
    }
    return error;
  }

  public static double logSum(double a, double b) {
    return Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));
  }
}
