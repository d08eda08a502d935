package org.wonham.fit;

import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.wonham.Baseline;
import org.wonham.InvalidModelException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.internal.fit.online.Learning;
import org.wonham.internal.fit.online.Syllabus;
import org.wonham.sensor.Family;
import org.wonham.sensor.Reads;
import org.wonham.sensor.Sensor;
import org.wonham.sensor.Support;

/**
 * Fits a model by maximum likelihood, from a number of states or from a starting model. Immutable:
 * each {@code with} method returns a new fitter.
 *
 * <pre>{@code
 * Fit fit = Fitter.ofStates(2).withContinuousTime().fit(recording);
 * }</pre>
 *
 * <p>A fit always ends in a valid model, and depends on neither the unit of the readings nor the
 * number of threads. Whatever is doubtful about it is in {@link Fit#notes}.
 */
public final class Fitter {
  private final FitterSettings settings;

  private Fitter(FitterSettings settings) {
    this.settings = settings;
  }

  /**
   * Fits with no starting values. Unless told otherwise the chain is in discrete time with a
   * stationary start, and the sensor is Gaussian with one deviation for all states. The fitted
   * states are in order of their mean, which is also their value.
   *
   * @param states at least 1
   * @return a fitter
   */
  public static Fitter ofStates(int states) {
    FitterSettings.requireStates(states);
    return new Fitter(new FitterSettings()).with(next -> next.states = states);
  }

  /**
   * Fits from a model, whose zeros, shared numbers and kind of start are kept. If its rates or
   * levels prove far off, their scale is found from the data. A sequence to which it gives a matrix
   * with no moves keeps its own numbers, and plays no part in the shared ones.
   *
   * @param start the model to climb from
   * @return a fitter
   */
  public static Fitter from(Model start) {
    return from(start, Constraints.none());
  }

  /**
   * Fits from a model, under further constraints.
   *
   * @param start the model to climb from
   * @param constraints what else to keep
   * @return a fitter
   */
  public static Fitter from(Model start, Constraints constraints) {
    FitterSettings settings = new FitterSettings();
    settings.start = Objects.requireNonNull(start, "start");
    settings.constraints = Objects.requireNonNull(constraints, "constraints");
    return new Fitter(settings);
  }

  /**
   * Chooses the sensor of a fit with no start.
   *
   * @param kind the name of a family in the {@linkplain Family#catalogue() catalogue}; an
   *     integrating sensor also needs {@link #withReads}
   * @return a fitter with that sensor
   */
  public Fitter withSensor(String kind) {
    return withFamily(Family.named(kind));
  }

  /**
   * Chooses the sensor of a fit with no start.
   *
   * @param family one of the catalogue, or your own
   * @return a fitter with that sensor
   */
  public Fitter withFamily(Family family) {
    return shaped(
        next -> {
          next.family = Objects.requireNonNull(family, "family");
          next.form = null;
        });
  }

  /**
   * Chooses the sensor of a fit with no start, by an example. Its parts, symbols, known numbers and
   * optional parameters are kept, and its other numbers play no part.
   *
   * @param form such as {@link org.wonham.sensor.SensorBuilder#sketch} gives
   * @return a fitter with such a sensor
   */
  public Fitter withSensorLike(Sensor form) {
    return shaped(
        next -> {
          next.family = form.family();
          next.form = form;
          next.symbols = form.symbols();
          next.reads = form.reads().orElse(null);
        });
  }

  /**
   * Adds effects that need no start values, on every number beneath a name that the fit may change.
   *
   * @param parameter such as {@code rates} or {@code sensor.mean.open}
   * @param terms as in {@link org.wonham.Effect}. A column of text gives a term for each of its
   *     values but the first, in sorted order
   * @return a fitter with those effects too
   */
  public Fitter withEffects(String parameter, String... terms) {
    return with(
        next ->
            next.effects =
                Stream.concat(
                        next.effects.stream(),
                        Stream.of(terms).map(term -> List.of(parameter, term)))
                    .toList());
  }

  /**
   * Chooses an integrating sensor, and with it continuous time.
   *
   * @param reads what the readings are
   * @return a fitter with that sensor
   */
  public Fitter withReads(Reads reads) {
    return withSupport(Support.INTEGRAL).with(next -> next.reads = reads);
  }

  /**
   * Chooses a sensor of symbols: the categorical one, unless another has been chosen.
   *
   * @param symbols the symbols, of which a reading is an index
   * @return a fitter with that sensor
   */
  public Fitter withSymbols(List<String> symbols) {
    return withSupport(Support.SYMBOL).with(next -> next.symbols = List.copyOf(symbols));
  }

  private Fitter withSupport(Support support) {
    return withFamily(
        settings.family.support() == support ? settings.family : Family.forReadings(support));
  }

  /** {@return a fitter of rates, per unit of the recordings' times, rather than transitions} */
  public Fitter withContinuousTime() {
    return shaped(next -> next.continuous = true);
  }

  /** {@return a fitter that gives each state its own deviation, scale, sigma or covariance} */
  public Fitter withSpreadByState() {
    return shaped(next -> next.spreadByState = true);
  }

  /** {@return a fitter whose Gaussian noise is correlated from each row to the next} */
  public Fitter withCorrelation() {
    return shaped(next -> next.correlated = true);
  }

  /**
   * Adds a response to a Gaussian sensor, with a start or with none. The taps need no start values.
   *
   * @param taps how many rows an amplifier spreads a step over; 1 adds none
   * @return a fitter that estimates them
   */
  public Fitter withResponse(int taps) {
    require(taps >= 1, "a response needs at least 1 tap, not " + taps);
    return with(next -> next.taps = taps);
  }

  /**
   * Estimates a drift in each recording, with a mean of 0, in place of any that the start has.
   *
   * @param spacing the time between its knots; 0 for no drift
   * @return a fitter of such a {@link Baseline}
   */
  public Fitter withBaseline(double spacing) {
    double checked = new Baseline(spacing, 0).spacing();
    return with(
        next -> {
          next.spacing = checked;
          next.choosesSpacing = false;
        });
  }

  /** {@return a fitter that chooses the drift's spacing by BIC, or chooses no drift} */
  public Fitter withChosenBaseline() {
    return with(next -> next.choosesSpacing = true);
  }

  /**
   * Estimates hum in each recording, in place of any that the start has.
   *
   * @param frequency about that of the mains, in cycles a unit of time; 0 for no hum
   * @return a fitter of such a {@link Baseline}
   */
  public Fitter withHum(double frequency) {
    double checked = new Baseline(0, frequency).hum();
    return with(next -> next.hum = checked);
  }

  /** {@return a fitter that keeps detailed balance, with a start or with none} */
  public Fitter withReversible() {
    return with(next -> next.constraints = next.constraints.withReversible());
  }

  /** {@return a fitter that estimates the initial law rather than tying it to the chain} */
  public Fitter withFreeInitial() {
    return shaped(next -> next.freeInitial = true);
  }

  /**
   * Sets how many guesses a fit with no start climbs from. The default grows with the number of
   * states. With 1, a fit makes one climb and looks no further, from a start or from none.
   *
   * @param restarts at least 1
   * @return a fitter with that many
   */
  public Fitter withRestarts(int restarts) {
    require(restarts >= 1, "the number of restarts must be at least 1, not " + restarts);
    return with(next -> next.restarts = restarts);
  }

  /**
   * Seeds the guesses. The default is 0.
   *
   * @param seed any number
   * @return a fitter with that seed
   */
  public Fitter withSeed(long seed) {
    return with(next -> next.seed = seed);
  }

  /**
   * Limits the steps of a climb, each of which is a pass over the data or two. The default is 1000.
   *
   * @param iterations at least 0
   * @return a fitter with that limit
   */
  public Fitter withMaxIterations(int iterations) {
    require(iterations >= 0, "the limit on iterations cannot be negative: " + iterations);
    return with(next -> next.maxIterations = iterations);
  }

  /**
   * Sets how little log-likelihood must seem left to gain for a fit to have converged. The default
   * is 1e-9.
   *
   * @param tolerance positive and finite
   * @return a fitter with that tolerance
   */
  public Fitter withTolerance(double tolerance) {
    require(
        tolerance > 0 && tolerance < Double.POSITIVE_INFINITY,
        "the tolerance must be a positive number, not " + tolerance);
    return with(next -> next.tolerance = tolerance);
  }

  /** {@return a fitter that skips standard errors, which take a pass or two for each parameter} */
  public Fitter withoutStandardErrors() {
    return with(next -> next.standardErrors = false);
  }

  /**
   * Takes standard errors and intervals from refits to sequences drawn with replacement, which
   * allows for whatever the model misses within a sequence. The draws follow {@link #withSeed}. The
   * fit then needs at least five sequences, on one machine.
   *
   * @param refits at least 2; a few hundred give two good digits
   * @return a fitter that makes so many
   */
  public Fitter withBootstrap(int refits) {
    require(refits >= 2, "a bootstrap needs at least 2 refits, not " + refits);
    return with(next -> next.bootstrap = refits);
  }

  /**
   * Gives each sequence its own value of some numbers, with a start or with none.
   *
   * @param names as in {@link Constraints#withPerSequence}
   * @return a fitter with these as well as any before
   */
  public Fitter withPerSequence(List<String> names) {
    List<String> all =
        Stream.concat(settings.constraints.perSequence().stream(), names.stream())
            .distinct()
            .toList();
    return with(next -> next.constraints = next.constraints.withPerSequence(all));
  }

  /**
   * Sets who is told of progress and may stop the fit.
   *
   * @param monitor the watcher
   * @return a fitter that reports to it
   */
  public Fitter withMonitor(Monitor monitor) {
    return with(next -> next.monitor = monitor);
  }

  /**
   * Fits one sequence.
   *
   * @param recording the data
   * @return the fit
   * @throws UnfittableDataException if the signal is constant or has fewer readings than parameters
   * @throws org.wonham.InvalidReadingException if the sensor cannot take a row, or the start makes
   *     one impossible
   */
  public Fit fit(Recording recording) {
    return fit(List.of(recording));
  }

  /**
   * Fits one model to independent sequences of any lengths, on all cores.
   *
   * @param recordings the data
   * @return the fit
   * @throws UnfittableDataException if the signal is constant or has fewer readings than parameters
   * @throws org.wonham.InvalidReadingException if the sensor cannot take a row, or the start makes
   *     one impossible
   */
  public Fit fit(List<Recording> recordings) {
    return InstrumentFit.isNeeded(settings)
        ? new InstrumentFit(settings, List.copyOf(recordings)).fit()
        : new FitRun(plain(), List.copyOf(recordings), null).fit();
  }

  /**
   * Fits data that are held elsewhere.
   *
   * @param pass goes over all the data
   * @param sample a few of the sequences, which give the starting guesses and the least noise that
   *     a state may have
   * @return the fit
   * @throws UnfittableDataException if the signal is constant or has fewer readings than parameters
   */
  public Fit fit(Pass pass, List<Recording> sample) {
    requirePlain("over a cluster");
    return new FitRun(plain(), List.copyOf(sample), pass).fit();
  }

  /** The settings with a start whose baseline, if it had one, they have taken away. */
  private FitterSettings plain() {
    Model start = settings.start;
    return start == null
        ? settings
        : with(next -> next.start = start.withBaseline(Baseline.NONE)).settings;
  }

  private void requirePlain(String where) {
    if (InstrumentFit.isNeeded(settings)) {
      throw new InvalidModelException(
          settings.taps > 1
              ? "a response cannot be added " + where + "; give a starting model that has one"
              : ("baseline: fitting this needs whole sequences on one machine, so it cannot be done "
                      + where)
                  + "; take the baseline out of the readings, or fit first and then filter");
    }
  }

  /**
   * Fits each number of states in a range, in place of this fitter's own number. Those with more
   * parameters than there are readings are left out, with a note.
   *
   * @param fewest at least 1
   * @param most at least {@code fewest}
   * @param recordings the data
   * @return the fits, and which is best
   * @throws IllegalStateException if this fitter has a starting model
   * @throws UnfittableDataException if not even the fewest states can be fitted
   */
  public Comparison compare(int fewest, int most, List<Recording> recordings) {
    FitterSettings.requireStates(fewest);
    FitterSettings.requireStates(most);
    require(most >= fewest, "the range of states " + fewest + ".." + most + " runs backwards");
    require(
        settings.constraints.perSequence().isEmpty(),
        "per_sequence goes with one number of states, and not with a range; analyze can choose it");
    FitterSettings own = shaped(next -> {}).settings;
    return InstrumentFit.isNeeded(own)
        ? InstrumentFit.compare(own, fewest, most, List.copyOf(recordings))
        : new FitRun(own, List.copyOf(recordings), null).compare(fewest, most);
  }

  /**
   * {@return a learner, which refits this fitter's start as rows arrive, under its constraints}
   *
   * @throws IllegalStateException if this fitter has no start, or has effects to add
   * @throws org.wonham.InvalidModelException if the start cannot be fitted, or has numbers for each
   *     sequence
   */
  public Learner learner() {
    return learner(Long.MAX_VALUE);
  }

  /**
   * {@return a {@linkplain #learner() learner} that forgets, and so follows parameters that drift}
   *
   * @param memory at least {@link Learner#LEAST_MEMORY}: a row's weight falls by a factor of about
   *     e over so many later rows
   */
  public Learner learner(long memory) {
    require(
        memory >= Learner.LEAST_MEMORY,
        "the memory must be at least " + Learner.LEAST_MEMORY + " rows, not " + memory);
    requirePlain("on line");
    Model start = plain().start;
    if (start == null || !settings.effects.isEmpty()) {
      throw new IllegalStateException(
          "a learner needs a starting model, which holds any effects; fit some rows first");
    }
    return new Learner(
        new Learning(
            new Syllabus(FitRun.fittable(start), settings.constraints, settings.effort(), memory)));
  }

  private Fitter shaped(Consumer<FitterSettings> change) {
    if (settings.start != null) {
      throw new IllegalStateException("a fit from a starting model keeps that model's shape");
    }
    return with(change);
  }

  private Fitter with(Consumer<FitterSettings> change) {
    FitterSettings next = new FitterSettings(settings);
    change.accept(next);
    return new Fitter(next);
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }
}
