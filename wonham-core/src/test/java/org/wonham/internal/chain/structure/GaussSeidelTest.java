package org.wonham.internal.chain.structure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.wonham.chain.Matrix;

class GaussSeidelTest {
  private static Optional<double[]> twoPairsJoinedBy(double rate) {
    double[][] rates = {{0, 1, 0, 0}, {1, 0, rate, 0}, {0, 3 * rate, 0, 1}, {0, 0, 1, 0}};
    return GaussSeidel.solve(Graph.of(Matrix.dense(rates)), 1e5);
  }

  @Test
  void answersWhenItHasConverged() {
    assertThat(twoPairsJoinedBy(0.5).orElseThrow())
        .containsExactly(new double[] {0.375, 0.375, 0.125, 0.125}, within(1e-11));
  }

  @Test
  void givesNoAnswerWhenOnlyTheResidualIsSmall() {
    assertThat(twoPairsJoinedBy(1e-20)).isEmpty();
  }
}
