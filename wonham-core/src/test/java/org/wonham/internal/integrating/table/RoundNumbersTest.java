package org.wonham.internal.integrating.table;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RoundNumbersTest {
  @Test
  void aClockIsKnownThroughTheRoundingOfItsStamps() {
    assertThat(RoundNumbers.same(1000.033367 - 1000, 1000.066733 - 1000.033367)).isTrue();
    assertThat(RoundNumbers.same(0.3 - 0.2, 0.4 - 0.3)).isTrue();
    assertThat(RoundNumbers.same(0.033367, 0.033364)).isFalse();
    assertThat(RoundNumbers.same(0.3, 0.2)).isFalse();
  }

  @Test
  void roundNumbersAreKnownOnBothSidesOfAPowerOfTen() {
    for (double round : new double[] {9.9e-7, 1e-6, 0.099, 0.1, 0.11, 1 / 44100.0, 990, 1100}) {
      assertThat(RoundNumbers.near(round * (1 + 1e-12))).isEqualTo(round);
    }
    assertThat(RoundNumbers.near(0.1234)).isNaN();
  }
}
