package org.wonham.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.chain.Matrix;
import org.wonham.fit.Constraints;
import org.wonham.internal.fit.parameters.DataSummary;
import org.wonham.internal.fit.parameters.FreeParameters;
import org.wonham.internal.fit.parameters.ParameterMap;
import org.wonham.internal.fit.statistics.Evaluation;
import org.wonham.internal.fit.statistics.Expectation;
import org.wonham.internal.fit.statistics.Likelihood;
import org.wonham.sensor.Family;
import org.wonham.sensor.Reads;
import org.wonham.sensor.Sensor;

/** The gradient from one pass must equal differences of the filter's own log-likelihood. */
class GradientTest {
  private static final double[] MEANS = {0, 1, 2.5};
  private static final double[] SDS = {0.5, 0.8, 1.1};
  private static final Chain STEPS =
      Chain.withTransitions(new double[][] {{0.7, 0.2, 0.1}, {0.3, 0.6, 0.1}, {0, 0.4, 0.6}});
  private static final Chain RATES =
      Chain.withRates(new double[][] {{-0.5, 0.3, 0.2}, {0.4, -1.1, 0.7}, {0, 0.9, -0.9}});
  private static final Chain SWITCH =
      Chain.withRates(new double[][] {{-0.3, 0.3}, {0.8, -0.8}}).withValues(0, 0.7);
  private static final Chain COIN =
      Chain.withTransitions(new double[][] {{0.8, 0.2}, {0.3, 0.7}}).withValues(0.2, 0.9);

  private enum Times {
    EVEN,
    UNEVEN,
    RECURRING,
    WIDELY_VARIED
  }

  static Stream<Arguments> models() {
    Sensor gaussian = Sensor.gaussian(MEANS, SDS);
    Chain defective =
        Chain.withRates(new double[][] {{-0.2, 0.2, 0}, {0, -0.2, 0.2}, {0, 0, 0}})
            .withInitial(0.7, 0.3, 0);
    double[][] symbols = {{0.6, 0.3, 0.1}, {0, 0.5, 0.5}, {0.2, 0.1, 0.7}};
    double[][] vectors = {{0, 0}, {1, 2}, {2, 1}};
    Sensor correlated = Sensor.correlatedGaussian(MEANS, SDS, new double[] {0.5, 0.2, -0.3});
    Chain both = Chain.product(List.of(RATES, SWITCH.withInitial(0.4, 0.6)));
    Chain steps = Chain.product(List.of(COIN, STEPS, COIN.withUniformInitial()));
    return Stream.of(
        of("gaussian", STEPS, gaussian, Times.EVEN),
        of(
            "shared sd, given start",
            STEPS.withInitial(0.2, 0.3, 0.5),
            Sensor.gaussian(0.7),
            Times.EVEN),
        of("student-t", STEPS, Sensor.studentT(MEANS, SDS, new double[] {2, 5, 300}), Times.EVEN),
        of("laplace", STEPS, Sensor.laplace(MEANS, SDS), Times.EVEN),
        of("poisson", STEPS, Sensor.poisson(0.3, 1, 2), Times.EVEN),
        of("categorical", STEPS, Sensor.categorical(List.of("a", "b", "c"), symbols), Times.EVEN),
        of(
            "multivariate",
            STEPS,
            Sensor.multivariateGaussian(vectors, new double[][] {{1, 0.4}, {0.4, 0.8}}),
            Times.EVEN),
        of("custom", STEPS, Sensor.of((state, y) -> -Math.abs(y - state)), Times.EVEN),
        of("rates", RATES, gaussian, Times.EVEN),
        of("rates", RATES, gaussian, Times.UNEVEN),
        of("rates", RATES, gaussian, Times.RECURRING),
        of("rates", RATES, gaussian, Times.WIDELY_VARIED),
        of("repeated eigenvalue, absorbing", defective, gaussian, Times.UNEVEN),
        of("sparse steps", band(9, false), Sensor.gaussian(0.6), Times.EVEN),
        of("large sparse rates", band(70, true), Sensor.gaussian(0.6), Times.UNEVEN),
        of("product of rates", both, Sensor.gaussian(0.7), Times.UNEVEN),
        of("product of steps", steps, Sensor.gaussian(0.7), Times.EVEN),
        of("product of counts", steps, Sensor.poisson(), Times.EVEN),
        of(
            "response",
            STEPS.withInitial(0.2, 0.3, 0.5),
            filtered(MEANS, 0.2, 0.9, -0.1),
            Times.EVEN),
        of("response", RATES, filtered(MEANS, 0.3, 0.7), Times.UNEVEN),
        of("response, absorbing", defective, filtered(MEANS, 0.2, 0.5, 0.3), Times.EVEN),
        of("response of a product", both, filtered(new double[0], 0.6, 0.4), Times.EVEN),
        of("correlated", STEPS, correlated, Times.EVEN),
        of("correlated", RATES, correlated, Times.UNEVEN),
        of(
            "correlated product",
            Chain.product(List.of(COIN, COIN)),
            Sensor.correlatedGaussian(new double[0], new double[] {0.7}, new double[] {0.4}),
            Times.EVEN),
        of("averages", RATES, Sensor.integrating(Reads.AVERAGE, MEANS, SDS), Times.EVEN),
        of(
            "increments",
            SWITCH,
            Sensor.integrating(Reads.INCREMENT, new double[0], 0.9),
            Times.UNEVEN),
        of(
            "cumulative product",
            Chain.product(List.of(SWITCH, SWITCH.withValues(0, 0.3))),
            Sensor.integrating(Reads.CUMULATIVE, new double[0], 1.2),
            Times.EVEN));
  }

  private static Arguments of(String name, Chain chain, Sensor sensor, Times times) {
    return Arguments.of(name, times, Model.of(chain, sensor));
  }

  private static Sensor filtered(double[] means, double... response) {
    double[][] phi =
        means.length == 0 ? new double[][] {{0.4}} : new double[][] {{0.5}, {0.2}, {-0.3}};
    return Sensor.builder(Family.named("gaussian"))
        .numbers("mean", means)
        .numbers("sd", means.length == 0 ? new double[] {0.7} : SDS)
        .vectors("autoregression", phi)
        .numbers("response", response)
        .build();
  }

  private static Chain band(int states, boolean continuous) {
    int[] rows = new int[3 * states];
    int[] columns = new int[3 * states];
    double[] entries = new double[3 * states];
    for (int k = 0; k < entries.length; k++) {
      rows[k] = k / 3;
      columns[k] = Math.floorMod(k / 3 + k % 3 - 1, states);
      entries[k] = new double[] {0.2, continuous ? -0.5 : 0.5, 0.3}[k % 3];
    }
    Matrix matrix = Matrix.sparse(states, rows, columns, entries);
    double[] values = new double[states];
    Arrays.setAll(values, state -> state % 5 * 0.6);
    return (continuous ? Chain.withRates(matrix) : Chain.withTransitions(matrix))
        .withValues(values);
  }

  @ParameterizedTest(name = "{0}, {1}")
  @MethodSource("models")
  void matchesDifferencesOfTheLikelihood(String name, Times times, Model model) {
    SplittableRandom random = new SplittableRandom(name.length());
    List<Recording> data = new ArrayList<>();
    for (int rows :
        new int[] {model.sensor().reads().isPresent() || model.states() > 20 ? 12 : 60, 1, 4}) {
      data.add(recording(model.sensor(), times, rows, random));
    }
    assertGradient(model, data);
  }

  @Test
  void holdsWhereHistoriesAreSmoothedInRuns() {
    Sensor sensor = filtered(MEANS, 0.3, 0.7);
    SplittableRandom random = new SplittableRandom(1);
    assertGradient(
        Model.of(STEPS.withInitial(0.2, 0.3, 0.5), sensor),
        List.of(recording(sensor, Times.EVEN, 8500, random)));
    assertGradient(
        Model.of(RATES, sensor), List.of(recording(sensor, Times.RECURRING, 8500, random)));
  }

  @Test
  void holdsWhereBeliefsAreBeyondTheRangeOfADouble() {
    double[][] onward = {{-0.1, 0.1, 0}, {0, -0.1, 0.1}, {0, 0, 0}};
    Model model =
        Model.of(Chain.withRates(onward).withInitial(1, 0, 0), Sensor.gaussian(MEANS, 0.03));
    double[] readings = {0, 2.5, 2.5, 0, 0, 0, 0.01, 1, 1, 2.5};
    double[] times = {0, 1, 2.5, 3, 4.2, 5, 7, 8.1, 9, 11};
    assertGradient(model, List.of(Recording.of(times, readings)));
  }

  private static Recording recording(
      Sensor sensor, Times times, int rows, SplittableRandom random) {
    boolean whole = sensor.kind().equals("poisson") || sensor.kind().equals("categorical");
    double[] at = new double[rows];
    double[][] readings = new double[rows][sensor.width()];
    for (int row = 0; row < rows; row++) {
      double interval =
          switch (times) {
            case EVEN -> 0.5;
            case UNEVEN -> random.nextDouble(0.05, 3);
            case RECURRING -> random.nextInt(3);
            case WIDELY_VARIED -> Math.pow(10, random.nextDouble(-6, 4));
          };
      at[row] = (row == 0 ? 0 : at[row - 1]) + interval;
      for (int column = 0; column < sensor.width(); column++) {
        double reading = whole ? random.nextInt(3) : random.nextDouble(-0.5, 3);
        readings[row][column] = row > 0 && random.nextInt(8) == 0 ? Double.NaN : reading;
      }
    }
    return Recording.multivariate(at, readings).withFirstInterval(0.5);
  }

  private static void assertGradient(Model model, List<Recording> data) {
    Sensor sensor = model.sensor();
    DataSummary summary = new DataSummary(data, sensor);
    ParameterMap map = FreeParameters.of(model, Constraints.none(), summary);
    Evaluation point = new Likelihood(map, m -> Expectation.of(m, data), () -> false).at(model);
    double logLikelihood = model.logLikelihood(data);
    assertThat(point.logLikelihood()).isCloseTo(logLikelihood, within(1e-10 * -logLikelihood));
    for (int k = 0; k < point.x.length; k += point.x.length < 30 ? 1 : point.x.length / 7) {
      double[] sides = new double[2];
      for (int side = 0; side < 2; side++) {
        double[] x = point.x.clone();
        x[k] += side == 0 ? -1e-5 : 1e-5;
        sides[side] = map.layout.build(map.numbers(x)).logLikelihood(data);
      }
      double expected = (sides[1] - sides[0]) / 2e-5;
      assertThat(point.gradient[k])
          .as("coordinate %d", k)
          .isCloseTo(expected, within(1e-6 * (5 + Math.abs(expected))));
    }
  }
}
