package org.wonham.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.fit.Estimate;
import org.wonham.fit.Fit;
import org.wonham.fit.Fitter;
import org.wonham.inference.Beliefs;
import org.wonham.simulate.Simulator;

class CopiesTest {
  private static final String RATES = "rates: [[-1, 1, 0], [0.5, -2.5, 2], [0.3, 3, -3.3]]";
  private static final String STEPS =
      "transitions: [[0.8, 0.2, 0], [0.1, 0.6, 0.3], [0.05, 0.25, 0.7]]";
  private static final String EFFECT = "x: [[0, 0.5, 0], [-0.3, 0, 0], [0, 0.2, 0]]";

  /** Three copies of three states beside a switch, as one entry of `chains` or as three. */
  private static ModelFile file(boolean rates, String initial, boolean effects, boolean counted) {
    String key = rates ? "rates" : "transitions";
    List<String> names = counted ? List.of("a") : List.of("a", "b", "c");
    return ModelFile.parse(
        "chains:\n"
            + names.stream()
                .map(
                    name ->
                        "- {name: "
                            + name
                            + ", copies: "
                            + (counted ? 3 : 1)
                            + ", values: [0.1, 1, 2.3], "
                            + (rates ? RATES : STEPS)
                            + ", initial: "
                            + initial
                            + "}\n")
                .collect(Collectors.joining())
            + "- {name: z, values: [0, 0.4], "
            + key
            + (rates ? ": [[-1, 1], [2, -2]]}" : ": [[0.9, 0.1], [0.3, 0.7]]}")
            + "\nsensor: {kind: gaussian, sd: 0.5}\n"
            + (effects
                ? names.stream()
                    .map(name -> "chains." + name + "." + key + ": {" + EFFECT + "}")
                    .collect(Collectors.joining(", ", "effects: {", "}"))
                : ""));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "true | stationary | false",
        "false | [0.5, 0.3, 0.2] | false",
        "true | uniform | true",
        "false | stationary | true"
      })
  void agreesWithTheProductOfTheCopies(boolean rates, String initial, boolean effects) {
    ModelFile file = file(rates, initial, effects, true);
    Model counted = file.model();
    Model product = file(rates, initial, effects, false).model();
    Recording rows = Slopes.rows(product, 30, 5);

    assertThat(counted.logLikelihood(rows)).isCloseTo(product.logLikelihood(rows), within(1e-10));
    assertLumps(product.filter(rows), counted.filter(rows), counted.chain());
    assertLumps(product.smooth(rows), counted.smooth(rows), counted.chain());
    var unused = Slopes.check(file);
    assertThat(SchemaCheck.faults(file.toYaml())).isEmpty();
    assertThat(Studies.parse(file.toYaml()).logLikelihood(rows))
        .isEqualTo(counted.logLikelihood(rows));
  }

  private static void assertLumps(Beliefs product, Beliefs counted, Chain chain) {
    for (int row = 0; row < product.rows(); row++) {
      double[] expected = new double[chain.states()];
      for (int state = 0; state < product.states(); state++) {
        int[] parts = {state / 18, state / 6 % 3, state / 2 % 3};
        String name =
            Arrays.stream(parts)
                .sorted()
                .distinct()
                .mapToObj(
                    part ->
                        Arrays.stream(parts).filter(other -> other == part).count()
                            + "_"
                            + (part + 1))
                .collect(Collectors.joining("+", "", "_" + (state % 2 + 1)));
        expected[chain.stateNames().indexOf(name)] += product.probability(row, state);
      }
      assertThat(counted.get(row).probabilities()).containsExactly(expected, within(1e-11));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sensor: {kind: poisson}",
        "sensor: {kind: gaussian, sd: 0.4, autoregression: [0.4]}",
        "sensor: {kind: gaussian, sd: 0.4, correlation: 0.4}",
        "sensor: {kind: gaussian, sd: 0.4}\ntied: [[values.1, values.2], [rates.1.2, rates.2.3]]",
        "sensor: {kind: gaussian, sd: 0.4, classes: [a, a, b, a, b, c]}\nfixed: [values.1]",
        "sensor: {kind: gaussian, sd: 0.4}\neffects: {rates: {"
            + EFFECT
            + "}, initial: {x: [0, 0.3, 1]}}"
      })
  void aLoneChainIsFittedThroughOneCopy(String rest) {
    ModelFile file =
        ModelFile.parse(
            "copies: 2\nvalues: [0.5, 0.7, 2]\ninitial: [0.5, 0.3, 0.2]\n" + RATES + "\n" + rest);

    assertThat(Slopes.check(file).layout.section("rates").length()).isEqualTo(5);
    assertThat(Studies.parse(file.toJson()).chain().copies()).isEqualTo(2);
  }

  @Test
  void statesCountTheCopiesInTheSecondState() {
    Chain chain =
        Chain.withRates(new double[][] {{-1, 1}, {3, -3}})
            .withStateNames(List.of("closed", "open"))
            .withValues(1, -1)
            .withCopies(3);

    assertThat(chain.stateNames())
        .containsExactly("3_closed", "2_closed+1_open", "1_closed+2_open", "3_open");
    assertThat(chain.values()).containsExactly(3, 1, -1, -3);
    assertThat(chain.matrix().row(1)).containsExactly(3, -5, 2, 0);
    assertThat(chain.stationary())
        .containsExactly(new double[] {27 / 64.0, 27 / 64.0, 9 / 64.0, 1 / 64.0}, within(1e-15));
  }

  private static Model fifty(String values, String rates, double sd) {
    return Studies.parse(
        "chains: [{name: channel, copies: 50, states: [closed, open], values: "
            + values
            + ", rates: "
            + rates
            + "}]\nsensor: {kind: gaussian, sd: "
            + sd
            + "}");
  }

  @Test
  void fiftyCopiesAreRecoveredFromAPoorStart() {
    Model truth = fifty("[0.04, -1.46]", "[[-2, 2], [40, -40]]", 0.3);
    Recording rows = Simulator.of(truth, 1).every(0.002).next(1200).recording();

    Fit fit = Fitter.from(fifty("[0, -1]", "[[-30, 30], [5, -5]]", 1)).fit(rows);

    assertThat(fit.estimates().stream().map(Estimate::name))
        .containsExactly(
            "chains.channel.values.closed",
            "chains.channel.values.open",
            "chains.channel.rates.closed.open",
            "chains.channel.rates.open.closed",
            "sensor.sd");
    double[] expected = {0.04, -1.46, 2, 40, 0.3};
    IntStream.range(0, 5)
        .forEach(
            k -> {
              Estimate estimate = fit.estimates().get(k);
              assertThat(estimate.value())
                  .isCloseTo(expected[k], within(3 * estimate.standardError()));
              assertThat(estimate.standardError()).isLessThan(0.15 * Math.abs(expected[k]));
            });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "copies: 0 | give 1 or more",
        "copies: 2.5 | whole number",
        "copies: 1000 | 1,000 copies of 3 states make 501,501 joint states",
        "copies: 2000000000 | use fewer copies",
        "copies: 2, exact_times: all | no `copies`"
      })
  void whatCannotBeIsRefused(String keys, String message) {
    assertThatThrownBy(
            () -> ModelFile.parse("{" + keys + ", " + RATES + ", sensor: {kind: gaussian, sd: 1}}"))
        .hasMessageContaining(message);
  }
}
