package org.wonham.internal.family;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import org.apache.commons.numbers.gamma.RegularizedGamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.fit.Diagnostics;
import org.wonham.sensor.Sensor;

class IncompleteGammaTest {
  private static final double[] DEVIATIONS = {-30, -8, -5, -3, -0.5, 0, 0.5, 3, 5, 8, 30};

  @Test
  void theExpansionAgreesWithTheSeriesWhereBothHold() {
    double a = 2e7;
    for (double z : DEVIATIONS) {
      double x = a + z * Math.sqrt(a);
      assertThat(IncompleteGamma.lower(a, x))
          .isCloseTo(RegularizedGamma.P.value(a, x), withinPercentage(1e-6));
      assertThat(IncompleteGamma.upper(a, x))
          .isCloseTo(RegularizedGamma.Q.value(a, x), withinPercentage(1e-6));
    }
  }

  /** Such counts are normal to well within the tolerance. */
  @ParameterizedTest
  @ValueSource(doubles = {1e9, 3e9, 1e12, 1e15})
  void theResidualsOfHugeCountsAreTheirDeviations(double mean) {
    Model model =
        Model.of(Chain.withTransitions(new double[][] {{1}}), Sensor.poisson(new double[] {mean}));
    double[] counts =
        Arrays.stream(DEVIATIONS).map(z -> Math.rint(mean + z * Math.sqrt(mean))).toArray();

    assertThat(Diagnostics.of(model, Recording.of(counts)).residuals(0, 0))
        .containsExactly(DEVIATIONS, within(0.01));
  }
}
