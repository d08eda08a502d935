package org.wonham.internal.fit;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.internal.fit.optimiser.Coordinates;
import org.wonham.internal.fit.optimiser.Point;
import org.wonham.internal.fit.parameters.DataSummary;
import org.wonham.internal.fit.starts.FarRows;
import org.wonham.internal.fit.starts.SplitAndPermute;
import org.wonham.internal.fit.starts.WorstStretches.Stretch;
import org.wonham.internal.fit.statistics.Evaluation;
import org.wonham.internal.fit.uncertainty.ObservedInformation;
import org.wonham.internal.fit.uncertainty.StandardErrors;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.Sensor;

/** The last climb of a fit, on all the data, and the information at its top. */
public final class Estimation {
  private static final int MOST_ESCAPES = 3;

  /** If Newton's step gains more than this, the climb had stopped short and goes on. */
  private static final double SHORTFALL = 1e-3;

  private final UnaryOperator<Climb> ordering;
  private final Effort effort;
  private Climb climb;
  private final DataSummary data;
  private final Function<Model, List<Stretch>> worst;
  private int earlierIterations;
  private @Nullable ObservedInformation information;

  /**
   * Goes on from a climb on all the data.
   *
   * @param ordering begins a climb anew with its states in order, or returns it if they are
   * @param worst gives the stretches that the last model explains worst
   */
  Estimation(
      Climb climb,
      UnaryOperator<Climb> ordering,
      DataSummary data,
      Function<Model, List<Stretch>> worst) {
    this.data = data;
    this.worst = worst;
    this.climb = climb;
    this.ordering = ordering;
    effort = climb.effort();
  }

  /** Climbs until less than that seems left to gain. */
  public void climb(double tolerance) {
    order();
    for (int round = 0; round < 3 && (round == 0 || order()); round++) {
      climb.run(effort.maxIterations() - earlierIterations, tolerance);
    }
    if (climb.optimiser().converged()) {
      settleOnBoundary();
    }
  }

  /** Returns whether the states were out of order. */
  private boolean order() {
    Climb ordered = ordering.apply(climb);
    // A climb that is in order keeps its optimiser, and with it the curvature that it has learnt.
    if (ordered.optimiser() == climb.optimiser()) {
      return false;
    }
    earlierIterations = iterations();
    climb = ordered;
    return true;
  }

  /**
   * Puts what has vanished right on its boundary, so that the result does not depend on the path.
   */
  private void settleOnBoundary() {
    Point point = climb.optimiser().point();
    boolean[] vanished = coordinates().vanished(point);
    double[] x = point.x.clone();
    boolean any = false;
    for (int k = 0; k < x.length; k++) {
      if (vanished[k] && x[k] != 0) {
        x[k] = 0;
        any = true;
      }
    }
    if (any) {
      moveIfNoWorse(x);
    }
  }

  private boolean moveIfNoWorse(double[] x) {
    Evaluation next = climb.likelihood().tryAt(x);
    if (next == null
        || next.logLikelihood() < logLikelihood() - climb.optimiser().point().rounding()) {
      return false;
    }
    climb.optimiser().moveTo(next);
    return true;
  }

  /**
   * Finds the information, and uses it to leave a saddle or to take a last step of Newton's method.
   *
   * @param parallel whether several threads may make passes at once
   */
  public void measure(boolean parallel) {
    for (int round = 0;
        climb.optimiser().converged() && parameters() <= ObservedInformation.MOST_PARAMETERS;
        round++) {
      double before = logLikelihood();
      information =
          ObservedInformation.at(
              climb.likelihood(),
              climb.optimiser().point(),
              parallel,
              fraction -> effort.progress().report("standard errors", fraction, before));
      if (information == null || round == MOST_ESCAPES || coordinates().hasKinks()) {
        return;
      }
      double[] wayOut = information.wayOut();
      if (wayOut == null || !escape(wayOut)) {
        moveIfNoWorse(coordinates().move(climb.optimiser().point().x, information.newtonStep(), 1));
      }
      if (logLikelihood() < before + SHORTFALL) {
        return;
      }
      information = null;
      climb(effort.tolerance());
    }
  }

  private boolean escape(double[] direction) {
    double[] x = climb.optimiser().point().x;
    double longest = coordinates().longestStep(climb.optimiser().point(), direction);
    for (double length : new double[] {1, -1, 0.2, -0.2}) {
      Evaluation next =
          climb.likelihood().tryAt(coordinates().move(x, direction, length * Math.min(1, longest)));
      if (next != null && next.logLikelihood() > logLikelihood() + SHORTFALL) {
        climb.optimiser().moveTo(next);
        return true;
      }
    }
    return false;
  }

  private Coordinates coordinates() {
    return climb.likelihood().coordinates();
  }

  public Model model() {
    return climb.optimiser().point().model;
  }

  /** A model near the top, with each state's value set to its level there, where it has one. */
  public Model withLevelsAsValues(Model model) {
    return !hasOneLevel(model.sensor())
        ? model
        : model.with(model.chain().withValues(SplitAndPermute.levels(model())), model.sensor());
  }

  private static boolean hasOneLevel(Sensor sensor) {
    return sensor.width() == 1
        && sensor.symbols().isEmpty()
        && sensor.codes().isEmpty()
        && sensor.family().parameters().stream().anyMatch(spec -> spec.role() == Role.LEVEL);
  }

  public double logLikelihood() {
    return climb.optimiser().logLikelihood();
  }

  public int parameters() {
    return coordinates().freedom();
  }

  public long observations() {
    return climb.optimiser().point().totals.observations();
  }

  public int iterations() {
    return earlierIterations + climb.optimiser().iterations();
  }

  public boolean converged() {
    return climb.optimiser().converged();
  }

  /** Whether any of the sensor's numbers is free. */
  public boolean fitsSensor() {
    return climb.likelihood().map().frees(section -> section.isSensor() || section.isValues());
  }

  /** A sentence on a level that has no state, if the data have one. */
  public Optional<String> farRows() {
    return FarRows.appliesTo(model())
        ? FarRows.note(model(), climb.occupancy(), worst.apply(model()), data)
        : Optional.empty();
  }

  /** Judges the numbers of the model that some change of centres makes of this one. */
  public StandardErrors errors(UnaryOperator<Model> publishing) {
    return new StandardErrors(
        climb.likelihood().map(), climb.optimiser().point(), information, data, publishing);
  }
}
