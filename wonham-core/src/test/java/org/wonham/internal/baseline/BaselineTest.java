package org.wonham.internal.baseline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.wonham.Baseline;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.fit.Fit;
import org.wonham.fit.Fitter;
import org.wonham.inference.Beliefs;
import org.wonham.inference.Filter;
import org.wonham.inference.Forecast;
import org.wonham.inference.StatePath;
import org.wonham.sensor.Sensor;
import org.wonham.simulate.Simulation;
import org.wonham.simulate.Simulator;

/** Drift of three steps and hum of one, added to a simulation whose states are known. */
class BaselineTest {
  private static final int ROWS = 4000;
  private static final Model PLAIN =
      Model.of(
          Chain.withRates(new double[][] {{-20, 20}, {100, -100}}),
          Sensor.gaussian(new double[] {0, 1}, 0.15));
  private static final Baseline KIND = new Baseline(0.5, 50);
  private static final Simulation TRUTH = Simulator.of(PLAIN, 3).every(5e-4).next(ROWS);
  private static final Recording ROWS_SEEN = add(BaselineTest::added);

  private static double added(double time) {
    return 7
        + 3 * Math.exp(-time)
        + Math.sin(2 * Math.PI * 50.3 * time)
        + 0.3 * Math.cos(6 * Math.PI * 50.3 * time);
  }

  private static Recording add(DoubleUnaryOperator ofTime) {
    Recording rows = TRUTH.recording();
    double[] readings = rows.readings();
    Arrays.setAll(
        readings,
        row -> row % 500 < 490 ? readings[row] + ofTime.applyAsDouble(rows.time(row)) : Double.NaN);
    return rows.withReadings(readings);
  }

  private static long wrong(int from, IntUnaryOperator state) {
    int[] states = TRUTH.states();
    return IntStream.range(from, ROWS)
        .filter(row -> row % 500 < 490 && state.applyAsInt(row) != states[row])
        .count();
  }

  @Test
  void aWholeRecordingGivesItsBaselineAndStates() {
    StatePath path = PLAIN.withBaseline(KIND).decode(ROWS_SEEN);

    assertThat(wrong(0, PLAIN.decode(ROWS_SEEN)::state)).isGreaterThan(ROWS / 2);
    assertThat(wrong(0, path::state)).isLessThan(4);
    for (int row = 0; row < ROWS; row++) {
      assertThat(path.baseline(row)).isCloseTo(added(ROWS_SEEN.time(row)), within(0.08));
    }
  }

  @Test
  void aLiveFilterTracksIt() {
    Model model = PLAIN.withBaseline(KIND);
    Beliefs filtered = model.filter(ROWS_SEEN);
    Beliefs lagged = model.smooth(ROWS_SEEN.slice(0, 300), 2);

    assertThat(wrong(ROWS / 4, filtered::map)).isLessThan(10);
    assertThat(lagged.baseline(250)).isEqualTo(filtered.baseline(250));
    Filter filter = model.filter();
    filter.update(ROWS_SEEN.slice(0, ROWS - 100));
    Forecast next = filter.forecast(5).get(4);
    assertThat(next.reading()[0] - next.belief().probability(1))
        .isCloseTo(added(next.time()), within(0.2));
  }

  @Test
  void aTrackerThatStartsOnTheWrongLevelMovesOver() {
    Chain three =
        Chain.withRates(new double[][] {{-20, 20}, {100, -100}}).withValues(0, 1).withCopies(3);
    Model model = Model.of(three, Sensor.gaussian(0.15));
    Simulation truth = Simulator.of(model, 1).every(5e-4).next(ROWS);
    int[] states = truth.states();
    int from = IntStream.range(0, ROWS).filter(row -> states[row] == 2).findFirst().orElseThrow();

    Beliefs filtered =
        model.withBaseline(new Baseline(0.5, 0)).filter(truth.recording().slice(from, ROWS));

    assertThat(filtered.map(0)).isNotEqualTo(2);
    assertThat(
            IntStream.range(from + 500, ROWS)
                .filter(row -> filtered.map(row - from) != states[row]))
        .hasSizeLessThan(10);
  }

  @Test
  void itIsSuggestedOnlyWhereThereIsOne() {
    Baseline seen = Baseline.suggestedBy(List.of(ROWS_SEEN));

    assertThat(seen.hum()).isEqualTo(50);
    assertThat(seen.spacing()).isBetween(0.1, 2.1);
    assertThat(Baseline.suggestedBy(List.of(TRUTH.recording()))).isEqualTo(Baseline.NONE);
  }

  @Test
  void aFitHoldsItsMeanAtZero() {
    Fit fit = Fitter.ofStates(2).withContinuousTime().withBaseline(0.5).withHum(50).fit(ROWS_SEEN);
    Fit clean = Fitter.from(PLAIN).fit(add(time -> 0));
    double mean = Arrays.stream(ROWS_SEEN.times()).map(BaselineTest::added).average().orElseThrow();

    assertThat(fit.converged()).isTrue();
    assertThat(fit.model().baseline()).isEqualTo(KIND);
    assertThat(fit.model().chain().values())
        .containsExactly(new double[] {mean, mean + 1}, within(0.015));
    assertThat(fit.model().chain().meanDwells()[1])
        .isCloseTo(clean.model().chain().meanDwells()[1], within(2e-4));
    assertThat(fit.parameters()).isGreaterThan(clean.parameters() + 8);
  }

  @Test
  void aFitThatChoosesGivesASteadyRecordingNone() {
    Fitter fitter = Fitter.from(PLAIN).withChosenBaseline().withoutStandardErrors();

    assertThat(fitter.fit(add(time -> 0)).model().baseline()).isEqualTo(Baseline.NONE);
    assertThat(fitter.fit(add(time -> Math.sin(6 * time))).model().baseline().spacing())
        .isBetween(0.05, 0.6);
  }

  /** With one step in the middle, the spline could take up much of it. */
  @Test
  void theLevelsErrorsAllowForTheDrift() {
    Random random = new Random(1);
    double[] readings =
        IntStream.range(0, 2000)
            .mapToDouble(row -> (row < 1000 ? 0 : 1) + 0.1 * random.nextGaussian())
            .toArray();
    Model start =
        Model.of(
            Chain.withTransitions(new double[][] {{0.999, 0.001}, {0.001, 0.999}}), PLAIN.sensor());

    Fit fit = Fitter.from(start.withBaseline(new Baseline(2000, 0))).fit(Recording.of(readings));

    // Least squares on a step and a cubic, with the cubic's mean at 0.
    double expected = 0.1 / Math.sqrt(2000) * Math.sqrt(1 + 1 / (1 - 3.0 / 4 - 7.0 / 64));
    assertThat(fit.estimates().stream().filter(one -> one.key().equals("sensor.mean")))
        .hasSize(2)
        .allSatisfy(
            one -> assertThat(one.standardError()).isCloseTo(expected, within(0.05 * expected)));
  }

  @Test
  void whatCannotGoWithItIsRefused() {
    assertThatThrownBy(() -> Model.of(PLAIN.chain(), Sensor.poisson(1, 2)).withBaseline(KIND))
        .hasMessageContaining("baseline")
        .hasMessageContaining("poisson");
    assertThatThrownBy(() -> PLAIN.withBaseline(new Baseline(1e-3, 0)).decode(ROWS_SEEN))
        .hasMessageContaining("longer spacing");
    assertThatThrownBy(() -> Fitter.from(PLAIN.withBaseline(KIND)).learner())
        .hasMessageContaining("baseline");
  }
}
