package org.wonham.internal.integrating;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.wonham.internal.matrixstep.Tables.column;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.wonham.InvalidModelException;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.inference.Beliefs;
import org.wonham.inference.Filter;
import org.wonham.inference.Forecast;
import org.wonham.internal.integrating.table.ExactKernel;
import org.wonham.internal.integrating.table.ExactKernelTest;
import org.wonham.sensor.Method;
import org.wonham.sensor.Reads;
import org.wonham.sensor.Sensor;
import org.wonham.simulate.Simulation;
import org.wonham.simulate.Simulator;

class IntegratingSensorTest {
  private static final Chain CHAIN =
      Chain.withRates(new double[][] {{-2, 1.5, 0.5}, {0.3, -0.3, 0}, {1, 3, -4}});
  private static final double[] MEANS = {0, 2, 5};

  private static Model model(Reads reads, Method method, double... sigma) {
    return Model.of(CHAIN, Sensor.integrating(reads, MEANS, sigma).withMethod(method));
  }

  @Test
  void theKernelMatchesAHistogramOfSimulatedFrames() {
    Model model = model(Reads.AVERAGE, Method.EXACT, 0.2, 0.3, 0.4);
    Simulation simulation = Simulator.of(model, 1).every(0.5).next(200_000);
    int[] states = simulation.states();
    double[] starts = new double[3];
    double[][] counts = new double[16][9];
    for (int r = 1; r < states.length; r++) {
      int bin = (int) Math.floor(2 * simulation.recording().reading(r)) + 3;
      starts[states[r - 1]]++;
      if (bin >= 0 && bin < counts.length) {
        counts[bin][3 * states[r - 1] + states[r]]++;
      }
    }
    ExactKernel kernel =
        new ExactKernel(CHAIN.matrix().toArray(), MEANS, new double[] {0.2, 0.3, 0.4}, false);
    for (int bin = 0; bin < counts.length; bin++) {
      double[] mass = new double[9];
      for (int k = 0; k < 25; k++) {
        double[] logs = ExactKernelTest.logs(kernel, 0.5, (bin - 3 + (k + 0.5) / 25) / 2);
        Arrays.setAll(mass, e -> mass[e] + Math.exp(logs[e]) / 50);
      }
      for (int e = 0; e < 9; e++) {
        double expected = mass[e] * starts[e / 3];
        assertThat(counts[bin][e]).isCloseTo(expected, within(4 * Math.sqrt(expected) + 2));
      }
    }
  }

  @Test
  void zeroRatesGiveWonhamsFormulaWithNoiseThatVaries() {
    double[] prior = {0.2, 0.5, 0.3};
    Chain still = Chain.withRates(new double[3][3]).withInitial(prior);
    Sensor sensor =
        Sensor.integrating(Reads.CUMULATIVE, MEANS, 1).withSigma(t -> t < 0.375 ? 3 : 5);
    Recording recording =
        Recording.of(new double[] {0, 0.25, 0.375, 0.5, 1.25}, new double[] {1, 2, 1.5, 3, 4});
    // p ∝ prior · exp(h ∫dZ/σ² − h² ∫dt/σ² / 2)
    double[] weights = new double[3];
    double signal = 0.5 / 9 + 2.5 / 25;
    double time = 0.375 / 9 + 0.875 / 25;
    Arrays.setAll(weights, i -> prior[i] * Math.exp(MEANS[i] * (signal - MEANS[i] * time / 2)));
    double total = Arrays.stream(weights).sum();
    for (Method method : List.of(Method.EXACT, Method.PROXIMAL, Method.PROXIMAL_EXPLICIT)) {
      assertThat(
              Model.of(still, sensor.withMethod(method)).filter(recording).get(4).probabilities())
          .containsExactly(Arrays.stream(weights).map(w -> w / total).toArray(), within(1e-10));
    }
  }

  @Test
  void beliefsAreCalibratedWhereTheProximalOnesAreNot() {
    Model model = model(Reads.INCREMENT, Method.EXACT, 0.5);
    Simulation simulation = Simulator.of(model, 2).atPoissonTimes(3).next(30_000);
    Recording recording = simulation.recording();
    assertThat(worstScore(model.filter(recording), simulation.states())).isLessThan(4);
    assertThat(worstScore(model.smooth(recording), simulation.states())).isLessThan(4);
    Beliefs approximate = model(Reads.INCREMENT, Method.PROXIMAL, 0.5).filter(recording);
    assertThat(worstScore(approximate, simulation.states())).isGreaterThan(10);
  }

  /** The most standard errors by which a tenth of the stated probabilities misses the truth. */
  private static double worstScore(Beliefs beliefs, int[] states) {
    double[] excess = new double[30];
    double[] variance = new double[30];
    for (int at = 0; at < 3 * states.length; at++) {
      double p = beliefs.probability(at / 3, at % 3);
      int bin = at % 3 * 10 + Math.min(9, (int) (10 * p));
      excess[bin] += (states[at / 3] == at % 3 ? 1 : 0) - p;
      variance[bin] += p * (1 - p);
    }
    return IntStream.range(0, 30)
        .mapToDouble(bin -> Math.abs(excess[bin]) / Math.sqrt(variance[bin] + 1))
        .max()
        .orElseThrow();
  }

  @Test
  void theThreeWaysToReadAgreeUpToTheirJacobian() {
    double[] times = {0, 0.2, 0.4, 0.5, 0.75};
    Recording sums = Recording.of(times, new double[] {7, 7.3, 8.2, 8.1, 9});
    double[] ends = Arrays.copyOfRange(times, 1, 5);
    Recording increments = Recording.of(ends, new double[] {0.3, 0.9, -0.1, 0.9});
    Recording averages = Recording.of(ends, new double[] {1.5, 4.5, -1, 3.6});
    for (Method method : Method.values()) {
      Beliefs bySums = model(Reads.CUMULATIVE, method, 1.5).filter(sums);
      Beliefs byIncrements = model(Reads.INCREMENT, method, 1.5).filter(increments);
      Beliefs byAverages = model(Reads.AVERAGE, method, 1.5).filter(averages);
      double[] expected = Arrays.copyOfRange(column(bySums, 1), 1, 5);
      assertThat(column(byIncrements, 1)).containsExactly(expected, within(1e-10));
      assertThat(column(byAverages, 1)).containsExactly(expected, within(1e-10));
      assertThat(byIncrements.logLikelihood()).isCloseTo(bySums.logLikelihood(), within(1e-9));
      assertThat(byAverages.logLikelihood())
          .isCloseTo(bySums.logLikelihood() + Math.log(0.2 * 0.2 * 0.1 * 0.25), within(1e-9));
    }
  }

  @Test
  void theSignalsUnitDoesNotMatter() {
    Model model = model(Reads.AVERAGE, Method.EXACT, 0.3, 0.4, 0.5);
    double[] readings = Simulator.of(model, 3).next(50).recording().readings();
    double[] amperes = Arrays.stream(readings).map(y -> 1e-12 * y).toArray();
    Sensor sensor =
        Sensor.integrating(Reads.AVERAGE, new double[] {0, 2e-12, 5e-12}, 3e-13, 4e-13, 5e-13);
    assertThat(column(Model.of(CHAIN, sensor).smooth(Recording.of(amperes)), 0))
        .containsExactly(column(model.smooth(Recording.of(readings)), 0), within(1e-10));
  }

  @Test
  void independentChainsAreTheirJointChain() {
    Chain first = Chain.withRates(new double[][] {{-1, 1}, {2, -2}}).withValues(0, 3);
    Chain second = Chain.withRates(new double[][] {{-5, 5}, {4, -4}}).withValues(0, 1);
    double[][] joint = {{-6, 5, 1, 0}, {4, -5, 0, 1}, {2, 0, -7, 5}, {0, 2, 4, -6}};
    Sensor sensor = Sensor.integrating(Reads.AVERAGE, new double[0], 0.2);
    Recording recording = Recording.evenlySpaced(0.1, new double[] {0.2, 3.3, 2, 4});
    double expected =
        Model.of(Chain.withRates(joint).withValues(0, 1, 3, 4), sensor).logLikelihood(recording);
    assertThat(Model.of(Chain.product(List.of(first, second)), sensor).logLikelihood(recording))
        .isCloseTo(expected, within(1e-10));
  }

  @Test
  void aRowsOwnNoiseReplacesSigmaAndACurveIsIntegrated() {
    double[] times = {0.2, 0.4, 0.6, 0.9137};
    double[] readings = {1, 4, 2.5, 0};
    Model unit = model(Reads.AVERAGE, Method.EXACT, 1, 2, 3);
    Recording recording = Recording.of(times, readings);
    assertThat(unit.logLikelihood(recording.withNoise(new double[] {0.3, 0.3, 0.3, 0.3})))
        .isCloseTo(model(Reads.AVERAGE, Method.EXACT, 0.3).logLikelihood(recording), within(1e-9));
    double[] rootMeanSquares = new double[4];
    for (int r = 0; r < 4; r++) {
      double start = r == 0 ? 0 : times[r - 1];
      double integral = (Math.exp(-2 * start) - Math.exp(-2 * times[r])) / 2;
      rootMeanSquares[r] = Math.sqrt(integral / (times[r] - start));
    }
    Model curved = Model.of(CHAIN, unit.sensor().withSigma(t -> Math.exp(-t)));
    assertThat(curved.logLikelihood(recording))
        .isCloseTo(unit.logLikelihood(recording.withNoise(rootMeanSquares)), within(1e-9));
  }

  @Test
  void aResumedStreamAndOtherThreadsGiveTheSameBits() {
    double[] times =
        IntStream.range(0, 900).mapToDouble(k -> Math.rint(k * 1e4 / 29.97) / 1e4).toArray();
    for (Method method : Method.values()) {
      Simulator simulator = Simulator.of(model(Reads.CUMULATIVE, method, 0.9), 4).every(1 / 29.97);
      double[] readings = simulator.next(900).recording().readings();
      Arrays.fill(readings, 254, 259, Double.NaN);
      Recording recording = Recording.of(times, readings);
      List<Beliefs> whole =
          model(Reads.CUMULATIVE, method, 0.9).filter(Collections.nCopies(3, recording));
      Filter filter = model(Reads.CUMULATIVE, method, 0.9).filter();
      for (int r = 0; r < 900; r++) {
        if (r == 257 || r == 890) {
          filter = model(Reads.CUMULATIVE, method, 0.9).restore(filter.snapshot());
        }
        assertThat(filter.observe(times[r], readings[r]).probabilities())
            .containsExactly(whole.get(r % 3).get(r).probabilities());
      }
      assertThat(filter.logLikelihood()).isEqualTo(whole.get(0).logLikelihood());
    }
  }

  @Test
  void forecastsIntegrateTheLevelsOverEachInterval() {
    // From the low state, P(high at t) = (1 − exp(−4t)) / 4.
    Chain chain = Chain.withRates(new double[][] {{-1, 1}, {3, -3}}).withInitial(1, 0);
    double[] levels = {0, 8};
    Filter sums = Model.of(chain, Sensor.integrating(Reads.CUMULATIVE, levels, 1)).filter();
    sums.update(0, 10);
    sums.update(0.25, Double.NaN);
    assertThat(sums.forecast(2, 0.5).get(1).reading()[0])
        .isCloseTo(10 + 2 * 1.25 - (1 - Math.exp(-5)) / 2, within(1e-12));
    Filter frames = Model.of(chain, Sensor.integrating(Reads.AVERAGE, levels, 1)).filter();
    frames.setFirstInterval(0.25);
    frames.update(0.25, Double.NaN);
    Forecast second = frames.forecast(2, 0.5).get(1);
    assertThat(second.reading()[0]).isCloseTo(2 - (Math.exp(-3) - Math.exp(-5)), within(1e-12));
    assertThat(second.belief().probability(1)).isCloseTo((1 - Math.exp(-5)) / 4, within(1e-12));
  }

  @Test
  void badModelsAndRowsAreRefusedWithTheirCause() {
    Sensor sensor = Sensor.integrating(Reads.CUMULATIVE, new double[0], 1);
    assertThatThrownBy(() -> Model.of(Chain.withTransitions(new double[][] {{1}}), sensor))
        .isInstanceOf(InvalidModelException.class)
        .hasMessageContaining("give rates");
    assertThatThrownBy(() -> Sensor.integrating(Reads.AVERAGE, MEANS, 0))
        .hasMessageContaining("sigma is 0.0");
    assertThatThrownBy(() -> model(Reads.AVERAGE, Method.EULER_MARUYAMA, 1, 2, 3))
        .hasMessageContaining("one sigma");
    Recording tied = Recording.of(new double[] {0, 1, 1}, new double[] {0, 1, 2});
    assertRefused(Model.of(CHAIN, sensor), tied, 2, "zero-length interval");
    Recording slow = Recording.of(new double[] {0, 0.25, 0.75}, new double[] {0, 1, 2});
    Model explicit = Model.of(CHAIN, sensor.withMethod(Method.PROXIMAL_EXPLICIT));
    assertRefused(explicit, slow, 2, "the longest safe step is 0.25,");
    assertRefused(Model.of(CHAIN, sensor.withSigma(t -> 0.5 - t)), slow, 2, "must be positive");
    assertRefused(
        Model.of(CHAIN, sensor), Recording.of(0, 1, 1e30), 2, "cannot reach its accuracy");
    assertThatThrownBy(() -> model(Reads.CUMULATIVE, Method.EULER_MARUYAMA, 1).smooth(slow))
        .hasMessageContaining("only filters");
  }

  private static void assertRefused(Model model, Recording recording, long row, String cause) {
    assertThatThrownBy(() -> model.filter(recording))
        .isInstanceOfSatisfying(
            InvalidReadingException.class, fault -> assertThat(fault.row()).isEqualTo(row))
        .hasMessageContaining(cause);
  }

  @Test
  void approximateMethodsWarnOfLongSteps() {
    for (Method method : Method.values()) {
      Filter filter = model(Reads.CUMULATIVE, method, 5).filter();
      filter.update(Recording.evenlySpaced(0.01, new double[] {0, 0.1}));
      assertThat(filter.warnings()).isEmpty();
      filter.update(0.21, 0.2);
      assertThat(String.join("", filter.warnings()).contains("rate × step reaches 0.800"))
          .isEqualTo(method != Method.EXACT);
    }
  }

  @Test
  void eulerMaruyamaIsProjectedBackAndSaysHowOften() {
    Chain chain = Chain.withRates(new double[3][3]).withInitial(0.25, 0.5, 0.25);
    Sensor sensor = Sensor.integrating(Reads.CUMULATIVE, new double[] {-1, 0, 1}, 1);
    Filter filter = Model.of(chain, sensor.withMethod(Method.EULER_MARUYAMA)).filter();
    filter.update(Recording.of(0, 0, 2));
    // The step reaches (−0.25, 0.5, 0.75).
    assertThat(filter.belief().probabilities())
        .containsExactly(new double[] {0, 0.375, 0.625}, within(1e-15));
    assertThat(filter.warnings()).singleElement().asString().contains("in 1 of 2 steps");
  }
}
