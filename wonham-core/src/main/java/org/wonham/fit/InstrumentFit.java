package org.wonham.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.wonham.Baseline;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.internal.baseline.JointBaseline;
import org.wonham.internal.fit.starts.Excerpts;
import org.wonham.internal.fit.starts.ResponseStarts;
import org.wonham.internal.sensor.FamilySensor;
import org.wonham.sensor.Sensor;

/**
 * A fit of more than the model's own numbers: one that estimates baselines, or adds a response. It
 * is a series of plain fits, each from the last, to the recordings less their baselines.
 */
final class InstrumentFit {
  private static final int MOST_ROUNDS = 30;
  private static final int MOST_RESPACINGS = 3;

  /** The turns end once the baselines gain less than this. */
  private static final double SETTLED = 0.02;

  private static final double ROUGHLY = 0.01;

  /** The pass that moves baselines with the levels has a gradient that is no more exact. */
  private static final double FINELY = 1e-5;

  private static final int RACED_STEPS = 6;
  private static final int RACED_ROWS = 30_000;

  private final FitterSettings settings;
  private final List<Recording> recordings;

  /** The settings of the first fit, which has no baseline and adds no response. */
  private final FitterSettings first;

  private final int order;

  InstrumentFit(FitterSettings settings, List<Recording> recordings) {
    this.settings = settings;
    this.recordings = recordings;
    first = rough();
    Model start = settings.start;
    first.start = start == null ? null : start.withBaseline(Baseline.NONE);
    Sensor form = start == null ? settings.form : start.sensor();
    List<String> names = form == null ? List.of() : form.parameterNames();
    order =
        form != null && names.contains("autoregression")
            ? ((FamilySensor) form).dimension()
            : settings.correlated || names.contains("correlation") ? 1 : 0;
    if (settings.taps > 1) {
      // With no response, coloured noise explains rounded edges by drawing the levels together.
      first.start =
          first.start == null
              ? null
              : ResponseStarts.white(first.start, settings.constraints.fixed());
      first.form = order > 0 ? null : first.form;
      first.correlated = false;
    }
  }

  static boolean isNeeded(FitterSettings settings) {
    return settings.taps > 1 || settings.choosesSpacing || !baseline(settings).isNone();
  }

  private static Baseline baseline(FitterSettings settings) {
    Baseline own = settings.start == null ? Baseline.NONE : settings.start.baseline();
    return new Baseline(
        Objects.requireNonNullElse(settings.spacing, own.spacing()),
        Objects.requireNonNullElse(settings.hum, own.hum()));
  }

  private FitterSettings rough() {
    FitterSettings rough = new FitterSettings(settings);
    rough.standardErrors = false;
    rough.bootstrap = 0;
    rough.tolerance = Math.max(settings.tolerance, ROUGHLY);
    return rough;
  }

  /** Turns some settings into those of one climb from a model that an earlier fit gave. */
  private FitterSettings from(Model model, FitterSettings next) {
    Model start = settings.start;
    // Constraints on `values` mean the levels only while the sensor has none of its own.
    boolean follows =
        start != null
            && start.sensor().parameterNames().contains("mean")
            && start.sensor().parameter("mean").length == 0;
    next.start = follows ? model.withParameter("sensor.mean") : model;
    next.searched = start == null;
    next.effects = List.of();
    next.restarts = 1;
    return next;
  }

  Fit fit() {
    Baseline kind = baseline(settings);
    if (settings.choosesSpacing && kind.spacing() == 0) {
      kind = new Baseline(Baseline.suggestedBy(recordings).spacing(), kind.hum());
    }
    if (kind.isNone() && !settings.choosesSpacing) {
      Model model = withResponse(new FitRun(first, recordings, null).fit().model(), recordings);
      return new FitRun(from(model, new FitterSettings(settings)), recordings, null).fit();
    }
    Turns turns = best(kind);
    if (settings.choosesSpacing) {
      turns = chooseSpacing(turns);
    }
    if (settings.taps > 1) {
      turns.model = withResponse(turns.model, turns.baselines.levelled());
    }
    turns.take(MOST_ROUNDS);
    FitterSettings last = from(turns.model, new FitterSettings(settings));
    last.tolerance = Math.max(settings.tolerance, FINELY);
    return turns
        .climb(last)
        .withBaseline(turns.baselines.kind(), turns.baselines.parameters(), turns.isSettled());
  }

  /** Takes a few turns from each way to start the baselines, and keeps the likeliest. */
  private Turns best(Baseline kind) {
    Model start = first.start;
    if (start != null) {
      JointBaseline baselines = JointBaseline.under(start, kind, recordings);
      if (settings.restarts == 1 && settings.effects.isEmpty()) {
        return new Turns(baselines, start);
      }
      // The start's levels may have been too far off to choose among the ways.
      Model model = fitTo(baselines);
      return new Turns(JointBaseline.under(model, kind, recordings), model);
    }
    Turns best = null;
    for (Supplier<JointBaseline> way : JointBaseline.starts(kind, recordings)) {
      JointBaseline baselines = way.get();
      Turns turns = new Turns(baselines, fitTo(baselines));
      turns.take(2);
      best = best == null || turns.bic < best.bic ? turns : best;
    }
    return Objects.requireNonNull(best);
  }

  private Model fitTo(JointBaseline baselines) {
    return new FitRun(first, baselines.levelled(), null).fit().model();
  }

  /** Slow switching in much noise can pass for drift, so a fit with none has the last word. */
  private Turns chooseSpacing(Turns turns) {
    turns.take(2);
    for (int round = 0; round < MOST_RESPACINGS && turns.baselines.respace(turns.model); round++) {
      turns.take(3);
    }
    if (turns.baselines.kind().spacing() == 0) {
      return turns;
    }
    Turns level = best(new Baseline(0, turns.baselines.kind().hum()));
    level.take(2);
    return level.bic <= turns.bic ? level : turns;
  }

  /** The model and the baselines, each improved in turn. */
  private final class Turns {
    final JointBaseline baselines;
    Model model;
    double bic = Double.POSITIVE_INFINITY;
    private double gain = Double.POSITIVE_INFINITY;
    private int rounds;

    Turns(JointBaseline baselines, Model model) {
      this.baselines = baselines;
      this.model = model;
    }

    void take(int most) {
      for (int round = 0; round < most && !settings.monitor.stopRequested(); round++) {
        gain = baselines.improve(model, rounds++ == 0);
        Fit fit = climb(from(model, rough()));
        model = fit.model();
        bic = fit.withBaseline(Baseline.NONE, baselines.parameters(), true).bic();
        if (gain < SETTLED + baselines.slightGain() && rounds > 1) {
          return;
        }
      }
    }

    /** Whether what is left to gain is too little to move any estimate by half its error. */
    boolean isSettled() {
      return gain < 0.1 + baselines.slightGain();
    }

    Fit climb(FitterSettings next) {
      return new FitRun(next, baselines.levelled(), null).following(baselines::levelledFor).fit();
    }
  }

  /**
   * Races the shapes that the taps may have, on a part of the rows and in white noise. Coloured
   * noise comes after, since with wrong taps it would rather have no edges at all.
   */
  private Model withResponse(Model model, List<Recording> rows) {
    boolean cuts =
        Excerpts.rows(rows) > 2 * RACED_ROWS && model.chain().start() == Chain.Start.STATIONARY;
    List<Recording> part = cuts ? Excerpts.evenly(rows, RACED_ROWS) : rows;
    List<Model> starts = ResponseStarts.of(model, settings.taps);
    Model best =
        starts.stream().limit(settings.restarts == 1 ? 1 : starts.size()).toList().parallelStream()
            .map(start -> new FitRun(briefly(from(start, rough())), part, null).fit())
            .max(Comparator.comparingDouble(Fit::logLikelihood))
            .orElseThrow()
            .model();
    // The part may have missed a state, and brief states may have stood in for coloured noise.
    Model tapped =
        starts.get(0).withParameter("sensor.response", best.sensor().parameter("response"));
    return order == 0 ? tapped : ResponseStarts.coloured(tapped, model, rows, order);
  }

  private static FitterSettings briefly(FitterSettings next) {
    next.maxIterations = Math.min(next.maxIterations, RACED_STEPS);
    return next;
  }

  /** Fits each number of states in a range. */
  static Comparison compare(
      FitterSettings settings, int fewest, int most, List<Recording> recordings) {
    List<Fit> fits = new ArrayList<>();
    List<String> notes = new ArrayList<>();
    FitterSettings each = new FitterSettings(settings);
    each.standardErrors = false;
    for (each.states = fewest; each.states <= most; each.states++) {
      try {
        fits.add(new InstrumentFit(each, recordings).fit());
      } catch (UnfittableDataException tooFew) {
        if (fits.isEmpty()) {
          throw tooFew;
        }
        notes.add(
            "models of " + each.states + " states or more were left out, for want of readings");
        break;
      }
    }
    int best = fits.indexOf(new Comparison(fits, notes).best());
    each.states = fewest + best;
    each.standardErrors = settings.standardErrors;
    fits.set(
        best, each.standardErrors ? new InstrumentFit(each, recordings).fit() : fits.get(best));
    FitRun.addNotes(fits, best, most, notes);
    return new Comparison(fits, notes);
  }
}
