package org.wonham.analysis.internal.search;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.analysis.internal.search.Segmentation.Level;
import org.wonham.chain.Chain;
import org.wonham.fit.Constraints;
import org.wonham.fit.Diagnostics;
import org.wonham.fit.Fit;
import org.wonham.fit.Fitter;
import org.wonham.io.FitOption;
import org.wonham.sensor.Family;
import org.wonham.sensor.Reads;
import org.wonham.sensor.Sensor;
import org.wonham.sensor.SensorBuilder;
import org.wonham.sensor.Support;

/** Looks for an instrument that rounds the edges between levels, and for the noise behind it. */
final class ResponseSearch {
  private static final int FEWEST_ROWS = 1000;
  private static final int FEWEST_CHANGES = 20;
  private static final int TRIAL_ROWS = 24_000;
  private static final int[] TAPS = {4, 6, 8, 12, 16};
  private static final int MOST_LEVELS = 8;
  private static final int MOST_MISSES = 3;
  private static final int MOST_LAGS = 3;
  private static final int SETTLED_ROWS = 8;

  /** A last coefficient of the noise, or an outer tap, that is smaller than this can go. */
  private static final double SLIGHT = 0.08;

  /** With a tap this large, steps are as good as instant. */
  private static final double INSTANT = 0.9;

  /** A model with a response, and its levels as white noise shows them. */
  record Found(Fit fit, Segmentation levels) {}

  private final SearchOptions options;
  private final List<Recording> excerpt;
  private final List<Recording> part;
  private final Function<Segmentation, Chain> chains;
  private final List<Trial> tried;
  private boolean sharp;

  /** Takes what gives a starting chain, with rates, for some levels. */
  ResponseSearch(
      SearchOptions options,
      List<Recording> excerpt,
      Function<Segmentation, Chain> chains,
      List<Trial> tried) {
    this.options = options;
    this.excerpt = excerpt;
    this.chains = chains;
    this.tried = tried;
    part = Subsample.of(excerpt, TRIAL_ROWS);
  }

  /**
   * Returns a model with a response, or null if none clearly beats the best without. Rounded edges
   * look like levels that show only by lasting, so it starts from the clear ones, and adds a level
   * only if the rows far from any edge still hold one.
   */
  @Nullable Found run(LevelSearch found, Fit rival) {
    Segmentation all = found.levels();
    Found best = null;
    int fewest = Math.min(all.count(), Math.max(Math.max(2, found.clear()), options.fewest()));
    for (int count = fewest; count <= all.count() && !sharp; count++) {
      Segmentation levels =
          count == all.count()
              ? all
              : Segmentation.of(
                  TrialFits.rough(Fitter.ofStates(count)).withRestarts(2).fit(excerpt).model(),
                  excerpt);
      if (!applies(levels) || !options.proceedsTo("looking for rounded edges", 0)) {
        break;
      }
      Fit fit = fit(levels, best == null ? rival : best.fit);
      if (fit == null && (best != null || count > fewest)) {
        break;
      }
      best = fit == null ? null : new Found(fit, levels);
      if (fit != null && (count == all.count() || !hidesLevels(fit.model()))) {
        break;
      }
    }
    return best;
  }

  /** Whether the options leave a response open, and the data could show one. */
  private boolean applies(Segmentation levels) {
    Family family = options.family();
    Integer asked = options.taps();
    if (asked != null) {
      return asked > 1 && levels.count() > 1;
    }
    return (family == null || family.equals(Candidates.NORMAL))
        && !options.correlation()
        && options.data().isEvenlySpaced()
        && levels.count() > 1
        && levels.count() <= MOST_LEVELS
        && levels.readings().length >= FEWEST_ROWS
        && levels.visits().size() > FEWEST_CHANGES;
  }

  /** Looks within each level, among the rows at which the filter has settled. */
  private boolean hidesLevels(Model model) {
    Segmentation path = Segmentation.of(model, part);
    int taps = model.sensor().reads().isPresent() ? 2 : model.sensor().parameter("response").length;
    return IntStream.range(0, path.count())
        .mapToObj(
            level ->
                path.visits().stream()
                    .filter(visit -> visit.level() == level && visit.rows() >= SETTLED_ROWS + taps)
                    .flatMapToDouble(
                        visit ->
                            Arrays.stream(
                                path.readings(), visit.from() + taps, visit.from() + visit.rows()))
                    .toArray())
        .anyMatch(readings -> HiddenLevels.within(readings, 2, path.spread()) != null);
  }

  private @Nullable Fit fit(Segmentation levels, Fit rival) {
    Model white =
        Model.of(
            chains.apply(levels), new NoiseModel(Candidates.NORMAL, false, false).start(levels));
    Integer asked = options.taps();
    int order =
        (int)
            options
                .given()
                .get(FitOption.AUTOREGRESSION)
                .orElse(options.correlation() ? 1 : order(white));
    Fit trial = trial(white, asked == null ? TAPS[0] : asked, order, 40);
    for (int k = 1;
        asked == null && k < TAPS.length && (isCutShort(trial) || !keepsLevels(trial, levels));
        k++) {
      if (!options.proceedsTo("measuring the instrument's response", (double) k / TAPS.length)) {
        break;
      }
      Fit longer = trial(white, TAPS[k], order, 40);
      // Too few taps for a slow filter can send the levels anywhere, at a high likelihood.
      boolean better =
          keepsLevels(trial, levels)
              ? keepsLevels(longer, levels) && longer.bic() < trial.bic() - TrialFits.DECISIVE
              : k < MOST_MISSES || keepsLevels(longer, levels);
      if (!better) {
        break;
      }
      trial = longer;
    }
    if (asked == null && !keepsLevels(trial, levels)) {
      tried.add(
          new Trial(
              trial, "a response, tried on part of the rows: pulls the levels off their readings"));
      return null;
    }
    if (asked == null && Arrays.stream(taps(trial)).max().orElseThrow() > INSTANT) {
      tried.add(new Trial(trial, Trial.SHARP_EDGES));
      sharp = true;
      return null;
    }
    // The part may lack a level, and then its chain has lost the way there.
    Fit fit =
        climb(
            Model.of(
                trial.model().chain().isIrreducible() ? trial.model().chain() : white.chain(),
                trial.model().sensor()));
    if (asked != null) {
      tried.add(new Trial(fit, "the response asked for"));
      return bySpread(fit, levels);
    }
    String fault =
        fit.bic() > rival.bic() - TrialFits.DECISIVE
            ? "not clearly better"
            : keepsLevels(fit, levels) ? "" : "pulls the levels off their readings";
    tried.add(new Trial(fit, "rounded edges" + (fault.isEmpty() ? "" : ": " + fault)));
    return !fault.isEmpty()
        ? null
        : order == 0 && isAverage(taps(fit)) ? orAverage(fit, levels) : bySpread(fit, levels);
  }

  private Fit climb(Model start) {
    return TrialFits.near(start, Constraints.none()).withTolerance(0.5).fit(excerpt);
  }

  private Fit trial(Model white, int taps, int order, int iterations) {
    SensorBuilder sensor = Sensor.builder(Candidates.NORMAL);
    List.of("mean", "sd").forEach(name -> sensor.numbers(name, white.sensor().parameter(name)));
    if (order > 0) {
      sensor.vectors("autoregression", new double[order]);
    }
    return TrialFits.near(Model.of(white.chain(), sensor.build()), Constraints.none())
        .withResponse(taps)
        .withTolerance(0.1)
        .withMaxIterations(iterations)
        .fit(part);
  }

  /** The last lag whose partial correlation, between the changes of level, is worth having. */
  private int order(Model white) {
    int order = MOST_LAGS;
    while (order > 0
        && Math.abs(
                trial(white, TAPS[0], order, 0)
                    .model()
                    .sensor()
                    .parameter("autoregression")[order - 1])
            < SLIGHT) {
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
  private boolean keepsLevels(Fit fit, Segmentation levels) {
    double[] means = fit.model().sensor().parameter("mean");
    for (int k = 0; k + 1 < means.length; k++) {
      double ratio =
          (means[k + 1] - means[k]) / (levels.level(k + 1).centre() - levels.level(k).centre());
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
  private Fit orAverage(Fit filtered, Segmentation levels) {
    Sensor taps = filtered.model().sensor();
    double sigma = taps.parameter("sd")[0] * Math.sqrt(Diagnostics.typicalStep(excerpt));
    if (options.family() != null || Boolean.TRUE.equals(options.spreadByState())) {
      return bySpread(filtered, levels);
    }
    Fit fit =
        climb(
            Model.of(
                filtered.model().chain(),
                Sensor.builder(Family.forReadings(Support.INTEGRAL))
                    .reads(Reads.AVERAGE)
                    .numbers("mean", taps.parameter("mean"))
                    .numbers("sigma", sigma)
                    .build()));
    boolean better = fit.bic() < filtered.bic();
    tried.add(new Trial(fit, "averages over each row" + (better ? "" : ": no better than taps")));
    return better ? fit : bySpread(filtered, levels);
  }

  /** Tries a deviation for each state, if the levels' readings differ in theirs. */
  private Fit bySpread(Fit shared, Segmentation levels) {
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
    if (asked == null
        && !NoiseModel.differ(
            Arrays.stream(trial.model().sensor().parameter("sd")).summaryStatistics())) {
      return shared;
    }
    Fit fit = climb(start);
    boolean better =
        asked != null
            || (fit.bic() < shared.bic() - TrialFits.DECISIVE && keepsLevels(fit, levels));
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
    return ("the instrument spreads each step over about "
            + Arrays.stream(taps).filter(tap -> Math.abs(tap) > 0.03).count())
        + (" rows"
            + (sensor.parameterNames().contains("autoregression") ? " and colours the noise" : ""))
        + ", as an amplifier's filter does. The model has that response, so its rates allow for events"
        + " too brief to reach their level; `--response 1` leaves it out";
  }
}
