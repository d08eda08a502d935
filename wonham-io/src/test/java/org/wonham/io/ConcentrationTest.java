package org.wonham.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.fit.Estimate;
import org.wonham.fit.Fit;
import org.wonham.fit.Fitter;
import org.wonham.sensor.Sensor;
import org.wonham.simulate.Simulator;

/** Rates that follow a concentration c and a voltage v, each constant within a recording. */
class ConcentrationTest {
  private static Model plain(double c, double v, int copies) {
    double closing = 3 * Math.exp(-0.02 * v);
    return Model.of(
        Chain.withRates(new double[][] {{-2 * c, 2 * c}, {closing, -closing}})
            .withValues(0, 1)
            .withCopies(copies),
        Sensor.gaussian(new double[0], 0.2));
  }

  private static Recording recorded(double c, double v, int copies, int rows) {
    Recording drawn =
        Simulator.of(plain(c, v, copies), (long) (7 * c + v)).every(0.1).next(rows).recording();
    double[] column = new double[rows];
    Arrays.fill(column, c);
    drawn = drawn.withColumn("c", column.clone());
    Arrays.fill(column, v);
    return drawn.withColumn("v", column);
  }

  private static ModelFile scheme(String rates, double slope, int copies, String more) {
    return ModelFile.parse(
        "{states: [closed, open], values: [0, 1], copies: "
            + copies
            + ", rates: "
            + rates
            + ", sensor: {kind: gaussian, sd: 0.2},"
            + " effects: {rates.closed.open: {log(c): 1}, rates.open.closed: {v: "
            + slope
            + "}}, "
            + more
            + "}");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5})
  void aRateIsProportionalToTheConcentrationEvenAtZero(double c) {
    Model model = scheme("[[-2, 2], [3, -3]]", -0.02, 2, "format: 1").model();
    Recording rows = recorded(c, 40, 2, 50);

    assertThat(model.logLikelihood(rows))
        .isCloseTo(plain(c, 40, 2).logLikelihood(rows), within(1e-10));
    assertThat(model.at(Map.of("c", "" + c)).chain().copy().matrix().get(0, 1))
        .isCloseTo(2 * c, within(1e-15));
  }

  @ParameterizedTest
  @ValueSource(strings = {"fixed: [effects.rates.log(c)]", "format: 1"})
  void oneFitFindsTheRateConstantAndTheVoltageDependence(String more) {
    List<Recording> data = new ArrayList<>();
    for (double c : new double[] {0, 0.3, 2}) {
      data.addAll(List.of(recorded(c, -40, 1, 700), recorded(c, 50, 1, 700)));
    }
    ModelFile start = scheme("[[-0.5, 0.5], [1, -1]]", 0.001, 1, more);

    Fit fit = Fitter.from(start.model(), start.constraints()).fit(data);

    Map<String, Double> truth =
        Map.of(
            "rates.closed.open",
            2.0,
            "rates.open.closed",
            3.0,
            "effects.rates.v.open.closed",
            -0.02,
            "effects.rates.log(c).closed.open",
            1.0);
    List<Estimate> moves =
        fit.estimates().stream().filter(one -> truth.containsKey(one.name())).toList();
    assertThat(moves).hasSize(more.startsWith("fixed") ? 3 : 4);
    for (Estimate one : moves) {
      double expected = truth.getOrDefault(one.name(), Double.NaN);
      assertThat(one.value()).isCloseTo(expected, within(3 * one.standardError()));
      assertThat(one.standardError()).isLessThan(0.15 * Math.abs(expected));
    }
  }

  @Test
  void zeroIsRefusedWhereThePowerMayNotBePositive() {
    assertThatThrownBy(
            () ->
                Fitter.from(plain(1, 0, 1))
                    .withEffects("rates", "log(c)")
                    .fit(recorded(0, 0, 1, 50)))
        .hasMessageContaining("coefficients above 0");
  }
}
