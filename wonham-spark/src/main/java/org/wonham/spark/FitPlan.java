package org.wonham.spark;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.fit.Fitter;
import org.wonham.io.FitOption;
import org.wonham.io.FitOptions;
import org.wonham.io.ModelFile;
import org.wonham.sensor.Family;
import org.wonham.sensor.Method;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.Reads;
import org.wonham.sensor.Sensor;
import org.wonham.sensor.SensorBuilder;
import org.wonham.sensor.Support;

/** An estimator's fit, in a form that travels to the executors. */
final class FitPlan implements Serializable {
  private static final long serialVersionUID = 1;

  final ReadingFormat shape;
  private final HiddenMarkov params;
  private transient @Nullable FitOptions options;
  private transient @Nullable Model probe;

  /** Checks the params. With no start, the data decide the width and the symbols. */
  FitPlan(HiddenMarkov params, int width, List<String> symbols) {
    this.params = params;
    String unit = params.getOrDefault(params.timeUnit());
    shape =
        options()
            .start()
            .map(ReadingFormat::of)
            .orElse(ReadingFormat.of(width, symbols, params.isSet(params.reads()), unit))
            .with(options().columns());
  }

  /** Checks the params, and says what the sensor reads. */
  static Support support(HiddenMarkov params) {
    FitOptions options = FitParams.options(params);
    try {
      return options.family(1).support();
    } catch (IllegalArgumentException mismatch) {
      throw new IllegalArgumentException(
          "reads goes with an integrating sensor, and only with one: set it to cumulative,"
              + " increment or average, or choose another sensor");
    }
  }

  FitOptions options() {
    if (options == null) {
      options = FitParams.options(params);
    }
    return options;
  }

  Fitter fitter() {
    return options().fitter(options().mostStates(), shape.width(), shape.symbols());
  }

  /** A chain whose states have the names that the fitted one's will. */
  Chain chain() {
    int states = options().mostStates();
    return options()
        .start()
        .map(start -> start.model().chain())
        .orElseGet(() -> Chain.withRates(new double[states][states]));
  }

  /**
   * Throws at a row that would stop the fit. A fit keeps its start's zeros, so what is impossible
   * at the start stays so; with no start, one state is enough to try the sensor's rules.
   */
  void screen(Recording recording) {
    if (probe == null) {
      probe = options().start().map(ModelFile::model).orElseGet(this::oneState);
    }
    if (probe != null) {
      probe.filter().update(recording);
    }
  }

  /** Null for a sensor that takes whatever a column can hold. */
  private @Nullable Model oneState() {
    Family family = options().family(1);
    if (Set.of(Support.REAL, Support.VECTOR, Support.SYMBOL, Support.COUNTS)
            .contains(family.support())
        || params.isSet(params.zero())
        || params.isSet(params.trials())) {
      return null;
    }
    SensorBuilder builder = Sensor.builder(family);
    for (ParameterSpec parameter : family.parameters()) {
      // A half is in the range of every parameter that is one number.
      if (!parameter.isOptional()) {
        builder.numbers(parameter.name(), 0.5);
      }
    }
    Optional<Reads> reads =
        options().get(FitOption.READS).map(word -> Reads.valueOf(Choice.constant((String) word)));
    Sensor sensor =
        reads.isEmpty()
            ? builder.build()
            : builder.reads(reads.get()).build().withMethod(Method.PROXIMAL);
    return Model.of(Chain.withRates(new double[][] {{0}}), sensor);
  }
}
