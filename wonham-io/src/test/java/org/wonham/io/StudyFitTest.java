package org.wonham.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.chain.Matrix;
import org.wonham.fit.Constraints;
import org.wonham.fit.Estimate;
import org.wonham.fit.Fit;
import org.wonham.fit.Fitter;
import org.wonham.fit.Uncertainty;

/** Fits of effects in natural units, and under constraints on single entries. */
class StudyFitTest {
  private static final Model TRUTH =
      Studies.parse(Studies.RATES + "sensor: {kind: observed}\neffects: {rates: {x: 0.4}}");

  private static List<Recording> rescaled(List<Recording> data, double origin, double unit) {
    return data.stream()
        .map(
            one ->
                one.withColumn(
                    "x",
                    IntStream.range(0, one.rows())
                        .mapToDouble(row -> origin + unit * one.column("x", row))
                        .toArray()))
        .toList();
  }

  @ParameterizedTest
  @CsvSource({"50, 10, false", "2000, 8, false", "1.7e9, 1e4, true", "0, 1e-9, false"})
  void theUnitAndOriginOfACovariateChangeNothing(double origin, double unit, boolean keepsCentre) {
    List<Recording> data = Studies.simulate(TRUTH, 20, 40);
    Fitter fitter = Fitter.from(TRUTH.withEffects(List.of())).withEffects("rates.1", "x");
    Fit plain = fitter.fit(data);
    List<Recording> moved = rescaled(data, origin, unit);
    Fit fit = fitter.fit(moved);
    assertThat(fit.logLikelihood()).isCloseTo(plain.logLikelihood(), within(1e-6));
    assertThat(Studies.parse(ModelFile.of(fit.model()).toYaml()).logLikelihood(moved))
        .isCloseTo(plain.logLikelihood(), within(1e-6));
    assertThat(fit.model().effects().get(0).centre() != 0).isEqualTo(keepsCentre);
    Function<Fit, Estimate> effect =
        one ->
            one.estimates().stream()
                .filter(e -> e.name().equals("effects.rates.x.1.2"))
                .findFirst()
                .orElseThrow();
    assertThat(effect.apply(fit).lower() * unit)
        .isCloseTo(effect.apply(plain).lower(), within(1e-3));
    BiFunction<Fit, Double, double[]> dwell =
        (one, x) ->
            one.uncertainty()
                .intervals(
                    model -> model.at(Map.of("x", x.toString())).chain().meanDwells(),
                    Uncertainty.Scale.POSITIVE)[0];
    assertThat(dwell.apply(fit, origin + unit))
        .containsExactly(dwell.apply(plain, 1.0), within(1e-3));
  }

  @Test
  void aFixedNumberIsThatWhereTheTermsAreZero() {
    List<Recording> data = rescaled(Studies.simulate(TRUTH, 20, 40), 1, 1);
    Fit fit =
        Fitter.from(
                TRUTH,
                Constraints.none()
                    .withFixed(List.of("rates.1.2"))
                    .withTied(List.of(List.of("rates.2.1", "rates.3.2"))))
            .fit(data);
    Matrix rates = fit.model().chain().matrix();
    assertThat(rates.get(0, 1)).isEqualTo(0.3);
    assertThat(rates.get(2, 1) / rates.get(1, 0)).isCloseTo(1.5, within(1e-12));
    assertThat(rates.get(1, 0)).isLessThan(0.39);
    assertThat(fit.parameters()).isEqualTo(4);
  }

  @Test
  void tiedAndFixedProbabilitiesHaveTheirClosedForms() {
    Model start =
        Studies.parse(
            "transitions: [[0.8, 0.2], [0.2, 0.8]]\ninitial: uniform\nsensor: {kind: observed}");
    Recording rows = Recording.of(0, 0, 0, 0, 1, 1, 0, 0, 1, 1, 1);
    for (List<List<String>> tied :
        List.of(
            List.of(List.of("transitions.1.2", "transitions.2.1")),
            List.of(
                List.of("transitions.1.2", "transitions.2.1"),
                List.of("transitions.1.1", "transitions.2.2")))) {
      Fit fit = Fitter.from(start, Constraints.none().withTied(tied)).fit(rows);
      assertThat(fit.model().chain().matrix().row(1))
          .containsExactly(new double[] {0.3, 0.7}, within(1e-6));
      assertThat(fit.parameters()).isEqualTo(1);
      assertThat(fit.estimates())
          .hasSize(4)
          .allMatch(one -> Math.abs(one.standardError() - Math.sqrt(0.021)) < 1e-5);
    }
  }

  @Test
  void collinearTermsAreNamed() {
    List<Recording> data =
        Studies.simulate(TRUTH, 3, 30).stream()
            .map(
                one ->
                    one.withColumn(
                            "z",
                            IntStream.range(0, 30)
                                .mapToDouble(row -> 3 - 2 * one.column("x", row))
                                .toArray())
                        .withColumn("one", new double[30]))
            .toList();
    assertThatThrownBy(() -> Fitter.from(TRUTH).withEffects("rates", "n", "z").fit(data))
        .hasMessageContaining("the terms 'x', 'z' are collinear");
    assertThatThrownBy(() -> Fitter.from(TRUTH).withEffects("rates", "one").fit(data))
        .hasMessageContaining("'one' is the same in every row");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-700", "700"})
  void anEffectThatRunsOffGetsANote(String size) {
    Model truth =
        Studies.parse(
            "transitions: [[0.7, 0.3], [0.4, 0.6]]\ninitial: uniform\nsensor: {kind: observed}\neffects: {transitions.1.2: {"
                + (size.equals("700") ? "x" : "g=b")
                + ": "
                + size
                + "}}");
    Fit fit =
        Fitter.from(truth.withEffects(List.of()))
            .withEffects("transitions.1", size.equals("700") ? "x" : "g")
            .fit(Studies.simulate(truth, 2, 60));
    assertThat(fit.iterations()).isLessThan(200);
    assertThat(fit.notes())
        .anyMatch(note -> note.startsWith("the data do not bound the effect of"));
  }

  @Test
  void eachSequencesOwnValuesAreDrawnTogetherByTheirSpread() {
    SplittableRandom random = new SplittableRandom(3);
    Model shared =
        Studies.parse(
            "rates: [[-0.2, 0.2], [0.3, -0.3]]\nsensor: {kind: gaussian, mean: [0, 5], sd: 0.5}");
    Map<String, Map<String, double[]>> own = new HashMap<>();
    IntStream.range(0, 40)
        .forEach(
            s ->
                own.put(
                    "s" + s, Map.of("sensor.mean", new double[] {0.4 * random.nextGaussian(), 5})));
    List<Recording> data = Studies.simulate(shared.withSequences(own), 40, 60);
    Fit fit =
        Fitter.from(shared, Constraints.none().withPerSequence(List.of("sensor.mean", "rates.1.2")))
            .fit(data);
    Map<?, ?> spreads = (Map<?, ?>) fit.summary().get("spreads");
    assertThat((double) spreads.get("sensor.mean.1")).isCloseTo(0.4, within(0.12));
    assertThat((double) spreads.get("sensor.mean.2")).isLessThan(0.08);
    assertThat(fit.model().sensor().parameter("sd")[0]).isCloseTo(0.5, within(0.03));
    own.forEach(
        (name, truth) ->
            assertThat(fit.model().forSequence(name).sensor().parameter("mean"))
                .containsExactly(truth.get("sensor.mean"), within(0.3)));
    assertThat(
            fit.estimates().stream()
                .filter(one -> one.name().equals("sensor.mean.1"))
                .findFirst()
                .orElseThrow()
                .standardError())
        .isCloseTo(0.4 / Math.sqrt(40), within(0.02));
    String written = FitOptions.defaults().modelFile(fit).toYaml();
    assertThat(SchemaCheck.faults(written)).isEmpty();
    assertThat(Studies.parse(written).logLikelihood(data))
        .isCloseTo(fit.logLikelihood(), within(1e-7));
  }

  @Test
  void totalTimesAndTimesToAbsorptionHaveTheirClosedForms() {
    Chain line =
        Chain.withRates(new double[][] {{-2, 2, 0}, {0, -0.5, 0.5}, {0, 0, 0}})
            .withInitial(1, 0, 0);
    assertThat(line.timesToAbsorption()).containsExactly(new double[] {2.5, 2, 0}, within(1e-12));
    assertThat(line.totalTimes(Double.POSITIVE_INFINITY))
        .containsExactly(0.5, 2, Double.POSITIVE_INFINITY);
    assertThat(line.totalTimes(3)[0]).isCloseTo(-Math.expm1(-6) / 2, within(1e-12));
    assertThat(Arrays.stream(line.totalTimes(300)).sum()).isCloseTo(300, within(1e-9));
    Chain steps = Chain.withTransitions(new double[][] {{0.75, 0.25}, {0, 1}}).withInitial(1, 0);
    assertThat(steps.totalTimes(3))
        .containsExactly(new double[] {1 + 0.75 + 0.5625, 0.6875}, within(1e-12));
    assertThat(steps.timesToAbsorption()[0]).isCloseTo(4, within(1e-12));
  }
}
