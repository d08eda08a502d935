package org.wonham.internal.sensor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;

class StandardNormalTest {
  @Test
  void theSeriesKeepsItsRelativePrecisionInTheTail() {
    NormalDistribution exact = NormalDistribution.of(0, 1);
    // These include the nodes, the points midway between them, and both ends of the series.
    for (int k = -9 * 256; k <= 9 * 256; k++) {
      for (double z : new double[] {k / 256.0, Math.nextUp(k / 256.0), Math.nextDown(k / 256.0)}) {
        double wanted = exact.cumulativeProbability(z);
        assertThat(StandardNormal.cumulative(z)).isCloseTo(wanted, within(2e-14 * wanted));
      }
    }
  }

  @Test
  void numbersThatAreNotFiniteHaveTheirLimits() {
    assertThat(StandardNormal.cumulative(Double.NEGATIVE_INFINITY)).isZero();
    assertThat(StandardNormal.cumulative(Double.POSITIVE_INFINITY)).isOne();
    assertThat(StandardNormal.cumulative(Double.NaN)).isNaN();
  }
}
