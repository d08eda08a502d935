package org.wonham.inference;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.sensor.Sensor;
import org.wonham.simulate.Simulator;

class MeanRangeTest {
  @Test
  void roundingNeverTakesAMeanBeyondTheValues() {
    double[][] moves = {{0.8, 0.1, 0.1}, {0.1, 0.7, 0.2}, {0.1, 0.3, 0.6}};
    Chain chain = Chain.withTransitions(moves).withValues(0, 2, 2);
    Model model = Model.of(chain, Sensor.gaussian(new double[] {-30, 1, 2}, 1));
    Recording data = Simulator.of(model, 1).next(2000).recording();

    for (Beliefs beliefs : List.of(model.filter(data), model.smooth(data))) {
      assertThat(IntStream.range(0, data.rows()).mapToDouble(beliefs::mean).max()).hasValue(2);
    }
  }
}
