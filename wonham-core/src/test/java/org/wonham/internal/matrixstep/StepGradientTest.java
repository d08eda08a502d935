package org.wonham.internal.matrixstep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import org.junit.jupiter.api.Test;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.internal.engine.pass.Smoother;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.sensor.SensorLaw;
import org.wonham.sensor.Reads;
import org.wonham.sensor.Sensor;
import org.wonham.simulate.Simulator;

/** Every derivative against central differences of the log-likelihood. */
class StepGradientTest {
  private static final double[] MEANS = {0, 2, 5};
  private static final Chain RATES =
      chain(new double[][] {{-2, 1.5, 0.5}, {0.3, -0.3, 0}, {1, 3, -4}}, true);
  private static final Sensor CORRELATED =
      Sensor.correlatedGaussian(MEANS, new double[] {1, 0.7, 1.2}, new double[] {0.6, -0.2, 0.8});

  private static Chain chain(double[][] matrix, boolean continuous) {
    return (continuous ? Chain.withRates(matrix) : Chain.withTransitions(matrix))
        .withInitial(0.2, 0.3, 0.5);
  }

  private static Recording withGaps(Simulator simulator, int rows) {
    Recording recording = simulator.next(rows).recording();
    double[] readings = recording.readings();
    for (int row : new int[] {0, 7, 8, 9, rows - 1}) {
      readings[row] = Double.NaN;
    }
    return Recording.of(recording.times(), readings);
  }

  @Test
  void ofEvenFramesWithAnOutlier() {
    Model model = Model.of(RATES, Sensor.integrating(Reads.AVERAGE, MEANS, 0.3, 0.4, 0.2));
    double[] readings = withGaps(Simulator.of(model, 1).every(0.5), 300).readings();
    readings[20] = 45;
    check(model, Recording.evenlySpaced(0.5, readings));
  }

  @Test
  void ofSumsAtPoissonTimes() {
    Model model = Model.of(RATES, Sensor.integrating(Reads.CUMULATIVE, MEANS, 0.8, 1, 0.9));
    check(model, withGaps(Simulator.of(model, 2).atPoissonTimes(4), 12));
  }

  @Test
  void ofOneSigmaAtPoissonTimesWithTwoLevelsEqual() {
    Model model =
        Model.of(RATES, Sensor.integrating(Reads.INCREMENT, new double[] {1, 0, 1}, 0.4, 0.4, 0.4));
    check(model, withGaps(Simulator.of(model, 2).atPoissonTimes(4), 12));
  }

  @Test
  void ofOneSigmaAtRowsOfManyJumps() {
    Model model = Model.of(RATES, Sensor.integrating(Reads.AVERAGE, MEANS, 2, 2, 2));
    check(
        model,
        Recording.of(
            new double[] {0, 2.13, 9.871, 15.02, 39.3}, new double[] {1, 2.5, 2, 1.6, 2.2}));
  }

  @Test
  void ofTwoLevelsWithASigmaEach() {
    Model model =
        Model.of(RATES, Sensor.integrating(Reads.INCREMENT, new double[] {1, 0, 1}, 0.2, 0.5, 0.2));
    check(model, withGaps(Simulator.of(model, 2).atPoissonTimes(4), 12));
  }

  @Test
  void ofOneSigmaAtEvenTimes() {
    Model model = Model.of(RATES, Sensor.integrating(Reads.AVERAGE, MEANS, 0.3, 0.3, 0.3));
    check(model, withGaps(Simulator.of(model, 1).every(0.5), 200));
  }

  @Test
  void ofRowsWithTheirOwnNoise() {
    Model model = Model.of(RATES, Sensor.integrating(Reads.INCREMENT, MEANS, 1, 1, 1));
    check(model, Recording.of(1, 4, 2.5).withNoise(new double[] {0.7, 0.9, 0.8}));
  }

  @Test
  void ofAChainThatEndsInAnAbsorbingState() {
    Chain chain = chain(new double[][] {{-0.4, 0.3, 0.1}, {0, -0.2, 0.2}, {0, 0, 0}}, true);
    Model model = Model.of(chain, Sensor.integrating(Reads.AVERAGE, MEANS, 0.1, 0.1, 0.15));
    check(model, Recording.of(0.1, 0, 1.2, 2.1, 1.9, 4, 5.1, 4.9, 5));
  }

  @Test
  void ofReadingsThatOnlyVeryRareJumpsExplain() {
    Chain chain = chain(new double[][] {{-1, 1, 0}, {1, -1 - 1e-9, 1e-9}, {0, 1e-9, -1e-9}}, true);
    Model model =
        Model.of(chain, Sensor.integrating(Reads.AVERAGE, new double[] {0, 1, 24}, 1, 1, 1));
    check(model, Recording.of(0.3, 12, 0.5));
  }

  @Test
  void ofCorrelatedNoiseInDiscreteTime() {
    Chain chain = chain(new double[][] {{0.8, 0.2, 0}, {0.1, 0.7, 0.2}, {0.3, 0.1, 0.6}}, false);
    Model model = Model.of(chain, CORRELATED);
    check(model, withGaps(Simulator.of(model, 3), 300));
  }

  @Test
  void ofCorrelatedNoiseAtPoissonTimes() {
    Model model = Model.of(RATES, CORRELATED);
    check(model, withGaps(Simulator.of(model, 4).atPoissonTimes(2), 70));
  }

  private static void check(Model model, Recording recording) {
    BoundSensor bound = SensorLaw.of(model);
    StepGradient gradient = ((StepGradient.Source) bound).newGradient();
    new Smoother(bound).visit(recording, gradient);
    Derivatives by = gradient.finish();
    Chain chain = model.chain();
    Sensor sensor = model.sensor();
    for (String name : sensor.parameterNames()) {
      double[] derivatives = by.sensor()[sensor.parameterNames().indexOf(name)];
      for (int i = 0; i < 3; i++) {
        int state = i;
        DoubleFunction<Model> moved =
            change ->
                Model.of(
                    chain, sensor.withParameter(name, add(sensor.parameter(name), state, change)));
        compare(name + i, derivatives[i], moved, recording);
      }
    }
    for (int e = 0; e < 9; e++) {
      int i = e / 3;
      int j = e % 3;
      double entry = chain.matrix().get(i, j);
      if (i != j && entry > 0) {
        DoubleFunction<Model> moved =
            change -> {
              double[][] matrix = chain.matrix().toArray();
              matrix[i] = add(add(matrix[i], j, change * entry), i, -change * entry);
              return Model.of(chain(matrix, chain.isContinuous()), sensor);
            };
        compare("move " + e, entry * (by.matrix()[e] - by.matrix()[4 * i]), moved, recording);
      }
    }
    compare(
        "initial",
        by.initial()[0] / 0.2 - by.initial()[1] / 0.3,
        change -> Model.of(chain.withInitial(0.2 + change, 0.3 - change, 0.5), sensor),
        recording);
  }

  private static double[] add(double[] numbers, int at, double change) {
    double[] moved = Arrays.copyOf(numbers, numbers.length);
    moved[at] += change;
    return moved;
  }

  private static void compare(
      String what, double derivative, DoubleFunction<Model> moved, Recording recording) {
    double step = 2e-5;
    double expected =
        (moved.apply(step).logLikelihood(recording) - moved.apply(-step).logLikelihood(recording))
            / (2 * step);
    assertThat(derivative).as(what).isCloseTo(expected, within(2e-6 * (1 + Math.abs(expected))));
  }
}
