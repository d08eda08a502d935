package org.wonham;

import java.nio.DoubleBuffer;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.wonham.chain.Chain;
import org.wonham.inference.BeliefSink;
import org.wonham.inference.Beliefs;
import org.wonham.inference.Filter;
import org.wonham.inference.FixedLag;
import org.wonham.inference.Snapshot;
import org.wonham.inference.StatePath;
import org.wonham.inference.StateSink;
import org.wonham.internal.baseline.BaselineEngine;
import org.wonham.internal.covariate.EffectChecks;
import org.wonham.internal.covariate.Regression;
import org.wonham.internal.covariate.Target;
import org.wonham.internal.engine.Engine;
import org.wonham.internal.fit.parameters.Layout;
import org.wonham.internal.fit.parameters.Names;
import org.wonham.internal.fit.parameters.Section;
import org.wonham.internal.sensor.FamilySensor;
import org.wonham.internal.sensor.SensorLaw;
import org.wonham.internal.stretch.StretchEngine;
import org.wonham.sensor.Sensor;

/**
 * A hidden chain and the sensor that watches it. Immutable, so threads may share one.
 *
 * <p>A row that cannot be used throws {@link InvalidReadingException}, and one of probability zero
 * {@link ImpossibleReadingException}. The methods that take a list treat its recordings as
 * independent. Those, and the parts of one long recording, run on all cores (or on the fork-join
 * pool that calls them), with the same result on any number.
 */
public final class Model {
  private final Chain chain;
  private final Sensor sensor;
  private final Extras extras;
  private final Engine engine;
  private final Map<String, Model> own = new HashMap<>();

  /** What a model has beside its chain and sensor. */
  private record Extras(
      List<Effect> effects,
      Map<String, List<String>> levels,
      List<String> exactTimes,
      boolean allExact,
      Map<String, Map<String, double[]>> sequences,
      Baseline baseline) {
    static final Extras NONE =
        new Extras(List.of(), Map.of(), List.of(), false, Map.of(), Baseline.NONE);

    Extras with(List<Effect> changed) {
      return new Extras(changed, levels, exactTimes, allExact, sequences, baseline);
    }
  }

  private Model(Chain chain, Sensor sensor, Extras given) {
    this.chain = chain;
    this.sensor = ((FamilySensor) sensor).boundTo(chain);
    extras =
        given.effects.isEmpty()
            ? given
            : given.with(EffectChecks.whole(chain, this.sensor, given.effects));
    // A stationary start that does not exist is reported now, not at the first reading.
    var unused = chain.initial();
    engine =
        extras.baseline.isNone()
            ? new StretchEngine(this.sensor, SensorLaw.of(this))
            : new BaselineEngine(
                withBaseline(Baseline.NONE).withSequences(Map.of()), extras.baseline);
    if (!extras.sequences.isEmpty()) {
      Model shared = withSequences(Map.of());
      extras.sequences.forEach((name, numbers) -> own.put(name, overlaid(shared, name, numbers)));
    }
  }

  private static Model overlaid(Model shared, String name, Map<String, double[]> numbers) {
    Model model = shared;
    try {
      for (Map.Entry<String, double[]> one : numbers.entrySet()) {
        model = model.withParameter(one.getKey(), one.getValue());
      }
    } catch (InvalidModelException fault) {
      throw new InvalidModelException("sequences: in '" + name + "', " + fault.getMessage());
    }
    return model;
  }

  /**
   * {@return a model}
   *
   * @param chain how the state moves
   * @param sensor what a reading says about it
   * @throws InvalidModelException if the two do not fit each other
   */
  public static Model of(Chain chain, Sensor sensor) {
    return new Model(chain, sensor, Extras.NONE);
  }

  /**
   * {@return this model with another chain and sensor, and its effects and the rest as they are}
   *
   * @param otherChain how the state moves
   * @param otherSensor what a reading says about it
   */
  public Model with(Chain otherChain, Sensor otherSensor) {
    return new Model(otherChain, otherSensor, extras);
  }

  /**
   * {@return this model with these effects of columns, in place of any before}
   *
   * @param effects on any parameters
   */
  public Model withEffects(List<Effect> effects) {
    return new Model(chain, sensor, extras.with(List.copyOf(effects)));
  }

  /**
   * {@return this model, refusing any text in some columns but that which it knows}
   *
   * @param levels for each such column, the texts that it may hold
   */
  public Model withLevels(Map<String, List<String>> levels) {
    Map<String, List<String>> copy = new LinkedHashMap<>();
    levels.forEach((column, texts) -> copy.put(column, List.copyOf(texts)));
    return new Model(
        chain,
        sensor,
        new Extras(
            extras.effects,
            Collections.unmodifiableMap(copy),
            extras.exactTimes,
            extras.allExact,
            extras.sequences,
            extras.baseline));
  }

  /**
   * {@return this model, in which a row whose reading can only be one of some states is the instant
   * of entry to it, from a state unknown}
   *
   * @param states their names, such as that of death
   */
  public Model withExactTimes(List<String> states) {
    return new Model(
        chain,
        sensor,
        new Extras(
            extras.effects,
            extras.levels,
            List.copyOf(states),
            false,
            extras.sequences,
            extras.baseline));
  }

  /** {@return this model, in which the chain jumps only at the times of rows} */
  public Model withAllTimesExact() {
    return new Model(
        chain,
        sensor,
        new Extras(
            extras.effects, extras.levels, List.of(), true, extras.sequences, extras.baseline));
  }

  /**
   * {@return this model, with numbers of their own for some sequences} A method that takes a
   * recording uses those of its {@linkplain Recording#name() name}.
   *
   * @param sequences by name, the values of some keys, as {@link #withParameter} takes them
   */
  public Model withSequences(Map<String, Map<String, double[]>> sequences) {
    return new Model(
        chain,
        sensor,
        new Extras(
            extras.effects,
            extras.levels,
            extras.exactTimes,
            extras.allExact,
            copy(sequences),
            extras.baseline));
  }

  private static Map<String, Map<String, double[]>> copy(
      Map<String, Map<String, double[]>> sequences) {
    Map<String, Map<String, double[]>> copy = new LinkedHashMap<>();
    sequences.forEach(
        (name, numbers) -> {
          Map<String, double[]> keys = new LinkedHashMap<>(numbers);
          keys.replaceAll((key, values) -> values.clone());
          copy.put(name, keys);
        });
    return copy;
  }

  /**
   * {@return this model, with drift or hum added to every reading} Methods that take a whole
   * recording estimate that with the states, and live ones track it. A simulation adds none.
   *
   * @param baseline {@link Baseline#NONE} for neither
   * @throws InvalidModelException unless the readings are levels in noise, with no effects on them
   */
  public Model withBaseline(Baseline baseline) {
    return baseline.equals(extras.baseline)
        ? this
        : new Model(
            chain,
            sensor,
            new Extras(
                extras.effects,
                extras.levels,
                extras.exactTimes,
                extras.allExact,
                extras.sequences,
                baseline));
  }

  /** {@return the kind of curve that is added to every reading} */
  public Baseline baseline() {
    return extras.baseline;
  }

  /**
   * {@return the baseline at each row, given all the rows; zeros if the model has none}
   *
   * @param recording the rows
   */
  public double[] baselineOf(Recording recording) {
    return engine(recording) instanceof BaselineEngine drifting
        ? drifting.estimate(recording)
        : new double[recording.rows()];
  }

  /**
   * {@return this model with one parameter replaced}
   *
   * @param key such as {@code rates}, {@code initial} or {@code sensor.sd}
   * @param values row after row; for the sensor, one row may serve all states
   */
  public Model withParameter(String key, double... values) {
    Target target = Target.of(this, key);
    if (target.isSensor()) {
      return with(chain, sensor.withParameter(target.spec().name(), values));
    }
    if (values.length != target.size()) {
      throw new InvalidModelException(
          key + " has " + values.length + " numbers; give " + target.size());
    }
    return target.set(this, values);
  }

  /**
   * {@return how many numbers are in each row of a parameter}
   *
   * @param key as in {@link #withParameter}
   */
  public int rowLength(String key) {
    return Target.of(this, key).width();
  }

  /**
   * {@return the numbers of one of the model's effects that are not 0, by their names} Those are
   * the names that constraints and a fit's intervals use.
   *
   * @param effect one of {@link #effects()}
   */
  public Map<String, Double> numbersOf(Effect effect) {
    Layout layout = new Layout(this);
    Names names = new Names(layout);
    Section section = layout.section(Layout.keyOf(effect));
    double[] values = layout.contents(section);
    Map<String, Double> named = new LinkedHashMap<>();
    for (int k = 0; k < values.length; k++) {
      if (values[k] != 0) {
        named.put(names.of(section.offset() + k), values[k]);
      }
    }
    return named;
  }

  /**
   * {@return what the exponential of an effect is called: a hazard ratio, an odds ratio, or for any
   * other positive number a ratio; empty for the rest}
   *
   * @param effect one of {@link #effects()}
   */
  public Optional<String> ratioOf(Effect effect) {
    return Optional.of(Target.of(this, effect.parameter()).ratio()).filter(name -> !name.isEmpty());
  }

  /** {@return the effects: one for each key and term, each shaped like its whole parameter} */
  public List<Effect> effects() {
    return extras.effects;
  }

  /** {@return the texts that some columns may hold} */
  public Map<String, List<String>> levels() {
    return extras.levels;
  }

  /** {@return the states of {@link #withExactTimes}} */
  public List<String> exactTimes() {
    return extras.exactTimes;
  }

  /** {@return whether the chain jumps only at the times of rows} */
  public boolean allTimesExact() {
    return extras.allExact;
  }

  /** {@return a copy of what {@link #withSequences} was given} */
  public Map<String, Map<String, double[]>> sequences() {
    return copy(extras.sequences);
  }

  /**
   * {@return the model of one sequence: with its own numbers, if it has any} A live filter of that
   * sequence comes from this.
   *
   * @param name the sequence's
   */
  public Model forSequence(String name) {
    return own.getOrDefault(name, this);
  }

  /** {@return the names of the columns that the effects and the sensor's known parameters read} */
  public List<String> columns() {
    return Stream.concat(effects().stream().map(Effect::column), sensor.sources().values().stream())
        .distinct()
        .toList();
  }

  /**
   * {@return the model with no effects that holds while columns stay at some values}
   *
   * @param covariates a number or a text for some columns; the terms of the others add nothing
   * @throws IllegalArgumentException for a column that the model does not name, or a value that it
   *     cannot take
   */
  public Model at(Map<String, String> covariates) {
    return Regression.fixAll(this, Regression.valuesAt(this, covariates));
  }

  private Engine engine(Recording recording) {
    return own.isEmpty() ? engine : forSequence(recording.name()).engine;
  }

  /** Sequences that have numbers or a baseline of their own run alone. */
  private List<int[]> groups(List<Recording> recordings) {
    return own.isEmpty() && baseline().isNone() ? together().groups(recordings) : List.of();
  }

  private StretchEngine together() {
    return (StretchEngine) engine;
  }

  /** {@return how the state moves} */
  public Chain chain() {
    return chain;
  }

  /** {@return what a reading says about the state} */
  public Sensor sensor() {
    return sensor;
  }

  /** {@return the number of states} */
  public int states() {
    return chain.states();
  }

  /** {@return a live filter that has seen no rows} */
  public Filter filter() {
    return engine.filter();
  }

  /**
   * {@return a live filter that carries on exactly as the one that gave a snapshot would have}
   *
   * @param snapshot from {@link Filter#snapshot()}
   * @throws IllegalArgumentException if it is of another model. Functions given in Java cannot be
   *     compared, so those are taken on trust
   */
  public Filter restore(Snapshot snapshot) {
    return engine.restore(snapshot);
  }

  /**
   * {@return a live smoother that has seen no rows} It gives each row's belief given the rows up to
   * a fixed number after it.
   *
   * @param lag that number; 0 gives the filtered beliefs
   * @param sink gets the beliefs in order, by the end of the call that makes them due
   */
  public FixedLag smoother(int lag, BeliefSink sink) {
    return engine.smoother(atLeastZero("the lag", lag), sink);
  }

  /**
   * {@return a live decoder that has seen no rows} It gives each row's state on the likeliest path
   * of the rows up to a fixed number after it. Those of two rows may be from different paths, so
   * together they may make a move that the chain forbids.
   *
   * @param lag that number; one as long as the sequence gives the states of {@link
   *     #decode(Recording)}
   * @param sink gets the states in order, as they fall due
   */
  public FixedLag decoder(int lag, StateSink sink) {
    return engine.decoder(atLeastZero("the lag", lag), sink);
  }

  /**
   * {@return each row's belief given the rows up to it}
   *
   * @param recording the rows
   */
  public Beliefs filter(Recording recording) {
    return engine(recording).filter(recording);
  }

  /**
   * {@return the filtered beliefs of each recording}
   *
   * @param recordings independent sequences
   */
  public List<Beliefs> filter(List<Recording> recordings) {
    return Sequences.map(recordings, all -> List.of(), group -> List.of(), this::filter);
  }

  /**
   * {@return the log of the readings' density: −∞ if one is impossible}
   *
   * @param recording the rows
   */
  public double logLikelihood(Recording recording) {
    return engine(recording).logLikelihood(recording);
  }

  /**
   * {@return the sum of the recordings' log-likelihoods}
   *
   * @param recordings independent sequences
   */
  public double logLikelihood(List<Recording> recordings) {
    double total = 0;
    for (double one :
        Sequences.map(
            recordings,
            this::groups,
            group -> together().logLikelihoodTogether(group),
            this::logLikelihood)) {
      total += one;
    }
    return total;
  }

  /**
   * {@return each row's belief given all rows}
   *
   * @param recording the rows
   */
  public Beliefs smooth(Recording recording) {
    return smooth(recording, Integer.MAX_VALUE);
  }

  /**
   * {@return each row's belief given the rows up to a fixed number after it}
   *
   * @param recording the rows
   * @param lag that number; 0 gives the filtered beliefs
   */
  public Beliefs smooth(Recording recording, int lag) {
    return engine(recording).smooth(recording, atLeastZero("the lag", lag));
  }

  /**
   * Hands on each row's belief given all rows. Where those would not fit in memory, it keeps
   * checkpoints and filters again, so memory grows with the square root of the number of rows.
   *
   * @param recording the rows
   * @param sink gets the beliefs in order
   */
  public void smooth(Recording recording, BeliefSink sink) {
    smooth(recording, Integer.MAX_VALUE, sink);
  }

  /**
   * Hands on each row's belief given the rows up to a fixed number after it.
   *
   * @param recording the rows
   * @param lag that number; 0 gives the filtered beliefs
   * @param sink gets the beliefs in order
   */
  public void smooth(Recording recording, int lag, BeliefSink sink) {
    engine(recording).smooth(recording, atLeastZero("the lag", lag), sink);
  }

  /**
   * Smooths into a buffer, such as a mapped file or another language's array.
   *
   * @param recording the sequence
   * @param table gets each row's probabilities in turn, from its position, which moves past them
   * @return the log-likelihood
   * @throws IndexOutOfBoundsException if the buffer has too little room
   */
  public double smoothInto(Recording recording, DoubleBuffer table) {
    long count = (long) recording.rows() * states();
    Objects.checkFromIndexSize(table.position(), count, table.limit());
    double logLikelihood =
        engine(recording).smooth(recording, table.slice(table.position(), (int) count));
    table.position(table.position() + (int) count);
    return logLikelihood;
  }

  /**
   * {@return the smoothed beliefs of each recording}
   *
   * @param recordings independent sequences
   */
  public List<Beliefs> smooth(List<Recording> recordings) {
    return Sequences.map(
        recordings, this::groups, group -> together().smoothTogether(group), this::smooth);
  }

  /**
   * {@return the likeliest sequence of states at the rows' times} Where paths tie, the one with the
   * lower state at the last row where they differ is chosen.
   *
   * @param recording the rows
   */
  public StatePath decode(Recording recording) {
    return engine(recording).decode(recording);
  }

  /**
   * {@return the best path of each recording}
   *
   * @param recordings independent sequences
   */
  public List<StatePath> decode(List<Recording> recordings) {
    return Sequences.map(
        recordings, this::groups, group -> together().decodeTogether(group), this::decode);
  }

  /**
   * {@return paths drawn independently from the posterior}
   *
   * @param recording the rows
   * @param count how many; the first paths do not depend on it
   * @param seed the same seed gives the same paths
   */
  public List<StatePath> samplePaths(Recording recording, int count, long seed) {
    return engine(recording)
        .samplePaths(recording, atLeastZero("the number of paths", count), seed);
  }

  private static int atLeastZero(String what, int number) {
    if (number < 0) {
      throw new IllegalArgumentException(what + " is " + number + "; give 0 or more");
    }
    return number;
  }

  @Override
  public String toString() {
    return "Model of " + chain + " and a " + sensor;
  }
}
