package org.wonham.spark;

import org.apache.spark.ml.param.Param;
import org.jspecify.annotations.Nullable;
import org.wonham.io.FitOption;
import org.wonham.io.FitOptions;
import org.wonham.io.ModelFile;
import org.wonham.sensor.Method;

/** Translates between a fit's options and the params that {@link HiddenMarkov} has for them. */
final class FitParams {
  private FitParams() {}

  /** Checks the params, in their own terms. */
  static FitOptions options(HiddenMarkov params) {
    ModelFile start =
        params.isSet(params.startText())
            ? new PortableModel(params.getOrDefault(params.startText()), Method.EXACT).file()
            : null;
    if (start == null && !params.isSet(params.states())) {
      throw new IllegalArgumentException(
          "a fit needs a number of states (setStates, --states) or a model to start from"
              + " (setStart, --model)");
    }
    FitOptions options =
        start == null ? FitOptions.defaults() : FitOptions.defaults().withStart(start);
    for (FitOption option : FitOption.values()) {
      Param<?> param = param(params, option);
      if (param == null) {
        continue;
      }
      if (params.isSet(param) && start != null && option.shapesModel()) {
        throw new IllegalArgumentException(
            "a fit from a starting model keeps that model's shape, so "
                + param.name()
                + " cannot be set");
      } else if (params.isSet(param)) {
        Object value = params.getOrDefault(param);
        if (option == FitOption.SD || option == FitOption.INITIAL) {
          value = option.choices().get((Boolean) value ? 1 : 0);
        }
        options =
            options.with(option, option == FitOption.NO_STANDARD_ERRORS ? !(Boolean) value : value);
      }
    }
    return options;
  }

  /** Sets an option's param, unless the value is null. */
  static void set(HiddenMarkov params, FitOption option, @Nullable Object value) {
    if (value == null) {
      return;
    }
    Param<?> param = param(params, option);
    if (param == null) {
      throw new IllegalArgumentException(
          option
              + (option == FitOption.RESPONSE || option == FitOption.REVERSIBLE
                  ? " is not an option on Spark; put it in the starting model"
                  : " needs all the sequences on one machine; use wonham fit, or leave it out"));
    }
    if (value instanceof String word && (option == FitOption.SD || option == FitOption.INITIAL)) {
      new Choice(option.toString(), option.choices()).check(word);
      params.set(param.name(), word.equals(option.choices().get(1)));
    } else {
      params.set(param.name(), option == FitOption.NO_STANDARD_ERRORS ? !(Boolean) value : value);
    }
  }

  /** Whether Spark has a param for an option. */
  static boolean has(FitOption option) {
    return param(new HiddenMarkov(), option) != null;
  }

  /** Null for an option that Spark does not have. */
  private static @Nullable Param<?> param(HiddenMarkov params, FitOption option) {
    return switch (option) {
      case STATES -> params.states();
      case SENSOR -> params.sensor();
      case READS -> params.reads();
      case CONTINUOUS -> params.continuous();
      case SD -> params.spreadByState();
      case CORRELATION -> params.correlation();
      case AUTOREGRESSION -> params.autoregression();
      case ZERO -> params.zero();
      case COMPONENTS -> params.components();
      case TRIALS -> params.trials();
      case EFFECT -> params.effects();
      case INITIAL -> params.freeInitial();
      case TIME_UNIT -> params.timeUnit();
      case RESPONSE, BASELINE, HUM, REVERSIBLE, PER_SEQUENCE, BOOTSTRAP -> null;
      case RESTARTS -> params.restarts();
      case SEED -> params.seed();
      case MAX_ITERATIONS -> params.maxIter();
      case TOLERANCE -> params.tol();
      case NO_STANDARD_ERRORS -> params.standardErrors();
    };
  }
}
