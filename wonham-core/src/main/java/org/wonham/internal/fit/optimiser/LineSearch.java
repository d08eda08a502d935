package org.wonham.internal.fit.optimiser;

import org.jspecify.annotations.Nullable;

/** Finds a step that meets the weak Wolfe conditions, staying within the coordinates' limits. */
final class LineSearch {
  private static final int MOST_TRIALS = 16;
  private static final double ENOUGH_RISE = 1e-4;
  private static final double ENOUGH_FLATTENING = 0.9;

  private LineSearch() {}

  /** Returns a higher point along the direction, or null if there seems to be none. */
  static <P extends Point> @Nullable P along(
      Objective<P> objective, Point from, double[] direction) {
    Coordinates coordinates = objective.coordinates();
    double slope = from.slopeAlong(direction);
    if (!(slope > 0)) {
      return null;
    }
    double longest = coordinates.longestStep(from, direction);
    double tooShort = 0;
    double tooLong = Double.POSITIVE_INFINITY;
    double length = Math.min(1, longest);
    P best = null;
    for (int trial = 0; trial < MOST_TRIALS && !objective.stopRequested(); trial++) {
      P next = objective.tryAt(coordinates.move(from.x, direction, length));
      if (next != null && rises(from, next, direction, length)) {
        if (best != null && next.logLikelihood() < best.logLikelihood() - from.rounding()) {
          return best;
        }
        best = next;
        if (next.slopeAlong(direction) < ENOUGH_FLATTENING * slope || length >= longest) {
          return best;
        }
        tooShort = length;
        length = Math.min(Math.min(4 * length, longest), (tooShort + tooLong) / 2);
      } else if (best != null) {
        return best;
      } else {
        tooLong = length;
        length *= next == null ? 0.2 : peak(slope * length, next, from);
      }
    }
    return best;
  }

  /** Where a rise would be lost in rounding, the slopes at both ends vouch for it instead. */
  private static boolean rises(Point from, Point next, double[] direction, double length) {
    double slope = from.slopeAlong(direction);
    double rise = next.logLikelihood() - from.logLikelihood();
    if (slope * length > 10 * from.rounding()) {
      return rise > ENOUGH_RISE * slope * length;
    }
    return rise > -from.rounding()
        && Math.abs(next.slopeAlong(direction)) < ENOUGH_FLATTENING * slope;
  }

  /** The top of the parabola through both ends, as a fraction of the step, kept well inside it. */
  private static double peak(double promised, Point next, Point from) {
    double rise = next.logLikelihood() - from.logLikelihood();
    return Math.max(0.1, Math.min(0.5, promised / (2 * Math.abs(promised - rise))));
  }
}
