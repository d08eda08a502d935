package org.wonham.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.fit.ChannelCount;
import org.wonham.fit.Fitter;
import org.wonham.sensor.Sensor;
import org.wonham.simulate.Simulator;

class ChannelCountTest {
  private static Chain channel(double opening, double closing) {
    return Chain.withTransitions(new double[][] {{1 - opening, opening}, {closing, 1 - closing}})
        .withValues(0, -2);
  }

  private static ChannelCount count(Chain chain, int rows, long seed) {
    Model model = Model.of(chain, Sensor.gaussian(new double[0], 0.3));
    return ChannelCount.of(model, List.of(Simulator.of(model, seed).next(rows).recording()))
        .orElseThrow();
  }

  @Test
  void independentChannelsAreDeniedAsOftenAsThePValueSays() {
    Chain three = channel(0.03, 0.07).withCopies(3);

    long denied =
        IntStream.range(0, 100).filter(seed -> count(three, 1500, seed).pValue() < 0.2).count();

    assertThat(denied).isBetween(10L, 30L);
  }

  @Test
  void unlikeChannelsAreFoundOutAndTheClosedEndIsTheOneAtZero() {
    ChannelCount count =
        count(Chain.product(List.of(channel(0.09, 0.01), channel(0.04, 0.06))), 10_000, 1);

    assertThat(count.levels()).containsExactly(0, -2, -4);
    assertThat(count.openProbability()).isCloseTo(0.65, within(0.04));
    assertThat(count.shares()).containsExactly(new double[] {0.06, 0.58, 0.36}, within(0.05));
    assertThat(count.pValue()).isLessThan(1e-3);
  }

  @Test
  void aFewDwellsGiveNoVerdict() {
    assertThat(count(channel(0.002, 0.002).withCopies(2), 300, 1).sentences())
        .last()
        .asString()
        .contains("too few dwells");
  }

  @Test
  void unevenLevelsAndTwoLevelsGiveNothing() {
    Chain four = channel(0.1, 0.1).withCopies(3);
    for (double[] means : new double[][] {{0, 1, 2, 3.5}, {0, 0, 1, 1}, {0, 0.2, 0.4, 3}}) {
      assertThat(
              ChannelCount.of(
                  Model.of(four.withValues(means), Sensor.gaussian(means, 0.3)),
                  List.of(Recording.of(0, 1))))
          .isEmpty();
    }
  }

  @Test
  void theRealPatchHasTooFewDoubleOpenings() {
    String folder = System.getProperty("wonham.data", "");
    assumeTrue(!folder.isEmpty(), "needs -Dwonham.data");
    Recording rows =
        DataReader.read(Path.of(folder, "patch_clamp_real.csv"), ReadOptions.defaults())
            .get(0)
            .recording();
    Model start =
        Model.of(
            channel(0.01, 0.02).withCopies(2).withValues(-0.8, 1.1, 2.9),
            Sensor.gaussian(new double[0], 0.3));
    Model fitted = Fitter.from(start).withoutStandardErrors().fit(rows).model();

    ChannelCount count = ChannelCount.of(fitted, List.of(rows)).orElseThrow();

    assertThat(count.shares()[2]).isCloseTo(0.011, within(0.001));
    assertThat(count.binomialShares()[2]).isCloseTo(0.069, within(0.001));
    assertThat(count.sentences())
        .last()
        .asString()
        .contains("are too rare for two independent channels");
  }
}
