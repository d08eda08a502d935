package org.wonham.internal.engine.pass;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.fit.Statistics;
import org.wonham.inference.Beliefs;
import org.wonham.inference.StatePath;
import org.wonham.internal.engine.result.ExpectedCounts;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.sensor.SensorLaw;
import org.wonham.internal.stretch.StretchSmoother;
import org.wonham.internal.stretch.StretchViterbi;
import org.wonham.internal.stretch.Tally;
import org.wonham.internal.stretch.TermSums;
import org.wonham.sensor.Sensor;

/** Running stretches side by side gives what running row by row gives. */
class StretchesTest {
  private static Chain sticky(int states, double leaving) {
    double[][] p = new double[states][states];
    for (int i = 0; i < states; i++) {
      for (int j = 0; j < states; j++) {
        double move = leaving * (1 + (i + 2 * j) % 3) / (3 * states);
        p[i][j] += move;
        p[i][i] += 1.0 / states - move;
      }
    }
    double[] initial = new double[states];
    initial[states - 1] = 1;
    return Chain.withTransitions(p).withInitial(initial);
  }

  /** A signal with missing readings, far outliers, and one in its first row. */
  private static double[] signal(int states, int rows) {
    SplittableRandom random = new SplittableRandom(rows);
    double[] readings = new double[rows];
    int level = 0;
    for (int r = 0; r < rows; r++) {
      level = random.nextInt(8) == 0 ? random.nextInt(states) : level;
      int kind = r == 0 ? 1 : random.nextInt(50);
      readings[r] =
          kind == 0
              ? Double.NaN
              : kind == 1 && r % 40 == 0 ? -300 : 1 + level + random.nextGaussian() / 2;
    }
    return readings;
  }

  @ParameterizedTest
  @CsvSource({"2, 3585", "2, 3586", "3, 5000", "5, 9001", "8, 12289", "11, 13000", "16, 40000"})
  void allAlgorithmsAgree(int states, int rows) {
    Model model = Model.of(sticky(states, 0.6), Sensor.gaussian(0.5));
    BoundSensor sensor = SensorLaw.of(model);
    Recording recording = Recording.of(signal(states, rows));
    Smoother rowByRow = new Smoother(sensor);
    double[] expected = new double[rows * states];
    double logLikelihood =
        rowByRow.visit(
            recording,
            (block, step, trellis, laws) ->
                System.arraycopy(
                    laws.smoothed,
                    states,
                    expected,
                    (int) block.firstRow * states,
                    block.count * states));
    assertThat(new StretchSmoother(sensor).logLikelihoods(List.of(recording))[0])
        .isCloseTo(logLikelihood, withinPercentage(1e-10));

    double[] table = new double[expected.length];
    assertThat(new StretchSmoother(sensor).fill(List.of(recording), new double[][] {table}))
        .isNotNull();
    Arrays.setAll(table, k -> Math.abs(table[k] - expected[k]));
    assertThat(Arrays.stream(table).max().orElseThrow()).isLessThan(1e-12);

    ExpectedCounts[] counts = {new ExpectedCounts(states), new ExpectedCounts(states)};
    double[][] moments = new double[2][states];
    CountAccumulator tally = new CountAccumulator(sensor, 100, counts[0], firstMoments(moments[0]));
    rowByRow.visit(recording, tally);
    tally.finish();
    assertThat(
            new StretchSmoother(sensor)
                .counts(List.of(recording), new Counting(counts[1], moments[1])))
        .isNotNull();
    assertThat(Arrays.stream(counts[0].transitions).sum()).isCloseTo(rows - 1, within(1e-8));
    assertThat(counts[1].transitions).containsExactly(counts[0].transitions, within(1e-8));
    assertThat(counts[1].starts).containsExactly(counts[0].starts, within(1e-12));
    assertThat(moments[1]).containsExactly(moments[0], within(1e-7));

    int[] path = new int[rows];
    double best = new Viterbi(sensor, 64, Long.MAX_VALUE).decode(recording, new int[rows]);
    assertThat(StretchViterbi.decode(sensor, List.of(recording), new int[][] {path})[0])
        .isCloseTo(best, withinPercentage(1e-10));
    assertThat(logDensity(model, recording, path)).isCloseTo(best, withinPercentage(1e-10));
  }

  @ParameterizedTest
  @CsvSource({"2, 0.5", "3, 0.01", "10, 0.5", "10, 90"})
  void shortRecordingsTogetherGiveWhatEachGivesAlone(int states, double sd) {
    Model model = Model.of(sticky(states, 0.6), Sensor.gaussian(sd));
    List<Recording> all =
        IntStream.range(0, 59)
            .mapToObj(k -> Recording.of(signal(states, k == 5 ? 1 : 40 + k)))
            .toList();
    assertThat(new StretchSmoother(SensorLaw.of(model)).logLikelihoods(all.subList(32, 59)))
        .hasSize(27);
    List<Beliefs> smoothed = model.smooth(all);
    List<StatePath> paths = model.decode(all);
    Statistics alone = Statistics.of(model, List.of());
    for (int k = 0; k < all.size(); k++) {
      Beliefs expected = model.smooth(all.get(k));
      assertThat(smoothed.get(k).logLikelihood())
          .isCloseTo(expected.logLikelihood(), withinPercentage(1e-10));
      for (int r = 0; r < expected.rows(); r++) {
        assertThat(smoothed.get(k).get(r).probabilities())
            .containsExactly(expected.get(r).probabilities(), within(1e-12));
      }
      StatePath best = model.decode(all.get(k));
      assertThat(paths.get(k).logProbability())
          .isCloseTo(best.logProbability(), withinPercentage(1e-10));
      assertThat(logDensity(model, all.get(k), paths.get(k).states()))
          .isCloseTo(best.logProbability(), withinPercentage(1e-10));
      alone = alone.merge(Statistics.of(model, all.get(k)));
    }
    double[] together = Statistics.of(model, all).toArray();
    double[] merged = alone.toArray();
    for (int k = 0; k < merged.length; k++) {
      assertThat(together[k]).isCloseTo(merged[k], within(1e-9 * (1 + Math.abs(merged[k]))));
    }
  }

  /** Keeps the moves of rows that share a matrix, and each state's sum of readings. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Counting(ExpectedCounts counts, double[] moments) implements Tally {
    @Override
    public Tally fork() {
      return new Counting(new ExpectedCounts(moments.length), new double[moments.length]);
    }

    @Override
    public void join(Tally forked) {
      Counting part = (Counting) forked;
      addMoves(part.counts.transitions);
      for (int i = 0; i < moments.length; i++) {
        addStarts(i, part.counts.starts[i]);
        moments[i] += part.moments[i];
      }
    }

    @Override
    public void addReadings(double[] readings, int count, double[] weights, int at, int stride) {
      double[] packed = new double[moments.length * count];
      Arrays.setAll(packed, k -> weights[at + k / count * stride + k % count]);
      firstMoments(moments).add(readings, count, packed);
    }

    @Override
    public void addStarts(int state, double expected) {
      counts.starts[state] += expected;
    }

    @Override
    public void addMoves(double[] expected) {
      Arrays.setAll(counts.transitions, k -> counts.transitions[k] + expected[k]);
    }

    @Override
    public TermSums termSums() {
      throw new AssertionError("the rows are even");
    }

    @Override
    public void addRow(double interval, double[] derivative) {
      throw new AssertionError("the rows are even");
    }
  }

  private static ExpectedCounts.Occupancy firstMoments(double[] sums) {
    return (readings, count, weights) -> {
      for (int k = 0; k < sums.length * count; k++) {
        sums[k / count] += Double.isNaN(readings[k % count]) ? 0 : weights[k] * readings[k % count];
      }
    };
  }

  private static double logDensity(Model model, Recording recording, int[] path) {
    double sd = model.sensor().parameter("sd")[0];
    double log = Math.log(model.chain().initial()[path[0]]);
    for (int r = 0; r < path.length; r++) {
      double z = (recording.reading(r) - 1 - path[r]) / sd;
      log += r == 0 ? 0 : Math.log(model.chain().matrix().get(path[r - 1], path[r]));
      log -= Double.isNaN(z) ? 0 : z * z / 2 + Math.log(sd * Math.sqrt(2 * Math.PI));
    }
    return log;
  }

  @Test
  void aLargeChainThatDoesNotForgetIsLeftToTheRowByRowAlgorithms() {
    Model model = Model.of(sticky(6, 1e-6), Sensor.gaussian(500));
    BoundSensor sensor = SensorLaw.of(model);
    Recording recording = Recording.of(signal(2, 9000));
    assertThat(new StretchSmoother(sensor).logLikelihoods(List.of(recording))).isNull();
    assertThat(new StretchSmoother(sensor).fill(List.of(recording), new double[1][54_000]))
        .isNull();
    assertThat(StretchViterbi.decode(sensor, List.of(recording), new int[1][9000])).isNull();
    assertThat(model.logLikelihood(recording)).isEqualTo(model.filter(recording).logLikelihood());
  }

  @ParameterizedTest
  @CsvSource({"0, 2.5", "4321, 2.5", "8999, -1", "0, 1", "4321, 1", "8999, 1"})
  void aBadReadingIsReportedAtItsOwnRow(int row, double reading) {
    Model model = Model.of(sticky(2, 1), Sensor.poisson(0));
    double[] readings = new double[9000];
    readings[row] = reading;
    Recording recording = Recording.of(readings);
    for (Runnable job :
        new Runnable[] {() -> model.smooth(recording), () -> model.decode(recording)}) {
      assertThatThrownBy(job::run)
          .isInstanceOfSatisfying(
              InvalidReadingException.class, fault -> assertThat(fault.row()).isEqualTo(row));
    }
  }

  @Test
  void tiedPathsAreChosenAsRowByRow() {
    double[][] flips = {{0.9, 0.1}, {0.1, 0.9}};
    Model model =
        Model.of(Chain.withTransitions(flips), Sensor.categorical(List.of("a", "b"), flips));
    SplittableRandom random = new SplittableRandom(3);
    List<Recording> recordings =
        IntStream.range(0, 64)
            .mapToObj(k -> Recording.of(random.ints(20, 0, 2).asDoubleStream().toArray()))
            .toList();
    List<StatePath> together = model.decode(recordings);
    for (int k = 0; k < recordings.size(); k++) {
      assertThat(together.get(k).states()).isEqualTo(model.decode(recordings.get(k)).states());
    }
    assertThat(model.decode(Recording.of(1, 0, 1, 0, 0, 0, 0)).states()).containsOnly(0);
  }
}
