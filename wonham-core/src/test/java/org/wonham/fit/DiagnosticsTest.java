package org.wonham.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.sensor.Reads;
import org.wonham.sensor.Sensor;
import org.wonham.simulate.Simulator;

class DiagnosticsTest {
  private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);
  private static final double[] LEVELS = {0, 1};
  private static final Chain SLOW = Chain.withTransitions(new double[][] {{.95, .05}, {.08, .92}});
  private static final Chain FAST = Chain.withRates(new double[][] {{-1, 1}, {.5, -.5}});
  private static final Chain BURSTS =
      Chain.withTransitions(new double[][] {{.99, 0, .01}, {0, .85, .15}, {.03, .07, .9}});

  private static double[] of(double... values) {
    return values;
  }

  private static Recording simulated(Model model, int rows) {
    Simulator simulator = Simulator.of(model, 7);
    return (model.chain().isContinuous() ? simulator.every(1) : simulator).next(rows).recording();
  }

  static Stream<Model> models() {
    double[][] covariance = {{.1, .05}, {.05, .2}};
    return Stream.of(
        Model.of(SLOW, Sensor.gaussian(LEVELS, .2, .5)),
        Model.of(SLOW, Sensor.correlatedGaussian(LEVELS, of(.2, .4), of(.8, .3))),
        Model.of(SLOW, Sensor.studentT(LEVELS, of(.2), of(3))),
        Model.of(SLOW, Sensor.laplace(LEVELS, .3)),
        Model.of(SLOW, Sensor.poisson(.5, 6)),
        Model.of(SLOW, Sensor.multivariateGaussian(new double[][] {{0, 2}, {1, 0}}, covariance)),
        Model.of(FAST, Sensor.integrating(Reads.AVERAGE, LEVELS, .15)),
        Model.of(FAST, Sensor.integrating(Reads.INCREMENT, LEVELS, .1, .3)),
        Model.of(FAST, Sensor.integrating(Reads.CUMULATIVE, LEVELS, .15)));
  }

  private static void assertWhiteAndNormal(Diagnostics diagnostics, int column) {
    double[] z =
        Arrays.stream(diagnostics.residuals(0, column)).filter(Double::isFinite).sorted().toArray();
    double distance = 0;
    for (int i = 0; i < z.length; i++) {
      distance =
          Math.max(distance, Math.abs(NORMAL.cumulativeProbability(z[i]) - (i + .5) / z.length));
    }
    assertThat(distance).isLessThan(1.95 / Math.sqrt(z.length));
    assertThat(diagnostics.autocorrelation(1)[1]).isCloseTo(0, within(4 / Math.sqrt(z.length)));
  }

  @ParameterizedTest
  @MethodSource("models")
  void theTrueModelLeavesWhiteNormalResidualsAndNoWarning(Model model) {
    Diagnostics diagnostics = Diagnostics.of(model, simulated(model, 6000));
    assertWhiteAndNormal(diagnostics, model.sensor().width() - 1);
    assertThat(diagnostics.warnings()).isEmpty();
  }

  @Test
  void residualsFollowTheFormulaOnAHandWorkedCase() {
    Chain chain = Chain.withTransitions(new double[][] {{.9, .1}, {.2, .8}}).withInitial(1, 0);
    Model model = Model.of(chain, Sensor.gaussian(LEVELS, 1));
    double[] z = Diagnostics.of(model, Recording.of(25, Double.NaN, 1)).residuals(0, 0);
    assertThat(z[0]).isCloseTo(25, within(1e-9));
    assertThat(z[1]).isNaN();
    // Two steps from state 0 give (0.83, 0.17), and Φ(1) = 0.8413447461.
    assertThat(NORMAL.cumulativeProbability(z[2]))
        .isCloseTo(.83 * .8413447461 + .17 * .5, within(1e-9));
  }

  @Test
  void anIntegratedReadingsLawMatchesTheExactDensity() {
    Model model =
        Model.of(FAST.withInitial(1, 0), Sensor.integrating(Reads.AVERAGE, LEVELS, .1, .2));
    double[][] grid = new double[400][];
    Arrays.setAll(grid, i -> of(-1 + (i + .5) / 200));
    Diagnostics diagnostics = Diagnostics.of(model, Recording.of(0.0));
    double integral = 0;
    for (int i = 0; i < grid.length; i++) {
      integral += Math.exp(model.logLikelihood(Recording.of(grid[i]))) / 200;
      assertThat(diagnostics.amplitudeDistribution(0, 0, grid[i][0] + .0025))
          .isCloseTo(integral, within(2e-3));
    }
  }

  @Test
  void cumulativeReadingsMayBeMissingAndUnevenlySpaced() {
    Model model = Model.of(FAST, Sensor.integrating(Reads.CUMULATIVE, LEVELS, .2));
    Recording whole = Simulator.of(model, 3).atPoissonTimes(1).next(1500).recording();
    double[] readings = whole.readings();
    for (int row = 0; row < readings.length; row += 3) {
      readings[row] = Double.NaN;
    }
    assertWhiteAndNormal(Diagnostics.of(model, Recording.of(whole.times(), readings)), 0);
  }

  @Test
  void noiseThatVariesWithTimeReplacesSigma() {
    Sensor sensor = Sensor.integrating(Reads.AVERAGE, LEVELS, 5).withSigma(t -> t < 300 ? .1 : .6);
    Model model = Model.of(FAST, sensor);
    assertWhiteAndNormal(Diagnostics.of(model, simulated(model, 600)), 0);
  }

  @Test
  void colouredNoiseUnderAWhiteModelIsReported() {
    Model truth = Model.of(SLOW, Sensor.correlatedGaussian(LEVELS, of(.1), of(.7)));
    Diagnostics diagnostics =
        Diagnostics.of(Model.of(SLOW, Sensor.gaussian(LEVELS, .1)), simulated(truth, 4000));
    assertThat(diagnostics.autocorrelation(1)[1]).isBetween(.4, .7);
    assertThat(diagnostics.warnings()).singleElement().asString().contains("correlated", "lag 1");
  }

  @Test
  void aShiftedBaselineIsReported() {
    Model truth = Model.of(SLOW, Sensor.gaussian(of(.1, 1.1), .1));
    assertThat(
            Diagnostics.of(Model.of(SLOW, Sensor.gaussian(LEVELS, .1)), simulated(truth, 500))
                .warnings())
        .anyMatch(warning -> warning.contains("above their forecasts"));
  }

  @Test
  void heavyTailsUnderAGaussianModelAreReported() {
    Model truth = Model.of(SLOW, Sensor.studentT(LEVELS, of(.05), of(2.5)));
    Model gaussian = Model.of(SLOW, Sensor.gaussian(LEVELS, .08));
    assertThat(Diagnostics.of(gaussian, simulated(truth, 4000)).warnings())
        .anyMatch(warning -> warning.contains("student-t"));
  }

  @Test
  void fastRatesUnderAPointSensorAskForAnIntegratingOne() {
    Model truth = Model.of(FAST, Sensor.integrating(Reads.AVERAGE, LEVELS, .15));
    Model point = Model.of(FAST, Sensor.gaussian(LEVELS, .25));
    assertThat(Diagnostics.of(point, simulated(truth, 2000)).warnings())
        .anyMatch(warning -> warning.contains("`integrating`"));
  }

  private static Recording withOutages(Recording recording, int every) {
    double[] times = new double[recording.rows()];
    Arrays.setAll(times, row -> row + 1e5 * Math.floorDiv(row, every));
    return Recording.of(times, recording.readings());
  }

  @Test
  void outagesMakeDwellsSeemNeitherBriefNorLawless() {
    Chain slow = Chain.withRates(new double[][] {{-.02, .02}, {.04, -.04}});
    Model model = Model.of(slow, Sensor.gaussian(LEVELS, .1));
    for (int every : new int[] {6000, 100}) {
      // After so long a gap the chain is stationary, so each stretch is a simulation of its own.
      double[] readings =
          IntStream.range(0, 12_000 / every)
              .mapToObj(k -> Simulator.of(model, k).every(1).next(every).recording().readings())
              .flatMapToDouble(Arrays::stream)
              .toArray();
      Diagnostics diagnostics = Diagnostics.of(model, withOutages(Recording.of(readings), every));
      assertThat(diagnostics.dwellTimes().get(1).step()).isEqualTo(1);
      assertThat(diagnostics.warnings()).isEmpty();
    }
  }

  @Test
  void excerptsOfALongRecordingClearOnlyDwellsThatPass() {
    Sensor sensor = Sensor.gaussian(LEVELS, .1);
    Model model = Model.of(SLOW, sensor);
    double[] readings = simulated(model, 640_000).readings();
    assertThat(Diagnostics.of(model, Recording.of(readings)).warnings()).isEmpty();

    Model quick = Model.of(Chain.withTransitions(new double[][] {{.7, .3}, {.3, .7}}), sensor);
    double[] burst = simulated(quick, 50_000).readings();
    assertThat(Diagnostics.of(quick, simulated(quick, 400_000)).warnings())
        .anyMatch(warning -> warning.contains("`integrating`"));
    System.arraycopy(burst, 0, readings, 500_000, burst.length);
    assertThat(Diagnostics.of(model, Recording.of(readings)).warnings())
        .anyMatch(warning -> warning.contains("do not follow"));
  }

  @Test
  void fastRatesAreStillReportedAcrossAnOutage() {
    Model point = Model.of(FAST, Sensor.gaussian(LEVELS, .25));
    assertThat(Diagnostics.of(point, withOutages(simulated(point, 2000), 1000)).warnings())
        .anyMatch(warning -> warning.contains("`integrating`"));
  }

  @Test
  void theTypicalStepOfRandomTimesIsTheirMean() {
    double[] times = new SplittableRandom(3).doubles(2001, 0, 500).sorted().toArray();
    assertThat(Diagnostics.typicalStep(List.of(Recording.of(times, new double[times.length]))))
        .isCloseTo(.25, within(.002));
  }

  @Test
  void statesThatShareALevelHaveAPhaseTypeLaw() {
    Model model = Model.of(BURSTS, Sensor.gaussian(of(0, 0, 1), .05));
    Diagnostics diagnostics = Diagnostics.of(model, simulated(model, 30_000));
    DwellTimes closed = diagnostics.dwellTimes().get(0);
    assertThat(closed.states()).containsExactly(0, 1);
    assertThat(closed.survival(10))
        .isCloseTo(.3 * Math.pow(.99, 10) + .7 * Math.pow(.85, 10), within(1e-12));
    assertThat(closed.mean()).isCloseTo(.3 / .01 + .7 / .15, within(1e-9));
    assertThat(closed.distance()).isLessThan(.07);
    assertThat(diagnostics.warnings()).isEmpty();
  }

  @Test
  void aLevelThatHidesTwoStatesIsReported() {
    Recording bursts = simulated(Model.of(BURSTS, Sensor.gaussian(of(0, 0, 1), .05)), 30_000);
    Chain two = Chain.withTransitions(new double[][] {{.971, .029}, {.1, .9}});
    Diagnostics diagnostics = Diagnostics.of(Model.of(two, Sensor.gaussian(LEVELS, .05)), bursts);
    assertThat(diagnostics.warnings()).anyMatch(warning -> warning.contains("dwells in state 1"));
    assertThat(diagnostics.warnings()).noneMatch(warning -> warning.contains("dwells in state 2"));
  }

  @Test
  void dwellsAreInTheRecordingsTimeAndLeaveOutTheEnds() {
    Chain absorbing =
        Chain.withTransitions(new double[][] {{.5, .5, 0}, {.2, .75, .05}, {0, 0, 1}})
            .withUniformInitial();
    Model model = Model.of(absorbing, Sensor.gaussian(of(0, 1, 2), .01));
    Recording recording = Recording.evenlySpaced(.5, of(1, 0, 0, 1, 1, 1, 0, 1, 2));
    List<DwellTimes> dwells = Diagnostics.of(model, recording).dwellTimes();
    assertThat(dwells.get(0).durations()).containsExactly(1, .5);
    assertThat(dwells.get(1).durations()).containsExactly(1.5, .5);
    assertThat(dwells.get(1).mean()).isCloseTo(2, within(1e-12));
    assertThat(dwells.get(2).mean()).isInfinite();
  }

  @Test
  void correlationIsNeverTakenAcrossSequences() {
    SplittableRandom random = new SplittableRandom(5);
    List<Recording> loneRows =
        Stream.generate(() -> Recording.of(random.nextDouble())).limit(20).toList();
    Diagnostics diagnostics = Diagnostics.of(Model.of(SLOW, Sensor.gaussian(LEVELS, 1)), loneRows);
    assertThat(diagnostics.autocorrelation(1)[1]).isNaN();
    assertThat(diagnostics.warnings()).isEmpty();
  }

  @Test
  void symbolsHaveDwellsButNoResiduals() {
    Sensor sensor = Sensor.categorical(List.of("a", "b"), new double[][] {{1, 0}, {0, 1}});
    Diagnostics diagnostics = Diagnostics.of(Model.of(SLOW, sensor), Recording.of(0, 1, 1, 0));
    assertThat(diagnostics.dwellTimes().get(1).durations()).containsExactly(2);
    assertThat(diagnostics.hasResiduals()).isFalse();
    assertThatIllegalStateException().isThrownBy(() -> diagnostics.residuals(0, 0));
  }
}
