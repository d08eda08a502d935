package org.wonham.analysis.internal.search;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.analysis.internal.search.Segmentation.Level;
import org.wonham.chain.Chain;
import org.wonham.fit.Fit;
import org.wonham.fit.Fitter;
import org.wonham.sensor.Sensor;

/**
 * Looks within one peak of the histogram for levels that show only by lasting. It takes the whole
 * peak: a slice chosen by amplitude is not like any noise, and would seem to hold states.
 */
final class HiddenLevels {
  private static final int FEWEST_ROWS = 30;
  private static final int MOST_ROWS = 16_000;
  private static final int STRETCHES = 8;

  private final double[] readings;
  private final List<Recording> rows;
  private final double leastGap;
  private PredictiveScore best;
  private @Nullable Fit winner;

  private HiddenLevels(double[] all, double leastGap) {
    this.leastGap = leastGap;
    readings = sample(all);
    rows = List.of(Recording.of(readings));
    best = PredictiveScore.ofNoise(readings);
  }

  /** A model of at most so many levels within the readings, or null if they hold only one. */
  static @Nullable Model within(double[] readings, int most, double leastGap) {
    boolean varies =
        Arrays.stream(sample(readings)).distinct().limit(FEWEST_ROWS).count() == FEWEST_ROWS;
    return varies && most > 1 ? new HiddenLevels(readings, leastGap).search(most) : null;
  }

  private static double[] sample(double[] all) {
    int length = MOST_ROWS / STRETCHES;
    int spacing = all.length / STRETCHES;
    return all.length <= MOST_ROWS
        ? all
        : IntStream.range(0, MOST_ROWS)
            .mapToDouble(i -> all[i / length * spacing + i % length])
            .toArray();
  }

  private @Nullable Model search(int most) {
    Fit white = TrialFits.rough(Fitter.ofStates(1)).fit(rows);
    int found = 1;
    // Two states may describe three levels no better than noise does, so it looks one further.
    for (int states = 2; states <= Math.min(most, found + 2); states++) {
      Fit grown = StateAddition.byOneState(white.model(), rows, true);
      if (grown == null || grown.bic() >= white.bic()) {
        break;
      }
      white = grown;
      PredictiveScore evidence = PredictiveScore.of(white, rows);
      consider(white, evidence);
      if (!evidence.complete() && states == found + 1) {
        Fit coloured = TrialFits.brief(correlated(white.model()), rows);
        consider(coloured, PredictiveScore.of(coloured, rows));
      }
      found = winner == null ? 1 : winner.model().states();
    }
    Fit levels = winner;
    return levels != null
            && best.beats(PredictiveScore.of(TrialFits.brief(quietAndNoisy(), rows), rows))
        ? levels.model()
        : null;
  }

  private void consider(Fit fit, PredictiveScore evidence) {
    if (evidence.beats(best)) {
      Segmentation states = Segmentation.of(fit.model(), rows);
      if (TrialFits.sitsOnItsReadings(fit.model(), states) && persist(states) && apart(states)) {
        best = evidence;
        winner = fit;
      }
    }
  }

  private boolean apart(Segmentation states) {
    return IntStream.range(1, states.count())
        .allMatch(k -> states.level(k).centre() - states.level(k - 1).centre() > leastGap);
  }

  /** A mixture with no memory is only noise that is not Gaussian, and so is a brief rare tail. */
  private boolean persist(Segmentation states) {
    double chance = Math.min(0.5, 4 / Math.sqrt(readings.length));
    for (Level level : states.levels()) {
      double share = (double) level.rows() / readings.length;
      double memory = 1 - 1 / (level.dwell() * (1 - share));
      if (memory < chance || (share < 0.1 && level.dwell() < 4)) {
        return false;
      }
    }
    return true;
  }

  private static Model correlated(Model white) {
    Sensor sensor = white.sensor();
    double[] correlation = {0.5};
    return Model.of(
        white.chain(),
        Sensor.of(
            Candidates.NORMAL, sensor.parameter("mean"), sensor.parameter("sd"), correlation));
  }

  /** The rival account: one level, whose noisy spells look like visits to levels either side. */
  private Model quietAndNoisy() {
    double mean = Arrays.stream(readings).sum() / readings.length;
    double sd =
        Math.sqrt(
            Arrays.stream(readings).map(y -> (y - mean) * (y - mean)).sum() / readings.length);
    Chain chain = Chain.withTransitions(new double[][] {{0.98, 0.02}, {0.02, 0.98}});
    double[] spreads = {0.6 * sd, 1.4 * sd};
    return Model.of(chain, Sensor.of(Candidates.NORMAL, new double[] {mean}, spreads));
  }
}
