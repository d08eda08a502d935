package org.wonham.internal.stretch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.wonham.ImpossibleReadingException;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.fit.Statistics;
import org.wonham.inference.Beliefs;
import org.wonham.inference.StatePath;
import org.wonham.internal.engine.Engine;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.fit.statistics.Expectation;
import org.wonham.internal.fit.statistics.RowByRow;
import org.wonham.internal.sensor.SensorLaw;
import org.wonham.sensor.Sensor;
import org.wonham.simulate.Simulator;

/** Zeros, chains that never forget, other sensors and uneven times go by stretches, exactly. */
class AwkwardModelsTest {
  enum Shape {
    DENSE,
    LADDER,
    ONE_WAY,
    CYCLE,
    TWO_CLASSES,
    BARELY_MOVING;

    double rate(int from, int to, int n) {
      return switch (this) {
        case DENSE -> 0.02 * (1 + (from + 2 * to) % 3);
        case LADDER -> Math.abs(from - to) == 1 ? 0.05 : 0;
        case ONE_WAY -> to == from + 1 ? 1e-3 : 0;
        case CYCLE -> to == (from + 1) % n ? 0.1 : 0;
        case TWO_CLASSES -> from / 2 == to / 2 ? 0.1 : 0;
        case BARELY_MOVING -> 1e-7;
      };
    }
  }

  enum Noise {
    MILD,
    SHARP,
    FAINT,
    COUNTS,
    SYMBOLS,
    COLUMNS,
    HEAVY_TAILS;

    Sensor sensor(double[] levels) {
      int n = levels.length;
      double[][] table = new double[n][n + 1];
      double[][][] covariances = new double[n][][];
      for (int i = 0; i < n; i++) {
        table[i][i] = 0.7;
        table[i][i + 1] = 0.3;
        covariances[i] = new double[][] {{0.3, 0.1}, {0.1, 0.2 + i}};
      }
      return switch (this) {
        case MILD -> Sensor.gaussian(levels, 0.5);
        case SHARP -> Sensor.gaussian(Arrays.stream(levels).map(x -> x * 1e-9).toArray(), 2e-11);
        case FAINT -> Sensor.gaussian(levels, 30);
        case COUNTS -> Sensor.poisson(Arrays.stream(levels).map(x -> 9 * (x - 1)).toArray());
        case SYMBOLS ->
            Sensor.categorical(IntStream.rangeClosed(0, n).mapToObj(k -> "s" + k).toList(), table);
        case COLUMNS ->
            Sensor.multivariateGaussian(
                Arrays.stream(levels).mapToObj(x -> new double[] {x, -x}).toArray(double[][]::new),
                covariances);
        case HEAVY_TAILS -> Sensor.laplace(levels, 0.3);
      };
    }
  }

  enum Times {
    STEPS,
    UNEVEN,
    /** Uneven, with some rows at the time of the last and some long after it. */
    RAGGED
  }

  private static Model model(Shape shape, int n, Noise noise, Times times) {
    double[][] moves = new double[n][n];
    for (int i = 0; i < n; i++) {
      moves[i][i] = times == Times.STEPS ? 1 : 0;
      for (int j = 0; j < n; j++) {
        double rate = i == j ? 0 : shape.rate(i, j, n) * Math.min(1, 4.0 / n);
        moves[i][j] += rate;
        moves[i][i] -= rate;
      }
    }
    double[] initial = new double[n];
    initial[0] = 0.75;
    initial[n - 2] += 0.25;
    Chain chain = times == Times.STEPS ? Chain.withTransitions(moves) : Chain.withRates(moves);
    return Model.of(chain.withInitial(initial), noise.sensor(chain.values()));
  }

  private static Recording simulate(Model model, Times spacing, int rows, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] times = new double[rows];
    for (int r = 1; r < rows; r++) {
      int kind = spacing == Times.RAGGED ? random.nextInt(100) : 9;
      double interval = kind < 3 ? 0 : kind == 3 ? 300 : 0.1 + random.nextExponential();
      times[r] = times[r - 1] + (spacing == Times.STEPS ? 1 : interval);
    }
    Simulator simulator = Simulator.of(model, seed);
    Recording whole =
        (spacing == Times.STEPS ? simulator : simulator.every(1)).next(rows).recording();
    double[][] readings = new double[rows][whole.width()];
    for (int r = 0, source = 0; r < rows; r++) {
      source = r > 0 && times[r] == times[r - 1] ? source : r;
      for (int k = 0; k < whole.width(); k++) {
        readings[r][k] = random.nextInt(30) == 0 ? Double.NaN : whole.reading(source, k);
      }
    }
    return Recording.multivariate(times, readings);
  }

  /** Every shape, noise and kind of times, with the number of states in turn. */
  static Stream<Arguments> cases() {
    List<Arguments> cases = new ArrayList<>();
    for (Shape shape : Shape.values()) {
      for (Noise noise : Noise.values()) {
        for (Times times : Times.values()) {
          int turn = cases.size() + cases.size() / 3;
          cases.add(Arguments.of(shape, 2 + turn % 3, noise, times));
        }
      }
    }
    cases.add(Arguments.of(Shape.ONE_WAY, 9, Noise.MILD, Times.STEPS));
    cases.add(Arguments.of(Shape.LADDER, 7, Noise.SHARP, Times.UNEVEN));
    cases.add(Arguments.of(Shape.LADDER, 20, Noise.COUNTS, Times.STEPS));
    cases.add(Arguments.of(Shape.DENSE, 31, Noise.MILD, Times.STEPS));
    return cases.stream();
  }

  @ParameterizedTest
  @MethodSource("cases")
  void aLongRecordingGivesWhatItDoesRowByRow(Shape shape, int n, Noise noise, Times times) {
    Model model = model(shape, n, noise, times);
    check(model, List.of(simulate(model, times, n > 4 ? 9001 : 5200 + n, n)));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void shortRecordingsGiveWhatEachDoesRowByRow(Shape shape, int n, Noise noise, Times times) {
    Model model = model(shape, n, noise, times);
    check(
        model,
        IntStream.range(0, 29).mapToObj(k -> simulate(model, times, 1 + k * 7 % 40, k)).toList());
  }

  @ParameterizedTest
  @MethodSource("cases")
  void aPassOwesNothingToWhatOthersLeftInItsArrays(Shape shape, int n, Noise noise, Times times) {
    Model model = model(shape, n, noise, times);
    List<Recording> recordings =
        IntStream.range(0, 30)
            .mapToObj(k -> simulate(model, times, k == 0 && n < 4 ? 4200 : 9 + k, k))
            .toList();
    Expectation passes = new Expectation(recordings);
    double[] first = passes.apply(model);
    assertThat(passes.apply(model(Shape.DENSE, n, noise, times))).isNotEmpty();
    assertThat(Arrays.mismatch(passes.apply(model), first)).isEqualTo(-1);
  }

  @ParameterizedTest
  @EnumSource(Shape.class)
  void evidenceThatReversesRevivesAStateFarBelowTheRangeOfADouble(Shape shape) {
    Model model = model(shape, 3, Noise.MILD, Times.STEPS);
    SplittableRandom random = new SplittableRandom(5);
    double[] readings = new double[6000];
    Arrays.setAll(readings, r -> (r < 900 ? 3 : 1) + random.nextGaussian() / 2);
    readings[4000] = 60;
    check(model, List.of(Recording.of(readings)));
  }

  @ParameterizedTest
  @CsvSource({"300, 64", "300, 129", "300, 300", "24, 300", "37, 9001"})
  void aLargeChainWithBroadBeliefsRunsFromBothEnds(int states, int rows) {
    Model model = large(states, states / 4.0);
    BoundSensor sensor = SensorLaw.of(model);
    double[] readings = simulate(model, Times.STEPS, rows, 1).readings();
    // Far below the sensor's ceiling in every state, so these are weighed by their own peaks.
    readings[5] = 20.0 * states;
    readings[rows - 3] = -9.0 * states;
    Recording recording = Recording.of(readings);
    Beliefs expected = new Engine(model.sensor(), sensor).smooth(recording, Integer.MAX_VALUE);
    double[] table = new double[rows * states];
    for (double[] wanted : new double[][] {{}, table}) {
      assertClose(Jobs.bothEnds(sensor, recording).run(wanted)[0], expected.logLikelihood(), 1e-13);
    }
    assertThat(worstError(table, expected)).isLessThan(1e-12);
    checkStatistics(model, List.of(recording));
  }

  @Test
  void bothEndsServeAnySensorAndLeaveItsFaultsToTheRows() {
    Chain chain = model(Shape.DENSE, 26, Noise.MILD, Times.STEPS).chain();
    double[] levels = Arrays.stream(chain.values()).map(x -> 20 + x / 4).toArray();
    for (Sensor sensor : List.of(Sensor.laplace(levels, 3), Sensor.poisson(levels))) {
      Model model = Model.of(chain, sensor);
      BoundSensor law = SensorLaw.of(model);
      Recording recording = simulate(model, Times.STEPS, 333, 1);
      Beliefs expected = new Engine(sensor, law).smooth(recording, Integer.MAX_VALUE);
      double[] table = new double[333 * 26];
      assertClose(Jobs.bothEnds(law, recording).run(table)[0], expected.logLikelihood(), 1e-13);
      assertThat(worstError(table, expected)).isLessThan(1e-12);
      checkStatistics(model, List.of(recording));
    }
    Model counts = Model.of(chain, Sensor.poisson(levels));
    double[] readings = simulate(counts, Times.STEPS, 333, 1).readings();
    readings[100] = 2.5;
    readings[330] = -1;
    assertThatThrownBy(() -> counts.smooth(Recording.of(readings)))
        .isInstanceOfSatisfying(
            InvalidReadingException.class, fault -> assertThat(fault.row()).isEqualTo(100));
  }

  @Test
  void wideNumbersTakeDensitiesAboveOne() {
    Chain chain = model(Shape.ONE_WAY, 4, Noise.MILD, Times.STEPS).chain();
    Model model = Model.of(chain, Sensor.gaussian(new double[] {0.01, 0.02, 0.03, 0.04}, 0.004));
    check(model, List.of(simulate(model, Times.STEPS, 6001, 1)));
  }

  @Test
  void aPathLeavesOutOnlyTheJumpsThatCannotWin() {
    Model model = large(40, 12);
    Recording recording = simulate(model, Times.STEPS, 2000, 3);
    double[][] moves = model.chain().matrix().toArray();
    double[] scores = Arrays.stream(model.chain().initial()).map(Math::log).toArray();
    for (int row = 0; row < recording.rows(); row++) {
      double[] before = scores.clone();
      for (int j = 0; j < 40; j++) {
        for (int i = 0; row > 0 && i < 40; i++) {
          double score = before[i] + Math.log(moves[i][j]);
          scores[j] = i == 0 ? score : Math.max(scores[j], score);
        }
        double z = (recording.reading(row, 0) - model.chain().values()[j]) / 12;
        scores[j] -= Double.isNaN(z) ? 0 : z * z / 2 + Math.log(12 * Math.sqrt(2 * Math.PI));
      }
    }
    double best = Arrays.stream(scores).max().orElseThrow();
    assertClose(model.decode(recording).logProbability(), best, 1e-12);
  }

  @Test
  void aLargeChainGoesByStretchesUnlessItsReadingsRuleOutMostStates() {
    Model broad = large(40, 12);
    check(broad, List.of(simulate(broad, Times.STEPS, 66_000, 1)));
    Model sharp = large(300, 0.5);
    Recording recording = simulate(sharp, Times.STEPS, 20_000, 1);
    assertThat(new StretchSmoother(SensorLaw.of(sharp)).logLikelihoods(List.of(recording)))
        .isNull();
    assertThat(Jobs.bothEnds(SensorLaw.of(sharp), recording)).isNull();
  }

  private static Model large(int states, double sd) {
    return Model.of(
        model(Shape.DENSE, states, Noise.MILD, Times.STEPS).chain(), Sensor.gaussian(sd));
  }

  @ParameterizedTest
  @EnumSource(names = {"LADDER", "ONE_WAY"})
  void aMoveThatTheChainForbidsIsReportedAtItsRow(Shape shape) {
    Model model = model(shape, 4, Noise.SYMBOLS, Times.STEPS);
    // Only the first state gives symbol 0, and only the last symbol 4. A stretch starts at 4161.
    double[] readings = new double[5000];
    Arrays.fill(readings, 4161, 5000, 4);
    Recording recording = Recording.of(readings);
    assertThat(model.logLikelihood(recording)).isEqualTo(Double.NEGATIVE_INFINITY);
    for (Runnable job :
        new Runnable[] {() -> model.smooth(recording), () -> model.decode(recording)}) {
      assertThatThrownBy(job::run)
          .isInstanceOfSatisfying(
              ImpossibleReadingException.class, fault -> assertThat(fault.row()).isEqualTo(4161));
    }
  }

  @Test
  void aSinkGetsTheSameBeliefsInOrder() {
    Model model = model(Shape.ONE_WAY, 3, Noise.MILD, Times.STEPS);
    Recording recording = simulate(model, Times.STEPS, 5001, 1);
    Beliefs whole = model.smooth(recording);
    List<Double> means = new ArrayList<>();
    model.smooth(
        recording,
        block -> {
          assertThat(block.firstRow()).isEqualTo(means.size());
          assertThat(block.logLikelihood()).isEqualTo(whole.logLikelihood());
          IntStream.range(0, block.rows()).forEach(row -> means.add(block.mean(row)));
        });
    assertThat(means).isEqualTo(IntStream.range(0, 5001).mapToObj(whole::mean).toList());
  }

  @Test
  void aGapLongerThanAStretchIsBridged() {
    Model model = model(Shape.LADDER, 12, Noise.MILD, Times.STEPS);
    double[] readings = simulate(model, Times.STEPS, 40_000, 1).readings();
    Arrays.fill(readings, 20_000, 21_400, Double.NaN);
    check(model, List.of(Recording.of(readings)));
  }

  @ParameterizedTest
  @EnumSource(names = {"DENSE", "ONE_WAY"})
  void oneRecordingGivesTheSameBitsOnAnyNumberOfCores(Shape shape) {
    Model model = model(shape, 3, Noise.MILD, Times.STEPS);
    Recording recording = simulate(model, Times.STEPS, 530_000, 2);
    BoundSensor sensor = SensorLaw.of(model);
    assertThat(new Jobs(sensor).forFilter(List.of(recording), false).stretches()).isGreaterThan(32);
    List<double[]> results = new ArrayList<>();
    for (int cores : new int[] {1, 3}) {
      ForkJoinPool pool = new ForkJoinPool(cores);
      results.add(pool.submit(() -> everyNumber(model, recording)).join());
      pool.shutdown();
    }
    assertThat(Arrays.mismatch(results.get(0), results.get(1))).isEqualTo(-1);
    check(model, List.of(recording));
  }

  private static double[] everyNumber(Model model, Recording recording) {
    Beliefs beliefs = model.smooth(recording);
    StatePath path = model.decode(recording);
    return Stream.of(
            new double[] {model.logLikelihood(recording), path.logProbability()},
            Statistics.of(model, recording).toArray(),
            IntStream.range(0, path.rows()).mapToDouble(r -> beliefs.mean(r)).toArray(),
            Arrays.stream(path.states()).asDoubleStream().toArray())
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  private static void check(Model model, List<Recording> group) {
    BoundSensor sensor = SensorLaw.of(model);
    int n = model.states();
    double[][] tables = group.stream().map(r -> new double[r.rows() * n]).toArray(double[][]::new);
    int[][] paths = group.stream().map(r -> new int[r.rows()]).toArray(int[][]::new);
    double[] logLikelihoods = new StretchSmoother(sensor).logLikelihoods(group);
    double[] smoothed = new StretchSmoother(sensor).fill(group, tables);
    double[] best = StretchViterbi.decode(sensor, group, paths);
    assertThat(new Object[] {logLikelihoods, smoothed, best}).doesNotContainNull();
    Engine rowByRow = new Engine(model.sensor(), sensor);
    for (int k = 0; k < group.size(); k++) {
      Beliefs expected = rowByRow.smooth(group.get(k), Integer.MAX_VALUE);
      assertClose(logLikelihoods[k], expected.logLikelihood(), 1e-11);
      assertClose(smoothed[k], expected.logLikelihood(), 1e-11);
      assertThat(worstError(tables[k], expected)).isLessThan(1e-8);
      StatePath path = rowByRow.decode(group.get(k));
      assertClose(best[k], path.logProbability(), 1e-11);
      assertThat(Arrays.mismatch(paths[k], path.states())).isEqualTo(-1);
    }
    checkStatistics(model, group);
  }

  private static void checkStatistics(Model model, List<Recording> group) {
    double[] statistics = Expectation.of(model, group);
    double[] expected = RowByRow.totals(model, group);
    for (int k = 0; k < expected.length; k++) {
      assertClose(statistics[k], expected[k], 1e-8);
    }
  }

  /** Returns the greatest error of a probability, relative to itself. */
  private static double worstError(double[] table, Beliefs expected) {
    double worst = 0;
    for (int at = 0; at < table.length; at++) {
      double probability = expected.probability(at / expected.states(), at % expected.states());
      worst = Math.max(worst, Math.abs(table[at] - probability) / (probability + 1e-190));
    }
    return worst;
  }

  private static void assertClose(double actual, double expected, double tolerance) {
    assertThat(actual).isCloseTo(expected, within(tolerance * (1 + Math.abs(expected))));
  }
}
