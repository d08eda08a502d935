package org.wonham.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.inference.Beliefs;
import org.wonham.inference.Filter;
import org.wonham.inference.StatePath;
import org.wonham.internal.engine.pass.Smoother;
import org.wonham.internal.engine.result.BeliefSummary;
import org.wonham.internal.engine.result.StoredBeliefs;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.Cursor;
import org.wonham.internal.engine.step.DiagonalStep;
import org.wonham.internal.engine.step.PointwiseSensor;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.stretch.Grouping;
import org.wonham.internal.stretch.StretchEngine;
import org.wonham.internal.stretch.StretchSmoother;
import org.wonham.internal.transition.DenseMatrices;
import org.wonham.internal.transition.DenseTransition;
import org.wonham.internal.transition.Dynamics;
import org.wonham.internal.transition.Intervals;
import org.wonham.internal.transition.Transition;
import org.wonham.sensor.Sensor;

/** A chain whose moves depend on a column, at even intervals, against recursions in logarithms. */
class NamedColumnsTest {
  private static final String DOSE = "dose";
  private static final double[] INITIAL = {0.3, 0.7};
  private static final Chain CHAIN =
      Chain.withTransitions(new double[][] {{0.5, 0.5}, {0.5, 0.5}}).withInitial(INITIAL);

  private final Dosed sensor = new Dosed();
  private final StretchEngine engine = new StretchEngine(Sensor.gaussian(1), sensor);

  private static double[] moves(double dose) {
    double up = 1 / (1 + Math.exp(1 - dose));
    return new double[] {1 - up, up, 0.2, 0.8};
  }

  private static double logDensity(double reading, int state) {
    return Double.isNaN(reading) ? 0 : -(reading - state) * (reading - state) / 2;
  }

  private static final class DosedMoves implements Dynamics {
    @Override
    public Transition into(Intervals block, int row) {
      return new DenseTransition(new DenseMatrices(2, moves(block.atStart(DOSE, row))));
    }

    @Override
    public double[] keys(Intervals block) {
      return IntStream.range(0, block.count()).mapToDouble(r -> block.atStart(DOSE, r)).toArray();
    }

    @Override
    public double commonKey(Recording recording, double interval) {
      double first = recording.column(DOSE, 0);
      return IntStream.range(0, recording.rows() - 1)
              .allMatch(r -> recording.column(DOSE, r) == first)
          ? first
          : Double.NaN;
    }
  }

  private static final class Dosed implements PointwiseSensor {
    @Override
    public Chain chain() {
      return CHAIN;
    }

    @Override
    public List<String> columns() {
      return List.of(DOSE);
    }

    @Override
    public boolean densitiesNeedColumns() {
      return false;
    }

    @Override
    public Dynamics newDynamics() {
      return new DosedMoves();
    }

    @Override
    public Step newStep(int capacity) {
      return new DiagonalStep(
          2, capacity, newDynamics(), (block, out) -> logDensities(block, out, 2, 1));
    }

    @Override
    public void logDensities(Block block, double[] out, int rowStride, int stateStride) {
      for (int k = 0; k < 2 * block.count; k++) {
        out[k / 2 * rowStride + k % 2 * stateStride] = logDensity(block.readings[k / 2], k % 2);
      }
    }

    @Override
    public PointwiseSensor workspace() {
      return this;
    }

    @Override
    public double[] expectedReading(
        Cursor cursor, double[] held, double ahead, double interval, double[] belief) {
      return new double[] {belief[1]};
    }
  }

  /** The forward, backward and Viterbi recursions, as a textbook has them. */
  private static final class Textbook {
    final double[][] forward;
    final double[][] backward;
    final double logLikelihood;
    final double best;
    private final Recording rows;

    Textbook(Recording rows) {
      this.rows = rows;
      int count = rows.rows();
      forward = new double[count][2];
      backward = new double[count][2];
      Arrays.setAll(forward[0], this::opening);
      double[] scores = forward[0];
      for (int r = 1; r < count; r++) {
        double[] next = new double[2];
        int back = count - r;
        for (int s = 0; s < 2; s++) {
          forward[r][s] = sum(forward[r - 1][0] + term(r, 0, s), forward[r - 1][1] + term(r, 1, s));
          next[s] = Math.max(scores[0] + term(r, 0, s), scores[1] + term(r, 1, s));
          backward[back - 1][s] =
              sum(term(back, s, 0) + backward[back][0], term(back, s, 1) + backward[back][1]);
        }
        scores = next;
      }
      logLikelihood = sum(forward[count - 1][0], forward[count - 1][1]);
      best = Math.max(scores[0], scores[1]);
    }

    double opening(int state) {
      return Math.log(INITIAL[state]) + logDensity(rows.reading(0), state);
    }

    double term(int row, int from, int to) {
      return Math.log(moves(rows.column(DOSE, row - 1))[2 * from + to])
          + logDensity(rows.reading(row), to);
    }

    static double sum(double a, double b) {
      return Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));
    }

    void checkSmoothed(Beliefs beliefs) {
      assertThat(beliefs.logLikelihood()).isCloseTo(logLikelihood, within(1e-8));
      for (int r = 0; r < rows.rows(); r++) {
        assertThat(beliefs.probability(r, 1))
            .isCloseTo(Math.exp(forward[r][1] + backward[r][1] - logLikelihood), within(1e-8));
      }
    }

    void checkBest(StatePath path) {
      double score = opening(path.state(0));
      for (int r = 1; r < rows.rows(); r++) {
        score += term(r, path.state(r - 1), path.state(r));
      }
      assertThat(new double[] {score, path.logProbability()})
          .containsExactly(new double[] {best, best}, within(1e-8));
    }
  }

  private static Recording dosed(int rows, IntToDoubleFunction dose) {
    SplittableRandom random = new SplittableRandom(rows);
    double[] readings = new double[rows];
    Arrays.setAll(
        readings, r -> r % 17 == 5 ? Double.NaN : random.nextInt(2) + random.nextGaussian());
    return Recording.of(readings)
        .withColumn(DOSE, IntStream.range(0, rows).mapToDouble(dose).toArray());
  }

  @ParameterizedTest
  @CsvSource({
    "9, 1, false",
    "700, 1, false",
    "4000, 3, false",
    "4000, 3998, false",
    "4000, 3999, true"
  })
  void filterSmootherAndBestPathFollowTheColumn(int rows, int run, boolean byStretches) {
    Recording recording = dosed(rows, r -> 2 - r / run % 5);
    Textbook expected = new Textbook(recording);
    assertThat(new StretchSmoother(sensor).logLikelihoods(List.of(recording)) != null)
        .isEqualTo(byStretches);
    assertThat(engine.logLikelihood(recording)).isCloseTo(expected.logLikelihood, within(1e-8));
    Beliefs filtered = engine.filter(recording);
    for (int r = 0; r < rows; r++) {
      double[] logs = expected.forward[r];
      assertThat(filtered.probability(r, 1))
          .isCloseTo(1 / (1 + Math.exp(logs[0] - logs[1])), within(1e-9));
    }
    expected.checkSmoothed(engine.smooth(recording, Integer.MAX_VALUE));
    expected.checkBest(engine.decode(recording));
  }

  @Test
  void smoothingInSegmentsOrWithALagSeesTheRowBeforeEachBlock() {
    Recording recording = dosed(600, r -> Math.sin(r));
    double[] table = new double[1200];
    double total = new Smoother(sensor, 3, 0).fill(recording, table);
    new Textbook(recording)
        .checkSmoothed(new StoredBeliefs(new BeliefSummary(CHAIN), table, 0, 600, 0, total, null));
    Textbook upToLag = new Textbook(recording.slice(0, 259));
    assertThat(engine.smooth(recording, 4).probability(254, 1))
        .isCloseTo(
            Math.exp(upToLag.forward[254][1] + upToLag.backward[254][1] - upToLag.logLikelihood),
            within(1e-10));
  }

  @Test
  void shortRecordingsRunTogetherOnlyIfTheyShareATransition() {
    List<Recording> all = new ArrayList<>();
    for (int k = 0; k < 64; k++) {
      double dose = k == 63 ? 2 : -1;
      all.add(dosed(k == 0 ? 1 : 20 + k, r -> dose));
    }
    List<int[]> groups = engine.groups(all);
    assertThat(groups.get(0)).hasSize(32).contains(63);
    assertThat(engine.smoothTogether(Grouping.members(all, groups.get(0)))).isEmpty();
    List<Recording> alike = Grouping.members(all, groups.get(1));
    List<Beliefs> smoothed = engine.smoothTogether(alike);
    List<StatePath> paths = engine.decodeTogether(alike);
    for (int k = 0; k < 32; k++) {
      new Textbook(alike.get(k)).checkSmoothed(smoothed.get(k));
      new Textbook(alike.get(k)).checkBest(paths.get(k));
    }
  }

  @Test
  void aLiveFilterCarriesTheLastRowsColumnsThroughCallsAndSnapshots() {
    Recording recording = dosed(40, r -> Math.sin(r));
    Filter live = engine.filter();
    for (int r = 0; r < 40; r++) {
      live.update(recording.slice(r, r + 1));
      live = engine.restore(StoredSnapshot.parse(live.snapshot().toBytes()));
    }
    assertThat(live.logLikelihood()).isEqualTo(engine.filter(recording).logLikelihood());
    double[] moves = moves(Math.sin(39));
    assertThat(live.forecast(1).get(0).belief().probability(1))
        .isCloseTo(live.probability(0) * moves[1] + live.probability(1) * moves[3], within(1e-15));
  }

  @Test
  void aRowThatLacksANeededColumnIsRefusedByNameAndLosesNothing() {
    Filter live = engine.filter();
    Recording gap = dosed(4000, r -> r == 3999 ? Double.NaN : 1);
    assertThatThrownBy(() -> live.update(gap))
        .hasMessageContaining("'dose' is empty")
        .isInstanceOfSatisfying(
            InvalidReadingException.class, fault -> assertThat(fault.row()).isEqualTo(3999));
    assertThatThrownBy(() -> engine.logLikelihood(gap)).hasMessageContaining("'dose' is empty");
    assertThatThrownBy(() -> live.update(0.5)).hasMessageContaining("needs the column 'dose'");
    assertThatThrownBy(() -> engine.decode(Recording.of(new double[4000])))
        .hasMessageContaining("needs the column 'dose'");
    Recording whole = dosed(4000, r -> 1);
    live.update(whole.slice(3999, 4000));
    assertThat(live.logLikelihood()).isEqualTo(engine.filter(whole).logLikelihood());
  }

  @Test
  void slicesKeepColumnsAndNoiseIsOneOfThem() {
    double[] ages = {30, 31, Double.NaN, 33};
    Recording whole = Recording.of(1, 2, 3, 4).withColumn("age", ages);
    ages[3] = 0;
    Recording part = whole.slice(1, 4).withNoise(new double[] {0.1, 0.2, 0.3}).slice(1, 3);
    assertThat(whole.columnNames()).containsExactly("age");
    assertThat(part.columnNames()).containsExactly("age", "sigma");
    assertThat(part.column("age", 0)).isNaN();
    assertThat(part.column("age", 1)).isEqualTo(33);
    assertThat(part.column("sigma", 0)).isEqualTo(0.2);
    assertThat(part.withColumn("sigma", new double[] {5, 6}).noise(1)).isEqualTo(6);
    assertThatThrownBy(() -> part.column("age", 2)).isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> part.column("sex", 0)).hasMessageContaining("[age, sigma]");
    assertThatThrownBy(() -> part.withColumn("x", ages)).hasMessageContaining("4 values of 'x'");
    assertThatThrownBy(() -> part.withColumn("x", new double[] {0, 1 / 0.0}))
        .hasMessageContaining("x is Infinity");
  }

  @Test
  void aModelIgnoresColumnsThatItDoesNotName() {
    Model model = Model.of(CHAIN, Sensor.gaussian(1));
    Recording recording = dosed(50, r -> r);
    Filter with = model.filter();
    Filter without = model.filter();
    with.update(recording);
    without.update(Recording.of(recording.readings()));
    assertThat(with.snapshot().toBytes()).isEqualTo(without.snapshot().toBytes());
  }
}
