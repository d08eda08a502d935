package org.wonham.internal.integrating.density;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The densities of the jumping paths from one communicating class of states to another, or to
 * itself. All these paths can visit the same states, so their densities have comparable tails.
 *
 * <p>A reading is tried on a contour that suits most entries, then on the saddle points of those
 * that it did not suit. A density that is far from log-concave has valleys that no tilt lifts;
 * those entries come from the lattice.
 */
public final class Routes {
  /** An entry this far below the largest in its matrix has lost digits, and counts as zero. */
  static final double UNDERFLOW = 1e-290;

  /** The relative error that is aimed for; a filter adds up the errors of many rows. */
  public static final double AIM = 2e-11;

  /** The estimated relative error beyond which a result is refused. */
  private static final double LIMIT = 5e-9;

  private static final double TILTS_IN_UNIT = 1.5;
  private static final int CONTOURS_BEFORE_LATTICE = 3;
  private static final double CHEAP_LATTICE = 1e8;
  private static final double DEAREST_LATTICE = 4e11;

  /** The log densities at one point, and how each was found. */
  static final class Values {
    final double[] logs;

    /** The best contour for each entry, its tilted density there, and that one's relative error. */
    final @Nullable Contour[] contours;

    final double[] tilted;
    final double[] contourErrors;

    /** The largest estimated error of the logs. */
    double error;

    Values(int count) {
      logs = new double[count];
      contours = new Contour[count];
      tilted = new double[count];
      contourErrors = new double[count];
      Arrays.fill(contourErrors, Double.POSITIVE_INFINITY);
    }
  }

  final UnitInterval problem;

  /** The entries wanted, each as {@code from * states + to}. */
  final int[] entries;

  private final double aim;
  private final double tiltUnit;
  private final double tiltFineness;
  private final SoftCache<Long, Tilt> tilts;
  private double latticeCost = Double.NaN;
  private @Nullable DoublingGrid lattice;

  Routes(UnitInterval problem, int[] entries) {
    this.problem = problem;
    this.entries = entries;
    // Each expected jump costs a rounding, whatever the method.
    aim = Math.min(LIMIT, AIM * Math.max(1, problem.fastestExit() / 100));
    double widest = problem.widestDeviation();
    tiltUnit = 6 / widest;
    tiltFineness = widest / (problem.span() + widest);
    tilts = new SoftCache<>(128, index -> new Tilt(problem, entries, theta(index)));
  }

  /**
   * Returns a θ from a grid whose spacing is about four over the tilted deviation: 4 / span near
   * zero, growing geometrically to 4 / deviation in the tails.
   */
  private double theta(long index) {
    double t = Math.abs(index) / TILTS_IN_UNIT;
    double size = t + Math.log(tiltFineness + (1 - tiltFineness) * Math.exp(-t));
    return index == 0 ? 0 : Math.signum((double) index) * tiltUnit * size;
  }

  private long nearestIndex(double theta) {
    double t = Math.abs(theta) / tiltUnit;
    double size = t + Math.log((1 - (1 - tiltFineness) * Math.exp(-t)) / tiltFineness);
    return Math.round(Math.signum(theta) * TILTS_IN_UNIT * size);
  }

  /** Returns the tilt that takes the nearest state's own density to x, or none if x is near. */
  private long firstGuess(double x) {
    if (problem.excess(x) < 3) {
      return 0;
    }
    double theta = Double.POSITIVE_INFINITY;
    for (int k = 0; k < problem.states; k++) {
      double own = (x - problem.means[k]) / problem.variances[k];
      theta = Math.abs(own) < Math.abs(theta) ? own : theta;
    }
    return nearestIndex(theta);
  }

  /** Descends the entry's Chernoff bound, which is convex in θ, in growing then shrinking steps. */
  private long saddle(ScaledReading point, int entry, long start) {
    long best = start;
    double least = bound(best, point, entry);
    long stride = 1;
    while (stride > 0) {
      double up = bound(best + stride, point, entry);
      double down = bound(best - stride, point, entry);
      if (Math.min(up, down) < least) {
        best += up < down ? stride : -stride;
        least = Math.min(up, down);
        stride *= 2;
      } else {
        stride /= 2;
      }
    }
    return best;
  }

  private double bound(long index, ScaledReading point, int entry) {
    double bound = tilts.get(index).logBound(point, entry);
    return bound > Double.NEGATIVE_INFINITY ? bound : Double.POSITIVE_INFINITY;
  }

  Values at(ScaledReading point) {
    Values values = new Values(entries.length);
    long index = firstGuess(point.x);
    Tilt first = tilts.get(index);
    improve(values, point, first);
    int tried = 1;
    for (int e = 0; e < entries.length; e++) {
      if (first.logMasses[e] == Double.NEGATIVE_INFINITY && values.contours[e] == null) {
        values.logs[e] = Double.NEGATIVE_INFINITY;
        values.contourErrors[e] = 0;
      }
      if (values.contourErrors[e] > aim
          && (tried < CONTOURS_BEFORE_LATTICE || !hasLattice(point, DEAREST_LATTICE))) {
        long better = saddle(point, e, index);
        if (better != index) {
          index = better;
          improve(values, point, tilts.get(index));
          tried++;
        }
      }
    }
    values.error = UnitInterval.max(values.contourErrors);
    if (values.error > aim
        && hasLattice(point, values.error > LIMIT / 10 ? DEAREST_LATTICE : CHEAP_LATTICE)) {
      lattice().logDensities(point.x, entries, values.logs);
      for (int e = 0; e < entries.length; e++) {
        values.logs[e] -= point.scale;
      }
      values.error = aim;
    }
    if (!(values.error <= LIMIT)) {
      throw new AccuracyException(
          "the reading is explained only by very rare jumps, and the noise is too small or too"
              + " uneven to sum them; check the reading and sigma, or use the proximal method");
    }
    return values;
  }

  private void improve(Values values, ScaledReading point, Tilt tilt) {
    if (UnitInterval.max(tilt.logMasses) == Double.NEGATIVE_INFINITY) {
      return;
    }
    Contour contour = tilt.contour();
    double[] densities = new double[entries.length];
    contour.densities(point.x, densities);
    for (int e = 0; e < entries.length; e++) {
      if (densities[e] > 0 && contour.noise / densities[e] < values.contourErrors[e]) {
        values.contourErrors[e] = contour.noise / densities[e];
        values.contours[e] = contour;
        values.tilted[e] = densities[e];
        values.logs[e] = tilt.logBound(point, e) + Math.log(densities[e]);
      }
    }
  }

  private synchronized boolean hasLattice(ScaledReading point, double budget) {
    if (Double.isNaN(latticeCost)) {
      latticeCost = DoublingGrid.cost(problem);
    }
    return latticeCost <= budget && problem.excess(point.x) <= DoublingGrid.REACH;
  }

  private synchronized DoublingGrid lattice() {
    if (lattice == null) {
      lattice = new DoublingGrid(problem);
    }
    return lattice;
  }
}
