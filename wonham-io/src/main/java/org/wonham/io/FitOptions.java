package org.wonham.io;

import static org.wonham.io.ReadOptions.require;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wonham.Effect;
import org.wonham.fit.Estimate;
import org.wonham.fit.Fit;
import org.wonham.fit.Fitter;
import org.wonham.sensor.Family;
import org.wonham.sensor.Sensor;
import org.wonham.sensor.Support;

/**
 * What a user asked of a fit: values for some {@linkplain FitOption options}, and perhaps a model
 * file to start from. They read the data, give the fitter, and turn its result into a model file.
 * Immutable. A bad value, or options that do not go together, throw {@link
 * IllegalArgumentException}.
 */
public final class FitOptions {
  private static final Pattern RANGE = Pattern.compile("(\\d{1,9})(?:(?:\\.\\.|-|:)(\\d{1,9}))?");

  private final Map<FitOption, Object> given;
  private final @Nullable ModelFile start;
  private final int fewest;
  private final int most;

  private FitOptions(Map<FitOption, Object> given, @Nullable ModelFile start) {
    this.given = given;
    this.start = start;
    String states = (String) given.getOrDefault(FitOption.STATES, "1..10");
    Matcher range = RANGE.matcher(states);
    require(
        range.matches(),
        "--states takes a number or a range, such as 3 or 1..5, not '" + states + "'");
    fewest = Integer.parseInt(range.group(1));
    most = range.group(2) == null ? fewest : Integer.parseInt(range.group(2));
    require(fewest >= 1, "--states must be 1 or more, not " + fewest);
    require(
        most >= fewest, "--states " + states + " runs backwards; write " + most + ".." + fewest);
    require(
        !given.containsKey(FitOption.BOOTSTRAP) || !given.containsKey(FitOption.NO_STANDARD_ERRORS),
        "--bootstrap gives standard errors, so it cannot go with --no-standard-errors");
    for (FitOption option : given.keySet()) {
      require(
          start == null
              || !option.shapesModel()
              || (option == FitOption.CONTINUOUS && isContinuous()),
          option + " cannot go with --model, which settles that; edit the model file instead");
    }
  }

  /** {@return options with nothing given} */
  public static FitOptions defaults() {
    return new FitOptions(Map.of(), null);
  }

  /**
   * {@return these options with one more given}
   *
   * @param option which
   * @param value of the option's type, or any number that it can hold; false takes the option back
   */
  public FitOptions with(FitOption option, Object value) {
    Map<FitOption, Object> more = new TreeMap<>(given);
    more.put(option, option.checked(value));
    more.remove(option, false);
    return new FitOptions(more, start);
  }

  /**
   * {@return these options with one taken back}
   *
   * @param option which
   */
  public FitOptions without(FitOption option) {
    Map<FitOption, Object> fewer = new TreeMap<>(given);
    fewer.remove(option);
    return new FitOptions(fewer, start);
  }

  /**
   * {@return these options with a start}
   *
   * @param file the model to climb from, with the fit's constraints and its unit of time
   */
  public FitOptions withStart(ModelFile file) {
    return new FitOptions(given, file);
  }

  /**
   * {@return an option's value, if it was given}
   *
   * @param option which
   */
  public Optional<Object> get(FitOption option) {
    return Optional.ofNullable(given.get(option));
  }

  /** {@return the columns that the options name, for effects or for trials} */
  public List<String> columns() {
    String[] effects = (String[]) given.getOrDefault(FitOption.EFFECT, new String[0]);
    return Stream.concat(
            SensorForms.effects(effects).stream()
                .map(effect -> Effect.of("", effect.getValue(), 0).column()),
            new SensorForms(this).trialsColumn().stream())
        .distinct()
        .toList();
  }

  /** {@return the model file to start from, if there is one} */
  public Optional<ModelFile> start() {
    return Optional.ofNullable(start);
  }

  /** {@return the lower end of {@link FitOption#STATES}; 1 if it was not given} */
  public int fewestStates() {
    return fewest;
  }

  /** {@return the upper end of {@link FitOption#STATES}; 10 if it was not given} */
  public int mostStates() {
    return most;
  }

  /** {@return whether the start or the options call for rates} */
  public boolean isContinuous() {
    return start != null
        ? start.model().chain().isContinuous()
        : given.containsKey(FitOption.CONTINUOUS)
            || given.containsKey(FitOption.READS)
            || new SensorForms(this).needsRates();
  }

  /**
   * {@return the sensor's family: the start's, the one given, or the usual one for the readings}
   *
   * @param width the number of values in a reading
   */
  public Family family(int width) {
    if (start != null) {
      return start.model().sensor().family();
    }
    boolean reads = given.containsKey(FitOption.READS);
    Support implied = reads ? Support.INTEGRAL : width > 1 ? Support.VECTOR : Support.REAL;
    Object kind = given.get(FitOption.SENSOR);
    Family family =
        Objects.requireNonNullElse(new SensorForms(this).family(), Family.forReadings(implied));
    require(
        reads == (family.support() == Support.INTEGRAL),
        reads
            ? "--reads describes an integrating sensor, not a " + kind + " one; drop one option"
            : "an integrating sensor needs --reads: average for frames and boxcar averages,"
                + " increment for integrals over each row, or cumulative for a running integral");
    return family;
  }

  /**
   * Reads whole sequences as the fit needs them, and checks that their times suit it.
   *
   * @param files as in {@link DataReader#open}
   * @param options what is known about them
   * @param ratesIfUneven whether uneven times will be given rates, and so need no warning
   * @return the data
   */
  public DataSet read(List<String> files, ReadOptions options, boolean ratesIfUneven) {
    if (start != null) {
      try (DataReader reader = DataReader.open(files, withTerms(options.withModel(start)))) {
        return DataSet.read(reader);
      }
    }
    Family family = family(options.settings.values.size());
    Support support = family.support();
    require(
        options.settings.sigma == null || support == Support.INTEGRAL,
        "--sigma is the noise of an integrating sensor; add --reads");
    ReadOptions shaped = support == Support.SYMBOL ? options.withDiscoveredSymbols() : options;
    shaped =
        shaped
            .withTimeUnit(timeUnit())
            .withWidth(
                support.hasColumns()
                        || (family.parts() != Family.Parts.NONE
                            && options.settings.values.size() > 1)
                    ? 0
                    : 1);
    shaped = withTerms(new SensorForms(this).shape(shaped));
    try (DataReader reader = DataReader.open(files, shaped)) {
      String column = reader.timeColumn();
      String why =
          column == null
              ? "there is no time column"
              : "column '" + column + "' holds numbers, so rates are per its own unit";
      require(
          reader.hasDates() || !given.containsKey(FitOption.TIME_UNIT),
          (reader.source + ": --time-unit converts dates, and " + why)
              + "; leave the option out, or write the times as dates");
      DataSet data = DataSet.read(reader);
      new TimeCheck(
              reader,
              options,
              timeUnit(),
              isContinuous(),
              !isContinuous() && !ratesIfUneven && !data.isFret())
          .acceptAll(data.sequences());
      return data;
    }
  }

  /**
   * {@return the fitter that these options describe; with a start, the arguments play no part}
   *
   * @param states the number of states
   * @param width the number of values in a reading
   * @param symbols those that the readings index; empty if they are numbers
   */
  public Fitter fitter(int states, int width, List<String> symbols) {
    return fitter(states, width, List.of(), symbols, column -> symbols);
  }

  /**
   * {@return the fitter that these options describe, for some data}
   *
   * @param states the number of states, unless there is a start
   * @param data as {@link #read} gave them
   */
  public Fitter fitter(int states, DataSet data) {
    int width = data.recordings().get(0).width();
    List<String> names =
        data.valueColumns().isEmpty()
            ? IntStream.rangeClosed(1, width).mapToObj(column -> "y" + column).toList()
            : data.valueColumns();
    Fitter fitter = fitter(states, width, names, data.symbols(), data::symbols);
    return data.isFret() && start == null ? fitter.withContinuousTime() : fitter;
  }

  private Fitter fitter(
      int states,
      int width,
      List<String> names,
      List<String> symbols,
      IntFunction<List<String>> byColumn) {
    if (start != null) {
      return tune(Fitter.from(start.model(), start.constraints()));
    }
    Sensor form = new SensorForms(this).of(family(width), width, names, byColumn);
    Fitter fitter = Fitter.ofStates(states).withFamily(family(width));
    return tune(
        apply(
            form != null
                ? fitter.withSensorLike(form)
                : symbols.isEmpty() ? fitter : fitter.withSymbols(symbols),
            true));
  }

  /**
   * {@return whether the options add to a plain sensor of one family: effects, parts, or optional
   * parameters}
   *
   * @param data as {@link #read} gave them
   */
  public boolean addsToFamily(DataSet data) {
    int width = data.recordings().get(0).width();
    return given.containsKey(FitOption.EFFECT)
        || new SensorForms(this)
                .of(
                    family(width),
                    width,
                    IntStream.range(0, width).mapToObj(Integer::toString).toList(),
                    data::symbols)
            != null;
  }

  /**
   * {@return options that also read the columns of the effects asked for}
   *
   * @param options any others, with the start's model if there is one
   */
  public ReadOptions withTerms(ReadOptions options) {
    return given.get(FitOption.EFFECT) instanceof String[] effects
        ? options.withTerms(SensorForms.effects(effects).stream().map(Map.Entry::getValue).toList())
        : options;
  }

  /**
   * {@return a fitter with the options that say how hard to try}
   *
   * @param fitter any fitter
   */
  public Fitter tune(Fitter fitter) {
    return apply(fitter, false);
  }

  /**
   * {@return a fit's model file, with its constraints, summary, 95% intervals and notes}
   *
   * @param fit a fit made with these options
   */
  public ModelFile modelFile(Fit fit) {
    Map<String, Object> summary = new LinkedHashMap<>(fit.summary());
    Object covariance = summary.remove("covariance");
    List<Estimate> determined =
        fit.estimates().stream().filter(one -> one.status() == Estimate.Status.DETERMINED).toList();
    Map<String, Object> intervals = new LinkedHashMap<>();

    // Programs written for 1.0.0 look these up by their labels.
    determined.stream()
        .filter(one -> !one.key().startsWith("effects"))
        .forEach(one -> intervals.put(one.label(), List.of(one.lower(), one.upper())));
    determined.forEach(one -> intervals.put(one.name(), List.of(one.lower(), one.upper())));
    if (!intervals.isEmpty()) {
      summary.put("intervals", intervals);
    }
    summary.putAll(ChainSummary.ratios(fit.model(), intervals));
    if (!fit.notes().isEmpty()) {
      summary.put("notes", fit.notes());
    }
    if (covariance != null) {
      summary.put("covariance", covariance);
    }
    return ModelFile.of(fit.model())
        .withTimeUnit(timeUnit())
        .withConstraints(fit.constraints())
        .withFit(summary);
  }

  private String timeUnit() {
    return start != null ? start.timeUnit() : (String) given.getOrDefault(FitOption.TIME_UNIT, "s");
  }

  private Fitter apply(Fitter before, boolean shape) {
    Fitter fitter = before;
    for (Map.Entry<FitOption, Object> option : given.entrySet()) {
      if (option.getKey().shapesModel() == shape) {
        fitter = option.getKey().apply(fitter, option.getValue());
      }
    }
    return fitter;
  }
}
