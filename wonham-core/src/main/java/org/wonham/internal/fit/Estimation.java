package org.wonham.internal.fit;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.internal.fit.optimiser.Coordinates;
import org.wonham.internal.fit.optimiser.Optimiser;
import org.wonham.internal.fit.optimiser.Point;
import org.wonham.internal.fit.parameters.DataSummary;
import org.wonham.internal.fit.parameters.FreeParameters;
import org.wonham.internal.fit.starts.SplitAndPermute;
import org.wonham.internal.fit.statistics.Evaluation;
import org.wonham.internal.fit.statistics.Likelihood;
import org.wonham.internal.fit.uncertainty.ObservedInformation;
import org.wonham.internal.fit.uncertainty.StandardErrors;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.Sensor;

/** The last climb of a fit, on all the data, and the information at its top. */
public final class Estimation {
  private static final int MOST_ESCAPES = 3;

  /** If Newton's step gains more than this, the climb had stopped short and goes on. */
  private static final double SHORTFALL = 1e-3;

  private final Function<Model, Climb> climber;
  private final UnaryOperator<Model> ordering;
  private final Effort effort;
  private Likelihood likelihood;
  private Optimiser<Evaluation> optimiser;
  private int earlierIterations;
  private @Nullable ObservedInformation information;

  /**
   * Makes the first pass.
   *
   * @param ordering puts a model's states in order, returning the same object if they are
   */
  Estimation(
      Function<Model, Climb> climber,
      Model start,
      UnaryOperator<Model> ordering,
      int earlierIterations,
      Effort effort) {
    this.climber = climber;
    this.ordering = ordering;
    this.earlierIterations = earlierIterations;
    this.effort = effort;
    Climb climb = climber.apply(start);
    likelihood = climb.likelihood();
    optimiser = climb.optimiser();
  }

  /** Makes the first pass from a model that is also the constraints. */
  public static Estimation from(
      Model start,
      Set<String> fixed,
      List<String> classes,
      DataSummary data,
      Function<Model, double[]> pass,
      Effort effort) {
    Function<Model, Climb> climber =
        model -> Climb.of(FreeParameters.of(model, fixed, classes, data), pass, effort);
    return new Estimation(climber, start, UnaryOperator.identity(), 0, effort);
  }

  /** Climbs until less than that seems left to gain. */
  public void climb(double tolerance) {
    run(tolerance);
    for (int round = 0; round < 2; round++) {
      Model ordered = ordering.apply(model());
      if (ordered.equals(model())) {
        break;
      }
      earlierIterations = iterations();
      Climb climb = climber.apply(ordered);
      likelihood = climb.likelihood();
      optimiser = climb.optimiser();
      run(tolerance);
    }
    if (optimiser.converged()) {
      settleOnBoundary();
    }
  }

  private void run(double tolerance) {
    String stage = model().states() + (model().states() == 1 ? " state" : " states") + ": fitting";
    double[] last = {optimiser.logLikelihood(), 0};
    optimiser.run(
        effort.maxIterations() - earlierIterations,
        tolerance,
        climb -> {
          // Gains shrink about geometrically, so their logarithm measures the way covered.
          double gain = Math.max(tolerance, climb.logLikelihood() - last[0]);
          double covered = Math.log(1e3 / gain) / Math.log(1e3 / Math.min(1, tolerance));
          last[0] = climb.logLikelihood();
          last[1] = Math.max(last[1], covered);
          effort.progress().report(stage, last[1], last[0]);
        });
  }

  /**
   * Puts what has vanished right on its boundary, so that the result does not depend on the path.
   */
  private void settleOnBoundary() {
    Point point = optimiser.point();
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
    Evaluation next = likelihood.tryAt(x);
    if (next == null || next.logLikelihood() < logLikelihood() - optimiser.point().rounding()) {
      return false;
    }
    optimiser.moveTo(next);
    return true;
  }

  /**
   * Finds the information, and uses it to leave a saddle or to take a last step of Newton's method.
   *
   * @param parallel whether several threads may make passes at once
   */
  public void measure(boolean parallel) {
    for (int round = 0;
        optimiser.converged() && parameters() <= ObservedInformation.MOST_PARAMETERS;
        round++) {
      double before = logLikelihood();
      information =
          ObservedInformation.at(
              likelihood,
              optimiser.point(),
              parallel,
              fraction -> effort.progress().report("standard errors", fraction, before));
      if (information == null || round == MOST_ESCAPES || coordinates().hasKinks()) {
        return;
      }
      double[] wayOut = information.wayOut();
      if (wayOut == null || !escape(wayOut)) {
        moveIfNoWorse(coordinates().move(optimiser.point().x, information.newtonStep(), 1));
      }
      if (logLikelihood() < before + SHORTFALL) {
        return;
      }
      information = null;
      climb(effort.tolerance());
    }
  }

  private boolean escape(double[] direction) {
    double[] x = optimiser.point().x;
    double longest = coordinates().longestStep(optimiser.point(), direction);
    for (double length : new double[] {1, -1, 0.2, -0.2}) {
      Evaluation next =
          likelihood.tryAt(coordinates().move(x, direction, length * Math.min(1, longest)));
      if (next != null && next.logLikelihood() > logLikelihood() + SHORTFALL) {
        optimiser.moveTo(next);
        return true;
      }
    }
    return false;
  }

  private Coordinates coordinates() {
    return likelihood.coordinates();
  }

  public Model model() {
    return optimiser.point().model;
  }

  /** The model with each state's value set to its level, where it has one. */
  public Model modelWithLevelsAsValues() {
    Model model = model();
    return !hasOneLevel(model.sensor())
        ? model
        : Model.of(model.chain().withValues(SplitAndPermute.levels(model)), model.sensor());
  }

  private static boolean hasOneLevel(Sensor sensor) {
    return sensor.width() == 1
        && sensor.symbols().isEmpty()
        && sensor.family().parameters().stream().anyMatch(spec -> spec.role() == Role.LEVEL);
  }

  public double logLikelihood() {
    return optimiser.logLikelihood();
  }

  public int parameters() {
    return coordinates().freedom();
  }

  public long observations() {
    return optimiser.point().totals.observations();
  }

  public int iterations() {
    return earlierIterations + optimiser.iterations();
  }

  public boolean converged() {
    return optimiser.converged();
  }

  /** Whether any of the sensor's numbers is free. */
  public boolean fitsSensor() {
    return coordinates().slots.stream()
        .map(likelihood.map()::section)
        .anyMatch(section -> section.isSensor() || section.isValues());
  }

  public StandardErrors errors() {
    return new StandardErrors(likelihood.map(), optimiser.point(), information);
  }
}
