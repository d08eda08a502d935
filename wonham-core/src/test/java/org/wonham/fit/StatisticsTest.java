package org.wonham.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.wonham.fit.Samples.TWO_LEVELS;
import static org.wonham.fit.Samples.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.sensor.Sensor;

class StatisticsTest {
  private static final List<Recording> DATA =
      IntStream.range(0, 12).mapToObj(k -> simulate(TWO_LEVELS, 1 + 15 * k, k)).toList();
  private static final Model START =
      Model.of(
          Chain.withRates(new double[][] {{-0.3, 0.3}, {0.3, -0.3}}),
          Sensor.gaussian(new double[] {0, 2}, 1));

  private static Statistics inParts(Model model, int parts) {
    Statistics total = Statistics.of(model, List.of());
    for (int part = parts - 1; part >= 0; part--) {
      List<Recording> own =
          DATA.subList(part * DATA.size() / parts, (part + 1) * DATA.size() / parts);
      total = total.merge(Statistics.fromArray(Statistics.of(model, own).toArray()));
    }
    return total;
  }

  @Test
  void mergedPartsEqualTheWhole() {
    Statistics whole = Statistics.of(START, DATA);
    assertThat(whole.logLikelihood()).isCloseTo(START.logLikelihood(DATA), within(1e-9));
    assertThat(inParts(START, 5).toArray()).containsExactly(whole.toArray(), within(1e-9));
  }

  @Test
  void scoresAndOccupancyAreSumsOverTheSmoothedRows() {
    double[] starts = new double[2];
    double[] rows = new double[2];
    double[] pulls = new double[2];
    for (Recording recording : DATA) {
      var beliefs = START.smooth(recording);
      for (int k = 0; k < 2 * recording.rows(); k++) {
        double share = beliefs.probability(k / 2, k % 2);
        starts[k % 2] += k < 2 ? share : 0;
        rows[k % 2] += share;
        pulls[k % 2] += share * (recording.reading(k / 2) - 2 * (k % 2));
      }
    }
    Statistics statistics = inParts(START, 3);
    assertThat(statistics.occupancy(START)).containsExactly(rows, within(1e-9));
    assertThat(statistics.scores(START).get("initial")).containsExactly(starts, within(1e-9));
    assertThat(statistics.scores(START).get("sensor.mean")).containsExactly(pulls, within(1e-9));
    assertThatThrownBy(() -> statistics.scores(TWO_LEVELS)).hasMessageContaining("another model");
  }

  @Test
  void aFitThroughTheCallersPassIsTheSameAtAnyPartitioning() {
    Fit local = Fitter.from(START).fit(DATA);
    for (int parts : new int[] {2, 7, 12}) {
      Fit fit = Fitter.from(START).fit(model -> inParts(model, parts), DATA.subList(3, 5));
      assertThat(fit.observations()).isEqualTo(local.observations());
      assertThat(values(fit)).containsExactly(values(local), within(1e-10));
    }
  }

  @Test
  void withNoStartASampleGivesTheGuessesAndThePassGivesTheAnswer() {
    Fitter fitter = Fitter.ofStates(2).withRestarts(2);
    assertThat(values(fitter.fit(model -> inParts(model, 3), DATA.subList(5, 6))))
        .containsExactly(values(fitter.fit(DATA)), within(1e-9));
  }

  @Test
  void aLongSampleSavesPassesAndAMisleadingOneMovesNoEstimate() {
    Model faint = Model.of(Samples.STICKY, Sensor.gaussian(new double[] {0, 1}, 1));
    Model start = Model.of(Samples.STICKY, Sensor.gaussian(new double[] {-0.3, 1.2}, 0.8));
    Model other = Model.of(Samples.STICKY, Sensor.gaussian(new double[] {0, 1}, 0.3));
    Recording all = simulate(faint, 70_000, 1);
    int[] passes = new int[3];
    List<Recording> samples = List.of(all.slice(0, 5000), all, simulate(other, 70_000, 2));
    List<Fit> fits = new ArrayList<>();
    for (Recording sample : samples) {
      Pass counted =
          model -> {
            passes[fits.size()]++;
            return Statistics.of(model, all);
          };
      fits.add(Fitter.from(start).withoutStandardErrors().fit(counted, List.of(sample)));
    }
    assertThat(passes[1]).isLessThan(passes[0] - 2);
    assertThat(fits).allMatch(Fit::converged);
    assertThat(values(fits.get(1))).containsExactly(values(fits.get(0)), within(1e-6));
    assertThat(values(fits.get(2))).containsExactly(values(fits.get(0)), within(1e-6));
  }

  @Test
  void statisticsOfDifferentModelsDoNotMerge() {
    assertThatThrownBy(() -> Statistics.of(START, DATA).merge(Statistics.of(TWO_LEVELS, DATA)))
        .hasMessageContaining("different models");
    Model nearly = Model.of(START.chain(), START.sensor().withParameter("sd", Math.nextUp(1.0)));
    Statistics sent = Statistics.fromArray(Statistics.of(nearly, DATA.get(3)).toArray());
    assertThatThrownBy(() -> inParts(START, 3).merge(sent))
        .hasMessageContaining("different models");
  }

  private static double[] values(Fit fit) {
    return fit.estimates().stream().mapToDouble(Estimate::value).toArray();
  }
}
