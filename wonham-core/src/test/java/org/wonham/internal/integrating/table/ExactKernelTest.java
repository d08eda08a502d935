package org.wonham.internal.integrating.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.wonham.chain.Chain;
import org.wonham.internal.integrating.density.Density;
import org.wonham.internal.integrating.occupation.OccupationSums;

public class ExactKernelTest {
  private static final double[][] RATES = {{-2, 1.5, 0.5}, {0.3, -0.3, 0}, {1, 3, -4}};
  private static final double[] MEANS = {0, 2, 5};
  private static final double[] SIGMAS = {0.4, 0.3, 0.6};

  public static double[] logs(ExactKernel kernel, double interval, double average) {
    double[] logs = new double[kernel.model.states * kernel.model.states];
    double scale =
        new KernelReader(kernel).logs(interval, kernel.noise, false, average, false, logs, 0);
    return Arrays.stream(logs).map(log -> log + scale).toArray();
  }

  private static ExactKernel kernel(double[][] rates, double[] means, double... sigmas) {
    double[] byState = new double[means.length];
    Arrays.setAll(byState, i -> sigmas[i % sigmas.length]);
    return new ExactKernel(rates, means, byState, false);
  }

  @Test
  void integratesToTheTransitionMatrix() {
    ExactKernel kernel = kernel(RATES, MEANS, SIGMAS);
    for (double interval : new double[] {0.5, 0.7319}) {
      double step = 0.1;
      double[] mass = new double[9];
      for (int k = -90; k < 140; k++) {
        double[] logs = logs(kernel, interval, k * step);
        Arrays.setAll(mass, e -> mass[e] + step * Math.exp(logs[e]));
      }
      double[][] expected = Chain.withRates(RATES).transitionsOver(interval);
      for (int e = 0; e < 9; e++) {
        assertThat(mass[e]).isCloseTo(expected[e / 3][e % 3], within(1e-10));
      }
    }
  }

  @Test
  void matchesTheTwoStateClosedFormOverTheWholeRange() {
    for (double rate : new double[] {1e-6, 0.03, 2, 100}) {
      for (double gap : new double[] {0.01, 6, 300}) {
        for (double wide : new double[] {1, 2.5}) {
          TwoStates truth = new TwoStates(rate, 0.4 * rate, gap, wide);
          ExactKernel kernel =
              kernel(new double[][] {{0, rate}, {0.4 * rate, 0}}, new double[] {0, gap}, 1, wide);
          for (double x : new double[] {-30, 0.2, 6, 0.6 * gap, gap + 30 * wide}) {
            assertThat(logs(kernel, 1, x))
                .as("rate %s, gap %s, sigma %s, reading %s", rate, gap, wide, x)
                .containsExactly(truth.logs(x), within(1e-9));
          }
        }
      }
    }
  }

  @Test
  void matchesTheClosedFormAtIntervalsThatAreNotRound() {
    SplittableRandom random = new SplittableRandom(1);
    ExactKernel kernel = kernel(new double[][] {{0, 3}, {0.5, 0}}, new double[] {0, 40}, 1);
    for (int trial = 0; trial < 30; trial++) {
      double interval = Math.exp(random.nextDouble(-14, 3.5));
      double root = Math.sqrt(interval);
      double x = random.nextDouble(-30, 40 * root + 30);
      double[] expected = new TwoStates(3 * interval, 0.5 * interval, 40 * root, 1).logs(x);
      Arrays.setAll(expected, e -> expected[e] + Math.log(root));
      assertThat(logs(kernel, interval, x / root)).containsExactly(expected, within(1e-9));
    }
  }

  @Test
  void matchesTheClosedFormWithASigmaEach() {
    SplittableRandom random = new SplittableRandom(3);
    for (int trial = 0; trial < Integer.getInteger("trials", 60); trial++) {
      double rate = Math.exp(random.nextDouble(-6, 2));
      double gap = Math.exp(random.nextDouble(-4, 5)) * (random.nextBoolean() ? 1 : -1);
      double wide = 1 + Math.exp(random.nextDouble(-8, 1.6));
      double x = random.nextDouble() * gap + (trial % 2 == 0 ? 0 : random.nextDouble(-25, 25));
      double[] logs = new double[4];
      ExactKernel kernel =
          kernel(new double[][] {{0, rate}, {0.4 * rate, 0}}, new double[] {0, gap}, 1, wide);
      double scale =
          new OccupationSums(kernel.occupation, 2e-11).logs(1, 1, x - kernel.origin, logs, 0);
      double side = Math.signum(gap);
      assertThat(Arrays.stream(logs).map(log -> log + scale).toArray())
          .as("trial %d", trial)
          .containsExactly(
              new TwoStates(rate, 0.4 * rate, side * gap, wide).logs(side * x), within(1e-9));
    }
  }

  @Test
  void anAbsorbingStateKeepsItsFarTail() {
    ExactKernel kernel = kernel(new double[][] {{0, 0.2}, {0, 0}}, new double[] {0, 300}, 1);
    for (double x : new double[] {-30, 100, 330}) {
      double[] expected = new TwoStates(0.2, 0, 300, 1).logs(x);
      double[] logs = logs(kernel, 1, x);
      assertThat(logs[2]).isEqualTo(Double.NEGATIVE_INFINITY);
      for (int e : new int[] {0, 1, 3}) {
        assertThat(logs[e]).isCloseTo(expected[e], within(1e-9));
      }
    }
  }

  @Test
  void sixteenStatesThatLumpToTwoMatchTheClosedForm() {
    SplittableRandom random = new SplittableRandom(2);
    for (double[] setting : new double[][] {{1e-6, 20}, {100, 0.01}, {1, 300}}) {
      double rate = setting[0];
      double gap = setting[1];
      double[][] rates = new double[16][16];
      for (int i = 0; i < 16; i++) {
        double[] shares = random.doubles(8, 0.1, 1).toArray();
        double total = Arrays.stream(shares).sum();
        for (int j = 0; j < 8; j++) {
          rates[i][i / 8 * 8 + j] = rate * random.nextDouble() / 8;
          rates[i][8 - i / 8 * 8 + j] = (i < 8 ? rate : 0.4 * rate) * shares[j] / total;
        }
      }
      double[] means = IntStream.range(0, 16).mapToDouble(i -> i < 8 ? 0 : gap).toArray();
      ExactKernel kernel = kernel(rates, means, 1);
      for (double x : new double[] {-30, 0.5 * gap}) {
        double[] logs = logs(kernel, 1, x);
        double[] expected = new TwoStates(rate, 0.4 * rate, gap, 1).logs(x);
        for (int half = 0; half < 32; half++) {
          double lumped =
              Arrays.stream(logs, 8 * half, 8 * half + 8).reduce(Density::logSum).orElseThrow();
          assertThat(lumped).isCloseTo(expected[half / 16 * 2 + half % 2], within(1e-9));
        }
      }
    }
  }

  @Test
  void aLineOfSixteenStatesKeepsItsRarestEntry() {
    // Far beyond the top level, a path climbs and returns within the interval's two ends. Each of
    // its
    // 30 jumps costs about rate / (θ × the shortfall in level), for the saddle point θ.
    double[][] rates = new double[16][16];
    double expected = 0;
    for (int i = 0; i < 15; i++) {
      rates[i][i + 1] = 1e-6;
      rates[i + 1][i] = 1e-6;
      expected += 2 * Math.log(1e-6 / (30 * 20.0 * (15 - i)));
    }
    double[] means = IntStream.range(0, 16).mapToDouble(i -> 20 * i).toArray();
    double[] logs = logs(kernel(rates, means, 1), 1, 330);
    assertThat(logs[0] - logs[255]).isCloseTo(expected, within(1.5));
  }

  @Test
  void everyEntryMatchesSixtyDigitInversionEvenInDeepValleys() throws IOException {
    List<String> lines;
    try (InputStream in = getClass().getResourceAsStream("/integrating/kernel.csv")) {
      lines = new String(in.readAllBytes(), StandardCharsets.UTF_8).lines().skip(1).toList();
    }
    assertThat(lines).hasSize(18);
    ExactKernel kernel = null;
    double[] model = {};
    for (String line : lines) {
      double[] row = Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray();
      int n = (int) row[0];
      int means = 1 + n * n;
      int reading = means + 2 * n;
      if (!Arrays.equals(model, Arrays.copyOf(row, reading))) {
        model = Arrays.copyOf(row, reading);
        double[][] rates = new double[n][];
        Arrays.setAll(rates, i -> Arrays.copyOfRange(row, 1 + i * n, 1 + i * n + n));
        kernel =
            kernel(
                rates,
                Arrays.copyOfRange(row, means, means + n),
                Arrays.copyOfRange(row, means + n, reading));
      }
      assertThat(logs(kernel, 1, row[reading]))
          .as(line)
          .containsExactly(Arrays.copyOfRange(row, reading + 1, row.length), within(1e-9));
    }
  }

  @Test
  void aWildOutlierStillTellsTheStatesApart() {
    // The jumps crowd into the ends of the interval: each costs rate / (gap × distance).
    ExactKernel kernel = kernel(new double[][] {{0, 2}, {3, 0}}, new double[] {0, 5}, 1);
    double[] logs = new double[4];
    double scale = new KernelReader(kernel).logs(1, 1, false, 1e8, false, logs, 0);
    double[] expected = {Math.log(6 / 25e16), Math.log(2 / 5e8), Math.log(3 / 5e8), 0};
    assertThat(Arrays.stream(logs).map(log -> log - logs[3]).toArray())
        .containsExactly(expected, within(1e-6));
    assertThat(scale / (-0.5 * Math.pow(1e8 - 5, 2))).isCloseTo(1, within(1e-14));
  }

  @Test
  void aRowGivesTheSameBitsWhateverHasBeenCached() {
    ExactKernel warm = kernel(RATES, MEANS, SIGMAS);
    for (double interval : new double[] {0.25, 0.033334}) {
      for (int k = 0; k < 20; k++) {
        logs(warm, interval, 0.3 * k);
      }
      assertThat(warm.store().slice(interval, false)).isNotNull();
      assertThat(logs(warm, interval, 1.234))
          .containsExactly(logs(kernel(RATES, MEANS, SIGMAS), interval, 1.234));
    }
  }

  @Test
  void saysSoWhenItsAccuracyIsOutOfReach() {
    assertThatThrownBy(() -> logs(kernel(RATES, MEANS, SIGMAS), 1e9, 1))
        .hasMessageContaining("rate × interval is 4.00e+09");
    assertThatThrownBy(() -> logs(kernel(RATES, MEANS, 1e-7, 2e-7), 1, 1))
        .hasMessageContaining("noise is too small");
    assertThatThrownBy(() -> logs(kernel(RATES, MEANS, SIGMAS), 1, 9.9e37))
        .hasMessageContaining("1e9 noise deviations");
  }
}
