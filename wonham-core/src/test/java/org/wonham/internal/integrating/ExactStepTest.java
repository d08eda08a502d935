package org.wonham.internal.integrating;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.inference.Beliefs;
import org.wonham.inference.Filter;
import org.wonham.internal.engine.pass.Smoother;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.matrixstep.Derivatives;
import org.wonham.internal.matrixstep.StepGradient;
import org.wonham.internal.sensor.SensorLaw;
import org.wonham.sensor.Reads;
import org.wonham.sensor.Sensor;
import org.wonham.simulate.Simulator;

/** Chains too large for a matrix a row, against small ones that have the same law. */
public class ExactStepTest {
  public static double[][] line(int states, double up, double down) {
    double[][] rates = new double[states][states];
    for (int i = 0; i + 1 < states; i++) {
      rates[i][i + 1] = up;
      rates[i][i] -= up;
      rates[i + 1][i] = down;
      rates[i + 1][i + 1] -= down;
    }
    return rates;
  }

  private static Model model(double[][] rates, double[] initial, Reads reads, double[] means) {
    return Model.of(
        Chain.withRates(rates).withInitial(initial).withValues(means),
        Sensor.integrating(reads, means, 0.15));
  }

  /** Seven switches, each up at rate 0.3 and down at 0.5, read as the number that are up. */
  private static Model switches(boolean lumped, Reads reads) {
    int n = lumped ? 8 : 128;
    double[][] rates = new double[n][n];
    double[] means = new double[n];
    for (int i = 0; i < n; i++) {
      int up = lumped ? i : Integer.bitCount(i);
      means[i] = up;
      for (int bit = 0; bit < 7; bit++) {
        boolean isUp = lumped ? bit < up : (i >> bit & 1) == 1;
        rates[i][lumped ? i + (isUp ? -1 : 1) : i ^ (1 << bit)] += isUp ? 0.5 : 0.3;
        rates[i][i] -= isUp ? 0.5 : 0.3;
      }
    }
    return model(
        rates, IntStream.range(0, n).mapToDouble(i -> i == 0 ? 1 : 0).toArray(), reads, means);
  }

  /** A line whose states beyond the first eight can be reached only at a rate of 1e-30. */
  private static Model padded(int states) {
    double[][] rates = line(states, 0.6, 0.4);
    if (states > 8) {
      rates[7][8] = 1e-30;
      rates[7][7] = -0.4;
    }
    return model(
        rates,
        IntStream.range(0, states).mapToDouble(i -> i < 8 ? 0.125 : 0).toArray(),
        Reads.INCREMENT,
        IntStream.range(0, states).asDoubleStream().toArray());
  }

  private static Recording record(Model model, int rows) {
    Recording recording = Simulator.of(model, 3).atPoissonTimes(5).next(rows).recording();
    double[] readings = recording.readings();
    readings[5] = Double.NaN;
    return Recording.of(recording.times(), readings);
  }

  @Test
  void manySwitchesFilterAndSmoothAsTheirCountDoes() {
    for (Reads reads : new Reads[] {Reads.AVERAGE, Reads.CUMULATIVE}) {
      Model small = switches(true, reads);
      Model large = switches(false, reads);
      Recording recording = record(small, 12);
      assertThat(large.logLikelihood(recording))
          .as("%s", reads)
          .isCloseTo(small.logLikelihood(recording), within(1e-9));
      if (reads == Reads.CUMULATIVE) {
        assertThatThrownBy(() -> large.smooth(recording)).hasMessageContaining("remove its row");
        continue;
      }
      Beliefs expected = small.smooth(recording);
      Beliefs smoothed = large.smooth(recording);
      for (int row = 0; row < 12; row++) {
        assertThat(smoothed.mean(row)).isCloseTo(expected.mean(row), within(1e-9));
      }
    }
  }

  @Test
  void aLongLineDecodesAndFitsAsTheStretchThatItStaysIn() {
    Recording recording = record(padded(8), 25);
    Model small = padded(8);
    Model large = padded(256);
    assertThat(large.decode(recording).states()).containsExactly(small.decode(recording).states());
    Derivatives expected = derivatives(small, recording);
    Derivatives found = derivatives(large, recording);
    for (int i = 0; i < 7; i++) {
      assertThat(found.matrix()[i * 256 + i + 1])
          .isCloseTo(expected.matrix()[i * 8 + i + 1], within(1e-6));
      assertThat(found.matrix()[(i + 1) * 256 + i])
          .isCloseTo(expected.matrix()[(i + 1) * 8 + i], within(1e-6));
      for (int p = 0; p < 2; p++) {
        assertThat(found.sensor()[p][i]).isCloseTo(expected.sensor()[p][i], within(1e-6));
      }
    }
  }

  private static Derivatives derivatives(Model model, Recording recording) {
    BoundSensor bound = SensorLaw.of(model);
    StepGradient gradient = ((StepGradient.Source) bound).newGradient();
    new Smoother(bound).visit(recording, gradient);
    return gradient.finish();
  }

  @Test
  void aLeapOfManyLevelsIsSummedAndWarnedOf() {
    Filter[] filters = new Filter[2];
    for (int f = 0; f < 2; f++) {
      int n = f == 0 ? 16 : 70;
      // The states past the sixteenth only lead back.
      double[][] rates = line(n, 0.001, 0.001);
      if (n > 16) {
        rates[15][16] = 0;
        rates[15][15] = -0.001;
      }
      double[] first = IntStream.range(0, n).mapToDouble(i -> i == 0 ? 1 : 0).toArray();
      filters[f] =
          model(rates, first, Reads.AVERAGE, IntStream.range(0, n).asDoubleStream().toArray())
              .filter();
      filters[f].setFirstInterval(1);
      // Thirteen jumps in one row are more than a first try goes to.
      filters[f].update(1, 13);
    }
    assertThat(filters[1].logLikelihood()).isCloseTo(filters[0].logLikelihood(), within(1e-9));
    assertThat(filters[0].warnings()).isEmpty();
    assertThat(filters[1].warnings()).singleElement().asString().contains("approximate");
  }

  @Test
  void refusesWhatItCannotSum() {
    assertThatThrownBy(
            () -> padded(80).logLikelihood(Recording.evenlySpaced(500, new double[] {1, 2})))
        .hasMessageContaining("rate × interval is 500");
  }
}
