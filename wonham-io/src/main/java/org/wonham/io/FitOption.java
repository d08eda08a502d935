package org.wonham.io;

import static org.wonham.io.ReadOptions.require;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.wonham.fit.Fitter;
import org.wonham.io.internal.model.SensorReader;
import org.wonham.sensor.Family;
import org.wonham.sensor.Reads;
import org.wonham.sensor.Support;

/**
 * The options of a fit, as every front end offers them. {@link FitOptions} holds their values, and
 * {@link #toString} gives the flag by which messages name one.
 */
public enum FitOption {
  /** A number of states, or a range such as {@code "1..5"}. */
  STATES(String.class, "N[..M]", "The number of states, or a range to compare by BIC."),
  /**
   * The name of a family in the catalogue; or one for each column, as {@code "a,b"} or {@code
   * "x=a,y=b"}.
   */
  SENSOR(String.class, "KIND", listFamilies()),
  /** {@code "cumulative"}, {@code "increment"} or {@code "average"}. It implies the sensor. */
  READS(
      String.class, "WHAT", "What an integrating sensor reads: cumulative, increment or average."),
  /** As {@link Fitter#withContinuousTime}. */
  CONTINUOUS(Boolean.class, "", "Fit rates, not transitions."),
  /** {@code "shared"} or {@code "per-state"}. */
  SD(String.class, "HOW", "The noise is shared (the default) or per-state."),
  /** As {@link Fitter#withCorrelation}. */
  CORRELATION(Boolean.class, "", "Fit noise that is correlated from row to row."),
  /** The order of Gaussian noise that is autoregressive about the levels. */
  AUTOREGRESSION(Integer.class, "P", "Fit noise that is AR(P) about the levels."),
  /** Whether a reading of exactly 0 has an extra probability. */
  ZERO(Boolean.class, "", "Fit an extra probability of exactly 0."),
  /** How many sensors of the family are mixed in each state. */
  COMPONENTS(Integer.class, "K", "Fit a mixture of K such sensors in each state."),
  /** A number, or the name of a column. */
  TRIALS(String.class, "N|COLUMN", "The number of trials behind each count."),
  /** {@code "stationary"} or {@code "free"}. */
  INITIAL(String.class, "HOW", "The first state's law is stationary (the default) or free."),
  /** As {@link ModelFile#withTimeUnit}. */
  TIME_UNIT(
      String.class,
      "UNIT",
      "What rates are per when times are dates: s (the default), ms, min, h, d, ..."),
  /**
   * Each is a parameter and its terms, such as {@code "rates=age,sex"}. It goes with a start too.
   */
  EFFECT(
      String[].class,
      "PARAMETER=TERMS",
      "Fit effects of columns, as in rates=age,sex or 'sensor.mean=lag(y)'. May be repeated."),
  /** As {@link Fitter#withResponse}. It goes with a start too, as do the next three. */
  RESPONSE(Integer.class, "N", "Fit an amplifier's response, of N taps."),
  /** The time between knots, {@code "auto"} or {@code "none"}. */
  BASELINE(String.class, "SPACING", "Fit a drift: the time between its knots, auto or none."),
  /** As {@link Fitter#withHum}. */
  HUM(Double.class, "FREQUENCY", "Fit hum near this frequency, in cycles a unit of time."),
  /** As {@link Fitter#withReversible}. */
  REVERSIBLE(Boolean.class, "", "Keep detailed balance around every cycle."),
  /** As {@link Fitter#withPerSequence}, with commas between the names. It goes with a start too. */
  PER_SEQUENCE(String.class, "NAMES", "Give each sequence its own, as in sensor.mean,sensor.sd."),
  /** As {@link Fitter#withBootstrap}. */
  BOOTSTRAP(
      Integer.class, "N", "Take intervals from N refits to sequences drawn with replacement."),
  /** As {@link Fitter#withRestarts}. */
  RESTARTS(Integer.class, "N", "Starting guesses to try (default: by the number of states)."),
  /** As {@link Fitter#withSeed}. */
  SEED(Long.class, "S", "Seeds the guesses (default: 0)."),
  /** As {@link Fitter#withMaxIterations}. */
  MAX_ITERATIONS(Integer.class, "N", "Steps after which to give up (default: 1000)."),
  /** As {@link Fitter#withTolerance}. */
  TOLERANCE(
      Double.class, "GAIN", "The log-likelihood left to gain at convergence (default: 1e-9)."),
  /** As {@link Fitter#withoutStandardErrors}. */
  NO_STANDARD_ERRORS(Boolean.class, "", "Skip them: each parameter's costs a pass over the data.");

  private final Class<?> type;
  private final String placeholder;
  private final String help;

  FitOption(Class<?> type, String placeholder, String help) {
    this.type = type;
    this.placeholder = placeholder;
    this.help = help;
  }

  /** {@return the type of its value} */
  public Class<?> type() {
    return type;
  }

  /** {@return the word that stands for its value in help; empty for a {@code Boolean}} */
  public String placeholder() {
    return placeholder;
  }

  /** {@return a sentence of help} */
  public String help() {
    return help;
  }

  /** {@return the words that it takes; empty if it takes other values} */
  public List<String> choices() {
    return switch (this) {
      case SENSOR -> SensorReader.KINDS;
      case READS -> SensorReader.READS;
      case SD -> List.of("shared", "per-state");
      case INITIAL -> List.of("stationary", "free");
      default -> List.of();
    };
  }

  /** {@return whether it says what to fit, as a starting model does, and not how hard to try} */
  public boolean shapesModel() {
    return compareTo(EFFECT) < 0;
  }

  @Override
  public String toString() {
    return "--" + name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Refuses a value that the option does not take, and gives any other as its own type. */
  Object checked(Object value) {
    String word = value.toString();
    Object typed =
        type == String.class
            ? word
            : type == String[].class && value instanceof String ? new String[] {word} : value;
    if (value instanceof Number number && type == Double.class) {
      typed = number.doubleValue();
    } else if (value instanceof Number number
        && type == Long.class
        && word.equals("" + number.longValue())) {
      typed = number.longValue();
    } else if (value instanceof Number number
        && type == Integer.class
        && word.equals("" + number.intValue())) {
      typed = number.intValue();
    }
    require(
        type.isInstance(typed),
        this + " takes a value of type " + type.getSimpleName() + ", not '" + word + "'");
    switch (this) {
      case SENSOR -> SensorForms.kinds(word).forEach(kind -> Family.named(kind.getValue()));
      case EFFECT -> {
        typed = ((String[]) typed).clone();
        var unused = SensorForms.effects((String[]) typed);
      }
      case READS, SD, INITIAL -> {
        typed = word.toLowerCase(Locale.ROOT);
        require(
            choices().contains(typed),
            this + " is " + String.join(" or ", choices()) + ", not '" + word + "'");
      }
      case BASELINE -> {
        typed = word.strip().toLowerCase(Locale.ROOT);
        require(
            typed.toString().matches("auto|none|(?=[^e]*[1-9])\\d*\\.?\\d*(e[-+]?\\d{1,2})?"),
            this + " is the time between knots, auto or none, not '" + word + "'");
      }
      case RESTARTS, AUTOREGRESSION, COMPONENTS, RESPONSE ->
          require((int) typed >= 1, this + " must be 1 or more, not " + word);
      case BOOTSTRAP -> require((int) typed >= 2, this + " must be 2 or more, not " + word);
      case PER_SEQUENCE ->
          require(
              !names(word).contains(""),
              this + " takes names such as sensor.mean, not '" + word + "'");
      case MAX_ITERATIONS -> require((int) typed >= 0, this + " must be 0 or more, not " + word);
      case TOLERANCE, HUM ->
          require(
              (double) typed > 0 && Double.isFinite((double) typed),
              this + " must be a positive number, not " + word);
      default -> {}
    }
    return typed;
  }

  Fitter apply(Fitter fitter, Object value) {
    return switch (this) {
      case STATES, SENSOR, TIME_UNIT, AUTOREGRESSION, ZERO, COMPONENTS, TRIALS -> fitter;
      case EFFECT -> {
        Fitter more = fitter;
        for (Map.Entry<String, String> effect : SensorForms.effects((String[]) value)) {
          more = more.withEffects(effect.getKey(), effect.getValue());
        }
        yield more;
      }
      case READS -> fitter.withReads(Reads.valueOf(value.toString().toUpperCase(Locale.ROOT)));
      case CONTINUOUS -> fitter.withContinuousTime();
      case SD -> value.equals("per-state") ? fitter.withSpreadByState() : fitter;
      case CORRELATION -> fitter.withCorrelation();
      case INITIAL -> value.equals("free") ? fitter.withFreeInitial() : fitter;
      case RESPONSE -> fitter.withResponse((int) value);
      case BASELINE ->
          value.equals("auto")
              ? fitter.withChosenBaseline()
              : fitter.withBaseline(value.equals("none") ? 0 : Double.parseDouble((String) value));
      case HUM -> fitter.withHum((double) value);
      case REVERSIBLE -> fitter.withReversible();
      case PER_SEQUENCE -> fitter.withPerSequence(names(value));
      case BOOTSTRAP -> fitter.withBootstrap((int) value);
      case RESTARTS -> fitter.withRestarts((int) value);
      case SEED -> fitter.withSeed((long) value);
      case MAX_ITERATIONS -> fitter.withMaxIterations((int) value);
      case TOLERANCE -> fitter.withTolerance((double) value);
      case NO_STANDARD_ERRORS -> fitter.withoutStandardErrors();
    };
  }

  private static List<String> names(Object value) {
    return List.of(value.toString().strip().split("\\s*,\\s*", -1));
  }

  private static String listFamilies() {
    Map<Family, String> asides =
        Map.of(
            Family.forReadings(Support.REAL),
            " (the default)",
            Family.forReadings(Support.VECTOR),
            " (the default for --value a,b)");
    return Family.catalogue().stream()
            .map(family -> family.name() + asides.getOrDefault(family, ""))
            .collect(Collectors.joining(", ", "", "."))
            .replaceFirst(", ([^,]*)$", " or $1")
        + " Give one for each column as a=KIND,b=KIND.";
  }
}
