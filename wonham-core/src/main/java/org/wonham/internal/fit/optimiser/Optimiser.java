package org.wonham.internal.fit.optimiser;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Climbs the likelihood from one start, and can be resumed.
 *
 * <p>EM goes first, because it is sure-footed far from a maximum. Once it slows, limited-memory
 * BFGS takes over, starting from the complete-data information, so that its first step is EM's and
 * no step depends on units; or from a {@link Guide}, if there is one. A step is taken only if it is
 * seen to go up.
 */
public final class Optimiser<P extends Point> {
  private static final int MOST_EM_STEPS = 12;

  /** EM hands over when a step gains less than this, or nearly as much as the one before. */
  private static final double SMALL_EM_GAIN = 0.5;

  /** If a guide has an idea, BFGS takes over once EM promises less than this. */
  private static final double SMALL_EM_GAIN_A_ROW = 2e-4;

  /** A climb along a ridge is over when this many steps together gain next to nothing. */
  private static final int RIDGE_STEPS = 20;

  /** A climb that rounding stops has still converged if no more than this was left to gain. */
  private static final double NEGLIGIBLE_GAIN = 1e-4;

  private final Objective<P> objective;
  private final Coordinates coordinates;
  private final Lbfgs memory = new Lbfgs();
  private final Deque<Double> recent = new ArrayDeque<>();
  private final @Nullable Guide guide;
  private P point;
  private int stepsToGuide;
  private int iterations;
  private int emStepsLeft = MOST_EM_STEPS;
  private double lastEmGain = Double.POSITIVE_INFINITY;
  private boolean holdingKinks;
  private boolean converged;

  public Optimiser(Objective<P> objective, P start, @Nullable Guide guide) {
    this.guide = guide;
    this.objective = objective;
    this.coordinates = objective.coordinates();
    this.point = start;
  }

  Objective<P> objective() {
    return objective;
  }

  public P point() {
    return point;
  }

  public double logLikelihood() {
    return point.logLikelihood();
  }

  public int iterations() {
    return iterations;
  }

  public boolean converged() {
    return converged;
  }

  /** Continues from a better point that was found some other way. */
  public void moveTo(P better) {
    point = better;
    memory.clear();
    recent.clear();
  }

  /**
   * Climbs until less than {@code tolerance} seems left to gain, the count of iterations reaches
   * {@code cap}, or the caller asks to stop.
   */
  public void run(int cap, double tolerance, Consumer<Optimiser<P>> afterStep) {
    converged = false;
    recent.clear();
    while (!objective.stopRequested()) {
      boolean[] held = coordinates.pressedAgainstLimits(point, holdingKinks);
      double[] direction = memory.direction(point, held);
      double expected = Math.max(point.slopeAlong(direction), point.scaledGradientNorm(held)) / 2;
      boolean level = expected <= tolerance || onRidge(tolerance);
      if (iterations >= cap) {
        converged = level;
        return;
      }
      P next = level ? null : step(direction, held);
      if (next == null && !level && coordinates.hasKinks() && !holdingKinks) {
        // A kinked level's best value is a reading, where the gradient jumps and never vanishes.
        holdingKinks = true;
        memory.clear();
        continue;
      }
      if (next == null) {
        next = revive(tolerance);
      }
      if (next == null) {
        converged =
            !objective.stopRequested()
                && (level || point.scaledGradientNorm(held) / 2 < NEGLIGIBLE_GAIN);
        return;
      }
      point = next;
      iterations++;
      recent.addLast(point.logLikelihood());
      if (recent.size() > RIDGE_STEPS) {
        recent.removeFirst();
      }
      afterStep.accept(this);
    }
  }

  private boolean onRidge(double tolerance) {
    return recent.size() == RIDGE_STEPS
        && point.logLikelihood() - recent.getFirst()
            < Math.max(10 * tolerance, coordinates.hasKinks() ? NEGLIGIBLE_GAIN : 1e-6);
  }

  private @Nullable P step(double[] direction, boolean[] held) {
    boolean consulted = consultGuide(held);
    P next = emStep();
    if (next != null) {
      return next;
    }
    next =
        LineSearch.along(objective, point, consulted ? memory.direction(point, held) : direction);
    if (next == null && !memory.isEmpty()) {
      memory.clear();
      next = LineSearch.along(objective, point, memory.direction(point, held));
    }
    if (next != null) {
      memory.add(point, next, held);
    }
    return next;
  }

  /** Asks the guide once EM has little to offer, and again when BFGS has had time to learn. */
  private boolean consultGuide(boolean[] held) {
    double promise = emStepsLeft > 0 ? point.scaledGradientNorm(held) / 2 : 0;
    if (guide == null || promise > SMALL_EM_GAIN_A_ROW * point.observations || stepsToGuide-- > 0) {
      return false;
    }
    stepsToGuide = coordinates.freedom();
    UnaryOperator<double[]> guess = guide.near(point);
    memory.startFrom(guess);
    emStepsLeft = guess == null ? emStepsLeft : 0;
    return true;
  }

  private @Nullable P emStep() {
    if (emStepsLeft <= 0) {
      return null;
    }
    emStepsLeft--;
    P next = objective.tryAt(coordinates.improve(point));
    double gain = next == null ? 0 : next.logLikelihood() - point.logLikelihood();
    if (gain < SMALL_EM_GAIN || (iterations >= 4 && gain > 0.6 * lastEmGain)) {
      emStepsLeft = 0;
    }
    lastEmGain = gain;
    return gain > 0 ? next : null;
  }

  /**
   * The gradient by a square root vanishes at zero even where the number ought to grow. Lifts such
   * numbers off zero, by less and less until the likelihood rises.
   */
  private @Nullable P revive(double tolerance) {
    for (double count = 0.5; count > 1e-4 && !objective.stopRequested(); count /= 16) {
      double[] lifted = coordinates.revive(point, count);
      if (lifted == null) {
        return null;
      }
      P next = objective.tryAt(lifted);
      if (next != null
          && next.logLikelihood() > point.logLikelihood() + tolerance + point.rounding()) {
        moveTo(next);
        return next;
      }
    }
    return null;
  }
}
