package org.wonham.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.chain.Matrix;
import org.wonham.fit.Constraints;
import org.wonham.fit.Estimate;
import org.wonham.fit.Fit;
import org.wonham.fit.Fitter;
import org.wonham.fit.Learner;
import org.wonham.inference.Filter;
import org.wonham.internal.fit.parameters.ParameterMap;

class ReversibleTest {
  /** None of these cycles is balanced. */
  private static final Map<String, String> CHAINS =
      Map.of(
          "rates",
              "rates: [[-1.5, 1, 0, 0.5], [0.5, -1.5, 1, 0], [0, 0.7, -1.3, 0.6], [0.8, 0, 0.4, -1.2]]",
          "steps",
              "transitions: [[0.7, 0.2, 0, 0.1], [0.1, 0.7, 0.2, 0], [0, 0.15, 0.6, 0.25], [0.3, 0, 0.2, 0.5]]",
          "restless",
              "transitions: [[0, 0.6, 0, 0.4], [0.3, 0, 0.7, 0], [0, 0.15, 0.6, 0.25], [0.3, 0, 0.2, 0.5]]",
          "oneWay", "rates: [[-1, 1], [0, 0]]");

  private static ModelFile file(String chain, String more) {
    return ModelFile.parse(
        "{"
            + CHAINS.get(chain)
            + ", sensor: {kind: gaussian, sd: 0.25}, reversible: true, "
            + more
            + "}");
  }

  private static void assertBalanced(Chain chain) {
    Matrix moves = chain.copy().matrix();
    double ratio = 1;
    for (int state = 0; state < 4; state++) {
      ratio *= moves.get(state, (state + 1) % 4) / moves.get((state + 1) % 4, state);
    }
    assertThat(ratio).isCloseTo(1, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "rates | format: 1 | 7",
        "rates | copies: 2 | 7",
        "rates | fixed: [rates.1.2, rates.3] | 4",
        "rates | tied: [[rates.1.2, rates.2.3], [rates.3.4, rates.4.3]] | 5",
        "rates | effects: {rates.1.2: {x: 0.5}, rates.2.1: {x: -0.2}, rates.4.3: {x: 0.1}} | 9",
        "steps | format: 1 | 7",
        "steps | fixed: [transitions.1.2, transitions.3.3] | 5",
        "steps | tied: [[transitions.1.2, transitions.2.1]], fixed: [transitions.4] | 4",
        "steps | effects: {transitions.1.2: {x: 0.5}, transitions.4.3: {x: 0.1}} | 8",
        "restless | format: 1 | 5"
      })
  void everyPointIsBalancedAndHasTheRightGradient(String chain, String more, int freeMoves) {
    ModelFile file = file(chain, more);

    ParameterMap map = Slopes.check(file);

    assertThat(map.coordinates.freedom()).isEqualTo(freeMoves + 5);
    double[] x = map.encode(file.model());
    for (int k = 0; k < x.length; k++) {
      x[k] += 0.01 * Math.sin(k);
    }
    Model moved = map.layout.build(map.numbers(x));
    assertBalanced(moved.chain());
    assertBalanced(moved.at(moved.effects().isEmpty() ? Map.of() : Map.of("x", "3")).chain());
    assertThat(map.numbers(map.encode(moved))).containsExactly(map.numbers(x), within(1e-12));
    if (more.contains("fixed: [transitions.1.2") || more.contains("fixed: [rates.1.2")) {
      assertThat(moved.chain().matrix().get(0, 1))
          .isEqualTo(file.model().chain().matrix().get(0, 1));
    }
    assertThat(SchemaCheck.faults(file.toYaml())).isEmpty();
    assertThat(ModelFile.parse(file.toYaml()).constraints().isReversible()).isTrue();
  }

  @Test
  void aFitHasOneParameterFewerAndAnErrorForEveryRate() {
    Model start = file("rates", "format: 1").model();
    Recording rows = Slopes.rows(start, 2000, 3);

    Fit free = Fitter.from(start).withoutStandardErrors().fit(rows);
    Fit balanced = Fitter.from(start, Constraints.none().withReversible()).fit(rows);

    assertBalanced(balanced.model().chain());
    assertThat(balanced.parameters()).isEqualTo(free.parameters() - 1);
    assertThat(balanced.logLikelihood()).isLessThan(free.logLikelihood() - 2);
    assertThat(balanced.estimates())
        .filteredOn(one -> one.key().equals("rates"))
        .hasSize(8)
        .allMatch(
            one ->
                one.standardError() > 0.03 * one.value()
                    && one.standardError() < 0.3 * one.value());
  }

  @Test
  void observedStepsBothWaysGiveTheirSymmetrisedCounts() {
    // A path and its reverse have symmetric counts, whose shares are balanced. None joins a to c.
    double[] path = {0, 0, 1, 2, 2, 3, 0, 1, 1, 0, 3, 3, 3, 2, 1, 2, 3, 0};
    double[] reversed =
        IntStream.range(0, path.length).mapToDouble(k -> path[path.length - 1 - k]).toArray();
    ModelFile start =
        ModelFile.parse(
            "{states: [a, b, c, d], initial: uniform, sensor: {kind: observed}, reversible: true, transitions: [[0.4, 0.3, 0.2, 0.1], [0.1, 0.4, 0.3, 0.2], [0.2, 0.1, 0.4, 0.3], [0.3, 0.2, 0.1, 0.4]]}");

    Fit fit =
        Fitter.from(start.model(), start.constraints())
            .fit(List.of(Recording.of(path), Recording.of(reversed)));

    assertThat(fit.model().chain().matrix().row(0))
        .containsExactly(new double[] {0.25, 0.375, 0, 0.375}, within(1e-5));
    assertThat(fit.estimates())
        .filteredOn(one -> one.status() == Estimate.Status.ON_BOUNDARY)
        .extracting(Estimate::name)
        .containsExactly(
            "transitions.a.c", "transitions.b.d", "transitions.c.a", "transitions.d.b");
  }

  @Test
  void aLearnerKeepsBalance() {
    ModelFile file = file("steps", "format: 1");
    Recording rows = Slopes.rows(file.model(), 600, 4);
    Learner learner = Fitter.from(file.model(), file.constraints()).learner();
    Filter filter = learner.filter();

    IntStream.range(0, rows.rows()).forEach(row -> filter.observe(row, rows.reading(row)));

    assertBalanced(learner.model().chain());
    assertThatThrownBy(() -> Fitter.from(file.model()).learner().resumed(learner.state().toBytes()))
        .hasMessageContaining("other constraints");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "oneWay | format: 1 | rates.1.2 is a one-way move",
        "rates | fixed: [rates] | leave none free",
        "rates | tied: [[rates]] | leave none free",
        "rates | effects: {rates.1.2: {x: 1}} | effects.rates.x cannot keep detailed balance",
        "rates | effects: {rates.1.2: {x: 1}, rates.2.3: {x: 1}}, fixed: [effects] | effects.rates.x cannot keep",
        "rates | per_sequence: [rates.1.2] | cannot go with `per_sequence`",
        "steps | fixed: [transitions.1.2], tied: [[transitions.1.1, transitions.2.2]] | must be free"
      })
  void whatCannotBeKeptIsRefused(String chain, String more, String message) {
    assertThatThrownBy(() -> file(chain, more)).hasMessageContaining(message);
  }
}
