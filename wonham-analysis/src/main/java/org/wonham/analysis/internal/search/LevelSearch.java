package org.wonham.analysis.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.fit.Fit;
import org.wonham.fit.Fitter;

/**
 * Finds the levels of a signal. It fits more and more states in white noise of one sd, the model
 * that keeps each state on its readings, and prunes every fit; then it looks within each level for
 * more.
 *
 * @param clear how many are peaks of the histogram
 * @param levels those, and any that show only by lasting
 */
record LevelSearch(int clear, Segmentation levels) {
  /** An artefact may fit better than a rare level, so the search looks past this many of them. */
  private static final int PATIENCE = 3;

  private static final int FEW_CODES = 4;

  /** In deviations of the noise. */
  private static final double CLOSE = 2;

  /** In steps of the converter. The two halves of one dithered code are half a step apart. */
  private static final double WITHIN_A_CODE = 0.75;

  static LevelSearch run(List<Recording> recordings, SearchOptions options, List<Trial> tried) {
    double quantum = quantum(recordings);
    List<Recording> rows = ditheredRows(recordings, quantum);
    Fit last = TrialFits.rough(Fitter.ofStates(1)).fit(rows);
    Segmentation best = Segmentation.of(last.model(), rows);
    tried.add(new Trial(last, "1 clear level"));
    int fruitless = 0;
    for (int states = 2; fruitless < PATIENCE && best.count() < options.most(); states++) {
      boolean going =
          options.proceedsTo("looking for levels with " + states + " states", 1 - 1.0 / states);
      // Splitting a crowded level's noise gains more than a rare level does, so the last try may
      // not.
      Fit fit =
          going ? StateAddition.byOneState(last.model(), rows, fruitless < PATIENCE - 1) : null;
      if (fit == null) {
        break;
      }
      if (fit.bic() >= last.bic()) {
        tried.add(new Trial(fit, "no better by BIC"));
        break;
      }
      last = fit;
      LevelPruning pruning = LevelPruning.of(Segmentation.of(fit.model(), rows));
      int found = pruning.levels().count();
      tried.add(new Trial(fit, verdict(found, states, pruning.artefacts())));
      fruitless = found > best.count() ? 0 : fruitless + 1;
      if (found > best.count() && found <= options.most()) {
        best = pruning.levels();
      } else if (found > options.most()) {
        break;
      }
    }
    Segmentation all = withHiddenLevels(best, quantum, options);
    return new LevelSearch(Math.min(best.count(), all.count()), all);
  }

  private static Segmentation withHiddenLevels(
      Segmentation clear, double quantum, SearchOptions options) {
    // Neighbouring codes are levels only in a signal that has nothing else, such as 0 and 1.
    var range = Arrays.stream(clear.readings()).summaryStatistics();
    boolean manyCodes = range.getMax() - range.getMin() > FEW_CODES * quantum;
    double leastGap = (manyCodes ? 1.5 : WITHIN_A_CODE) * quantum;
    Segmentation levels = clear;
    // From the top down, so that a division leaves the numbers of the levels still to come.
    for (int level = clear.count() - 1; level >= 0; level--) {
      if (options.proceedsTo("looking within each level", 1 - (double) level / clear.count())) {
        int room = options.most() - levels.count() + 1;
        Model hidden = HiddenLevels.within(levels.readingsOf(level), room, leastGap);
        levels = hidden == null ? levels : levels.dividing(level, hidden);
      }
    }
    return LevelPruning.withoutEdges(withoutTwins(levels, quantum));
  }

  /**
   * Joins close levels that are no more than what a spline has left of a rough drift. Among other
   * levels that looks like states, so each pair is judged alone against coloured noise.
   */
  LevelSearch withoutRipples() {
    for (int k = 0; levels.count() > Math.max(2, clear) && k + 1 < levels.count(); k++) {
      double gap = levels.level(k + 1).centre() - levels.level(k).centre();
      Segmentation joined = gap < CLOSE * levels.spread() ? levels.joining(k) : null;
      if (joined != null && HiddenLevels.within(joined.readingsOf(k), 2, 0) == null) {
        return new LevelSearch(clear, joined).withoutRipples();
      }
    }
    return this;
  }

  /** Joins levels that only the dither tells apart. */
  private static Segmentation withoutTwins(Segmentation levels, double quantum) {
    for (int k = 0; k + 1 < levels.count(); k++) {
      if (levels.level(k + 1).centre() - levels.level(k).centre() < WITHIN_A_CODE * quantum) {
        return withoutTwins(levels.joining(k), quantum);
      }
    }
    return levels;
  }

  private static String verdict(int levels, int states, List<String> artefacts) {
    String found = levels + (levels == 1 ? " clear level" : " clear levels");
    if (levels == states) {
      return found;
    }
    return found
        + (artefacts.isEmpty()
            ? "; the rest goes unused"
            : "; the rest fits " + String.join(", and ", artefacts));
  }

  /**
   * The readings without their times. Each code of a coarse converter would pass for a level, so
   * readings that repeat are spread evenly over the converter's step.
   */
  private static List<Recording> ditheredRows(List<Recording> recordings, double quantum) {
    SplittableRandom random = new SplittableRandom(1);
    List<Recording> rows = new ArrayList<>();
    for (Recording recording : recordings) {
      double[] readings = recording.readings();
      Arrays.setAll(readings, row -> readings[row] + quantum * (random.nextDouble() - 0.5));
      rows.add(Recording.of(readings));
    }
    return rows;
  }

  /** The least gap between two readings, or zero if they seldom repeat. */
  private static double quantum(List<Recording> recordings) {
    double[] sorted =
        recordings.stream()
            .flatMapToDouble(recording -> Arrays.stream(recording.readings()))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    double least = Double.POSITIVE_INFINITY;
    int gaps = 0;
    for (int i = 1; i < sorted.length; i++) {
      if (sorted[i] > sorted[i - 1]) {
        least = Math.min(least, sorted[i] - sorted[i - 1]);
        gaps++;
      }
    }
    return gaps > 0 && gaps < sorted.length / 4 ? least : 0;
  }
}
