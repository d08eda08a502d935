package org.wonham.internal.fit.statistics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.sensor.Sensor;
import org.wonham.simulate.Simulator;

class ExpectationTest {
  private static Model model(int states, double rate) {
    double[][] rates = new double[states][states];
    for (int k = 0; k < states * states; k++) {
      rates[k / states][k % states] = k / states == k % states ? rate * (1 - states) : rate;
    }
    return Model.of(Chain.withRates(rates), Sensor.gaussian(0.7));
  }

  @Test
  void aPassDoesNotDependOnThePassesBeforeIt() {
    List<Recording> visits =
        IntStream.range(0, 150)
            .mapToObj(k -> Simulator.of(model(3, 0.2), k).atPoissonTimes(1).next(2 + k % 40))
            .map(simulated -> simulated.recording())
            .toList();
    Model discrete =
        Model.of(
            Chain.withTransitions(new double[][] {{0.9, 0.1}, {0.2, 0.8}}), Sensor.gaussian(1));
    Expectation reused = new Expectation(visits);
    for (Model model :
        List.of(model(3, 0.2), model(3, 4), model(3, 90), model(5, 0.1), model(2, 1), discrete)) {
      assertThat(reused.apply(model)).isEqualTo(Expectation.of(model, visits));
    }
  }
}
