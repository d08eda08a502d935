package org.wonham.internal.fit.optimiser;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The free numbers of a model as one vector, in which the optimiser moves. */
public final class Coordinates {

  /** A rate or probability that accounts for fewer events than this is at zero. */
  private static final double NO_EVENTS = 1e-4;

  public final List<Slot> slots;
  private final double[] lower;
  private final double[] upper;
  private final boolean[] kinked;
  private final boolean hasKinks;

  public Coordinates(List<Slot> slots, boolean hasKinks) {
    this.slots = slots;
    this.hasKinks = hasKinks;
    int size = slots.isEmpty() ? 0 : slots.get(slots.size() - 1).end();
    lower = new double[size];
    upper = new double[size];
    kinked = new boolean[size];

    for (Slot slot : slots) {
      for (int c = 0; c < slot.transform.size(); c++) {
        lower[slot.at + c] = slot.transform.lower(c);
        upper[slot.at + c] = slot.transform.upper(c);
        kinked[slot.at + c] = slot.kinked;
      }
    }
  }

  /** The number of free parameters, as AIC and BIC count them. */
  public int freedom() {
    return slots.stream().mapToInt(slot -> slot.transform.freedom()).sum();
  }

  /** Whether the gradient jumps as some coordinates pass each reading. */
  public boolean hasKinks() {
    return hasKinks;
  }

  public boolean isKinked(int coordinate) {
    return kinked[coordinate];
  }

  public double[] encode(double[] numbers) {
    double[] x = new double[lower.length];
    for (Slot slot : slots) {
      slot.put(slot.transform.encode(slot.gather(numbers)), x);
    }
    return clamp(x);
  }

  /** Writes the slots' numbers, and leaves the others as they are. */
  public void decode(double[] x, double[] numbers) {
    for (Slot slot : slots) {
      double[] own = slot.transform.decode(slot.own(x));
      for (int k = 0; k < own.length; k++) {
        numbers[slot.places[k]] = own[k];
      }
    }
  }

  /** Fills in a point's gradient and curvature. */
  void differentiate(Point point) {
    for (Slot slot : slots) {
      double[] own = slot.own(point.x);
      double[] slope = slot.gather(point.slope);
      slot.put(slot.transform.gradient(own, slope), point.gradient);
      slot.put(slot.transform.curvature(own, slope, slot.gather(point.weight)), point.curvature);
    }
  }

  /** The coordinates after a step of EM. */
  double[] improve(Point point) {
    double[] x = new double[lower.length];
    for (Slot slot : slots) {
      double[] next =
          slot.transform.improve(
              slot.gather(point.free), slot.gather(point.slope), slot.gather(point.weight));
      slot.put(slot.transform.encode(next), x);
    }
    return clamp(x);
  }

  public double[] move(double[] x, double[] direction, double length) {
    double[] moved = new double[x.length];
    Arrays.setAll(moved, k -> x[k] + length * direction[k]);
    return clamp(moved);
  }

  /** The greatest multiple of a direction that keeps every coordinate within its reach. */
  public double longestStep(Point point, double[] direction) {
    double longest = Double.POSITIVE_INFINITY;
    for (Slot slot : slots) {
      double[] own = slot.own(point.x);
      for (int k = slot.at; k < slot.end(); k++) {
        double reach = slot.transform.reach(own, k - slot.at, point.curvature[k]);
        longest = Math.min(longest, reach / Math.abs(direction[k]));
      }
    }
    return longest;
  }

  public boolean atLimit(double[] x, int coordinate) {
    return x[coordinate] <= lower[coordinate] || x[coordinate] >= upper[coordinate];
  }

  /** Which coordinates cannot follow the gradient. */
  public boolean[] pressedAgainstLimits(Point point, boolean orKinked) {
    boolean[] held = new boolean[lower.length];
    for (int k = 0; k < held.length; k++) {
      held[k] =
          (point.gradient[k] < 0 ? point.x[k] <= lower[k] : point.x[k] >= upper[k])
              || (orKinked && kinked[k]);
    }
    return held;
  }

  /** Which coordinates are the roots of rates and probabilities that have gone to zero. */
  public boolean[] vanished(Point point) {
    boolean[] vanished = new boolean[lower.length];
    for (Slot slot : slots) {
      if (slot.transform.isSquareRoot()) {
        for (int k = slot.at; k < slot.end(); k++) {
          vanished[k] = point.x[k] * point.x[k] * point.curvature[k] / 4 < NO_EVENTS;
        }
      }
    }
    return vanished;
  }

  /**
   * The coordinates with every vanished number that ought to grow raised to account for that many
   * events, or null if there is none.
   */
  double @Nullable [] revive(Point point, double events) {
    boolean[] vanished = vanished(point);
    double[] x = point.x.clone();
    boolean any = false;
    for (Slot slot : slots) {
      for (int k = slot.at; k < slot.end(); k++) {
        // A root of exactly zero has no gradient at all, so look just beside it.
        if (vanished[k] && growth(slot, point, k) > 1e-3 * point.curvature[k]) {
          x[k] = 2 * Math.sqrt(events / point.curvature[k]);
          any = true;
        }
      }
    }
    return any ? clamp(x) : null;
  }

  private static double growth(Slot slot, Point point, int k) {
    if (point.x[k] != 0) {
      return point.gradient[k] / point.x[k];
    }
    double[] own = slot.own(point.x);
    own[k - slot.at] = 1e-100;
    return slot.transform.gradient(own, slot.gather(point.slope))[k - slot.at] / 1e-100;
  }

  private double[] clamp(double[] x) {
    Arrays.setAll(x, k -> Math.max(lower[k], Math.min(upper[k], x[k])));
    return x;
  }
}
