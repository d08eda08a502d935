package org.wonham.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.wonham.fit.Samples.assertSound;
import static org.wonham.fit.Samples.simulate;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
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
import org.wonham.simulate.Simulator;

/** Fits whose nearest maximum is not the best. The aim is that of a fit from the truth. */
class SearchTest {
  private static final String FAR_ROWS = "rows far from every level remain";

  private static double aim(Model truth, List<Recording> data) {
    return Fitter.from(truth).withRestarts(1).withoutStandardErrors().fit(data).logLikelihood();
  }

  private static Model withRareState(Sensor sensor) {
    double[][] moves = {{0.97995, 0.02, 0.00005}, {0.02, 0.97995, 0.00005}, {0.025, 0.025, 0.95}};
    return Model.of(Chain.withTransitions(moves), sensor);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5})
  void aRareStateBetweenTwoLevelsIsFound(int seed) {
    Model truth = withRareState(Sensor.gaussian(new double[] {0, 1, 0.5}, 0.25));
    List<Recording> data = List.of(simulate(truth, 100_000, seed));

    Fit fit = Fitter.ofStates(3).withoutStandardErrors().fit(data);

    assertThat(fit.logLikelihood()).isGreaterThan(aim(truth, data) - 0.1);
    assertThat(fit.model().chain().values()).containsExactly(new double[] {0, 0.5, 1}, within(0.1));
    assertThat(fit.notes()).noneMatch(note -> note.contains(FAR_ROWS));
  }

  static Stream<Sensor> otherSensors() {
    return Stream.of(
        Sensor.poisson(new double[] {4, 36, 16}),
        Sensor.categorical(
            List.of("a", "b", "c"),
            new double[][] {{0.8, 0.1, 0.1}, {0.1, 0.1, 0.8}, {0.1, 0.8, 0.1}}));
  }

  @ParameterizedTest
  @MethodSource("otherSensors")
  void aRareStateIsFoundByAnySensor(Sensor sensor) {
    Model truth = withRareState(sensor);
    List<Recording> data = List.of(simulate(truth, 80_000, 4));

    Fit fit = Fitter.ofStates(3).withSensor(sensor.kind()).withoutStandardErrors().fit(data);

    assertThat(fit.logLikelihood()).isGreaterThan(aim(truth, data) - 0.1);
  }

  @Test
  void aComparisonCountsARareState() {
    Model truth = withRareState(Sensor.gaussian(new double[] {0, 1, 0.5}, 0.25));

    Comparison comparison = Fitter.ofStates(2).compare(2, 3, List.of(simulate(truth, 100_000, 4)));

    assertThat(comparison.best().model().chain().values())
        .containsExactly(new double[] {0, 0.5, 1}, within(0.1));
  }

  /** Three stages, the last for good, with these rates a day. */
  private static Model stages(double onward, double back, double last, Sensor sensor) {
    double[][] rates = {{-onward, onward, 0}, {back, -back - last, last}, {0, 0, 0}};
    return Model.of(Chain.withRates(rates).withInitial(0.7, 0.3, 0), sensor);
  }

  private static List<Recording> visits(Model truth) {
    return IntStream.range(0, 200)
        .mapToObj(seed -> Simulator.of(truth, seed).atPoissonTimes(1 / 250.0).next(6).recording())
        .toList();
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 1", "20, 10, 10", "0.1, 0.5, 0.05", "2e-7, 1e-7, 1e-7", "10, 1e-7, 0.001"})
  void ratesFarOffGiveOnlyTheStructure(double onward, double back, double last) {
    double[][] misread = {{0.9, 0.1, 0}, {0.1, 0.9, 0}, {0, 0, 1}};
    Sensor sensor = Sensor.categorical(List.of("well", "ill", "dead"), misread);
    Model truth = stages(0.002, 0.001, 0.0015, sensor);
    List<Recording> data = visits(truth);

    Fit fit = Fitter.from(stages(onward, back, last, sensor)).fit(data);

    assertSound(fit, data);
    assertThat(fit.converged()).isTrue();
    assertThat(fit.logLikelihood()).isCloseTo(aim(truth, data), within(1e-3));
    assertThat(fit.model().chain().matrix().get(0, 2)).isZero();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-4, 1e4})
  void levelsInAnotherUnitKeepTheirOrder(double unit) {
    Model truth = stages(0.002, 0.001, 0.0015, Sensor.gaussian(new double[] {9, 5, 1}, 1));
    Sensor wrong = Sensor.gaussian(new double[] {8 * unit, 5 * unit, 2 * unit}, unit);

    Fit fit = Fitter.from(Model.of(truth.chain(), wrong)).fit(visits(truth));

    assertThat(fit.model().sensor().parameter("mean"))
        .containsExactly(new double[] {9, 5, 1}, within(0.2));
  }

  @Test
  void whatIsFixedStaysWhileTheScaleIsFound() {
    Sensor sensor = Sensor.gaussian(new double[] {9, 5, 1}, 1.25);
    Model truth = stages(0.002, 0.001, 0.0015, sensor);
    Constraints fixed = Constraints.none().withFixed(List.of("sensor.sd", "initial"));

    Model fitted = Fitter.from(stages(5, 5, 5, sensor), fixed).fit(visits(truth)).model();

    assertThat(fitted.sensor().parameter("sd")).containsExactly(1.25);
    assertThat(fitted.chain().initial()).containsExactly(0.7, 0.3, 0);
    assertThat(fitted.chain().matrix().get(0, 1)).isCloseTo(0.002, within(5e-4));
  }

  @Test
  void aLevelWithoutAStateIsNamed() {
    Model truth = withRareState(Sensor.gaussian(new double[] {0, 1, 2.5}, 0.1));
    Recording data = simulate(truth, 50_000, 1);

    assertThat(Fitter.ofStates(2).fit(data).notes())
        .anyMatch(note -> note.contains(FAR_ROWS) && note.contains("near 2.5"));
    assertThat(Fitter.ofStates(3).fit(data).notes()).noneMatch(note -> note.contains(FAR_ROWS));
  }

  @Test
  void aLongRecordingMayLeaveTheOnlyStateThatItCanStartIn() {
    Chain chain = Samples.STICKY.withInitial(1, 0);
    Model truth = Model.of(chain, Sensor.poisson(new double[] {0, 20}));
    List<Recording> data = List.of(simulate(truth, 300_000, 1));

    Fit fit = Fitter.from(truth).fit(data);

    assertSound(fit, data);
    assertThat(fit.notes()).isEmpty();
  }

  @Test
  void collinearColumnsAreCalledThat() {
    double[] level = simulate(Samples.TWO_LEVELS, 1000, 1).readings();
    Random random = new Random(1);
    double[][] rows = new double[level.length][];
    for (int row = 0; row < rows.length; row++) {
      double noise = random.nextGaussian();
      rows[row] = new double[] {level[row], noise, level[row] + noise};
    }

    Fit fit =
        Fitter.ofStates(2)
            .withSensor("multivariate-gaussian")
            .fit(Recording.multivariate(null, rows));

    assertThat(fit.notes())
        .singleElement()
        .asString()
        .contains("collinear", "leave that column out");
  }
}
