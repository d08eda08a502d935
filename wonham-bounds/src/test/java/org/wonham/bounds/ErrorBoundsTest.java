package org.wonham.bounds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.wonham.Model;
import org.wonham.bounds.internal.order.Matrices;
import org.wonham.chain.Chain;
import org.wonham.inference.Filter;
import org.wonham.sensor.Sensor;

class ErrorBoundsTest {
  @Test
  void theBoundOnTheMeanMatchesAWorkedCase() {
    // The means are 0.2 and 0.8; the terms (−0.16, 0.16) and (−0.16, 0.16) each span 0.32.
    double[][] symbols = {{0.8, 0.2}, {0.2, 0.8}};
    assertThat(
            ErrorBounds.expectedMeanError(
                new double[] {0.5, 0.5}, 0.1, symbols, new double[] {0, 1}))
        .isCloseTo(0.064, within(1e-15));
  }

  @Test
  void theExpectedErrorOfTheMeanIsUnderHalfItsBound() {
    SplittableRandom random = new SplittableRandom(1);
    double closest = 0;
    for (int trial = 0; trial < 2000; trial++) {
      int states = random.nextInt(2, 6);
      double[] truth = Chains.randomLaw(random, states, false);
      double[] other = Chains.randomLaw(random, states, false);
      double[][] symbols = Chains.randomMatrix(random, states, false);
      double[] values = random.doubles(states).toArray();
      double expected = 0;
      for (int y = 0; y < states; y++) {
        double[] a = moments(truth, symbols, y, values);
        double[] b = moments(other, symbols, y, values);
        expected += a[0] * Math.abs(a[1] / a[0] - b[1] / b[0]);
      }
      double epsilon = Matrices.distance(truth, other);
      closest =
          Math.max(
              closest, expected / ErrorBounds.expectedMeanError(other, epsilon, symbols, values));
    }
    assertThat(closest).isBetween(0.49, 0.5 + 1e-9);
  }

  @Test
  void theRecursionBoundsTheDistanceOfANearbyFilter() {
    double[][] p = {{0.6, 0.4}, {0.4, 0.6}};
    Model model = Model.of(Chain.withTransitions(p), Sensor.gaussian(3));
    double[][] identity = {{1, 0}, {0, 1}};
    Reduction near =
        Reduction.of(
            List.of(
                BoundingMatrix.of(
                    Side.LOWER, identity, new double[][] {{0.61, 0.39}, {0.41, 0.59}})),
            List.of(
                BoundingMatrix.of(
                    Side.UPPER, identity, new double[][] {{0.59, 0.41}, {0.39, 0.61}})));
    BoundedFilter filter = BoundedModel.of(model, near).filter();
    Filter exact = model.filter();
    filter.observe(1.5);
    exact.observe(1.5);
    for (double reading : new SplittableRandom(1).doubles(50, -3, 6).toArray()) {
      filter.observe(reading);
      double[] belief = exact.observe(reading).probabilities();
      for (Side side : Side.values()) {
        double distance = Matrices.distance(belief, filter.belief(side));
        assertThat(filter.distance(side)).isBetween(distance, 2 * distance);
      }
    }
  }

  @Test
  void theRecursionSaysNothingAfterTwoStepsOnThePapersChain() {
    Model model = Model.of(Chain.withTransitions(Chains.PAPER), Sensor.gaussian(1));
    BoundedFilter filter =
        BoundedModel.of(model, Reducer.nuclearNorm(0.4).reduce(model.chain())).filter();
    Arrays.stream(new double[] {2, 3, 3}).forEach(filter::observe);
    assertThat(filter.distance(Side.LOWER)).isEqualTo(2);
  }

  @Test
  void theExpectedErrorOfAGaussianSensorIsTheIntegralOverItsReadings() {
    double[][] p = {{0.6, 0.4}, {0.4, 0.6}};
    Chain chain = Chain.withTransitions(p).withValues(0, 1);
    BoundedModel bounded =
        BoundedModel.of(Model.of(chain, Sensor.gaussian(0.7)), Reducer.rankOne().reduce(chain));
    // The lower prediction is row 1, and ε is 0.4. With mean m the terms are −m·b0 and (1 − m)·b1.
    double integral = 0;
    for (int k = -8000; k < 9000; k++) {
      double b0 = Chains.gaussian(k / 700.0) / (0.7 * Math.sqrt(2 * Math.PI));
      double b1 = Chains.gaussian((k - 1000) / 700.0) / (0.7 * Math.sqrt(2 * Math.PI));
      double mean = 0.4 * b1 / (0.6 * b0 + 0.4 * b1);
      integral += (mean * b0 + (1 - mean) * b1) / 1000;
    }
    assertThat(bounded.expectedError(new double[] {0.3, 0.7}, Side.LOWER))
        .isCloseTo(0.4 * integral, withinPercentage(0.5));
  }

  @Test
  void theExpectedErrorOfCountsSumsOverEachCount() {
    Chain chain = Chain.withTransitions(Chains.PAPER);
    double[] rates = {0.5, 1, 2, 4, 6};
    double[][] counts = new double[5][60];
    for (int i = 0; i < 5; i++) {
      counts[i][0] = Math.exp(-rates[i]);
      for (int y = 1; y < 60; y++) {
        counts[i][y] = counts[i][y - 1] * rates[i] / y;
      }
    }
    Reduction reduction = Reducer.nuclearNorm(0.4).reduce(chain);
    BoundingMatrix upper = reduction.matrices(Side.UPPER).get(0);
    double[] belief = {0.1, 0.2, 0.3, 0.2, 0.2};
    double sum =
        ErrorBounds.expectedMeanError(
            upper.predict(belief, 1), upper.distance(Chains.PAPER), counts, chain.values());
    assertThat(
            BoundedModel.of(Model.of(chain, Sensor.poisson(rates)), reduction)
                .expectedError(belief, Side.UPPER))
        .isCloseTo(sum, withinPercentage(0.5));
  }

  private static double[] moments(double[] law, double[][] symbols, int y, double[] values) {
    double[] moments = new double[2];
    for (int i = 0; i < law.length; i++) {
      moments[0] += law[i] * symbols[i][y];
      moments[1] += law[i] * symbols[i][y] * values[i];
    }
    return moments;
  }
}
