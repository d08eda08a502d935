package org.wonham.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.wonham.Effect;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.fit.Diagnostics;
import org.wonham.fit.Fit;
import org.wonham.fit.Fitter;
import org.wonham.inference.Beliefs;
import org.wonham.inference.Filter;
import org.wonham.inference.Snapshot;
import org.wonham.internal.fit.parameters.DataSummary;
import org.wonham.internal.fit.parameters.FreeParameters;
import org.wonham.internal.fit.parameters.ParameterMap;
import org.wonham.internal.fit.statistics.Evaluation;
import org.wonham.internal.fit.statistics.Expectation;
import org.wonham.internal.fit.statistics.Likelihood;

/** What every model with effects, exact times or ties must do. */
class StudyContractTest {
  @ParameterizedTest
  @MethodSource("org.wonham.io.Studies#all")
  void derivativesMatchDifferences(String text) {
    ModelFile file = ModelFile.parse(text);
    checkGradient(file, Studies.simulate(file.model(), 6, 12));
  }

  static void checkGradient(ModelFile file, List<Recording> data) {
    ParameterMap map =
        FreeParameters.of(
            file.model(), file.constraints(), new DataSummary(data, file.model().sensor()));
    Evaluation point = new Likelihood(map, new Expectation(data), () -> false).at(map.layout.model);
    assertThat(point.logLikelihood())
        .isCloseTo(file.model().logLikelihood(data), withinPercentage(1e-9));
    for (int k = 0; k < point.x.length; k++) {
      double[] sides = new double[2];
      for (int side = 0; side < 2; side++) {
        double[] x = point.x.clone();
        x[k] += side == 0 ? -1e-5 : 1e-5;
        sides[side] = map.layout.build(map.numbers(x)).logLikelihood(data);
      }
      double expected = (sides[1] - sides[0]) / 2e-5;
      assertThat(point.gradient[k])
          .as("coordinate %d", k)
          .isCloseTo(expected, within(1e-6 * (5 + Math.abs(expected)) - 1e-8 * sides[0]));
    }
  }

  @ParameterizedTest
  @MethodSource("org.wonham.io.Studies#all")
  void aFitFindsTheTruthWithinItsErrors(String text) {
    ModelFile file = ModelFile.parse(text);
    List<Recording> data = Studies.simulate(file.model(), 60, 25);
    Fit fit = Fitter.from(file.model(), file.constraints()).fit(data);
    assertThat(fit.converged()).isTrue();
    assertThat(fit.model().logLikelihood(data)).isCloseTo(fit.logLikelihood(), within(1e-7));
    // By Wilks's theorem, the gain over the truth is half a chi-squared variable.
    assertThat(fit.logLikelihood() - file.model().logLikelihood(data))
        .isBetween(0.1, fit.parameters() / 2.0 + 3 * Math.sqrt(fit.parameters()));
    String written = FitOptions.defaults().modelFile(fit).toYaml();
    assertThat(SchemaCheck.faults(written)).isEmpty();
    assertThat(ModelFile.parse(written).toYaml()).isEqualTo(written);
  }

  @ParameterizedTest
  @MethodSource("org.wonham.io.Studies#all")
  void aFilterResumesBitForBitFromEveryRow(String text) {
    Model model = Studies.parse(text);
    Model reread = Studies.parse(ModelFile.of(model).toJson());
    for (Recording recording : Studies.simulate(model, 3, 20)) {
      Filter pieces = model.filter();
      for (int row = 0; row < recording.rows(); row++) {
        pieces = reread.restore(Snapshot.fromBytes(pieces.snapshot().toBytes()));
        pieces.update(recording.slice(row, row + 1));
      }
      Beliefs whole = model.filter(recording);
      int last = recording.rows() - 1;
      assertThat(pieces.belief().probabilities()).isEqualTo(whole.get(last).probabilities());
      assertThat(pieces.logLikelihood()).isEqualTo(whole.logLikelihood());
      assertThat(model.smooth(recording, 3).get(Math.max(0, last - 3)).probabilities())
          .containsExactly(
              model.smooth(recording).get(Math.max(0, last - 3)).probabilities(), within(1e-12));
      assertThat(model.samplePaths(recording, 1, 1).get(0).logProbability())
          .isLessThanOrEqualTo(model.decode(recording).logProbability() + 1e-9);
    }
  }

  @ParameterizedTest
  @MethodSource("org.wonham.io.Studies#all")
  void aModelPassesTheChecksOnItsOwnDraws(String text) {
    Model model = Studies.parse(text);
    List<Recording> data = Studies.simulate(model, 80, 50);
    Diagnostics checks = Diagnostics.of(model, data);
    assertThat(checks.warnings()).allMatch(warning -> warning.contains("rows on average"));
    if (checks.hasResiduals()) {
      double[] residuals =
          IntStream.range(0, data.size())
              .boxed()
              .flatMapToDouble(s -> Arrays.stream(checks.residuals(s, model.sensor().width() - 1)))
              .filter(Double::isFinite)
              .toArray();
      assertThat(Arrays.stream(residuals).map(z -> z * z).average().orElseThrow())
          .isCloseTo(1, within(5 / Math.sqrt(residuals.length)));
    }
  }

  /** Lags, an initial law with effects, an absorbing state, and a product of chains. */
  @ParameterizedTest
  @ValueSource(ints = {3, 4, 10, 13})
  void aLearnerOfInterleavedSequencesEndsNearTheFit(int study) {
    ModelFile file = ModelFile.parse(Studies.all().toList().get(study));
    Model truth = file.model();
    // Effects of the wrong sign, where there are any; otherwise a wrong deviation.
    Model start =
        truth.effects().isEmpty()
            ? truth.withParameter("sensor.sd", 1.2)
            : truth.withEffects(
                truth.effects().stream()
                    .map(
                        one ->
                            Effect.of(
                                one.parameter(),
                                one.term(),
                                Arrays.stream(one.values()).map(value -> -value).toArray()))
                    .toList());
    int sequences = truth.exactTimes().isEmpty() && !truth.allTimesExact() ? 40 : 200;
    LearningChecks.endsNearTheFit(
        Fitter.from(start, file.constraints()).withRestarts(1),
        start,
        Studies.simulate(truth, sequences, 51),
        9);
  }

  @ParameterizedTest
  @MethodSource("org.wonham.io.Studies#all")
  void aLearnerResumesBitForBit(String text) {
    ModelFile file = ModelFile.parse(text);
    LearningChecks.resumesBitForBit(
        Fitter.from(file.model(), file.constraints()).withRestarts(1),
        Studies.simulate(file.model(), text.contains("exact_times") ? 12 : 3, 40));
  }
}
