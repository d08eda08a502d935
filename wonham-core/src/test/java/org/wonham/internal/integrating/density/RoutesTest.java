package org.wonham.internal.integrating.density;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RoutesTest {
  private static final double[][] RATES = {{-2, 1.5, 0.5}, {0.3, -0.3, 0}, {1, 3, -4}};

  @Test
  void theLatticeAndTheContourAgreeThoughTheyShareNoMethod() {
    UnitInterval problem =
        UnitInterval.of(RATES, new double[] {0, 7, 16}, new double[] {1.3, 1, 2});
    int[] entries = IntStream.range(0, 9).toArray();
    DoublingGrid lattice = new DoublingGrid(problem);
    Routes routes = new Routes(problem, entries);
    double[] logs = new double[9];
    for (double x = -70; x < 90; x += 7.3) {
      ScaledReading point = new ScaledReading(problem, x);
      Routes.Values values = routes.at(point);
      lattice.logDensities(x, entries, logs);
      for (int e = 0; e < 9; e++) {
        double inverted = values.contours[e].tilt.logBound(point, e) + Math.log(values.tilted[e]);
        assertThat(logs[e]).isCloseTo(inverted, within(1e-10));
      }
    }
  }
}
