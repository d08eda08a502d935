package org.wonham.internal.photon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.wonham.InvalidModelException;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.fit.Constraints;
import org.wonham.inference.Beliefs;
import org.wonham.internal.fit.parameters.DataSummary;
import org.wonham.internal.fit.parameters.FreeParameters;
import org.wonham.internal.fit.parameters.ParameterMap;
import org.wonham.internal.fit.statistics.Evaluation;
import org.wonham.internal.fit.statistics.Expectation;
import org.wonham.internal.fit.statistics.Likelihood;
import org.wonham.sensor.Sensor;
import org.wonham.simulate.Simulator;

/**
 * The expected numbers are mpmath's, at 50 to 900 digits: exp((Q − Λ)t) for events, and for counts
 * a Fourier inversion of exp((Q − Λ + zΛ)t) around a circle.
 */
class PhotonsTest {
  private static final double NONE = Double.NaN;
  private static final Chain THREE =
      Chain.withRates(new double[][] {{-3, 2, 1}, {0.5, -0.5, 0}, {0, 4, -4}})
          .withInitial(0.2, 0.5, 0.3);
  private static final Chain ONE_WAY = two(1, 0).withInitial(1, 0);
  private static final Sensor COLOURED =
      Sensor.events(
          new double[] {0, 5, 40},
          List.of("donor", "acceptor"),
          new double[][] {{0.5, 0.5}, {0.9, 0.1}, {0.2, 0.8}});
  private static final Recording EVENTS =
      rows(new double[] {0, 0.125, 0, 3.5, 0.015625, 0.75}, 0, 1, 1, NONE, 0, 1);
  private static final Recording COUNTS =
      rows(new double[] {0.5, 0.5, 0.125, 1.25, 0.5}, 3, 0, NONE, 31, 7);

  private static Chain two(double there, double back) {
    return Chain.withRates(new double[][] {{-there, there}, {back, -back}}).withUniformInitial();
  }

  private static Recording rows(double[] intervals, double... readings) {
    double[] times = intervals.clone();
    for (int row = 1; row < times.length; row++) {
      times[row] += times[row - 1];
    }
    Recording rows = Recording.of(times, readings.length == 0 ? times : readings);
    return intervals[0] > 0 ? rows.withFirstInterval(intervals[0]) : rows;
  }

  private static void check(
      Chain chain, Sensor sensor, Recording rows, double logLikelihood, double lastInFirstState) {
    Beliefs beliefs = Model.of(chain, sensor).filter(rows);
    assertThat(beliefs.logLikelihood()).isCloseTo(logLikelihood, within(1e-9));
    assertThat(beliefs.probability(rows.rows() - 1, 0)).isCloseTo(lastInFirstState, within(1e-9));
  }

  @Test
  void eventsTakeColoursEqualTimesAndADarkState() {
    check(THREE, COLOURED, EVENTS, -13.153540842824883, 0);
  }

  @Test
  void eventsAreExactUnderFastSwitching() {
    Recording rows = rows(new double[] {0, 0.25, 1.5, 0.0625});
    check(two(2e5, 1e5), Sensor.events(1, 7), rows, -4.234161262824593, 0.0666679111260445);
  }

  @Test
  void aLongGapDoesNotUnderflow() {
    Recording rows = rows(new double[] {0, 0x1p-9, 100, 0x1p-9});
    check(two(1, 2), Sensor.events(300, 2000), rows, -30084.63386737911, 0.995301817016298);
    check(ONE_WAY, Sensor.events(2000, 0), rows(new double[] {0, 5, 0.5}), -10990.298195080915, 1);
  }

  @Test
  void countsTakeUnevenBinsGapsAndADarkState() {
    check(THREE, Sensor.counts(0, 5, 40), COUNTS, -14.476313604092727, 0.0662021844527905);
  }

  @Test
  void countsAreExactUnderFastSwitching() {
    Recording rows = rows(new double[] {1, 1, 0.5}, 35, 52, 9);
    check(two(2e5, 1e5), Sensor.counts(0, 60), rows, -13.4042223048174, 0.333357777007145);
  }

  @Test
  void countsAreExactInTheThousands() {
    Recording rows = rows(new double[] {1, 1, 1, 0.75}, 1010, 2500, 4100, 800);
    check(two(0.5, 1.5), Sensor.counts(1000, 4000), rows, -30.81659004576669, 0.987355433843279);
  }

  @Test
  void countsAreExactFarIntoTheTails() {
    Recording rows = rows(new double[] {1, 1, 1}, 2, 400, 0);
    check(two(1, 2), Sensor.counts(1, 3), rows, -1570.4106727009898, 0.760930575495064);
    check(ONE_WAY, Sensor.counts(1500, 0), rows(new double[] {1, 1}, 2, 3), -1494.3825925716424, 0);
  }

  @Test
  void derivativesMatchDifferencesOnAwkwardRows() {
    checkDerivatives(Model.of(THREE, COLOURED), EVENTS);
    checkDerivatives(
        Model.of(ONE_WAY, Sensor.events(200, 1)), rows(new double[] {0, 5, 0.3, 0.001}));
    checkDerivatives(Model.of(THREE, Sensor.counts(0, 5, 40)), COUNTS);
    checkDerivatives(
        Model.of(ONE_WAY, Sensor.counts(900, 1)), rows(new double[] {1, 1, 0.7}, 2, 150, 0));
    checkDerivatives(
        Model.of(Chain.product(List.of(two(1, 2), two(3, 0.5))), Sensor.counts(1, 9, 20, 30)),
        COUNTS);
  }

  private static void checkDerivatives(Model model, Recording rows) {
    List<Recording> data = List.of(rows);
    ParameterMap map =
        FreeParameters.of(model, Constraints.none(), new DataSummary(data, model.sensor()));
    Evaluation point = new Likelihood(map, m -> Expectation.of(m, data), () -> false).at(model);
    for (int k = 0; k < point.x.length; k++) {
      double slope = 0;
      for (double step : new double[] {-1e-5, 1e-5}) {
        double[] x = point.x.clone();
        x[k] += step;
        slope += map.layout.build(map.numbers(x)).logLikelihood(data) / step / 2;
      }
      assertThat(point.gradient[k]).isCloseTo(slope, within(1e-6 * (1 + Math.abs(slope))));
    }
  }

  @Test
  void simulatedEventsDoNotDependOnTheCallsAndEndInTheDark() {
    Model model = Model.of(ONE_WAY, Sensor.events(2000, 0));
    Simulator whole = Simulator.of(model, 1);
    double[] times = whole.next(100_000).recording().times();
    assertThat(whole.hasEnded()).isTrue();
    assertThat(times.length).isBetween(5, 99_999);
    Simulator parts = Simulator.of(model, 1);
    assertThat(parts.next(2).recording().times()).containsExactly(0, times[1]);
    assertThat(parts.next(2).recording().times()).containsExactly(times[2], times[3]);
    assertThatThrownBy(() -> parts.next(EVENTS)).hasMessageContaining("its own times");
  }

  @Test
  void whatCannotBeDoneIsRefused() {
    Chain steps = Chain.withTransitions(new double[][] {{0.5, 0.5}, {0.5, 0.5}});
    assertThatThrownBy(() -> Model.of(steps, Sensor.events(1, 2)))
        .isInstanceOf(InvalidModelException.class)
        .hasMessageContaining("give rates");
    Model model = Model.of(two(1, 2), Sensor.counts(1, 3));
    for (Recording rows :
        List.of(
            rows(new double[] {1, 1}, 1, 2.5),
            rows(new double[] {1, 1}, 1, -1),
            rows(new double[] {1, 1}, 1, 1e7),
            rows(new double[] {1, 0}, 1, 1),
            rows(new double[] {1, 1e12}, 1, 1))) {
      assertThatThrownBy(() -> model.filter(rows))
          .isInstanceOfSatisfying(
              InvalidReadingException.class, fault -> assertThat(fault.row()).isEqualTo(1));
    }
  }
}
