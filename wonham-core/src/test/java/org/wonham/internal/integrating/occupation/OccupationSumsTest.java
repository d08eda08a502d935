package org.wonham.internal.integrating.occupation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.wonham.internal.integrating.ExactStepTest;
import org.wonham.internal.integrating.density.Density;
import org.wonham.internal.integrating.density.Passage;
import org.wonham.internal.integrating.density.ScaledReading;
import org.wonham.internal.integrating.density.UnitInterval;

/** The recursion against the inversion of the transform, with which it shares no code. */
class OccupationSumsTest {
  private static double[] inverted(
      double[][] rates, double[] means, double interval, double noise, double average) {
    double[] ones = new double[means.length];
    Arrays.fill(ones, 1);
    UnitInterval model = UnitInterval.of(rates, means, ones);
    Density density = new Density(model, Passage.of(model), interval, noise);
    ScaledReading point = density.point(average);
    double[] logs = new double[means.length * means.length];
    density.logs(point, logs, 0);
    return Arrays.stream(logs)
        .map(log -> log + point.scale + Math.log(density.resolution))
        .toArray();
  }

  private static double[] summed(
      OccupationSums sums, int n, double interval, double noise, double average) {
    double[] logs = new double[n * n];
    double scale = sums.logs(interval, noise, average, logs, 0);
    return Arrays.stream(logs).map(log -> log + scale).toArray();
  }

  private static OccupationSums sums(double[][] rates, double[] means) {
    return new OccupationSums(OccupationTable.of(UniformisedChain.of(rates, means)), 2e-11);
  }

  @Test
  void everyEntryOfRandomChainsAgreesWithTheInversion() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < Integer.getInteger("trials", 60); trial++) {
      int n = random.nextInt(2, 7);
      double[][] rates = new double[n][n];
      double[] means = new double[n];
      for (int i = 0; i < n; i++) {
        // Some rates are zero or tiny, and some levels are equal or all but equal.
        Arrays.setAll(
            rates[i], j -> random.nextInt(3) == 0 ? 0 : Math.exp(random.nextDouble(-12, 0)));
        means[i] =
            i > 0 && random.nextInt(4) == 0
                ? means[i - 1] + random.nextInt(2) * 1e-12
                : random.nextDouble(-2, 2);
      }
      OccupationSums sums = sums(rates, means);
      for (int row = 0; row < 3; row++) {
        double interval = Math.exp(random.nextDouble(-8, 2));
        double deviation = Math.exp(random.nextDouble(-2.2, 3));
        double noise = deviation * Math.sqrt(interval);
        double average =
            random.nextDouble(-2, 2) + (row == 2 ? random.nextDouble(-20, 20) * deviation : 0);
        double[] expected = inverted(rates, means, interval, noise, average);
        double[] logs = summed(sums, n, interval, noise, average);
        double floor = Arrays.stream(expected).max().orElseThrow() - 600;
        for (int e = 0; e < logs.length; e++) {
          assertThat(Math.max(floor, logs[e]))
              .as("trial %d, row %d, entry %d", trial, row, e)
              .isCloseTo(Math.max(floor, expected[e]), within(1e-9));
        }
      }
    }
  }

  @Test
  void theFarEndsOfALineAgreeWithTheInversion() {
    double[][] rates = ExactStepTest.line(8, 0.5, 0.3);
    double[] means = IntStream.range(0, 8).asDoubleStream().toArray();
    for (double average : new double[] {-1, 3.4, 7.2}) {
      assertThat(summed(sums(rates, means), 8, 0.13, 0.2, average))
          .containsExactly(inverted(rates, means, 0.13, 0.2, average), within(1e-9));
    }
  }

  @Test
  void aPredictionKeepsItsSmallestEntries() {
    double[][] rates = ExactStepTest.line(12, 0.5, 0.3);
    OccupationSums sums = sums(rates, IntStream.range(0, 12).asDoubleStream().toArray());
    double[] belief =
        IntStream.range(0, 12).mapToDouble(i -> Math.pow(1e-7, Math.abs(i - 2))).toArray();
    for (double average : new double[] {-1, 2.1, 9.5}) {
      double[] logs = summed(sums, 12, 0.13, 0.1, average);
      double[] predicted = new double[12];
      double scale = sums.predict(0.13, 0.1, average, belief, 0, predicted);
      for (int j = 0; j < 12; j++) {
        int end = j;
        double expected =
            IntStream.range(0, 12)
                .mapToDouble(i -> belief[i] * Math.exp(logs[i * 12 + end] - scale))
                .sum();
        assertThat(predicted[j] / expected).isCloseTo(1, within(1e-9));
      }
    }
  }

  @Test
  void aRowGivesTheSameBitsHoweverDeepTheTableHasGrown() {
    double[][] rates = ExactStepTest.line(4, 0.5, 0.3);
    double[] means = {0, 1, 3, 2};
    OccupationSums warm = sums(rates, means);
    summed(warm, 4, 20, 1, 0.5);
    assertThat(summed(warm, 4, 0.1, 0.1, 1.3))
        .containsExactly(summed(sums(rates, means), 4, 0.1, 0.1, 1.3));
  }
}
