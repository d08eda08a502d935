package org.wonham.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.wonham.fit.Samples.STICKY;
import static org.wonham.fit.Samples.TWO_LEVELS;
import static org.wonham.fit.Samples.assertSound;
import static org.wonham.fit.Samples.estimate;
import static org.wonham.fit.Samples.scaled;
import static org.wonham.fit.Samples.simulate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.wonham.ImpossibleReadingException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.sensor.Sensor;

/** The ways in which fits of hidden Markov models commonly go wrong. */
class FaultsTest {
  private static final Recording DATA = simulate(TWO_LEVELS, 400, 11);
  private static final Fitter TWO = Fitter.ofStates(2).withRestarts(3);
  private static final Model POOR_START =
      Model.of(
          Chain.withTransitions(new double[][] {{0.5, 0.5}, {0.5, 0.5}}),
          Sensor.gaussian(new double[] {1.8, 2}, 3));

  @Test
  void aSurplusStateThatNoReadingComesFromLeavesAValidModelAndANote() {
    double[][] rows = {{0.8, 0.1, 0.1}, {0.1, 0.8, 0.1}, {0.1, 0.1, 0.8}};
    Model start =
        Model.of(Chain.withTransitions(rows), Sensor.gaussian(new double[] {1, 3, 1e4}, 1, 1, 1));
    Fit fit = Fitter.from(start).fit(DATA);
    assertSound(fit, List.of(DATA));
    assertThat(fit.converged()).isTrue();
    assertThat(fit.logLikelihood()).isGreaterThan(TWO.fit(DATA).logLikelihood() - 1e-6);
    assertThat(estimate(fit, "sensor.mean", 2).status()).isEqualTo(Estimate.Status.UNDETERMINED);
    assertThat(estimate(fit, "sensor.mean", 0).status()).isEqualTo(Estimate.Status.DETERMINED);
    assertThat(fit.notes()).anyMatch(note -> note.contains("no reading comes from state 3"));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 200, 399})
  void anOutlierTakesAStateAndIsPointedOut(int row) {
    double[] readings = DATA.readings();
    readings[row] = 1e9;
    Recording data = Recording.of(readings);
    Fit fit = Fitter.ofStates(3).withRestarts(3).fit(data);
    assertSound(fit, List.of(data));
    assertThat(fit.model().sensor().parameter("mean"))
        .containsExactly(new double[] {1, 3, 1e9}, within(0.2));
    assertThat(fit.notes()).anyMatch(note -> note.contains("outliers"));
  }

  @Test
  void aVarianceDoesNotCollapseOntoARepeatedValue() {
    Recording data =
        Recording.of(
            Arrays.stream(DATA.readings()).map(y -> y < 2 ? 0 : Math.rint(y * 10)).toArray());
    Fit fit = TWO.withSpreadByState().fit(data);
    assertSound(fit, List.of(data));
    Estimate sd = estimate(fit, "sensor.sd", 0);
    assertThat(sd.value()).isCloseTo(1 / Math.sqrt(12), within(1e-12));
    assertThat(sd.status()).isEqualTo(Estimate.Status.ON_BOUNDARY);
    assertThat(fit.converged()).isTrue();
    assertThat(fit.notes()).anyMatch(note -> note.contains("repeat one value"));
  }

  @Test
  void aSignalWithoutNoiseIsFittedAndDecodedExactly() {
    double[] readings = Arrays.stream(DATA.readings()).map(y -> y < 2 ? 0 : 1).toArray();
    Recording data = Recording.of(readings);
    Fit fit = TWO.fit(data);
    assertSound(fit, List.of(data));
    assertThat(Arrays.stream(fit.model().decode(data).states()).asDoubleStream().toArray())
        .isEqualTo(readings);
  }

  @Test
  void threeCodesOfAConverterKeepTheNoiseOfRounding() {
    Model truth = Model.of(STICKY, Sensor.gaussian(new double[] {20.2, 21}, 0.25));
    double[] codes =
        Arrays.stream(simulate(truth, 2000, 3).readings())
            .map(y -> Math.min(21, Math.rint(y - 0.15)))
            .toArray();
    assertThat(Arrays.stream(codes).distinct()).containsExactlyInAnyOrder(19.0, 20.0, 21.0);
    Fit fit = Fitter.ofStates(3).withRestarts(3).fit(Recording.of(codes));
    assertThat(estimate(fit, "sensor.sd").value()).isCloseTo(1 / Math.sqrt(12), within(1e-12));
  }

  @Test
  void threeValuesThatLastAreLevelsWithoutNoise() {
    double[] levels = IntStream.range(0, 600).mapToDouble(row -> 19 + row / 20 % 3).toArray();
    Fit fit = Fitter.ofStates(3).withRestarts(3).fit(Recording.of(levels));
    assertThat(estimate(fit, "sensor.sd").value()).isCloseTo(1e-3, within(1e-12));
  }

  private static List<Recording> sequences(Chain chain, int count, long seed) {
    Model model = Model.of(chain, TWO_LEVELS.sensor());
    return IntStream.range(0, count).mapToObj(k -> simulate(model, 40, 1000 * seed + k)).toList();
  }

  @Test
  void sequencesThatAllBeginAlikeContradictAStationaryStart() {
    List<Recording> data = sequences(STICKY.withInitial(0, 1), 40, 1);
    for (Fitter fitter : List.of(TWO, TWO.withContinuousTime(), Fitter.from(TWO_LEVELS))) {
      assertThat(fitter.fit(data).notes())
          .singleElement()
          .asString()
          .contains("of the 40 sequences begin in state 2", "`--initial free`");
    }
    assertThat(TWO.withFreeInitial().fit(data).notes()).noneMatch(n -> n.contains("stationary"));
  }

  @Test
  void stationarySequencesRaiseNoDoubtAboutTheirStart() {
    for (int seed = 0; seed < 30; seed++) {
      assertThat(Fitter.from(TWO_LEVELS).fit(sequences(STICKY, 10 + seed, seed)).notes()).isEmpty();
    }
  }

  @Test
  void oneSequenceRaisesNoDoubtAboutItsStartHoweverRareItsFirstState() {
    Chain decay = Chain.withTransitions(new double[][] {{1, 0}, {0.1, 0.9}}).withInitial(0, 1);
    Recording data = simulate(Model.of(decay, TWO_LEVELS.sensor()), 20_000, 1);
    Fit fit = Fitter.from(TWO_LEVELS).fit(data);
    // So rare that χ² alone would reject it: -2 log 0.004 is past the 0.1% point, 10.8.
    assertThat(fit.model().chain().initial()[1]).isLessThan(0.004);
    assertThat(fit.notes()).noneMatch(note -> note.contains("stationary"));
  }

  @Test
  void theLikelihoodNeverFallsBetweenIterations() {
    List<Recording> pieces =
        IntStream.range(0, 100).mapToObj(k -> DATA.slice(4 * k, 4 * k + 4)).toList();
    List<Double> history = new ArrayList<>(List.of(POOR_START.logLikelihood(pieces)));
    Fitter.from(POOR_START).withMonitor((stage, done, now) -> history.add(now)).fit(pieces);
    assertThat(history.get(history.size() - 1)).isGreaterThan(history.get(0) + 100);
    for (int k = 1; k < history.size(); k++) {
      assertThat(history.get(k)).isGreaterThan(history.get(k - 1) - 1e-10);
    }
  }

  @Test
  void theIterationCapIsNotReportedAsConvergence() {
    for (Fitter fitter : List.of(Fitter.from(POOR_START), TWO)) {
      Fit fit = fitter.withMaxIterations(2).fit(DATA);
      assertSound(fit, List.of(DATA));
      assertThat(fit.converged()).isFalse();
      assertThat(fit.iterations()).isEqualTo(2);
      assertThat(fit.notes().get(0)).contains("not converged", "limit of 2 iterations");
      assertThat(fit.summary())
          .containsEntry("converged", false)
          .doesNotContainKey("standard_errors");
    }
  }

  @Test
  void aRequestToStopKeepsTheBestModelSoFar() {
    class Impatient implements Monitor {
      private volatile int reports;

      @Override
      public synchronized void progress(String stage, double done, double logLikelihood) {
        reports++;
      }

      @Override
      public boolean stopRequested() {
        return reports >= 2;
      }
    }
    for (Fitter fitter : List.of(Fitter.from(POOR_START), TWO)) {
      Fit fit = fitter.withMonitor(new Impatient()).fit(DATA);
      assertSound(fit, List.of(DATA));
      assertThat(fit.logLikelihood()).isGreaterThan(POOR_START.logLikelihood(DATA));
      assertThat(fit.converged()).isFalse();
      assertThat(fit.notes().get(0)).contains("stopped");
    }
  }

  @Test
  void twoIdenticalStatesAreASaddleAndNotAMaximum() {
    Model twins = Model.of(STICKY, Sensor.gaussian(new double[] {2, 2}, 1));
    Model start =
        Model.of(Chain.withTransitions(new double[][] {{0.9, 0.1}, {0.1, 0.9}}), twins.sensor());
    assertThat(Fitter.from(start).fit(DATA).logLikelihood())
        .isCloseTo(TWO.fit(DATA).logLikelihood(), within(1e-6));
  }

  @Test
  void aProbabilityThatStartsNextToZeroCanStillGrow() {
    Chain stuck =
        Chain.withTransitions(new double[][] {{1, 1e-30}, {0.1, 0.9}}).withUniformInitial();
    Model start = Model.of(stuck, Sensor.gaussian(new double[] {1, 3}, 0.6));
    assertThat(Fitter.from(start).fit(DATA).model().chain().matrix().get(0, 1)).isGreaterThan(0.02);
  }

  @Test
  void labelsDependOnNeitherTheSeedNorTheThreads() throws Exception {
    Fit fit = TWO.fit(DATA);
    double[] means = fit.model().sensor().parameter("mean");
    assertThat(means).isSorted().isEqualTo(fit.model().chain().values());
    for (long seed = 1; seed <= 3; seed++) {
      assertThat(TWO.withSeed(seed).fit(DATA).model().sensor().parameter("mean"))
          .containsExactly(means, within(1e-7));
    }
    for (int threads : new int[] {1, 4}) {
      ForkJoinPool pool = new ForkJoinPool(threads);
      try {
        assertThat(pool.submit(() -> TWO.fit(DATA)).get().summary()).isEqualTo(fit.summary());
      } finally {
        pool.shutdown();
      }
    }
  }

  @Test
  void sequencesOfOneRowCount() {
    List<Recording> data = new ArrayList<>(List.of(DATA));
    for (int k = 0; k < 200; k++) {
      data.add(Recording.of(4));
    }
    Fit fit = TWO.fit(data);
    assertSound(fit, data);
    assertThat(fit.observations()).isEqualTo(600);
    assertThat(estimate(fit, "sensor.mean", 1).value()).isGreaterThan(3.5);
  }

  @Test
  void sequencesOfOneRowAloneGiveAMixtureAndLeaveTheChainUndetermined() {
    List<Recording> data = IntStream.range(0, 400).mapToObj(k -> DATA.slice(k, k + 1)).toList();
    Fit fit = Fitter.from(TWO_LEVELS).fit(data);
    assertSound(fit, data);
    assertThat(estimate(fit, "sensor.mean", 1).status()).isEqualTo(Estimate.Status.DETERMINED);
    assertThat(estimate(fit, "transitions", 0, 1).status()).isEqualTo(Estimate.Status.UNDETERMINED);
    assertThat(fit.notes()).anyMatch(note -> note.contains("do not determine"));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-100, 1e-12, 1e12, 1e100})
  void theUnitOfTheReadingsChangesNothing(double unit) {
    Fit plain = TWO.withSpreadByState().fit(DATA);
    Fit fit = TWO.withSpreadByState().fit(scaled(DATA, unit, 0));
    assertThat(fit.logLikelihood() + 400 * Math.log(unit))
        .isCloseTo(plain.logLikelihood(), within(1e-7));
    for (int k = 0; k < plain.estimates().size(); k++) {
      Estimate estimate = fit.estimates().get(k);
      double factor = estimate.key().startsWith("sensor") ? unit : 1;
      assertThat(estimate.value() / factor)
          .isCloseTo(plain.estimates().get(k).value(), within(1e-6));
      assertThat(estimate.standardError() / factor)
          .isCloseTo(plain.estimates().get(k).standardError(), within(1e-6));
    }
  }

  @Test
  void aLargeOffsetOrAnotherUnitOfTimeChangesNothing() {
    Fit plain = TWO.withContinuousTime().fit(DATA);
    Recording other = Recording.evenlySpaced(1e-9, scaled(DATA, 1, 1e7).readings());
    Fit fit = TWO.withContinuousTime().fit(other);
    assertThat(fit.converged()).isTrue();
    assertThat(fit.logLikelihood()).isCloseTo(plain.logLikelihood(), within(1e-6));
    assertThat(estimate(fit, "rates", 0, 1).upper() * 1e-9)
        .isCloseTo(estimate(plain, "rates", 0, 1).upper(), within(1e-5));
  }

  @Test
  void dataWithNothingToFitAreRefusedInPlainWords() {
    Recording constant = scaled(DATA, 0, 7);
    for (Fitter fitter : List.of(TWO, Fitter.from(TWO_LEVELS))) {
      assertThatThrownBy(() -> fitter.fit(constant))
          .isInstanceOf(UnfittableDataException.class)
          .hasMessageContaining("constant");
      assertThatThrownBy(() -> fitter.fit(DATA.slice(0, 4)))
          .isInstanceOf(UnfittableDataException.class)
          .hasMessageContaining("fewer rows with a reading (4) than parameters to fit (5)");
      assertThatThrownBy(() -> fitter.fit(Recording.of(Double.NaN, Double.NaN)))
          .isInstanceOf(UnfittableDataException.class)
          .hasMessageContaining("no readings");
    }
  }

  @Test
  void aReadingThatTheStartMakesImpossibleIsLocated() {
    Model start =
        Model.of(
            STICKY,
            Sensor.categorical(
                List.of("a", "b", "c"), new double[][] {{0.9, 0.1, 0}, {0.2, 0.8, 0}}));
    List<Recording> data = List.of(Recording.of(0, 1, 1, 0), Recording.of(1, 0, 2));
    assertThatThrownBy(() -> Fitter.from(start).fit(data))
        .isInstanceOfSatisfying(
            ImpossibleReadingException.class,
            e -> assertThat(List.of(e.sequence(), (int) e.row())).containsExactly(1, 2));
  }

  @Test
  void awkwardLittleDataAlwaysEndInAValidModel() {
    SplittableRandom random = new SplittableRandom(12);
    String[] sensors = {"gaussian", "student-t", "laplace", "poisson", "categorical"};
    for (int trial = 0; trial < 30; trial++) {
      double[] readings = new double[random.nextInt(25, 60)];
      double[] times = new double[readings.length];
      for (int row = 0; row < readings.length; row++) {
        readings[row] = row % 9 == 8 ? Double.NaN : row % 7 == 0 ? row : random.nextInt(2);
        times[row] =
            (row == 0 ? 0 : times[row - 1]) + Math.floor(Math.exp(random.nextDouble(-1, 6)));
      }
      boolean symbols = trial % 5 == 4;
      Recording data =
          Recording.of(times, Arrays.stream(readings).map(y -> symbols ? y % 3 : y).toArray());
      Fitter fitter = Fitter.ofStates(1 + trial % 3).withSensor(sensors[trial % 5]).withRestarts(1);
      fitter = trial % 2 == 0 ? fitter.withContinuousTime() : fitter;
      fitter = trial % 5 < 3 && trial > 14 ? fitter.withSpreadByState() : fitter;
      assertSound(fitter.withMaxIterations(60).fit(data), List.of(data));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 10})
  void aStartWhoseGradientWouldOverflowIsRescaledOrElseRefused(int half) {
    double[] readings = new double[2 * half];
    Arrays.setAll(readings, row -> (row < half ? 1 : 2) + 0.01 * Math.sin(row));
    Recording data = Recording.of(readings);
    for (double rate : new double[] {500, 700}) {
      assertThat(Fitter.from(decay(rate)).fit(data).model().chain().matrix().get(0, 1))
          .isCloseTo(Math.log(half / (half - 1.0)), within(1e-6));
    }
    Constraints held = Constraints.none().withFixed(List.of("rates"));
    assertThatThrownBy(() -> Fitter.from(decay(700), held).fit(data))
        .hasMessageContaining("start closer to the data");
  }

  private static Model decay(double rate) {
    Chain chain = Chain.withRates(new double[][] {{-rate, rate}, {0, 0}}).withInitial(1, 0);
    return Model.of(chain, Sensor.gaussian(0.01));
  }
}
