package org.wonham.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.wonham.Model;
import org.wonham.RandomProblem;
import org.wonham.Recording;
import org.wonham.inference.Beliefs;
import org.wonham.internal.engine.pass.PathSampler;
import org.wonham.internal.engine.pass.Smoother;
import org.wonham.internal.engine.pass.Viterbi;
import org.wonham.internal.engine.result.BeliefSummary;
import org.wonham.internal.engine.result.StoredBeliefs;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.sensor.SensorLaw;

/** Tiny blocks and no memory to spare give what one block gives. */
class CheckpointedTest {
  private static final int ROWS = 203;

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 9})
  void smoothing(int states) {
    for (int seed = 0; seed < 12; seed++) {
      RandomProblem problem = RandomProblem.of(seed, states, ROWS);
      BoundSensor sensor = SensorLaw.of(problem.model());
      double[] whole = new double[ROWS * states];
      new Smoother(sensor, ROWS, Long.MAX_VALUE).fill(problem.recording(), whole);
      double[] streamed = new double[whole.length];
      long[] next = {0};
      new Smoother(sensor, 1 + seed % 4, 0)
          .stream(
              problem.recording(),
              new BeliefSummary(sensor.chain()),
              block -> {
                assertThat(block.firstRow()).isEqualTo(next[0]);
                next[0] += block.rows();
                ((StoredBeliefs) block).copyTo(streamed);
              });
      assertThat(streamed).containsExactly(whole, within(1e-12));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 9})
  void pathsBestAndDrawn(int states) {
    for (int seed = 0; seed < 12; seed++) {
      RandomProblem problem = RandomProblem.of(seed, states, ROWS);
      BoundSensor sensor = SensorLaw.of(problem.model());
      Recording recording = problem.recording();
      int[] path = new int[ROWS];
      double log = new Viterbi(sensor, 1 + seed % 4, 0).decode(recording, path);
      assertThat(path).isEqualTo(problem.model().decode(recording).states());
      assertThat(log).isCloseTo(problem.model().decode(recording).logProbability(), within(1e-6));
      assertThat(new PathSampler(sensor, 1 + seed % 4, 0).draw(recording, 3, 7).get(1).states())
          .isEqualTo(problem.model().samplePaths(recording, 2, 7).get(1).states());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 5, 13, 40, 201})
  void aFixedLagIsSmoothingOfTheRowsThatItHasSeen(int lag) {
    for (int seed = 0; seed < 12; seed++) {
      int states = 2 + seed % 3 * 3;
      RandomProblem problem = RandomProblem.of(seed, states, ROWS);
      Model model = problem.model();
      double[] lagged = new double[ROWS * states];
      model.smooth(problem.recording(), lag, block -> ((StoredBeliefs) block).copyTo(lagged));
      for (int r = seed % 7; r < ROWS; r += 7) {
        Beliefs seen = model.smooth(problem.recording().slice(0, Math.min(ROWS, r + lag + 1)));
        assertThat(Arrays.copyOfRange(lagged, r * states, (r + 1) * states))
            .as("seed %d, row %d", seed, r)
            .containsExactly(seen.get(r).probabilities(), within(1e-10));
      }
    }
  }
}
