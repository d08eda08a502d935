package org.wonham.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ForkJoinTask;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wonham.Baseline;
import org.wonham.Effect;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.inference.StatePath;
import org.wonham.internal.covariate.Regression;
import org.wonham.internal.covariate.Target;
import org.wonham.internal.covariate.TermSurvey;
import org.wonham.internal.diagnostics.Cadence;
import org.wonham.internal.diagnostics.Residuals;
import org.wonham.internal.diagnostics.Warnings;
import org.wonham.internal.engine.result.StoredPath;
import org.wonham.internal.fit.parameters.DataSummary;
import org.wonham.internal.kernel.Vectors;
import org.wonham.internal.response.ResponseLaw;
import org.wonham.internal.sensor.Forecaster;
import org.wonham.internal.sensor.SensorLaw;
import org.wonham.internal.sensor.StateParameters;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Method;
import org.wonham.sensor.ReadingColumn;

/**
 * Checks a model against recordings: whether each reading is as its forecast said it would be, and
 * whether dwells follow the chain's law. Start with {@link #warnings()}.
 *
 * <p>A pseudo-residual is Φ⁻¹(F(y)), where F is the distribution function of a reading given those
 * before it. Under the true model they are independent standard normals, whatever the sensor. Ties
 * between counts are broken at random, with a fixed seed. Threads may share an instance.
 */
public final class Diagnostics {
  private static final int MOST_STATES = DwellCheck.MOST_STATES;

  private final Model model;
  private final List<Recording> recordings;
  private final Model typical;
  private final SensorLaw law;
  private final DwellCheck dwellCheck;
  private final @Nullable Forecaster forecaster;
  private final @Nullable Residuals residuals;

  /** Each is found when it is first needed. */
  private @Nullable List<StatePath> paths;

  private @Nullable List<DwellTimes> dwellTimes;
  private @Nullable StateParameters parameters;

  /** What was taken off each recording; none if the model has no baseline. */
  private final List<double[]> baselines;

  private Diagnostics(Model model, List<Recording> recordings, List<double[]> baselines) {
    this.baselines = baselines;
    this.model = model;
    this.recordings = recordings;
    law = SensorLaw.of(model);
    dwellCheck = new DwellCheck(model, recordings, Cadence.of(recordings));
    DataSummary data =
        model.effects().isEmpty() ? null : new DataSummary(recordings, model.sensor());
    typical =
        data == null
            ? model
            : Regression.fixAll(
                model,
                effect -> {
                  TermSurvey terms = data.terms(model, Target.of(model, effect.parameter()));
                  return terms.mean(terms.place(effect.term()));
                });
    boolean small = model.states() <= MOST_STATES;
    forecaster = small ? law.newForecaster() : null;
    // The histories of one sequence keep one core busy, and nearly every check needs the path too.
    ForkJoinTask<List<StatePath>> decoding =
        law instanceof ResponseLaw && recordings.size() == 1
            ? ForkJoinTask.adapt(() -> model.decode(recordings)).fork()
            : null;
    try {
      residuals = forecaster == null ? null : new Residuals(model, forecaster, recordings);
    } catch (InvalidReadingException fault) {
      // This throws the first such fault, marked with its sequence.
      paths = model.decode(recordings);
      throw fault;
    } finally {
      if (decoding != null) {
        decoding.quietlyJoin();
      }
    }
    paths = decoding != null && decoding.isCompletedNormally() ? decoding.join() : null;
    if (residuals == null && !Double.isFinite(model.logLikelihood(recordings))) {
      paths = model.decode(recordings);
    }
  }

  /**
   * Checks a model against one recording.
   *
   * @param model the model, usually a fitted one
   * @param recording the recording
   * @return the checks
   * @throws org.wonham.InvalidReadingException if the model cannot have given a reading
   */
  public static Diagnostics of(Model model, Recording recording) {
    return of(model, List.of(recording));
  }

  /**
   * Checks a model against independent sequences. An integrating sensor is checked through its
   * exact filter, whatever its method.
   *
   * @param model the model, usually a fitted one
   * @param recordings the sequences
   * @return the checks
   * @throws org.wonham.InvalidReadingException if the model cannot have given a reading
   */
  public static Diagnostics of(Model model, List<Recording> recordings) {
    Model exact =
        model.sensor().reads().isPresent()
            ? model.with(model.chain(), model.sensor().withMethod(Method.EXACT))
            : model;
    if (exact.baseline().isNone()) {
      return new Diagnostics(exact, List.copyOf(recordings), List.of());
    }
    List<double[]> baselines = recordings.parallelStream().map(exact::baselineOf).toList();
    List<Recording> levelled = new ArrayList<>();
    for (Recording recording : recordings) {
      double[] readings = recording.readings();
      double[] baseline = baselines.get(levelled.size());
      Arrays.setAll(readings, row -> readings[row] - baseline[row]);
      levelled.add(recording.withReadings(readings));
    }
    return new Diagnostics(exact.withBaseline(Baseline.NONE), levelled, baselines);
  }

  /** {@return the recordings as they are checked: less any baseline, which the paths hold} */
  public List<Recording> levelled() {
    return List.copyOf(recordings);
  }

  /**
   * Returns the length that the checks take a row to have: the mean time from one row to the next,
   * without outages. An outage is over five times as long as nine intervals in ten.
   *
   * @param recordings the sequences
   * @return the length, in their own time; 1 if no time passes
   */
  public static double typicalStep(List<Recording> recordings) {
    return Cadence.of(recordings).step();
  }

  /**
   * Says in plain words what is doubtful: residuals that are correlated or heavy-tailed, rates so
   * fast that the sensor should be integrating, and dwells unlike the model's.
   *
   * @return a sentence for each; none if the model passes
   */
  public List<String> warnings() {
    Warnings warnings = new Warnings(model);
    if (residuals != null) {
      warnings.checkResiduals(residuals);
    }
    if (hasDwellLaw()) {
      dwellCheck.warn(warnings, this::dwellTimes);
    }
    return warnings.sentences();
  }

  /** {@return whether there are residuals: not for symbols, a custom sensor or over 256 states} */
  public boolean hasResiduals() {
    return residuals != null;
  }

  /**
   * Returns the one-step pseudo-residuals of a sequence.
   *
   * @param sequence its place among the recordings
   * @param column 0, unless readings are vectors; each column is forecast from the earlier rows
   * @return one for each row; NaN where the reading is missing or cannot be forecast
   * @throws IllegalStateException unless {@link #hasResiduals()}
   */
  public double[] residuals(int sequence, int column) {
    return present(residuals).of(sequence, column);
  }

  /**
   * Returns the residuals' autocorrelation, pooled over sequences and columns.
   *
   * @param maxLag the greatest lag, in rows
   * @return the correlation at each lag from 0; NaN where no two residuals are that far apart
   * @throws IllegalStateException unless {@link #hasResiduals()}
   */
  public double[] autocorrelation(int maxLag) {
    if (maxLag < 0) {
      throw new IllegalArgumentException("maxLag must be 0 or more, not " + maxLag);
    }
    return present(residuals).autocorrelation(maxLag);
  }

  /**
   * Returns a sequence's readings on the scale of the sensor's means. For an integrating sensor
   * these are the averages over each interval, and for any other the readings, less any baseline.
   *
   * @param sequence its place among the recordings
   * @param column 0, unless readings are vectors
   * @return one for each row; NaN where there is none
   */
  public double[] amplitudes(int sequence, int column) {
    return law.amplitudes(recordings.get(sequence), column);
  }

  /**
   * Returns the model's distribution function for the {@linkplain #amplitudes amplitudes} of a
   * state; for an integrating sensor, those of rows of the typical length that start in it.
   *
   * @param state the state
   * @param column 0, unless readings are vectors
   * @param amplitude a value
   * @return the probability of an amplitude at most that value
   * @throws IllegalStateException unless {@link #hasResiduals()}, or the column holds symbols
   */
  public synchronized double amplitudeDistribution(int state, int column, double amplitude) {
    if (forecaster == null && !model.sensor().readingColumns().get(column).symbols().isEmpty()) {
      double share = parameters().distribution(state).cumulative(column, amplitude);
      return Double.isNaN(share) ? (amplitude >= level(state, column) ? 1 : 0) : share;
    }
    return present(forecaster).share(state, column, amplitude, dwellCheck.cadence().step());
  }

  private boolean hasDwellLaw() {
    Stream<String> varying =
        Stream.concat(
            model.effects().stream().map(Effect::parameter),
            model.sequences().values().stream().flatMap(own -> own.keySet().stream()));
    return model.exactTimes().isEmpty()
        && !model.allTimesExact()
        && varying.allMatch(key -> key.startsWith("sensor") || key.endsWith("initial"));
  }

  /** {@return the model with no effects in which every term is at its mean in the recordings} */
  public Model typicalModel() {
    return typical;
  }

  /**
   * {@return a state's mean reading in the {@link #typicalModel}; in a column of symbols, the index
   * of the likeliest} It is NaN for a state that gives a code in place of a number.
   *
   * @param state the state
   * @param column 0, unless readings are vectors
   */
  public double level(int state, int column) {
    ReadingColumn kind = model.sensor().readingColumns().get(column);
    if (model.sensor().family().parameters().isEmpty()
        && kind.symbols().isEmpty()
        && model.sensor().parts().isEmpty()) {
      return model.chain().values()[state];
    }
    Distribution own = parameters().distribution(state);
    int first = parameters().sensor().firstMean(column);
    return kind.symbols().isEmpty()
        ? own.mean(first)
        : kind.codes().keySet().stream()
            .filter(
                code ->
                    model
                        .chain()
                        .stateName(state)
                        .equals(
                            model
                                .sensor()
                                .parts()
                                .getOrDefault(kind.name(), model.sensor())
                                .codes()
                                .get(code)))
            .mapToInt(kind.symbols()::indexOf)
            .findFirst()
            .orElseGet(
                () ->
                    Vectors.argMax(
                        IntStream.range(0, kind.ownSymbols())
                            .mapToDouble(k -> own.mean(first + k))
                            .toArray(),
                        0,
                        kind.ownSymbols()));
  }

  private synchronized StateParameters parameters() {
    parameters = parameters == null ? new StateParameters(typical) : parameters;
    return parameters;
  }

  /** {@return the best path through each sequence} */
  public synchronized List<StatePath> paths() {
    List<StatePath> found = paths == null ? model.decode(recordings) : paths;
    paths = found;
    return baselines.isEmpty()
        ? found
        : IntStream.range(0, found.size())
            .<StatePath>mapToObj(k -> ((StoredPath) found.get(k)).withBaseline(baselines.get(k)))
            .toList();
  }

  /**
   * {@return the dwells in each class of states; none for a chain of over 256 states, or one whose
   * moves differ by row or by sequence}
   */
  public synchronized List<DwellTimes> dwellTimes() {
    if (dwellTimes == null) {
      dwellTimes =
          model.states() <= MOST_STATES && hasDwellLaw() ? dwellCheck.measure(paths()) : List.of();
    }
    return dwellTimes;
  }

  private static <T> T present(@Nullable T part) {
    if (part == null) {
      throw new IllegalStateException("this model has no residuals; ask hasResiduals() first");
    }
    return part;
  }
}
