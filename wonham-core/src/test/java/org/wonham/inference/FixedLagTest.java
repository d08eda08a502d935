package org.wonham.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.wonham.Effect;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.RandomProblem;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.sensor.Sensor;

/** Live answers against the whole-recording algorithms, run on the rows that each has seen. */
class FixedLagTest {
  private static final int ROWS = 48;

  /** Gives the rows in pieces of random length, and checks that each answer comes just in time. */
  private static void feed(FixedLag live, Recording rows, int lag, long seed, List<?> answers) {
    SplittableRandom random = new SplittableRandom(seed);
    for (int from = 0, to; from < rows.rows(); from = to) {
      to = Math.min(rows.rows(), from + 1 + random.nextInt(7));
      live.update(rows.slice(from, to));
      assertThat(answers).hasSize(Math.max(0, to - lag));
    }
    live.finish();
    assertThat(answers).hasSize(rows.rows());
  }

  private static List<double[]> smooth(Model model, Recording rows, int lag, long seed) {
    List<double[]> laws = new ArrayList<>();
    feed(model.smoother(lag, collecting(laws)), rows, lag, seed, laws);
    return laws;
  }

  private static BeliefSink collecting(List<double[]> laws) {
    return block -> {
      assertThat(block.firstRow()).isEqualTo(laws.size());
      for (int row = 0; row < block.rows(); row++) {
        laws.add(block.get(row).probabilities());
      }
    };
  }

  private static void check(Model model, Recording rows, int lag) {
    List<double[]> laws = smooth(model, rows, lag, 1);
    assertThat(smooth(model, rows, lag, 2)).containsExactlyElementsOf(laws);
    List<Integer> states = new ArrayList<>();
    feed(model.decoder(lag, (row, state) -> states.add((int) row, state)), rows, lag, 3, states);
    for (int row = 0; row < rows.rows(); row++) {
      Recording seen = rows.slice(0, (int) Math.min(rows.rows(), row + 1L + lag));
      assertThat(laws.get(row))
          .as("%s, row %d", model, row)
          .containsExactly(model.smooth(seen).get(row).probabilities(), within(1e-10));
      assertThat(states.get(row))
          .as("%s, row %d", model, row)
          .isEqualTo(model.decode(seen).state(row));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 6, 35, Integer.MAX_VALUE})
  void chainsWithZerosTiesAndOutliers(int lag) {
    for (int seed = 0; seed < 6; seed++) {
      RandomProblem problem = RandomProblem.of(seed, new int[] {2, 5, 10}[seed % 3], ROWS);
      check(problem.model(), problem.recording(), lag);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3, 40})
  void heldRowsProductsAndCovariates(int lag) {
    SplittableRandom random = new SplittableRandom(lag);
    double[] readings = random.doubles(ROWS, -1, 3).toArray();
    for (int row : new int[] {0, 1, 5, 7, 8, 20, 21, 22, 23, 24, 25, 40, ROWS - 2, ROWS - 1}) {
      readings[row] = Double.NaN;
    }
    double[] times = random.doubles(ROWS, 0.2, 1).toArray();
    Arrays.parallelPrefix(times, Double::sum);
    Recording rows = Recording.of(times, readings);
    Chain steps = Chain.withTransitions(new double[][] {{0.8, 0.2}, {0.35, 0.65}});
    Chain rates = Chain.withRates(new double[][] {{-0.4, 0.4}, {0.7, -0.7}});
    Chain twelve =
        Chain.product(
            List.of(
                RandomProblem.of(1, 3, 1).model().chain().withName("a"),
                RandomProblem.of(1, 4, 1).model().chain().withName("b")));
    double[] mean = {0, 2};
    double[] sd = {0.8, 1};
    double[] levels = random.doubles(12, -1, 3).toArray();
    for (Chain chain : List.of(steps, rates)) {
      check(Model.of(chain, Sensor.correlatedGaussian(mean, sd, new double[] {0.5})), rows, lag);
    }
    check(Model.of(twelve, Sensor.gaussian(levels, 1)), rows, lag);
    check(
        Model.of(twelve, Sensor.correlatedGaussian(levels, new double[] {1}, new double[] {0.4})),
        rows,
        lag);
    Model affected =
        Model.of(rates, Sensor.gaussian(mean, sd))
            .withEffects(
                List.of(
                    Effect.of("rates", "x", 0, 1, -1, 0), Effect.of("sensor.mean", "lag(x)", 1)));
    check(affected, rows.withColumn("x", random.doubles(ROWS).toArray()), lag);
  }

  @Test
  void decodedRowsMayMakeAMoveThatTheChainForbids() {
    Chain still = Chain.withTransitions(new double[][] {{1, 0}, {0, 1}}).withInitial(0.5, 0.5);
    List<Integer> states = new ArrayList<>();
    FixedLag live =
        Model.of(still, Sensor.gaussian(new double[] {-1, 1}, 1))
            .decoder(1, (row, state) -> states.add(state));
    // The best state has the sign of the readings' sum.
    live.update(Recording.of(-1, -1, 5, 0));
    live.finish();
    assertThat(states).containsExactly(0, 1, 1, 1);
    assertThatThrownBy(() -> live.update(9, 0)).hasMessageContaining("finished");
  }

  @Test
  void aRefusedRowLeavesRoomForAnother() {
    Chain chain = Chain.withTransitions(new double[][] {{0.8, 0.2}, {0.35, 0.65}});
    Model model = Model.of(chain, Sensor.poisson(1, 6));
    List<double[]> laws = new ArrayList<>();
    FixedLag live = model.smoother(1, collecting(laws));
    assertThatThrownBy(() -> live.update(Recording.of(1, 7, 3, -2, 5)))
        .isInstanceOfSatisfying(
            InvalidReadingException.class, fault -> assertThat(fault.row()).isEqualTo(3));
    assertThat(laws).hasSize(2);
    live.update(3, 9);
    assertThat(laws.get(2))
        .containsExactly(
            model.smooth(Recording.of(1, 7, 3, 9)).get(2).probabilities(), within(1e-14));
  }
}
