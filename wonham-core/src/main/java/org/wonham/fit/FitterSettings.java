package org.wonham.fit;

import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.internal.fit.Effort;
import org.wonham.internal.fit.starts.ModelShape;
import org.wonham.internal.sensor.FamilySensor;
import org.wonham.sensor.Family;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.Reads;
import org.wonham.sensor.Sensor;
import org.wonham.sensor.Support;

/** A {@link Fitter}'s settings. They change only while a new fitter is being made. */
final class FitterSettings {

  /**
   * Every state can reach every other when there is no start, so the parameters go as its square.
   */
  private static final int MOST_STATES = 256;

  @Nullable Model start;
  Constraints constraints = Constraints.none();
  int states;
  Family family = Family.forReadings(Support.REAL);
  @Nullable Reads reads;
  @Nullable Sensor form;

  /** Each is a parameter and a term. */
  List<List<String>> effects = List.of();

  List<String> symbols = List.of();
  boolean continuous;
  boolean spreadByState;
  boolean correlated;
  boolean freeInitial;

  /** Of the response to add; 1 for none. */
  int taps = 1;

  /** These replace the start's baseline, where they are given. */
  @Nullable Double spacing;

  @Nullable Double hum;
  boolean choosesSpacing;

  /** Whether the start is itself from a fit with none, so that its values are its levels. */
  boolean searched;

  int restarts;
  int bootstrap;
  long seed;
  int maxIterations = 1000;
  double tolerance = 1e-9;
  boolean standardErrors = true;
  Monitor monitor = (stage, fraction, logLikelihood) -> {};

  FitterSettings() {}

  FitterSettings(FitterSettings other) {
    start = other.start;
    constraints = other.constraints;
    states = other.states;
    family = other.family;
    reads = other.reads;
    form = other.form;
    effects = other.effects;
    symbols = other.symbols;
    continuous = other.continuous;
    spreadByState = other.spreadByState;
    correlated = other.correlated;
    freeInitial = other.freeInitial;
    taps = other.taps;
    spacing = other.spacing;
    hum = other.hum;
    choosesSpacing = other.choosesSpacing;
    searched = other.searched;
    restarts = other.restarts;
    bootstrap = other.bootstrap;
    seed = other.seed;
    maxIterations = other.maxIterations;
    tolerance = other.tolerance;
    standardErrors = other.standardErrors;
    monitor = other.monitor;
  }

  static void requireStates(int states) {
    if (states < 1) {
      throw new IllegalArgumentException("a model needs at least 1 state, not " + states);
    }
    if (states > MOST_STATES) {
      throw new IllegalArgumentException(
          ("a fit with no start is limited to " + MOST_STATES + " states, not " + states)
              + "; give a starting model that is sparse or made of independent chains");
    }
  }

  /** Takes what adds the effects to a model that has none. */
  ModelShape shape(UnaryOperator<Model> adding) {
    boolean integral = family.support() == Support.INTEGRAL;
    if (integral && reads == null) {
      throw new IllegalArgumentException(
          "an " + family + " sensor needs to know what it reads: cumulative, increment or average");
    }
    if (correlated && family.parameters().stream().noneMatch(ModelShape::isNoiseCorrelation)) {
      throw new IllegalArgumentException(
          ("only a " + Family.forReadings(Support.REAL) + " sensor has a correlation, and this one")
              + (" is " + family));
    }
    if (spreadByState && !has(Role.SPREAD)) {
      throw new IllegalArgumentException(
          "a " + family + " sensor has no spread of its own to give each state");
    }
    if (form == null
        && (family.parts() != Family.Parts.NONE
            || family.parameters().stream()
                .anyMatch(spec -> spec.role() == Role.GIVEN && !spec.isOptional()))) {
      throw new IllegalArgumentException(
          "a " + family + " sensor has parts or known numbers; give its form with withSensorLike");
    }
    if (!has(Role.LEVEL) && !has(Role.SPREAD)) {
      throw new IllegalArgumentException(
          "a " + family + " sensor has no level or spread to tell states apart; fit from a model");
    }
    return new ModelShape(
        family,
        integral ? reads : null,
        family.support() == Support.SYMBOL ? symbols : List.of(),
        continuous || integral,
        spreadByState || !has(Role.LEVEL),
        correlated,
        freeInitial || effects.stream().anyMatch(effect -> effect.get(0).startsWith("initial")),
        form,
        adding);
  }

  private boolean has(Role role) {
    return family.parameters().stream().anyMatch(spec -> spec.role() == role);
  }

  Effort effort() {
    // A beam's likelihood jumps a little where it drops other histories.
    boolean beam = start != null && ((FamilySensor) start.sensor()).hasResponse();
    return new Effort(
        restarts,
        seed,
        maxIterations,
        beam ? Math.max(tolerance, 1e-6) : tolerance,
        monitor::progress,
        monitor::stopRequested);
  }
}
