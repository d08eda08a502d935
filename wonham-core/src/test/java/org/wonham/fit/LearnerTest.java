package org.wonham.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.wonham.InvalidModelException;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.inference.Filter;
import org.wonham.sensor.Method;
import org.wonham.sensor.Reads;
import org.wonham.sensor.Sensor;
import org.wonham.simulate.Simulator;

class LearnerTest {
  private static final Model TRUTH = model(1, 0, 1);

  private static Chain chain(double pace) {
    return Chain.withRates(new double[][] {{-0.05 * pace, 0.05 * pace}, {0.1 * pace, -0.1 * pace}});
  }

  private static Model model(double pace, double low, double high) {
    return Model.of(chain(pace), Sensor.gaussian(new double[] {low, high}, 0.5));
  }

  private static Recording draw(Model model, int rows) {
    return Simulator.of(model, 3).every(1).next(rows).recording();
  }

  /** The last start has both levels in one place, which is a saddle. */
  @ParameterizedTest
  @CsvSource({"5, 0.5, 1.5", "0.2, -0.5, 1.5", "5, 0.5, 0.5"})
  void aPoorStartEndsWhereTheFitDoes(double pace, double low, double high) {
    Recording rows = draw(TRUTH, 60_000);
    Learner learner = Fitter.from(model(pace, low, high)).learner();
    learner.filter().update(rows);
    double best = Fitter.from(TRUTH).withoutStandardErrors().fit(rows).logLikelihood();
    // Any number that is 2 standard errors off costs at least 2.
    assertThat(best - learner.model().logLikelihood(rows)).isBetween(0.0, 2.0);
    assertThat(best - model(pace, low, high).logLikelihood(rows)).isGreaterThan(1000);
  }

  @Test
  void theManualsExampleLearns() {
    Model start = model(5, 0.5, 1.5);
    Recording recording = draw(TRUTH, 5000);
    Learner learner = Fitter.from(start).learner(10_000);
    Filter filter = learner.filter();
    filter.update(recording);
    Model learned = learner.model();
    assertThat(learned.sensor().parameter("mean"))
        .containsExactly(new double[] {0, 1}, within(0.05));
  }

  @Test
  void statesThatFirstComeLateAreStillLearned() {
    double[][] steps = {
      {0.9995, 0.0003, 0.0002}, {0.0003, 0.9994, 0.0003}, {0.0003, 0.0002, 0.9995}
    };
    Model truth =
        Model.of(Chain.withTransitions(steps), Sensor.gaussian(new double[] {0, 1, 2}, 0.3));
    Recording rows = draw(truth, 100_000);
    Learner learner = Fitter.from(truth.withParameter("sensor.mean", 0.3, 0.7, 2.3)).learner();
    learner.filter().update(rows);
    assertThat(learner.model().sensor().parameter("mean"))
        .containsExactly(new double[] {0, 1, 2}, within(0.01));
  }

  @Test
  void aMemoryFollowsALevelThatDrifts() {
    var drawn = Simulator.of(TRUTH, 4).every(1).next(40_000);
    int[] states = drawn.states();
    double[] readings = drawn.recording().readings();
    for (int row = 0; row < readings.length; row++) {
      readings[row] += states[row] * row / 20_000.0;
    }
    Learner forgetful = Fitter.from(TRUTH).learner(1000);
    Learner faithful = Fitter.from(TRUTH).learner();
    forgetful.filter().update(Recording.of(readings));
    faithful.filter().update(Recording.of(readings));
    // The level ends at 3, and a memory of 1,000 rows is 0.05 behind it.
    assertThat(forgetful.model().sensor().parameter("mean"))
        .containsExactly(new double[] {0, 2.95}, within(0.07));
    assertThat(faithful.model().sensor().parameter("mean")[1]).isLessThan(2.3);
  }

  @Test
  void eachRowIsScoredUnderTheModelInForce() {
    Recording rows = draw(TRUTH, 300);
    Learner learner = Fitter.from(model(5, 0.5, 1.5)).learner();
    Filter filter = learner.filter();
    double[] belief = learner.model().chain().initial();
    double logLikelihood = 0;
    for (int row = 0; row < rows.rows(); row++) {
      filter.update(rows.reading(row));
      assertThat(learner.rows()).isLessThanOrEqualTo(row);
      Model now = learner.model();
      double[][] moves = now.chain().transitionsOver(row == 0 ? 1e-300 : 1);
      double sd = now.sensor().parameter("sd")[0];
      double[] joint = new double[2];
      for (int j = 0; j < 2; j++) {
        double z = (rows.reading(row) - now.sensor().parameter("mean")[j]) / sd;
        joint[j] =
            (belief[0] * moves[0][j] + belief[1] * moves[1][j])
                * Math.exp(-z * z / 2)
                / sd
                / Math.sqrt(2 * Math.PI);
      }
      logLikelihood += Math.log(joint[0] + joint[1]);
      belief = new double[] {joint[0] / (joint[0] + joint[1]), joint[1] / (joint[0] + joint[1])};
      assertThat(filter.probability(1)).isCloseTo(belief[1], within(1e-10));
    }
    assertThat(learner.rows()).isEqualTo(256);
    assertThat(filter.logLikelihood()).isCloseTo(logLikelihood, within(1e-8));

    Filter atOnce = Fitter.from(model(5, 0.5, 1.5)).learner().filter();
    atOnce.update(rows);
    assertThat(atOnce.logLikelihood()).isEqualTo(filter.logLikelihood());
  }

  @Test
  void constraintsAndZerosAreKept() {
    double[][] rates = {{-0.1, 0.1, 0}, {0.2, -0.4, 0.2}, {0, 0.1, -0.1}};
    Model truth = Model.of(Chain.withRates(rates), Sensor.gaussian(new double[] {0, 1, 2}, 0.3));
    Model start = truth.withParameter("rates", -0.3, 0.3, 0, 0.6, -0.7, 0.1, 0, 0.3, -0.3);
    Constraints rules =
        Constraints.none()
            .withFixed(List.of("sensor.mean.2"))
            .withTied(List.of(List.of("rates.1.2", "rates.2.1")));
    Learner learner = Fitter.from(start, rules).learner();
    learner.filter().update(draw(truth, 10_000));
    double[][] learned = learner.model().chain().matrix().toArray();
    assertThat(learned[0][2]).isZero();
    assertThat(learned[1][0])
        .isCloseTo(2 * learned[0][1], within(1e-12))
        .isCloseTo(0.2, within(0.03));
    assertThat(learner.model().sensor().parameter("mean")[1]).isEqualTo(1);
  }

  @Test
  void aRefusedRowChangesNothing() {
    Model counts = Model.of(chain(1), Sensor.poisson(2, 9));
    Recording rows = draw(counts, 384);
    Learner clean = Fitter.from(counts).learner();
    clean.filter().update(rows);
    Learner troubled = Fitter.from(counts).learner();
    Filter filter = troubled.filter();
    for (int from = 0; from < 384; from += 16) {
      double[] readings = rows.slice(from, from + 16).readings();
      double[] times = IntStream.range(from, from + 17).asDoubleStream().toArray();
      double[] spoilt = Arrays.copyOf(readings, 17);
      spoilt[16] = -1;
      assertThatThrownBy(() -> filter.update(Recording.of(times, spoilt)))
          .isInstanceOf(InvalidReadingException.class);
    }
    assertThat(troubled.state().toBytes()).isEqualTo(clean.state().toBytes());
  }

  @Test
  void learningWaitsForASignalAndOutlastsGaps() {
    double[] readings = draw(TRUTH, 60_000).readings();
    SplittableRandom random = new SplittableRandom(1);
    for (int row = 0; row < readings.length; row++) {
      boolean missing = row < 20_000 || (row > 30_000 && row < 45_000) || random.nextInt(5) == 0;
      readings[row] = missing ? Double.NaN : readings[row];
    }
    Learner learner = Fitter.from(model(5, 0.5, 1.5)).learner();
    learner.filter().update(Recording.of(readings));
    Recording rows = Recording.of(readings);
    assertThat(learner.model().logLikelihood(rows)).isGreaterThan(TRUTH.logLikelihood(rows) - 2);
  }

  @Test
  void theStateDoesNotGrowWithTheRows() {
    Learner learner = Fitter.from(TRUTH).learner();
    Filter filter = learner.filter();
    Recording rows = draw(TRUTH, 10_000);
    for (int turn = 0; turn < 30; turn++) {
      filter.update(Recording.of(rows.readings()));
      assertThat(learner.state().toBytes().length).isLessThan(550_000);
    }
  }

  @Test
  void whatCannotBeLearnedOrResumedIsRefusedByName() {
    assertThatThrownBy(() -> Fitter.ofStates(2).learner()).hasMessageContaining("starting model");
    assertThatThrownBy(() -> Fitter.from(TRUTH).learner(3)).hasMessageContaining("memory");
    assertThatThrownBy(
            () ->
                Fitter.from(TRUTH, Constraints.none().withPerSequence(List.of("sensor.sd")))
                    .learner())
        .isInstanceOf(InvalidModelException.class)
        .hasMessageContaining("per_sequence");
    Sensor approximate =
        Sensor.integrating(Reads.AVERAGE, new double[] {0, 1}, 0.3).withMethod(Method.PROXIMAL);
    assertThatThrownBy(() -> Fitter.from(Model.of(chain(1), approximate)).learner())
        .hasMessageContaining("exact");

    Learner learner = Fitter.from(TRUTH).learner(500);
    byte[] state = learner.state().toBytes();
    assertThatThrownBy(() -> Fitter.from(TRUTH).learner().resumed(state))
        .hasMessageContaining("a memory of 500 rows");
    assertThatThrownBy(() -> Fitter.from(model(2, 0, 1)).learner(500).resumed(state))
        .hasMessageContaining("another starting model");
    assertThatThrownBy(
            () ->
                Fitter.from(TRUTH, Constraints.none().withFixed(List.of("rates")))
                    .learner(500)
                    .resumed(state))
        .hasMessageContaining("other constraints");
    state[50]++;
    assertThatThrownBy(() -> learner.resumed(state)).hasMessageContaining("damaged");
  }
}
