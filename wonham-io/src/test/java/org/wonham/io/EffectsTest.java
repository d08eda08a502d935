package org.wonham.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.inference.Beliefs;
import org.wonham.inference.Filter;
import org.wonham.inference.Forecast;
import org.wonham.internal.engine.Engine;
import org.wonham.internal.sensor.SensorLaw;
import org.wonham.internal.stretch.StretchSmoother;
import org.wonham.simulate.Simulator;

/** Effects, autoregression and exact times against their formulas, summed over all paths. */
class EffectsTest {
  private static final int ROWS = 6;

  private interface Weight {
    double of(int[] path, int row);
  }

  private static void checkAgainstAllPaths(Model model, Recording rows, Weight weight) {
    double total = 0;
    double best = 0;
    int[] bestPath = {};
    double[] third = new double[3];
    for (int number = 0; number < Math.pow(3, ROWS); number++) {
      int code = number;
      int[] path = IntStream.range(0, ROWS).map(row -> code / (int) Math.pow(3, row) % 3).toArray();
      double product =
          IntStream.range(0, ROWS)
              .mapToDouble(row -> weight.of(path, row))
              .reduce(1, (a, b) -> a * b);
      total += product;
      third[path[2]] += product;
      bestPath = product > best ? path : bestPath;
      best = Math.max(best, product);
    }
    double sum = total;
    assertThat(model.logLikelihood(rows)).isCloseTo(Math.log(sum), within(1e-11));
    assertThat(model.smooth(rows).get(2).probabilities())
        .containsExactly(Arrays.stream(third).map(p -> p / sum).toArray(), within(1e-11));
    assertThat(model.decode(rows).states()).isEqualTo(bestPath);
    assertThat(model.decode(rows).logProbability()).isCloseTo(Math.log(best), within(1e-11));
  }

  private static double normal(double deviation, double sd) {
    return Math.exp(-deviation * deviation / (2 * sd * sd)) / (sd * Math.sqrt(2 * Math.PI));
  }

  /** The chain of Studies.STEPS or Studies.RATES, with their effects, at a row's columns. */
  private static Chain chainAt(boolean rates, Recording rows, int row) {
    double[][] matrix =
        Studies.parse((rates ? Studies.RATES : Studies.STEPS) + Studies.LEVELS)
            .chain()
            .matrix()
            .toArray();
    double[][] byX = {{0, 0.5, -0.3}, {0.2, 0, 0.4}, {rates ? 0 : -0.6, rates ? -0.6 : 0, 0}};
    boolean isB = rows.labels("g").get((int) rows.column("g", row)).equals("b");
    for (int i = 0; i < 3; i++) {
      double[] own = matrix[i];
      int from = i;
      Arrays.setAll(
          own,
          j ->
              j == from
                  ? (rates ? 0 : own[j])
                  : own[j] * Math.exp(byX[from][j] * rows.column("x", row) + (isB ? 0.7 : 0)));
      double sum = Arrays.stream(own).sum();
      Arrays.setAll(own, j -> !rates ? own[j] / sum : j == from ? -sum : own[j]);
    }
    return rates ? Chain.withRates(matrix) : Chain.withTransitions(matrix);
  }

  private static double move(boolean rates, Recording rows, int[] path, int row) {
    return row == 0
        ? chainAt(rates, rows, 0).stationary()[path[0]]
        : chainAt(rates, rows, row - 1)
            .transitionsOver(rates ? rows.time(row) - rows.time(row - 1) : 1)[path[row - 1]][
            path[row]];
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRowsTermsActOnItsReadingAndOnTheMoveOutOfIt(boolean rates) {
    Model model =
        Studies.parse(
            (rates ? Studies.RATES : Studies.STEPS)
                + Studies.LEVELS
                + "effects:\n  "
                + (rates ? "rates: " + Studies.ON_RATES : "transitions: " + Studies.ON_STEPS)
                + "\n  sensor.mean: {lag(y): 0.3}\n  sensor.sd: {log(n): [0.1, 0.2, 0.3]}");
    Recording rows = Studies.simulate(model, 1, ROWS).get(0);
    checkAgainstAllPaths(
        model,
        rows,
        (path, row) ->
            move(rates, rows, path, row)
                * (row == 0
                    ? 1
                    : normal(
                        rows.reading(row) - 2 * path[row] - 0.3 * rows.reading(row - 1),
                        0.8 * Math.pow(rows.column("n", row), 0.1 * (1 + path[row])))));
  }

  @Test
  void autoregressiveNoiseIsAboutTheLevelsOfEarlierStates() {
    Model model =
        Studies.parse(
            Studies.STEPS
                + "sensor: {kind: gaussian, mean: [0, 2, 4], sd: 0.8, autoregression: [0.5, -0.3]}\neffects: {sensor.mean: {x: 0.5}, transitions: "
                + Studies.ON_STEPS
                + "}");
    Recording rows = Studies.simulate(model, 1, ROWS).get(0);
    Weight noise = (path, row) -> rows.reading(row) - 2 * path[row] - 0.5 * rows.column("x", row);
    checkAgainstAllPaths(
        model,
        rows,
        (path, row) ->
            move(false, rows, path, row)
                * (row < 2
                    ? 1
                    : normal(
                        noise.of(path, row)
                            - 0.5 * noise.of(path, row - 1)
                            + 0.3 * noise.of(path, row - 2),
                        0.8)));
  }

  @Test
  void theReadingsAfterAMissingOneAreConditionedOn() {
    Model model =
        Studies.parse(
            "transitions: [[1]]\nsensor: {kind: gaussian, mean: 0, sd: 1, autoregression: [0.5]}");
    assertThat(model.logLikelihood(Recording.of(1, 2, Double.NaN, 9, 4)))
        .isCloseTo(Math.log(normal(1.5, 1) * normal(0.5, 1)), within(1e-12));
  }

  @Test
  void aTimedEntryComesFromAStateUnknownAndASetIsAnyOfItsStates() {
    Model model =
        Studies.parse(
            Studies.ILLNESS
                + "exact_times: [dead]\nsensor: {kind: observed, sets: {99: [well, ill]}}");
    double[][] first = model.chain().transitionsOver(2);
    double[][] second = model.chain().transitionsOver(0.5);
    double expected =
        IntStream.range(0, 2)
            .mapToDouble(
                state -> 0.7 * first[0][state] * (second[state][0] * 0.02 + second[state][1] * 0.1))
            .sum();
    assertThat(model.logLikelihood(Recording.of(new double[] {0, 2, 2.5}, new double[] {0, 3, 2})))
        .isCloseTo(Math.log(expected), within(1e-13));
  }

  @Test
  void withAllTimesExactNothingMovesBetweenRowsHoweverLongTheStay() {
    Model model = Studies.parse(Studies.ILLNESS + "exact_times: all\nsensor: {kind: observed}");
    assertThat(
            model.logLikelihood(
                Recording.of(new double[] {0, 2, 10_000, 10_001}, new double[] {0, 0, 1, 2})))
        .isCloseTo(Math.log(0.7 * 0.1 * 0.1) - 0.12 * 10_000 - 0.2, within(1e-9));
  }

  @Test
  void anExtremeCovariateDoesNotMakeAMoveImpossible() {
    Model model =
        Studies.parse(
            "transitions: [[0.5, 0.5], [0.5, 0.5]]\ninitial: [1, 0]\nsensor: {kind: observed}\neffects: {transitions: {x: 1}}");
    assertThat(model.logLikelihood(Recording.of(0, 1).withColumn("x", new double[] {-2000, 0})))
        .isCloseTo(-2000, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLongRecordingWithFewDistinctTermsGoesByStretchesToTheSameResults(boolean rates) {
    ModelFile file =
        ModelFile.parse(
            (rates ? Studies.RATES : Studies.STEPS)
                + Studies.LEVELS
                + "effects: {"
                + (rates ? "rates" : "transitions")
                + ": {lag(x): 0.5, lead(x): -0.3}}");
    Model model = file.model();
    Recording schedule =
        Recording.evenlySpaced(0.5, new double[6011])
            .withColumn("x", new SplittableRandom(1).ints(6011, 0, 3).asDoubleStream().toArray());
    Recording rows = Simulator.of(model, 1).next(schedule).recording();
    SensorLaw law = SensorLaw.of(model);
    Engine byRows = new Engine(model.sensor(), law);
    assertThat(new StretchSmoother(law).logLikelihoods(List.of(rows)))
        .containsExactly(new double[] {byRows.logLikelihood(rows)}, within(1e-8));
    Beliefs expected = byRows.smooth(rows, Integer.MAX_VALUE);
    Beliefs smoothed = model.smooth(rows);
    for (int row = 0; row < rows.rows(); row += 10) {
      assertThat(smoothed.probability(row, 1))
          .isCloseTo(expected.probability(row, 1), within(1e-11));
    }
    assertThat(model.decode(rows).states()).isEqualTo(byRows.decode(rows).states());
    StudyContractTest.checkGradient(file, List.of(rows));
  }

  @Test
  void aForecastThatIsLinearInEarlierReadingsIsExact() {
    Model model =
        Studies.parse(
            "transitions: [[0.9, 0.1], [0.3, 0.7]]\ninitial: [1, 0]\nsensor: {kind: gaussian, mean: [0, 2], sd: 1}\neffects: {sensor.mean: {lag(y): [0.5, -0.2], x: 1}}");
    Filter filter = model.filter();
    filter.update(Recording.of(4).withColumn("x", new double[] {7}));
    double[] first = {0.5 * 4 + 1, 2 - 0.2 * 4 + 1};
    double second =
        0.9 * (0.9 * 0.5 * first[0] + 0.1 * (2 - 0.2 * first[0]))
            + 0.1 * (0.3 * 0.5 * first[1] + 0.7 * (2 - 0.2 * first[1]))
            + 3;
    List<Forecast> forecasts =
        filter.forecast(
            Recording.of(new double[] {1, 2}, new double[2]).withColumn("x", new double[] {1, 3}));
    assertThat(forecasts.get(1).reading()[0]).isCloseTo(second, within(1e-12));
    assertThat(filter.forecast(1).get(0).reading()[0])
        .as("x stays at 7")
        .isCloseTo(0.9 * first[0] + 0.1 * first[1] + 6, within(1e-12));
  }

  @Test
  void aForecastThatIsNotIsRefusedFromTheStepThatNeedsIt() {
    Filter filter =
        Studies.parse(
                "transitions: [[1]]\nsensor: {kind: poisson, mean: 2}\neffects: {sensor.mean: {lag(y): 0.1}}")
            .filter();
    filter.update(3);
    assertThat(filter.forecast(1).get(0).reading()[0]).isCloseTo(2 * Math.exp(0.3), within(1e-12));
    assertThatThrownBy(() -> filter.forecast(2))
        .hasMessageContaining("lag(y) on sensor.mean")
        .hasMessageContaining("at most 1 step");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
    effects: {rates: {x: [[1, 1, 1], [1, 0, 1], [0, 1, 0]]}} | must hold 0 at rates.1.1
    effects: {rates: {x: [1, 2]}}                            | has 2 numbers
    effects: {rates.1.9: {x: 1}}                             | names no number
    effects: {sensor.size: {x: 1}}                           | has no key 'sensor.size'
    effects: {sensor.mean: {lead(x): 1}}                     | lead() acts only on moves
    effects: {initial: {x: [0, 1, 1]}}                       | stationary start
    effects: {rates: {sin(x): 1}}                            | give a positive period
    exact_times: [gone]                                      | there is no state 'gone'
    fixed: [rates.1.9]                                       | names no number
    tied: [[rates.1.2, sensor.sd]]                           | cannot keep a ratio
    sequences: {a: {sensor: {sd: -1}}}                       | in 'a', sensor.sd
    """)
  void aBadKeyIsRefusedByName(String key, String cause) {
    assertThatThrownBy(() -> Studies.parse(Studies.RATES + Studies.LEVELS + key))
        .isInstanceOf(InvalidFileException.class)
        .hasMessageContaining("line 3")
        .hasMessageContaining(cause);
  }

  @Test
  void featuresThatCannotGoTogetherAreRefusedByName() {
    assertThatThrownBy(
            () ->
                Studies.parse(
                    Studies.RATES
                        + "sensor: {kind: integrating, reads: average, sigma: 1}\neffects: {rates: {x: 1}}"))
        .hasMessageContaining("cannot go with sensor.reads");
    assertThatThrownBy(
            () ->
                Studies.parse(
                    Studies.RATES
                        + "sensor: {kind: gaussian, sd: 1, correlation: 0.5, codes: {9: 3}}"))
        .hasMessageContaining("codes cannot go with sensor.correlation");
  }
}
