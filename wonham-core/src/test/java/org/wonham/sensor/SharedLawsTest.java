package org.wonham.sensor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.chain.RandomChains;
import org.wonham.inference.Beliefs;
import org.wonham.internal.engine.step.Emission;
import org.wonham.internal.sensor.SensorLaw;

/** States that share a law, against the same densities worked out one state at a time. */
class SharedLawsTest {
  private static final int STATES = 48;

  private final SplittableRandom random = new SplittableRandom(5);

  @Test
  void sharingChangesNoResult() {
    // Each sensor is made from a state's level and width; equal levels differ in width.
    List<Function<double[][], Sensor>> kinds =
        List.of(
            p -> Sensor.gaussian(p[0], p[1]),
            p -> Sensor.laplace(p[0], p[1]),
            p -> Sensor.studentT(p[0], new double[] {1}, p[1]),
            p -> Sensor.poisson(p[0]));
    double[] levels = IntStream.range(0, STATES).mapToDouble(i -> 1 + i % 5).toArray();
    double[] widths = IntStream.range(0, STATES).mapToDouble(i -> 1 + i % 2).toArray();
    Chain chain = Chain.withTransitions(RandomChains.transitions(random, STATES, 0.3));
    double[] readings = random.ints(100, 0, 8).asDoubleStream().toArray();
    readings[40] = Double.NaN;
    readings[70] = 900;
    Recording recording = Recording.of(readings);
    Chain single = Chain.withTransitions(new double[][] {{1}});

    for (Function<double[][], Sensor> kind : kinds) {
      Model model = Model.of(chain, kind.apply(new double[][] {levels, widths}));
      Sensor apart =
          Sensor.of(
              (i, y) ->
                  Model.of(single, kind.apply(new double[][] {{levels[i]}, {widths[i]}}))
                      .logLikelihood(Recording.of(new double[] {y})));
      Beliefs expected = Model.of(chain, apart).smooth(recording);
      Beliefs actual = model.smooth(recording);

      assertThat(((Emission) SensorLaw.of(model)).shared()).isNotNull();
      assertThat(actual.logLikelihood()).isCloseTo(expected.logLikelihood(), within(1e-9));
      for (int row = 0; row < readings.length; row++) {
        assertThat(actual.get(row).probabilities())
            .containsExactly(expected.get(row).probabilities(), within(1e-12));
      }
    }
  }
}
