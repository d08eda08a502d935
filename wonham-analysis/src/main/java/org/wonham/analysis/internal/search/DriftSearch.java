package org.wonham.analysis.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.Baseline;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.fit.Constraints;
import org.wonham.fit.Fit;
import org.wonham.fit.Fitter;
import org.wonham.io.Decimals;
import org.wonham.io.FitOption;
import org.wonham.sensor.Sensor;

/**
 * Drift and hum, which are looked for before any state is added to fit them.
 *
 * @param kind what was found
 * @param levelled the recordings less that, all with the same levels
 * @param offsets how far each recording's own levels lie above those; none if they hardly differ
 * @param levels those of the part of them on which models are compared
 * @param tried the models that led here
 * @param note what was found, in plain words
 */
record DriftSearch(
    Baseline kind,
    List<Recording> levelled,
    List<Double> offsets,
    LevelSearch levels,
    List<Trial> tried,
    String note) {
  /** A shorter recording cannot tell drift from a few changes of level. */
  private static final int FEWEST_ROWS = 2000;

  /** The rival with no baseline may have so many more states. */
  private static final int SPARE_STATES = 2;

  /** In deviations: the levels are sought again if the curve differs so much from its sketch. */
  private static final double MOVED = 2;

  private static final double NOTICEABLE_OFFSET = 0.2;

  /** Returns null if there is none, or if levels that hold still do as well. */
  static @Nullable DriftSearch run(SearchOptions options) {
    List<Recording> recordings = options.data().recordings();
    Object spacing = options.given().get(FitOption.BASELINE).orElse("auto");
    Optional<Object> hum = options.given().get(FitOption.HUM);
    boolean chooses = spacing.equals("auto");
    boolean none = spacing.equals("none");
    boolean looks =
        !none
            && !options.data().isFret()
            && recordings.stream().anyMatch(one -> one.rows() >= FEWEST_ROWS);
    Baseline seen =
        looks && options.proceedsTo("looking for drift and hum", 0)
            ? Baseline.suggestedBy(recordings)
            : Baseline.NONE;
    Baseline rough =
        new Baseline(
            chooses || none ? seen.spacing() : Double.parseDouble((String) spacing),
            (double) hum.orElse(seen.hum()));
    return rough.isNone()
        ? null
        : attempt(options, rough, chooses, hum.isPresent() || !(chooses || none));
  }

  private static @Nullable DriftSearch attempt(
      SearchOptions options, Baseline rough, boolean chooses, boolean asked) {
    List<Recording> recordings = options.data().recordings();
    // A drift takes up each sweep's offset, so several are given one until they are aligned.
    Baseline aligning =
        rough.spacing() > 0 || recordings.size() == 1
            ? rough
            : new Baseline(Double.MAX_VALUE, rough.hum());
    List<double[]> sketches = recordings.parallelStream().map(aligning::sketch).toList();
    List<Trial> tried = new ArrayList<>();
    LevelSearch found =
        LevelSearch.run(Subsample.of(less(recordings, sketches)), options, tried).withoutRipples();
    Segmentation levels = found.levels();
    if (levels.count() < 2 && !asked) {
      return null;
    }
    Sensor white = new NoiseModel(Candidates.NORMAL, false, false).start(levels);
    Model start = Model.of(Chain.withTransitions(levels.transitions()).withUniformInitial(), white);
    List<Double> means =
        recordings.size() == 1
            ? List.of(mean(sketches.get(0)))
            : recordings.parallelStream()
                .map(one -> mean(start.withBaseline(aligning).baselineOf(one)))
                .toList();
    double common = means.stream().mapToDouble(mean -> mean).average().orElseThrow();
    List<Recording> aligned =
        IntStream.range(0, means.size())
            .mapToObj(k -> raised(recordings.get(k), common - means.get(k)))
            .toList();
    Model raised = start.withParameter("sensor.mean", plus(white.parameter("mean"), common));
    Fitter fitter =
        TrialFits.near(raised.withBaseline(rough), Constraints.none())
            .withMonitor(options.monitor());
    Fit fit = (chooses ? fitter.withChosenBaseline() : fitter).fit(aligned);
    Baseline kind = fit.model().baseline();
    if (kind.isNone() || !(asked || beatsMoreStates(fit, aligned))) {
      return null;
    }
    List<double[]> curves = aligned.parallelStream().map(fit.model()::baselineOf).toList();
    List<Recording> levelled = less(aligned, curves);
    double sd = fit.model().sensor().parameter("sd")[0];
    if (IntStream.range(0, curves.size())
        .anyMatch(k -> range(minus(curves.get(k), sketches.get(k))) > MOVED * sd)) {
      tried.clear();
      found = LevelSearch.run(Subsample.of(levelled), options, tried).withoutRipples();
    } else {
      levels = Segmentation.of(fit.model().withBaseline(Baseline.NONE), Subsample.of(levelled));
      found = new LevelSearch(Math.min(found.clear(), levels.count()), levels);
    }
    tried.add(new Trial(fit, "a baseline, which is taken off the readings for the other models"));
    double[] offsets = means.stream().mapToDouble(mean -> mean - common).toArray();
    boolean differ = range(offsets) > NOTICEABLE_OFFSET * sd;
    double swing = curves.stream().mapToDouble(DriftSearch::range).max().orElseThrow();
    return new DriftSearch(
        kind,
        levelled,
        differ ? Arrays.stream(offsets).boxed().toList() : List.of(),
        found,
        tried,
        describe(kind, swing, sd, differ));
  }

  /** Returns a model of the levelled recordings as one of the recordings themselves. */
  Model restore(Model model) {
    Map<String, Map<String, double[]>> own = new LinkedHashMap<>();
    for (int k = 0; k < offsets.size(); k++) {
      own.put(
          levelled.get(k).name(),
          Map.of("sensor.mean", plus(model.sensor().parameter("mean"), offsets.get(k))));
    }
    return model.withSequences(own).withBaseline(kind);
  }

  /** Slow switching between close levels looks like drift, and then states do better. */
  private static boolean beatsMoreStates(Fit drifting, List<Recording> recordings) {
    List<Recording> excerpt = Subsample.of(recordings);
    Fit rival = TrialFits.brief(drifting.model().withBaseline(Baseline.NONE), excerpt);
    for (int spare = 0; rival != null; spare++) {
      double charge = rival.parameters() * Math.log((double) drifting.observations());
      if (charge - 2 * rival.model().logLikelihood(recordings)
          < drifting.bic() + TrialFits.DECISIVE) {
        return false;
      }
      rival = spare < SPARE_STATES ? StateAddition.byOneState(rival.model(), excerpt, true) : null;
    }
    return true;
  }

  private static String describe(Baseline kind, double swing, double sd, boolean offsets) {
    String drift = "a drift, smooth over " + Decimals.format(kind.spacing(), 3) + " units of time";
    String hum = "hum near " + Decimals.format(kind.hum(), 4) + " cycles a unit of time";
    return ("the readings ride on "
            + (kind.hum() == 0 ? drift : kind.spacing() == 0 ? hum : drift + ", and " + hum))
        + (". This baseline spans "
            + Decimals.format(swing, 2)
            + ", against noise of "
            + Decimals.format(sd, 2))
        + (offsets ? ", and the sequences' levels differ too" : "")
        + ". It was estimated with the states, and is taken off the readings in the report;"
        + " `--baseline none` leaves it in";
  }

  private static List<Recording> less(List<Recording> recordings, List<double[]> curves) {
    return IntStream.range(0, curves.size())
        .mapToObj(
            k -> recordings.get(k).withReadings(minus(recordings.get(k).readings(), curves.get(k))))
        .toList();
  }

  private static Recording raised(Recording recording, double offset) {
    return offset == 0 ? recording : recording.withReadings(plus(recording.readings(), offset));
  }

  private static double[] plus(double[] values, double offset) {
    return Arrays.stream(values).map(value -> value + offset).toArray();
  }

  private static double[] minus(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(k -> a[k] - b[k]).toArray();
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).average().orElseThrow();
  }

  private static double range(double[] values) {
    var summary = Arrays.stream(values).summaryStatistics();
    return summary.getMax() - summary.getMin();
  }
}
