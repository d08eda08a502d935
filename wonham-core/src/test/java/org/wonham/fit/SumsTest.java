package org.wonham.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.wonham.fit.Samples.assertSound;
import static org.wonham.fit.Samples.simulate;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.sensor.Sensor;

/** Fits of chains whose values add up to the sensor's mean. */
class SumsTest {
  private static final Constraints TWINS =
      Constraints.none().withClasses(List.of("none", "one", "one", "both"));

  private static Model sum(Sensor sensor, double... values) {
    Chain kettle = Samples.STICKY.withName("kettle").withValues(values[0], values[1]);
    Chain fridge =
        Chain.withTransitions(new double[][] {{0.97, 0.03}, {0.05, 0.95}})
            .withName("fridge")
            .withValues(values[2], values[3]);
    return Model.of(Chain.product(List.of(kettle, fridge)), sensor);
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0, 3, 0, 14",
    "0, 0.5, 3, 1, 14",
    "0, 0, 3000, 0, 14000",
    "0, 3, 6, -3, 11",
    "2, 0.1, 3, 0, 14",
    "2, 7, 9, -2, 14"
  })
  void countsAreFittedRightUpToAMeanOfZero(double dark, double a, double b, double c, double d) {
    Model truth = sum(Sensor.poisson(), dark, dark + 5, 0, 20);
    List<Recording> data = List.of(simulate(truth, 2000, 1));
    Model start = sum(Sensor.poisson(), a, b, c, d);

    Fit fit = Fitter.from(start).fit(data);

    assertSound(fit, data);
    assertThat(fit.converged()).isTrue();
    assertThat(start.logLikelihood(data)).isLessThan(truth.logLikelihood(data) - 100);
    assertThat(fit.logLikelihood()).isGreaterThan(truth.logLikelihood(data));
    assertThat(fit.model().chain().values()).containsExactly(truth.chain().values(), within(0.5));
    assertThat(fit.model().chain().factors().get(1).values()[0]).isEqualTo(c);
  }

  static Stream<Sensor> sensors() {
    return Stream.of(Sensor.gaussian(1), Sensor.poisson());
  }

  @ParameterizedTest
  @MethodSource("sensors")
  void aClassHasOneMean(Sensor sensor) {
    Model truth = sum(sensor, 2, 12, 0, 10);
    List<Recording> data = List.of(simulate(truth, 3000, 2));
    Model start = sum(sensor, 3, 10, 0, 12);

    Fit tied = Fitter.from(start, TWINS).fit(data);

    double[] means = tied.model().chain().values();
    assertThat(means[1]).isCloseTo(means[2], within(1e-12));
    assertThat(means).containsExactly(truth.chain().values(), within(0.3));
    assertThat(tied.logLikelihood()).isGreaterThan(truth.logLikelihood(data));
    assertThat(tied.parameters()).isEqualTo(Fitter.from(start).fit(data).parameters() - 1);
    assertThat(Samples.estimate(tied, "chains.fridge.values", 1).upper()).isBetween(10.0, 10.5);
  }

  @Test
  void aClassFollowsFixedValuesOrIsRefused() {
    Sensor sensor = Sensor.gaussian(1);
    Recording data = simulate(sum(sensor, 2, 12, 0, 10), 1000, 2);
    Model start = sum(sensor, 2, 11, 0, 12);
    List<String> kettle = List.of("chains.kettle.values");

    Fit fit = Fitter.from(start, TWINS.withFixed(kettle)).fit(data);

    double[] fridge = fit.model().chain().factors().get(1).values();
    assertThat(fridge[1] - fridge[0]).isCloseTo(9, within(1e-12));
    Constraints impossible = TWINS.withFixed(kettle).withClasses(List.of("a", "b", "a", "c"));
    assertThatThrownBy(() -> Fitter.from(start, impossible).fit(data))
        .hasMessageContaining("class 'a' cannot have one mean");
  }

  @ParameterizedTest
  @ValueSource(strings = {"chains.ketle.values", "kettle.values", "sensor.values"})
  void aMisspeltFixedKeyIsRefused(String key) {
    Model model = sum(Sensor.gaussian(1), 2, 12, 0, 20);
    Fitter fitter = Fitter.from(model, Constraints.none().withFixed(List.of(key)));

    assertThatThrownBy(() -> fitter.fit(simulate(model, 100, 1)))
        .hasMessageContaining("no key '" + key + "'");
  }
}
