package org.wonham.internal.covariate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.wonham.Effect;
import org.wonham.InvalidModelException;
import org.wonham.Model;
import org.wonham.chain.Chain;
import org.wonham.sensor.Sensor;

/** All that makes a model differ from row to row, bound to one {@link Design}. */
public final class Predictors {
  public final Design design;

  /** Each chain's matrix and initial law, with or without effects; none unless the moves vary. */
  public final List<Predictor> matrices = new ArrayList<>();

  public final List<Predictor> starts = new ArrayList<>();

  /** The sensor's parameters that have effects or come from columns. */
  public final List<Predictor> sensor = new ArrayList<>();

  /** The states whose entry is timed exactly. */
  public final List<String> exactTimes;

  public final boolean allTimesExact;
  private final Chain chain;
  private final Sensor source;
  private final List<Effect> effects;

  public Predictors(Model model) {
    this(
        model.chain(),
        model.sensor(),
        model.effects(),
        model.levels(),
        model.exactTimes(),
        model.allTimesExact());
  }

  public Predictors(Chain chain, Sensor sensor) {
    this(chain, sensor, List.of(), Map.of(), List.of(), false);
  }

  private Predictors(
      Chain chain,
      Sensor source,
      List<Effect> effects,
      Map<String, List<String>> levels,
      List<String> exactTimes,
      boolean allTimesExact) {
    this.chain = chain;
    this.source = source;
    this.effects = effects;
    this.exactTimes = exactTimes;
    this.allTimesExact = allTimesExact;
    design = new Design(source.readingColumns(), levels);
    boolean moves = hasExactTimes();
    for (Target target :
        effects.isEmpty() && source.sources().isEmpty()
            ? List.<Target>of()
            : Target.all(chain, source)) {
      String column = target.isSensor() ? source.sources().get(target.spec().name()) : null;
      if (column != null) {
        sensor.add(Predictor.fromColumn(target, column, design));
      } else if (target.isSensor() && !effectsOn(target).isEmpty()) {
        sensor.add(bind(target));
      } else {
        moves |= !effectsOn(target).isEmpty();
      }
    }
    if (moves) {
      bindMoves();
    }
  }

  private List<Effect> effectsOn(Target target) {
    return effects.stream().filter(effect -> effect.parameter().equals(target.key())).toList();
  }

  private Predictor bind(Target target) {
    return Predictor.of(new Regression(target, effectsOn(target)), design);
  }

  /** Binds one of the sensor's parameters, whether or not it has effects. */
  public Predictor ofSensor(String name) {
    return bind(Target.touched(chain, source, "sensor", "sensor." + name).get(0));
  }

  /** Gives every row a matrix of its own. */
  private void bindMoves() {
    if (chain.states() > Regression.MOST_STATES) {
      throw new InvalidModelException(
          "effects on the chain and exact times need a dense matrix for each row, and take "
              + Regression.MOST_STATES
              + " states at most");
    }
    for (Target target : Target.all(chain, source)) {
      if (target.isMatrix() || target.isInitial()) {
        (target.isMatrix() ? matrices : starts).add(bind(target));
      }
    }
  }

  public boolean hasExactTimes() {
    return allTimesExact || !exactTimes.isEmpty();
  }

  public boolean movesVary() {
    return !matrices.isEmpty();
  }

  public boolean isEmpty() {
    return !movesVary() && sensor.isEmpty();
  }

  /** Returns what a model's fingerprint needs of these; nothing, if there are none. */
  public List<String> describe() {
    List<String> words =
        new ArrayList<>(
            exactTimes.stream()
                .map(state -> "exact " + chain.stateNames().indexOf(state))
                .toList());
    if (allTimesExact) {
      words.add("all exact");
    }
    for (Effect effect : effects) {
      words.addAll(List.of(effect.parameter(), effect.term()));
      DoubleStream.concat(DoubleStream.of(effect.centre()), Arrays.stream(effect.values()))
          .forEach(number -> words.add(Double.toHexString(number + 0.0)));
    }
    return words;
  }
}
