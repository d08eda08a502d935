package org.wonham.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.wonham.Model;
import org.wonham.Recording;

/** Each sensor's log density against values from elsewhere, far into the tails. */
class DensityValuesTest {
  @ParameterizedTest
  @org.junit.jupiter.params.provider.CsvFileSource(resources = "densities.txt", delimiter = '|')
  void agreesToTwelveDigits(String sensor, String reading, double expected, String source) {
    Model model = ModelFile.parse("transitions: [[1]]\nsensor: " + sensor).model();
    double[] values = Arrays.stream(reading.split(" ")).mapToDouble(Double::parseDouble).toArray();
    assertThat(model.logLikelihood(Recording.multivariate(null, new double[][] {values})))
        .as(source)
        .isCloseTo(expected, within(1e-12 * Math.max(1, Math.abs(expected))));
  }
}
