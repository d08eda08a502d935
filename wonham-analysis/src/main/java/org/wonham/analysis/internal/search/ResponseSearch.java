package org.wonham.analysis.internal.search;

import java.util.Arrays;
import org.wonham.fit.Constraints;
import org.wonham.fit.Diagnostics;
import org.wonham.sensor.Family;
import org.wonham.fit.Fit;
import org.wonham.io.FitOption;
import java.util.stream.IntStream;
import java.util.List;
import org.wonham.Model;
import org.jspecify.annotations.Nullable;
import org.wonham.sensor.Reads;
import org.wonham.Recording;
import org.wonham.sensor.Sensor;
import org.wonham.sensor.SensorBuilder;
import org.wonham.analysis.internal.search.Segmentation.Level;

/** Looks for an instrument that rounds the edges between levels, and for the noise behind it. */
final class ResponseSearch {
  private static final int FEWEST_ROWS = 1000;
  private static final int FEWEST_CHANGES = 20;
  private static final int TRIAL_ROWS = 24_000;
  private static final int[] TAPS = {4, 6, 8, 12, 16};
  private static final int MOST_LEVELS = 8;
  private static final int MOST_LAGS = 3;

  /** A last coefficient of the noise, or an outer tap, that is smaller than this can go. */
  private static final double SLIGHT = 0.08;

  /** With a tap this large, steps are as good as instant. */
  private static final double INSTANT = 0.9;

  private final SearchOptions options;
  private final Segmentation levels;
  private final List<Recording> excerpt;
  private final List<Recording> part;
  private final List<Trial> tried;
  private final Model white;

  /** Takes a model of the levels in white noise, with rates. */
  ResponseSearch(SearchOptions options, Segmentation levels, Model white, List<Recording> excerpt, List<Trial> tried) {
    this.options = options;
    this.levels = levels;
    this.white = white;
    this.excerpt = excerpt;
    this.tried = tried;
    part = Subsample.of(excerpt, TRIAL_ROWS);
  }

  /** Whether the options leave a response open, and the data could show one. */
  static boolean applies(SearchOptions options, Segmentation levels) {
    Family family = options.family();
    if (options.taps() != null) {
      return options.taps() > 1;
    }
    return (family == null || family.equals(Candidates.NORMAL))
        && !options.correlation()
        && options.data().isEvenlySpaced()
        && levels.count() > 1
        && levels.count() <= MOST_LEVELS
        && levels.readings().length >= FEWEST_ROWS
        && levels.visits().size() > FEWEST_CHANGES;
  }

  /** Returns the fit with a response, or null if it does not clearly beat the best without. */
  @Nullable Fit run(Fit rival) {
    Integer asked = options.taps();
    int order = (int) options.given().get(FitOption.AUTOREGRESSION).orElse(options.correlation() ? 1 : order());
    Fit trial = trial(asked == null ? TAPS[0] : asked, order, part, 40);
    for (int k = 1; asked == null && k < TAPS.length && isCutShort(trial); k++) {
      if (!options.proceedsTo("measuring the instrument's response", (double) k / TAPS.length)) {
        break;
      }
      Fit longer = trial(TAPS[k], order, part, 40);
      if (longer.bic() > trial.bic() - TrialFits.DECISIVE) {
        break;
      }
      trial = longer;
    }
    if (asked == null && Arrays.stream(taps(trial)).max().orElseThrow() > INSTANT) {
      tried.add(new Trial(trial, Trial.SHARP_EDGES));
      return null;
    }
    // The part may lack a level, and then its chain has lost the way there.
    Fit fit = climb(Model.of(trial.model().chain().isIrreducible() ? trial.model().chain() : white.chain(), trial.model().sensor()));
    if (asked != null) {
      tried.add(new Trial(fit, "the response asked for"));
      return bySpread(fit);
    }
    String fault =
        fit.bic() > rival.bic() - TrialFits.DECISIVE ? "not clearly better" : keepsLevels(fit) ? "" : "pulls the levels off their readings";
    tried.add(new Trial(fit, "rounded edges" + (fault.isEmpty() ? "" : ": " + fault)));
    return !fault.isEmpty() ? null : order == 0 && isAverage(taps(fit)) ? orAverage(fit) : bySpread(fit);
  }

  private Fit climb(Model start) {
    return TrialFits.near(start, Constraints.none()).withTolerance(0.5).fit(excerpt);
  }

  private Fit trial(int taps, int order, List<Recording> rows, int iterations) {
    SensorBuilder sensor = Sensor.builder(Candidates.NORMAL);
    List.of("mean", "sd").forEach(name -> sensor.numbers(name, white.sensor().parameter(name)));
    if (order > 0) {
      sensor.vectors("autoregression", new double[order]);
    }
    return TrialFits.near(Model.of(white.chain(), sensor.build()), Constraints.none())
        .withResponse(taps)
        .withTolerance(0.1)
        .withMaxIterations(iterations)
        .fit(rows);
  }

  /** The last lag whose partial correlation, between the changes of level, is worth having. */
  private int order() {
    int order = MOST_LAGS;
    while (order > 0
        && Math.abs(trial(TAPS[0], order, part, 0).model().sensor().parameter("autoregression")[order - 1]) < SLIGHT) {
      order--;
    }
    return order;
  }

  private static double[] taps(Fit fit) {
    return fit.model().sensor().parameter("response");
  }

  private static boolean isCutShort(Fit fit) {
    double[] taps = taps(fit);
    return taps[taps.length - 1] > SLIGHT && taps[0] > SLIGHT / 4;
  }

  /** A filter keeps brief events from reaching their level, so levels may move apart but not in. */
  private boolean keepsLevels(Fit fit) {
    double[] means = fit.model().sensor().parameter("mean");
    for (int k = 0; k + 1 < means.length; k++) {
      double ratio = (means[k + 1] - means[k]) / (levels.level(k + 1).centre() - levels.level(k).centre());
      if (!(ratio > 0.85 && ratio < 2)) {
        return false;
      }
    }
    return true;
  }

  /** An average over each row shares a jump evenly between two rows. */
  private static boolean isAverage(double[] taps) {
    return IntStream.range(1, taps.length).anyMatch(j -> Math.min(taps[j - 1], taps[j]) > 0.35);
  }

  /** The integrating sensor is exact for averages, which taps only imitate. */
  private Fit orAverage(Fit filtered) {
    Sensor taps = filtered.model().sensor();
    double sigma = taps.parameter("sd")[0] * Math.sqrt(Diagnostics.typicalStep(excerpt));
    if (options.family() != null || Boolean.TRUE.equals(options.spreadByState())) {
      return bySpread(filtered);
    }
    Fit fit = climb(Model.of(filtered.model().chain(), Sensor.integrating(Reads.AVERAGE, taps.parameter("mean"), sigma)));
    boolean better = fit.bic() < filtered.bic();
    tried.add(new Trial(fit, "averages over each row" + (better ? "" : ": no better than taps")));
    return better ? fit : bySpread(filtered);
  }

  /** Tries a deviation for each state, if the levels' readings differ in theirs. */
  private Fit bySpread(Fit shared) {
    Model model = shared.model();
    Boolean asked = options.spreadByState();
    var spreads = levels.levels().stream().mapToDouble(Level::spread).summaryStatistics();
    if (asked == null ? !NoiseModel.differ(spreads) : !asked) {
      return shared;
    }
    double[] sd = new double[model.states()];
    Arrays.fill(sd, model.sensor().parameter("sd")[0]);
    Model start = model.withParameter("sensor.sd", sd);
    Fit trial = TrialFits.near(start, Constraints.none()).withTolerance(0.5).fit(part);
    if (asked == null && !NoiseModel.differ(Arrays.stream(trial.model().sensor().parameter("sd")).summaryStatistics())) {
      return shared;
    }
    Fit fit = climb(start);
    boolean better = asked != null || (fit.bic() < shared.bic() - TrialFits.DECISIVE && keepsLevels(fit));
    tried.add(new Trial(fit, better ? "better noise" : "not clearly better"));
    return better ? fit : shared;
  }

  /** What a chosen response means, in plain words. */
  static String describe(Sensor sensor) {
    if (sensor.reads().isPresent()) {
      return "each reading is an average over its row, so the sensor integrates, and the rates allow"
          + " for events within a row; `--response 1` takes readings as instant";
    }
    double[] taps = sensor.parameter("response");
    return ("the instrument spreads each step over about " + Arrays.stream(taps).filter(tap -> Math.abs(tap) > 0.03).count())
        + (" rows" + (sensor.parameterNames().contains("autoregression") ? " and colours the noise" : ""))
        + ", as an amplifier's filter does. The model has that response, so its rates allow for events"
        + " too brief to reach their level; `--response 1` leaves it out";
  }
}
