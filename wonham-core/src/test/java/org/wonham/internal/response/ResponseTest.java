package org.wonham.internal.response;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.wonham.Baseline;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.fit.Diagnostics;
import org.wonham.inference.Beliefs;
import org.wonham.inference.Filter;
import org.wonham.inference.Snapshot;
import org.wonham.internal.fit.statistics.Expectation;
import org.wonham.internal.sensor.SensorLaw;
import org.wonham.sensor.Family;
import org.wonham.sensor.Lowpass;
import org.wonham.sensor.Sensor;
import org.wonham.sensor.SensorBuilder;
import org.wonham.simulate.Simulator;

/** Levels behind a filter, against sums over every path and against SciPy's filters. */
class ResponseTest {
  private static final double[] MEANS = {0, 1, 1};
  private static final Chain CHAIN =
      Chain.withRates(new double[][] {{-0.5, 0.3, 0.2}, {0.4, -1.1, 0.7}, {0.1, 0.8, -0.9}})
          .withInitial(0.7, 0.1, 0.2);
  private static final Chain SWITCH = Chain.withRates(new double[][] {{-0.1, 0.1}, {0.3, -0.3}});

  private static Sensor sensor(double[] means, double sd, double[] response, double... phi) {
    SensorBuilder builder =
        Sensor.builder(Family.named("gaussian"))
            .numbers("mean", means)
            .numbers("sd", sd)
            .numbers("response", response);
    return (phi.length == 0 ? builder : builder.vectors("autoregression", phi)).build();
  }

  private static double[] numbers(String text) {
    return text == null
        ? new double[0]
        : Arrays.stream(text.split(" ")).mapToDouble(Double::parseDouble).toArray();
  }

  /** Gives the joint density of each path, which starts with the states before the first row. */
  private static void forEachPath(
      double[] y, double[] h, double[] phi, BiConsumer<int[], Double> visitor) {
    double[][] moves = CHAIN.transitionsOver(0.5);
    int[] path = new int[y.length + h.length - 1];
    for (int code = 0; code < Math.pow(3, path.length); code++) {
      for (int k = 0, rest = code; k < path.length; k++, rest /= 3) {
        path[k] = rest % 3;
      }
      double density = CHAIN.initial()[path[0]];
      for (int k = 1; k < path.length; k++) {
        density *= moves[path[k - 1]][path[k]];
      }
      double[] noise = y.clone();
      for (int row = 0; row < y.length; row++) {
        for (int j = 0; j < h.length; j++) {
          noise[row] -= h[j] * MEANS[path[row + h.length - 1 - j]];
        }
        double z = noise[row];
        for (int k = 1; k <= phi.length; k++) {
          z -= row < k ? Double.NaN : phi[k - 1] * noise[row - k];
        }
        density *= Double.isNaN(z) ? 1 : Math.exp(-z * z / 0.32) / Math.sqrt(0.32 * Math.PI);
      }
      visitor.accept(path, density);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0.2 0.55 0.25, , 0.1 0.4 1.2 NaN 0.9 0.2",
    "0.2 0.9 -0.1, 0.6 -0.3, 0.1 0.4 1.2 0.9 0.7 0.2",
    "0.6 0.4, 0.5, 0.1 0.4 NaN 0.9 0.7 0.2 -0.1",
  })
  void matchesTheSumOverPaths(String response, String autoregression, String readings) {
    double[] y = numbers(readings);
    double[] h = numbers(response);
    double[] phi = numbers(autoregression);
    Model model = Model.of(CHAIN, sensor(MEANS, 0.4, h, phi));
    double[][] joint = new double[y.length][3];
    double[] next = new double[1];
    double[][] moves = CHAIN.transitionsOver(0.5);
    forEachPath(
        y,
        h,
        phi,
        (path, density) -> {
          for (int row = 0; row < y.length; row++) {
            joint[row][path[row + h.length - 1]] += density;
          }
          int last = path.length - 1;
          double expected = h[0] * (1 - moves[path[last]][0]);
          for (int j = 1; j < h.length; j++) {
            expected += h[j] * MEANS[path[last + 1 - j]];
          }
          for (int k = 1; k <= phi.length; k++) {
            expected += phi[k - 1] * y[y.length - k];
            for (int j = 0; j < h.length; j++) {
              expected -= phi[k - 1] * h[j] * MEANS[path[last + 1 - k - j]];
            }
          }
          next[0] += density * expected;
        });
    double total = Arrays.stream(joint[0]).sum();
    Recording rows = Recording.evenlySpaced(0.5, y);

    assertThat(model.logLikelihood(rows)).isCloseTo(Math.log(total), within(1e-11));
    assertThat(Expectation.of(model, List.of(rows))[0]).isCloseTo(Math.log(total), within(1e-11));
    Beliefs smoothed = model.smooth(rows);
    for (int k = 0; k < 3 * y.length; k++) {
      assertThat(smoothed.probability(k / 3, k % 3))
          .isCloseTo(joint[k / 3][k % 3] / total, within(1e-11));
    }
    Filter filter = model.filter();
    filter.update(rows);
    assertThat(filter.forecast(1).get(0).reading()[0]).isCloseTo(next[0] / total, within(1e-11));
  }

  @Test
  void aBeamLosesNothingThatMatters() {
    double[] taps = {0.1, 0.45, 0.35, 0.1};
    Model model = Model.of(SWITCH, sensor(new double[] {0, 1}, 0.15, taps, 0.8, -0.4, 0.1));
    Recording rows = Simulator.of(model, 1).next(5000).recording();

    // A fit's pass keeps every one of these 64 histories.
    assertThat(model.logLikelihood(rows))
        .isCloseTo(Expectation.of(model, List.of(rows))[0], within(1e-4));
    Diagnostics checks = Diagnostics.of(model, rows);
    assertThat(checks.autocorrelation(1)[1]).isCloseTo(0, within(0.05));
    assertThat(
            Arrays.stream(checks.residuals(0, 0), 3, 5000).map(z -> z * z).average().orElseThrow())
        .isCloseTo(1, within(0.06));
  }

  /** Twin states that swap slowly do not forget within the overlap, and nor does a long gap. */
  @ParameterizedTest
  @CsvSource({"0.3, 0, true", "0.0005, 0, false", "0.3, 2000, true", "0.01, 2000, false"})
  void runsGiveWhatOnePassDoesOrGiveUp(double rate, int missing, boolean forgets) {
    Chain chain =
        Chain.withRates(
            new double[][] {
              {-rate, rate, 0}, {rate, -1.5 * rate, rate / 2}, {0, rate / 2, -rate / 2}
            });
    Model model = Model.of(chain, sensor(MEANS, 0.3, new double[] {0.2, 0.5, 0.3}, 0.5));
    Recording drawn = Simulator.of(model, 3).next(17_000).recording();
    double[] readings = drawn.readings();
    Arrays.fill(readings, 7000, 7000 + missing, Double.NaN);
    Recording rows = drawn.withReadings(readings);
    ResponseLaw law = (ResponseLaw) SensorLaw.of(model);
    double[] whole = new double[rows.rows()];
    double logLikelihood =
        new HistorySmoother(
                law,
                new HistorySmoother.MoveCounts() {
                  @Override
                  public void addBelief(long row, double[] pairs) {
                    whole[(int) row] = pairs[2] + pairs[5] + pairs[8];
                  }
                })
            .add(rows);

    double inRuns =
        HistoryRuns.add(
            law, rows, () -> new HistorySmoother(law, new HistorySmoother.MoveCounts() {}));
    assertThat(Double.isFinite(inRuns)).isEqualTo(forgets);
    Beliefs smoothed = model.smooth(rows);
    double[] last = new double[whole.length];
    Arrays.setAll(last, row -> smoothed.probability(row, 2));
    assertThat(last).containsExactly(whole, within(1e-10));
    assertThat(smoothed.logLikelihood()).isCloseTo(logLikelihood, within(1e-8));
    assertThat(Expectation.of(model, List.of(rows))[0]).isCloseTo(logLikelihood, within(1e-8));
  }

  @Test
  void historiesBeyondTheSlotsAreJoinedAndNotLost() {
    double[] taps = new double[12];
    Arrays.fill(taps, 1.0 / 12);
    Model model = Model.of(SWITCH.withInitial(1, 0), sensor(new double[] {0, 1}, 0.2, taps));
    double[] missing = new double[20];
    Arrays.fill(missing, Double.NaN);

    Beliefs beliefs = model.smooth(Recording.of(missing));

    assertThat(beliefs.logLikelihood()).isCloseTo(0, within(1e-12));
    assertThat(beliefs.probability(2, 1))
        .isCloseTo(SWITCH.transitionsOver(13)[0][1], within(1e-12));
  }

  @Test
  void aLiveFilterResumesBitForBit() {
    Sensor sensor =
        Sensor.builder(Family.named("gaussian"))
            .numbers("sd", 0.2)
            .response(Lowpass.bessel(8, 0.1))
            .build();
    Model model = Model.of(SWITCH, sensor).withBaseline(new Baseline(100, 0.05));
    Recording rows = Simulator.of(model, 2).next(300).recording();
    Filter filter = model.filter();
    filter.update(rows.slice(0, 130));
    Filter resumed = model.restore(Snapshot.fromBytes(filter.snapshot().toBytes()));
    for (int row = 130; row < 300; row++) {
      resumed.update(rows.time(row), rows.reading(row));
    }

    assertThat(resumed.belief().probabilities())
        .isEqualTo(model.filter(rows).get(299).probabilities());
  }

  /** From scipy.signal.bessel(norm="mag") and scipy.stats.norm, averaged over each interval. */
  @ParameterizedTest
  @CsvSource({
    "1, 0.4, 0.43071 0.40726 0.11591 0.03299 0.01312",
    "4, 0.4, 0.03972 0.37857 0.43963 0.14208",
    "8, 0.25, 0.00003 0.00599 0.07307 0.23865 0.33674 0.24635 0.09916",
    "0, 0.3, 0.01027 0.09783 0.32784 0.38358 0.15727 0.02321"
  })
  void tapsFollowTheStepResponse(int poles, double cutoff, String expected) {
    assertThat(Taps.of(new Lowpass(poles, cutoff), 0.5, 62))
        .containsExactly(numbers(expected), within(2e-4));
  }

  @Test
  void whatCannotBeIsRefused() {
    assertThatThrownBy(() -> Model.of(SWITCH, sensor(new double[0], 1, new double[] {0.5, 0.6})))
        .hasMessageContaining("sums to 1.1");
    Sensor slow =
        Sensor.builder(Family.named("gaussian"))
            .numbers("sd", 1)
            .response(Lowpass.gaussian(0.1))
            .build();
    Model model = Model.of(SWITCH, slow);
    assertThatThrownBy(() -> model.logLikelihood(Recording.evenlySpaced(1e-3, new double[3])))
        .hasMessageContaining("cycles a unit");
    assertThatThrownBy(
            () -> model.logLikelihood(Recording.of(new double[] {0, 1, 3}, new double[3])))
        .hasMessageContaining("missing readings");
  }
}
