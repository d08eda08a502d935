package org.wonham.analysis.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.analysis.internal.search.Segmentation.Visit;
import org.wonham.chain.Chain;
import org.wonham.fit.Constraints;
import org.wonham.fit.Diagnostics;
import org.wonham.fit.Fit;
import org.wonham.fit.Fitter;
import org.wonham.fit.UnfittableDataException;
import org.wonham.io.FitOption;
import org.wonham.sensor.Family;
import org.wonham.sensor.Sensor;
import org.wonham.sensor.Support;

/** Chooses the levels, then the noise about them, then the states that their dwell times need. */
final class ModelSearch {

  /** Two exponentials cannot be told from one in fewer dwells. */
  private static final int DWELLS_TO_SPLIT = 100;

  /** Rows; a noisy spell any briefer is a burst of outliers. */
  private static final int SHORTEST_SPELL = 8;

  private final SearchOptions options;
  private final List<Recording> recordings;
  private final List<Recording> excerpt;

  /** On so few values, richer noise gains only by closing in on the repeats. */
  private final boolean fewValues;

  private final List<Trial> tried = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  private final @Nullable DriftSearch drift;

  private ModelSearch(
      SearchOptions options, List<Recording> recordings, @Nullable DriftSearch drift) {
    this.options = options;
    this.recordings = recordings;
    this.drift = drift;
    this.excerpt = Subsample.of(drift == null ? recordings : drift.levelled());
    this.fewValues = ExactLevels.takeAtMost(recordings, ExactLevels.FEW_VALUES);
  }

  /** Chooses and fits one model for recordings that are all alike. */
  static Selection run(
      SearchOptions options, List<Recording> recordings, @Nullable DriftSearch drift) {
    if (options.fewest() == options.most()) {
      return Selection.of(options.fitter(options.most()).fit(recordings));
    }
    // The excerpt counts rows differently, so faults are looked for in the recordings as given.
    options.bare().fitter(1).withMaxIterations(0).withoutStandardErrors().fit(recordings);
    ModelSearch search = new ModelSearch(options, recordings, drift);
    if (!options.seeksLevels()) {
      return search.byInformation(options::fitter);
    }
    if (drift != null || options.describesInstrument()) {
      return search.byLevels();
    }
    boolean open =
        options.family() == null && options.spreadByState() == null && !options.correlation();
    Segmentation values = ExactLevels.byValue(recordings, options.most());
    boolean held = values != null && ExactLevels.areHeld(values);
    if (open && !held && scatterLikeCounts(search.excerpt)) {
      return search.byInformation(n -> options.fitter(n).withFamily(Candidates.COUNTS));
    }
    return values != null && values.count() >= options.fewest() && (held || values.count() == 2)
        ? search.byValues(values)
        : search.byLevels();
  }

  /** Whole numbers whose neighbours differ as Poisson counts do: (a - b)² / (a + b) is about 1. */
  static boolean scatterLikeCounts(List<Recording> recordings) {
    double scatter = 0;
    int pairs = 0;
    for (Recording recording : recordings) {
      double before = Double.NaN;
      for (double count : recording.readings()) {
        if (count < 0 || count > Math.floor(count)) {
          return false;
        }
        if (before + count > 0) {
          // Capped, because some neighbours lie either side of a change of state.
          scatter += Math.min(6, (count - before) * (count - before) / (before + count));
          pairs++;
        }
        before = count;
      }
    }
    return pairs > 0 && scatter > 0.7 * pairs && scatter < 1.7 * pairs;
  }

  private Selection byInformation(IntFunction<Fitter> fitters) {
    Fit best = fitters.apply(options.fewest()).withoutStandardErrors().fit(excerpt);
    tried.add(new Trial(best, "the fewest states"));
    for (int states = options.fewest() + 1; states <= options.most(); states++) {
      Fit fit;
      try {
        fit = fitters.apply(states).withoutStandardErrors().fit(excerpt);
      } catch (UnfittableDataException tooFewRows) {
        break;
      }
      boolean better = fit.bic() < best.bic();
      tried.add(new Trial(fit, better ? "better by BIC" : "no better by BIC"));
      if (!better) {
        break;
      }
      best = fit;
    }
    return finish(best, best.model(), best.constraints());
  }

  /** With no noise to estimate, the levels and a nominal spread are fixed. */
  private Selection byValues(Segmentation values) {
    NoiseModel noise = NoiseModel.families(options, values.count()).get(0);
    Sensor sensor = noise.start(values, ExactLevels.nominalSpread(values));
    List<String> fixed = List.of("sensor.mean", "sensor." + NoiseModel.spreadName(noise.family()));
    Model start = Model.of(startingChain(values), sensor);
    Fit fit = TrialFits.rough(start, Constraints.none().withFixed(fixed), excerpt);
    tried.add(new Trial(fit, "a level for each value"));
    notes.add(
        ("the readings take only " + values.count() + " values and show no noise, so each is a")
            + (" level and the "
                + NoiseModel.spreadName(noise.family())
                + " is nominal; if they are chance outcomes")
            + (" of hidden states, use `--sensor " + Family.forReadings(Support.SYMBOL) + "`"));
    return withKinetics(fit, values, fixed);
  }

  private Selection byLevels() {
    LevelSearch found = drift == null ? LevelSearch.run(excerpt, options, tried) : drift.levels();
    Segmentation levels = found.levels();
    if (drift != null) {
      tried.addAll(drift.tried());
      notes.add(drift.note());
    }
    if (levels.count() == options.most()) {
      notes.add(
          "the search stopped at " + options.most() + " levels; `--states 1..M` sets the limit");
    }
    if (levels.count() < options.fewest()) {
      Fit fit =
          options
              .fitter(options.fewest())
              .withBaseline(0)
              .withHum(0)
              .withoutStandardErrors()
              .fit(excerpt);
      tried.add(new Trial(fit, "the fewest states asked for"));
      notes.add("the signal shows fewer distinct levels than the states asked for");
      return finish(fit, fit.model(), fit.constraints());
    }
    NoiseModel simplest = NoiseModel.families(options, levels.count()).get(0);
    Fit plain = TrialFits.rough(Model.of(startingChain(levels), simplest.start(levels)), excerpt);
    tried.add(new Trial(plain, "the clear levels, and any that show only by lasting"));
    // A filter acts on a signal in continuous time, so a model with a response has rates.
    ResponseSearch.Found filtered =
        fewValues
            ? null
            : new ResponseSearch(options, excerpt, own -> startingChain(own, true), tried)
                .run(found, plain);
    if (filtered != null) {
      notes.add(ResponseSearch.describe(filtered.fit().model().sensor()));
      return withKinetics(filtered.fit(), filtered.levels(), List.of());
    }
    Fit best = bestNoise(levels, plain);
    if (levels.count() == 1) {
      best = withRegimesOfNoise(best);
      return finish(best, best.model(), best.constraints());
    }
    return withKinetics(best, levels, List.of());
  }

  private Selection withKinetics(Fit oneStateEach, Segmentation levels, List<String> fixed) {
    Fit best = oneStateEach;
    KineticScheme kinetics = KineticScheme.oneStateEach(levels.count());
    // From the top down, so that a split leaves the numbers of the levels still to come.
    for (int level = levels.count() - 1; level >= 0; level--) {
      double[] dwells = sortedDwells(levels, level);
      if (best.model().states() < options.most() && tooScattered(dwells)) {
        double briefRate =
            1 / (2 * dwells[dwells.length / 4] * rowLength(best.model().chain().isContinuous()));
        KineticScheme split = kinetics.splitting(level);
        Model start = KineticScheme.split(best.model(), level, briefRate);
        Fit fit = TrialFits.rough(start, split.constraints().withFixed(fixed), excerpt);
        boolean better = fit.bic() < best.bic() - TrialFits.DECISIVE;
        String idea = "brief and long dwells at level " + (level + 1);
        tried.add(new Trial(fit, idea + (better ? "" : ": not clearly better")));
        best = better ? fit : best;
        kinetics = better ? split : kinetics;
      }
    }
    Chain named = best.model().chain().withStateNames(kinetics.names());
    return finish(
        best, Model.of(named, best.model().sensor()), kinetics.constraints().withFixed(fixed));
  }

  private Fit bestNoise(Segmentation levels, Fit plain) {
    Chain chain = startingChain(levels);
    List<NoiseModel> families = NoiseModel.families(options, levels.count());
    NoiseModel simplest = families.get(0);
    Fit best = plain;
    if (fewValues) {
      return best;
    }
    boolean correlationMisleads = false;
    for (NoiseModel noise : families.subList(1, families.size())) {
      if (!options.proceedsTo(
          "choosing the noise", (double) families.indexOf(noise) / families.size())) {
        break;
      }
      Fit fit;
      try {
        fit = TrialFits.rough(Model.of(chain, noise.start(levels)), excerpt);
      } catch (UnfittableDataException tooFewRows) {
        continue;
      }
      String verdict = "better noise";
      if (fit.bic() > best.bic() - TrialFits.DECISIVE) {
        verdict = "not clearly better";
      } else if (noise.addsLittleTo(simplest, fit.model().sensor())) {
        verdict = "differs too little from simpler noise";
      } else {
        Segmentation states = Segmentation.of(fit.model(), excerpt);
        if (levels.count() > 1 && !keepsLevels(fit.model(), states, levels)) {
          verdict = "pulls the levels off their readings";
          correlationMisleads |= noise.correlated();
        } else if (noise.family().equals(Candidates.HEAVY_TAILED)
            && states.events() < 0.93 * levels.events()) {
          verdict = "takes brief events for outliers";
        } else {
          best = fit;
        }
      }
      tried.add(new Trial(fit, verdict));
    }
    if (correlationMisleads && !best.model().sensor().parameterNames().contains("correlation")) {
      notes.add(
          "correlated noise was tried and set aside, because it pulls the levels off their"
              + " readings, as it does when an instrument rounds the edges");
    }
    return best;
  }

  private static boolean keepsLevels(Model model, Segmentation states, Segmentation levels) {
    double[] means = model.sensor().parameter("mean");
    Arrays.sort(means);
    for (int k = 0; k + 1 < means.length; k++) {
      double lower = levels.level(k).centre();
      double upper = levels.level(k + 1).centre();
      if (Math.max(Math.abs(means[k] - lower), Math.abs(means[k + 1] - upper))
          > (upper - lower) / 3) {
        return false;
      }
    }
    return TrialFits.sitsOnItsReadings(model, states);
  }

  /** A signal with one level may still switch between quiet and noisy spells. */
  private Fit withRegimesOfNoise(Fit single) {
    if (options.most() > 1 && !fewValues && !Boolean.FALSE.equals(options.spreadByState())) {
      Fitter fitter = options.bare().fitter(2).withSpreadByState();
      boolean correlated = single.model().sensor().parameterNames().contains("correlation");
      try {
        Fit fit = TrialFits.rough(correlated ? fitter.withCorrelation() : fitter).fit(excerpt);
        boolean better = fit.bic() < single.bic() - TrialFits.DECISIVE && spellsBeatNoise(fit);
        String idea = "quiet and noisy spells";
        tried.add(new Trial(fit, idea + (better ? "" : ": no better than steady noise")));
        if (better) {
          notes.add(describeSpells(fit.model().sensor()));
          return fit;
        }
      } catch (UnfittableDataException tooFewRows) {
        notes.add("there are too few readings to try two states");
      }
    }
    notes.add(
        "no switching stands out from noise and drift; `--states N` fits states all the same");
    return single;
  }

  private static String describeSpells(Sensor sensor) {
    double[] means = sensor.parameter("mean");
    double[] spreads = sensor.parameter(NoiseModel.spreadName(sensor.family()));
    return Math.abs(means[1] - means[0]) < Math.min(spreads[0], spreads[1]) / 2
        ? "no steps between levels stand out from the noise, so these states differ in how noisy"
            + " they are; `--states N` fits levels all the same"
        : "these states differ in both level and noise, and their readings overlap, so no more"
            + " than two were tried; `--states N --sd per-state` fits more";
  }

  private boolean spellsBeatNoise(Fit fit) {
    Segmentation spells = Segmentation.of(fit.model(), excerpt);
    return TrialFits.sitsOnItsReadings(fit.model(), spells)
        && spells.levels().stream().allMatch(spell -> spell.dwell() >= SHORTEST_SPELL)
        && PredictiveScore.of(fit, excerpt).beats(PredictiveScore.ofNoise(spells.readings()));
  }

  private Chain startingChain(Segmentation levels) {
    return startingChain(levels, options.given().isContinuous());
  }

  private Chain startingChain(Segmentation levels, boolean continuous) {
    double[][] matrix = levels.transitions();
    Chain chain = Chain.withTransitions(matrix);
    if (continuous) {
      double length = rowLength(true);
      for (int i = 0; i < matrix.length; i++) {
        double[] row = matrix[i];
        row[i] = 0;
        Arrays.setAll(row, j -> row[j] / length);
        row[i] = -Arrays.stream(row).sum();
      }
      chain = Chain.withRates(matrix);
    }
    Boolean free = options.freeInitial();
    if (Boolean.TRUE.equals(free)) {
      return InitialLaw.free(chain);
    }
    // A stationary start would invent ways back to levels that the signal never returns to.
    boolean recurrent = levels.levels().stream().allMatch(level -> level.visits() > 1);
    return free != null || recurrent || levels.count() == 1 ? chain : chain.withUniformInitial();
  }

  /** The typical length of a row on the chain's clock. */
  private double rowLength(boolean continuous) {
    return continuous ? Diagnostics.typicalStep(excerpt) : 1;
  }

  private static double[] sortedDwells(Segmentation levels, int level) {
    return levels.visits().stream()
        .filter(visit -> visit.level() == level)
        .mapToDouble(Visit::rows)
        .sorted()
        .toArray();
  }

  /** One state's dwells have an sd no greater than their mean. */
  private static boolean tooScattered(double[] dwells) {
    double mean = Arrays.stream(dwells).sum() / dwells.length;
    double variance = Arrays.stream(dwells).map(d -> (d - mean) * (d - mean)).sum() / dwells.length;
    return dwells.length >= DWELLS_TO_SPLIT && Math.sqrt(variance) > 1.2 * mean;
  }

  private Selection finish(Fit best, Model model, Constraints constraints) {
    // An excerpt's stretches begin elsewhere than the recordings do.
    boolean refit = model.chain().start() == Chain.Start.GIVEN && !excerpt.equals(recordings);
    Model start = refit ? model.with(InitialLaw.free(model.chain()), model.sensor()) : model;
    boolean own = drift != null && !drift.offsets().isEmpty();
    Fit fit =
        (options.seeksLevels()
                ? options.bare().given()
                : options.given().without(FitOption.RESPONSE))
            .tune(
                Fitter.from(
                    drift == null ? start : drift.restore(start),
                    own ? constraints.withPerSequence(List.of("sensor.mean")) : constraints))
            .withRestarts(1)
            .withMonitor(options.monitor())
            .fit(recordings);
    int chosen =
        IntStream.range(0, tried.size())
            .filter(i -> tried.get(i).fit().equals(best))
            .findFirst()
            .orElseThrow();
    return new Selection(
        withLevelsAsValues(fit.model()), fit, List.copyOf(tried), chosen, List.copyOf(notes));
  }

  private static Model withLevelsAsValues(Model model) {
    Sensor sensor = model.sensor();
    return sensor.width() == 1
            && sensor.parameterNames().contains("mean")
            && model.effects().isEmpty()
        ? model.with(model.chain().withValues(sensor.parameter("mean")), sensor)
        : model;
  }
}
