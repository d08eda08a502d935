package org.wonham.io.contract;

import java.util.List;
import java.util.stream.Stream;
import org.wonham.Model;
import org.wonham.fit.Fitter;
import org.wonham.internal.sensor.StateParameters;
import org.wonham.io.ModelFile;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Family;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.Reads;
import org.wonham.sensor.Sensor;
import org.wonham.sensor.Support;
import org.wonham.simulate.Simulation;
import org.wonham.simulate.Simulator;

/** A two-state model with one kind of sensor. Every test of the contract runs on each. */
record Specimen(String sensorText, Model model) {
  /** A row for each kind in the catalogue, and one more for each way to bind it. */
  private static final String ROWS =
      """
      {kind: gaussian, mean: [0, 2], sd: [0.5, 0.8]}
      {kind: gaussian, mean: [0, 3], sd: 0.7, correlation: 0.6}
      {kind: student-t, mean: [0, 3], scale: [0.5, 0.8], df: 5}
      {kind: laplace, mean: [0, 3], scale: [0.5, 0.8]}
      {kind: poisson, mean: [2, 11]}
      {kind: gamma, mean: [1, 6], sd: [0.8, 2]}
      {kind: categorical, symbols: [a, b, c], probabilities: [[0.8, 0.15, 0.05], [0.1, 0.2, 0.7]]}
      {kind: multivariate-gaussian, mean: [[0, 1], [2, -1]], covariance: [[1, 0.3], [0.3, 0.5]]}
      {kind: gaussian, mean: [0, 3], sd: 0.7, autoregression: [0.5]}
      {kind: multivariate-gaussian, mean: [[0, 1], [2, -1]], sd: [[1, 0.6], [0.7, 0.9]]}
      {kind: log-normal, log_mean: [0, 1.5], log_sd: [0.5, 0.3]}
      {kind: exponential, mean: [0.3, 6]}
      {kind: weibull, shape: [1.5, 4], scale: [1, 6]}
      {kind: beta, mean: [0.3, 0.7], precision: [12, 20]}
      {kind: von-mises, mean: [0.5, 3], concentration: [4, 25]}
      {kind: negative-binomial, mean: [2, 20], size: [3, 6]}
      {kind: binomial, probability: [0.2, 0.7], trials: 12}
      {kind: multinomial, probabilities: [[0.2, 0.8], [0.75, 0.25]], trials: 9}
      {kind: poisson, mean: [3, 12], zero: [0.3, 0.15]}
      {kind: gamma, mean: [1, 6], sd: [0.5, 2], zero: [0.3, 0.15]}
      {kind: mixture, weights: [[0.7, 0.3], [0.4, 0.6]], components: [{kind: gaussian, mean: [0, 8], sd: 0.4}, {kind: gaussian, mean: [2, 11], sd: 0.6}]}
      {kind: columns, columns: {a: {kind: gaussian, mean: [0, 2], sd: [0.5, 0.8]}, b: {kind: categorical, symbols: [u, v], probabilities: [[0.8, 0.2], [0.3, 0.7]]}}}
      {kind: observed}
      {kind: integrating, reads: average, mean: [0, 2], sigma: 0.3}
      {kind: integrating, reads: increment, mean: [0, 2], sigma: [0.3, 0.45]}
      {kind: integrating, reads: cumulative, mean: [0, 2], sigma: 0.3}
      {kind: gaussian, mean: [0, 3], sd: 0.5, response: [0.7, 0.3]}
      {kind: counts, rate: [3, 20]}
      {kind: events, rate: [2.5, 9]}
      {kind: events, rate: [1.5, 6], symbols: [d, a], probabilities: [[0.8, 0.2], [0.3, 0.7]]}
      """;

  static final double STEP = 0.5;

  static Stream<Specimen> all() {
    return ROWS.lines().map(Specimen::parse);
  }

  private static Specimen parse(String row) {
    String chain = "rates: [[-0.2, 0.2], [0.3, -0.3]]\nsensor: ";
    return new Specimen(row, ModelFile.parse(chain + row).model());
  }

  Sensor sensor() {
    return model.sensor();
  }

  Family family() {
    return sensor().family();
  }

  Simulation simulate(int rows, long seed) {
    return Simulator.of(model, seed).every(STEP).next(rows);
  }

  Model startingIn(int state) {
    return Model.of(model.chain().withInitial(1 - state, state), sensor());
  }

  /** Whether a row says all that it does without the row before, over an interval of its own. */
  boolean readsItsOwnInterval() {
    return sensor().reads().filter(reads -> reads != Reads.CUMULATIVE).isPresent();
  }

  /** A fitter that is told the form of the model, and none of its numbers. */
  Fitter fitter() {
    Fitter fitter = Fitter.ofStates(2).withFamily(family()).withContinuousTime();
    fitter =
        sensor().parts().isEmpty()
                && specs().stream().noneMatch(s -> s.role() == ParameterSpec.Role.GIVEN)
                && !isAutoregressive()
            ? fitter
            : fitter.withSensorLike(sensor());
    fitter =
        family().support() == Support.INTEGRAL
            ? fitter.withReads(sensor().reads().orElseThrow())
            : fitter;
    fitter = sensor().symbols().isEmpty() ? fitter : fitter.withSymbols(sensor().symbols());
    fitter = fitter.withResponse(taps());
    for (ParameterSpec spec : specs()) {
      if (spec.range() == ParameterSpec.Range.CORRELATION) {
        fitter = fitter.withCorrelation();
      } else if (spec.role() == ParameterSpec.Role.SPREAD
          && sensor().parameter(spec.name()).length > spec.size(dimension())) {
        fitter = fitter.withSpreadByState();
      }
    }
    return fitter;
  }

  List<ParameterSpec> specs() {
    return family().parameters().stream()
        .filter(spec -> sensor().parameterNames().contains(spec.name()))
        .toList();
  }

  boolean readsEvents() {
    return family().timing() == Family.Timing.EVENT;
  }

  boolean isAutoregressive() {
    return sensor().parameterNames().contains("autoregression");
  }

  int taps() {
    return sensor().parameterNames().contains("response")
        ? sensor().parameter("response").length
        : 1;
  }

  private int dimension() {
    return Math.max(sensor().width(), sensor().symbols().size());
  }

  /** The family's own law for a state, which no filter has touched. */
  Distribution distribution(int state) {
    return new StateParameters(model).distribution(state);
  }

  @Override
  public String toString() {
    return sensorText;
  }
}
