package org.wonham.internal.fit.online;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.wonham.internal.covariate.Target;
import org.wonham.internal.fit.optimiser.Coordinates;
import org.wonham.internal.fit.optimiser.Slot;
import org.wonham.internal.fit.parameters.ParameterMap;
import org.wonham.internal.fit.parameters.Section;
import org.wonham.internal.fit.statistics.Evaluation;
import org.wonham.internal.fit.statistics.Likelihood;
import org.wonham.sensor.ParameterSpec.Range;

/**
 * One damped step of Newton's method, on a block's likelihood and the information of the rows
 * before it.
 */
final class NewtonStep {
  /**
   * No rate or probability falls below what accounts for so many events, or below its start if that
   * is less. What has not happened yet must stay possible, and a root of zero has no gradient.
   */
  private static final double LEAST_EVENTS = 0.25;

  /** A state's numbers are as hard to move as if so many rows had agreed with them. */
  private static final double LEAST_ROWS = 4;

  private static final double EVENTS_FOR_SHARE = 20;

  private static final double PLAIN_SHARE = 0.3;
  private static final int MOST_TRIALS = 6;

  private final Likelihood block;
  private final Evaluation from;
  private final RunningInformation information;
  private final Coordinates coordinates;
  private final double[] start;
  private final boolean[] held;
  private final UnaryOperator<double[]> inverse;

  /** Takes the information of all the rows, the block's among them. */
  NewtonStep(Likelihood block, Evaluation from, RunningInformation information) {
    this.block = block;
    this.from = from;
    this.information = information;
    coordinates = block.coordinates();
    start = block.map().encode(block.map().layout.model);
    held = coordinates.pressedAgainstLimits(from, false);
    for (Slot slot : coordinates.slots) {
      int redundant = slot.transform.redundant(slot.own(from.x));
      if (redundant >= 0) {
        held[slot.at + redundant] = true;
      }
    }
    inverse = information.inverse(held);
  }

  /** For each coordinate, the complete-data information that it has even if no row speaks of it. */
  static double[] leastInformation(ParameterMap map, Evaluation point) {
    double[] behind = map.rowsBehind(point.totals.occupancy);
    double[] least = new double[point.x.length];
    for (Slot slot : map.coordinates.slots) {
      Section section = map.section(slot);
      for (int k = slot.at; k < slot.end(); k++) {
        double perRow =
            section.isSensor()
                ? point.curvature[k] / (behind[slot.places[0]] + ParameterMap.PHANTOM_ROWS)
                : !section.isMatrix()
                    ? 0
                    : !slot.transform.isSquareRoot()
                        ? LEAST_EVENTS
                        : 4 * (section.range() == Range.RATE ? point.totals.meanInterval() : 1);
        least[k] = LEAST_ROWS * perRow;
      }
    }
    return least;
  }

  /**
   * The same for a sample of the shares. Events that are plain to see have a share near 1, which a
   * few of them put anywhere from a half up.
   */
  static double[] leastInSample(ParameterMap map, Evaluation point, double[][] shares) {
    double[] least = leastInformation(map, point);
    for (Slot slot : map.coordinates.slots) {
      for (int k = slot.at; k < slot.end() && slot.transform.isSquareRoot(); k++) {
        double events = point.x[k] * point.x[k] * point.curvature[k] / 4;
        if (shares[k][k] > PLAIN_SHARE) {
          least[k] =
              Math.max(least[k], point.curvature[k] * EVENTS_FOR_SHARE / Math.max(1, events));
        }
      }
    }
    return least;
  }

  /**
   * Returns the next coordinates. A step no longer than chance would make it is taken on trust; any
   * other is shortened until the block gains more than the earlier rows lose.
   *
   * @param part the block's part of the information
   */
  double[] take(double part) {
    double[] step = inverse.apply(from.gradient);
    double length = Math.min(1, coordinates.longestStep(from, step));
    if (length == 1 && part < 1 && information.along(step) < 2 + 3 * part * step.length) {
      return moved(step, 1);
    }
    for (int trial = 0; trial < MOST_TRIALS; trial++, length /= 3) {
      double[] x = moved(step, length);
      double[] change = new double[x.length];
      Arrays.setAll(change, k -> x[k] - from.x[k]);
      Evaluation there = block.tryAt(x);
      if (there != null
          && there.logLikelihood() - from.logLikelihood()
              > (1 - part) * information.along(change) / 2) {
        return x;
      }
    }
    return moved(step, 0);
  }

  /** A root moves so that its square moves in a line, as a count of events over a time does. */
  private double[] moved(double[] step, double length) {
    double[] x = coordinates.move(from.x, step, length);
    for (Slot slot : coordinates.slots) {
      for (int k = slot.at; k < slot.end() && slot.transform.isSquareRoot(); k++) {
        double least = Math.min(start[k] * start[k], 4 * LEAST_EVENTS / information.complete(k));
        x[k] = Math.sqrt(Math.max(least, from.x[k] * (from.x[k] + 2 * length * step[k])));
      }
    }
    return coordinates.move(x, step, 0);
  }

  /** Whether the step promises no more than it would from the true model. */
  boolean isWithinChance() {
    return information.along(inverse.apply(from.gradient)) < 2 + held.length;
  }

  /**
   * The greatest standard error, as a part of a root or of one row's deviation; or if it is more,
   * the relative error of a number's share of information.
   */
  double vagueness() {
    double greatest = 0;
    for (Slot slot : coordinates.slots) {
      for (int k = slot.at;
          k < slot.end() && !block.map().section(slot).spec().equals(Target.INITIAL);
          k++) {
        double[] unit = new double[held.length];
        unit[k] = 1;
        double scale =
            slot.transform.isSquareRoot()
                ? from.x[k]
                : Math.sqrt(information.rows / information.complete(k));
        double variance = inverse.apply(unit)[k];
        double share = 1 / (variance * information.complete(k));
        greatest =
            Math.max(greatest, Math.max(Math.sqrt(variance) / scale, information.noise() / share));
      }
    }
    return greatest;
  }
}
