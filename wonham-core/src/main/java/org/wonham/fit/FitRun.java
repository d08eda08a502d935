package org.wonham.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidModelException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.internal.fit.Bootstrap;
import org.wonham.internal.fit.Effort;
import org.wonham.internal.fit.Estimation;
import org.wonham.internal.fit.GivenStart;
import org.wonham.internal.fit.MultiStart;
import org.wonham.internal.fit.Passes;
import org.wonham.internal.fit.parameters.Centring;
import org.wonham.internal.fit.parameters.DataSummary;
import org.wonham.internal.fit.parameters.FreeParameters;
import org.wonham.internal.fit.parameters.ParameterMap;
import org.wonham.internal.fit.starts.ModelShape;
import org.wonham.internal.fit.starts.ObservedStart;
import org.wonham.internal.fit.statistics.Expectation;
import org.wonham.internal.fit.statistics.OwnValues;
import org.wonham.internal.kernel.Kernels;

/** One run of a {@link Fitter} on some data: the checks, the search, the climb and the errors. */
final class FitRun {

  /** On data longer than this, the fits that lose a comparison stop once their BIC is settled. */
  private static final long LONG_DATA = 20_000;

  private static final double ENOUGH_TO_COMPARE = 1e-3;
  private static final int MOST_ROUNDS = 20;

  /** A lead in BIC that is conventionally too small to mean much. */
  private static final double NARROW_LEAD = 2;

  /** Multiplications, in the dozens of passes that even a small model takes. */
  private static final double WORK_A_ROW = 5000;

  private final FitterSettings settings;
  private final Effort effort;
  private final List<Recording> recordings;
  private Passes passes;

  /** Whether the recordings are all the data, and not a sample of them. */
  private final boolean local;

  private final StaticSequences apart;

  FitRun(FitterSettings settings, List<Recording> all, @Nullable Pass pass) {
    this.settings = settings;
    apart = settings.start == null ? StaticSequences.NONE : StaticSequences.of(settings.start, all);
    recordings = apart.others(all);
    effort = settings.effort();
    Kernels.expect(WORK_A_ROW * recordings.stream().mapToLong(Recording::rows).sum());
    local = pass == null;
    passes =
        pass == null
            ? Passes.over(recordings)
            : new Passes(model -> pass.over(model).totals(), recordings);
    requireSequences();
  }

  /** Returns this run, on recordings whose readings depend on the model. */
  FitRun following(Function<Model, List<Recording>> rows) {
    passes =
        new Passes(model -> Expectation.of(model, apart.others(rows.apply(model))), recordings);
    return this;
  }

  private void requireSequences() {
    if (!local && !apart.numbers().isEmpty()) {
      throw new InvalidModelException(
          "sequences: a fit that sets static ones apart needs all the sequences on one machine");
    }
    if (recordings.isEmpty() && !apart.recordings().isEmpty()) {
      throw new UnfittableDataException(
          "the start says that none of these sequences moves, so there is nothing to fit");
    }
    if (settings.bootstrap > 0 && !local) {
      throw new IllegalArgumentException("a bootstrap needs all the sequences on one machine");
    }
    if (settings.bootstrap > 0 && recordings.size() < Bootstrap.FEWEST_SEQUENCES) {
      throw new UnfittableDataException(
          ("a bootstrap draws whole sequences, and needs at least " + Bootstrap.FEWEST_SEQUENCES)
              + (apart.recordings().isEmpty() ? "" : " that are not static")
              + (", not "
                  + recordings.size()
                  + "; give more files or --id, or leave out --bootstrap"));
    }
  }

  Fit fit() {
    Model start = settings.start;
    if (start == null && settings.family.readsStateNames()) {
      start =
          ObservedStart.of(
              settings.family,
              settings.symbols,
              settings.continuous,
              recordings,
              new DataSummary(recordings, 1, null, List.of()).interval);
    }
    if (start == null) {
      DataSummary data = summarise();
      Estimation found = search(data);
      if (settings.constraints.perSequence().isEmpty()) {
        return finish(found, data);
      }
      found.climb(ENOUGH_TO_COMPARE);
      return bySequence(
          FreeParameters.of(found.model(), settings.constraints, data), data, found.model(), null);
    }
    Model fittable = fittable(start).withSequences(Map.of());
    DataSummary data = new DataSummary(recordings, fittable.sensor());
    if (local) {
      requireEnough(data.readings(), 0);
    }
    Model whole =
        new AskedEffects(settings.effects, fittable, recordings, local)
            .addTo(fittable, settings.constraints.fixed());
    ParameterMap map = FreeParameters.of(whole, settings.constraints, data);
    requireDistinctTerms(map, data);
    map =
        whole.effects().isEmpty()
            ? map
            : FreeParameters.of(Centring.centred(map, data), settings.constraints, data);
    if (settings.constraints.perSequence().isEmpty()) {
      return finish(from(map, data), data);
    }
    // A climb with every sequence at the shared numbers would throw away what the start knows.
    if (start.sequences().keySet().containsAll(recordings.stream().map(Recording::name).toList())) {
      requireVariation(data);
      return bySequence(map, data, map.layout.model, start);
    }
    Estimation pooled = from(map, data);
    pooled.climb(ENOUGH_TO_COMPARE);
    return bySequence(map, data, pooled.model(), null);
  }

  private void requireDistinctTerms(ParameterMap map, DataSummary data) {
    if (local) {
      Centring.collinearity(map, data)
          .ifPresent(
              why -> {
                throw new UnfittableDataException(why);
              });
    }
  }

  /**
   * Takes turns at the shared numbers and at the spreads of the sequences' own.
   *
   * @param known a model that has the sequences' own numbers to start from, if there is one
   */
  private Fit bySequence(ParameterMap map, DataSummary data, Model first, @Nullable Model known) {
    if (!local) {
      throw new InvalidModelException(
          "per_sequence: a fit of this needs all the sequences on one machine");
    }
    Model shared = first;
    OwnValues own =
        OwnValues.of(map, shared, settings.constraints.perSequence(), recordings, known).at(shared);
    for (int round = 0; ; round++) {
      OwnValues next = own.withBestSpreads();
      boolean last =
          round == MOST_ROUNDS - 1
              || (round > 0 && next.agreesWith(own))
              || effort.stop().getAsBoolean();
      Estimation estimation =
          near(
              shared,
              data,
              last ? next : next.drawing(IntStream.range(0, recordings.size()).toArray()),
              effort.progress());
      estimation.climb(last ? effort.tolerance() : ENOUGH_TO_COMPARE);
      if (last && settings.standardErrors) {
        estimation.measure(true);
      }
      shared = estimation.model();
      own = next.at(shared);
      if (last) {
        return describe(estimation, data, settings.standardErrors, own);
      }
    }
  }

  /** Begins one climb from a model, which looks no further. */
  private Estimation near(
      Model model, DataSummary data, Function<Model, double[]> pass, Effort.Progress progress) {
    Effort solo =
        new Effort(
            1, effort.seed(), effort.maxIterations(), effort.tolerance(), progress, effort.stop());
    return new GivenStart(
            FreeParameters.of(model, settings.constraints, data), data, recordings, solo)
        .best(new Passes(pass, List.of()), first -> {});
  }

  /** Climbs from the top on the sequences of some indices. The spreads of own numbers are held. */
  private Optional<Model> refit(Model top, DataSummary data, @Nullable OwnValues own, int[] drawn) {
    List<Recording> sample = Arrays.stream(drawn).mapToObj(recordings::get).toList();
    if (!top.effects().isEmpty()
        && Centring.collinearity(
                FreeParameters.of(top, settings.constraints, data),
                new DataSummary(sample, top.sensor()))
            .isPresent()) {
      return Optional.empty();
    }
    Estimation estimation =
        near(
            top,
            data,
            own == null ? new Expectation(sample) : own.drawing(drawn),
            (stage, fraction, height) -> {});
    estimation.climb(ENOUGH_TO_COMPARE);
    return estimation.converged() ? Optional.of(estimation.model()) : Optional.empty();
  }

  private MultiStart searchOf(DataSummary data, int states) {
    UnaryOperator<Model> adding = UnaryOperator.identity();
    if (!settings.effects.isEmpty()) {
      AskedEffects asked =
          new AskedEffects(
              settings.effects,
              new MultiStart(settings.shape(adding), data, effort, recordings).map(1).layout.model,
              recordings,
              local);
      adding = guess -> asked.addToGuess(guess, data);
    }
    MultiStart search =
        new MultiStart(settings.shape(adding), data, effort, recordings)
            .keeping(settings.constraints);
    if (!settings.effects.isEmpty()) {
      requireDistinctTerms(search.map(states), data);
    }
    return search;
  }

  private Estimation search(DataSummary data) {
    MultiStart search = searchOf(data, settings.states);
    if (local) {
      requireEnough(data.readings(), search.parameters(settings.states));
    }
    Estimation estimation =
        search.best(settings.states, local ? null : passes, Double.NEGATIVE_INFINITY);
    requireEnough(estimation);
    return estimation;
  }

  private Estimation from(ParameterMap map, DataSummary data) {
    return new GivenStart(map, data, recordings, effort)
        .best(
            passes,
            first -> {
              requireEnough(first);
              if (first.fitsSensor() && (local || data.rows() >= first.observations())) {
                requireVariation(data);
              }
            });
  }

  static Model fittable(Model start) {
    Chain chain = start.chain();
    if (!chain.factors().isEmpty()) {
      Chain bare = Chain.product(chain.factors());
      if (!Arrays.equals(bare.values(), chain.values())
          || !Arrays.equals(bare.initial(), chain.initial())) {
        throw new InvalidModelException(
            "chains: a fit needs the values and the initial law chain by chain, not by joint state");
      }
    }
    return start;
  }

  Comparison compare(int fewest, int most) {
    DataSummary data = summarise();
    long readings = data.readings();
    MultiStart search = searchOf(data, most);
    requireEnough(readings, search.parameters(fewest));
    double tolerance =
        Math.max(effort.tolerance(), data.rows() > LONG_DATA ? ENOUGH_TO_COMPARE : 0);
    List<String> notes = new ArrayList<>();
    List<Estimation> estimations = new ArrayList<>();
    List<Fit> fits = new ArrayList<>();
    for (int states = fewest; states <= most; states++) {
      if (states > fewest && effort.stop().getAsBoolean()) {
        notes.add("the comparison was stopped before " + states + " states");
        break;
      }
      if (search.parameters(states) > readings) {
        notes.add(
            ("models of " + states + " states or more were left out, because they have more")
                + (" parameters than there are readings (" + readings + ")"));
        break;
      }
      double leastBic = fits.stream().mapToDouble(Fit::bic).min().orElse(Double.POSITIVE_INFINITY);
      double penalty = search.parameters(states) * Math.log((double) readings / data.width());
      Estimation estimation = search.best(states, null, (penalty - leastBic) / 2);
      estimation.climb(tolerance);
      estimations.add(estimation);
      fits.add(describe(estimation, data, false, null));
    }
    int best = fits.indexOf(new Comparison(fits, notes).best());
    fits.set(best, finish(estimations.get(best), data));
    addNotes(fits, best, most, notes);
    return new Comparison(fits, notes);
  }

  static void addNotes(List<Fit> fits, int best, int most, List<String> notes) {
    Fit winner = fits.get(best);
    if (fits.size() > 1 && winner.model().states() == most) {
      notes.add(
          ("the best model has the most states tried (" + most + "), so more might fit better;")
              + " drift, correlated noise and heavy tails also make BIC ask for more");
    }
    for (int k = 0; k < fits.size(); k++) {
      double lead = fits.get(k).bic() - winner.bic();
      if (k != best && lead < NARROW_LEAD) {
        notes.add(
            String.format(
                Locale.ROOT,
                "the choice is close: the %d-state model's BIC is only %.2f higher",
                fits.get(k).model().states(),
                lead));
      }
    }
  }

  /** Checks what a fit with no start can tell before it has a model. */
  private DataSummary summarise() {
    ModelShape shape = settings.shape(UnaryOperator.identity());
    boolean several = shape.family().support().hasColumns() && !recordings.isEmpty();
    DataSummary data =
        new DataSummary(
            recordings,
            !shape.columns().isEmpty()
                ? shape.columns().size()
                : several ? recordings.get(0).width() : 1,
            shape.reads(),
            shape.columns());
    long readings = data.readings();
    requireEnough(readings, 0);
    if (readings == 1) {
      throw new UnfittableDataException(
          "there is 1 reading, which is fewer than a model has parameters to fit; add data");
    }
    requireVariation(data);
    return data;
  }

  private static void requireVariation(DataSummary data) {
    int column = data.constantColumn();
    if (column >= 0) {
      throw new UnfittableDataException(
          ("the signal is constant" + (data.width() > 1 ? " in column " + (column + 1) : ""))
              + ", so there is nothing to fit; check that the right column was chosen");
    }
  }

  private static void requireEnough(Estimation estimation) {
    requireEnough(
        estimation.observations() * estimation.model().sensor().width(), estimation.parameters());
  }

  private static void requireEnough(long readings, int parameters) {
    if (readings == 0) {
      throw new UnfittableDataException(
          "there are no readings to fit; check that the right column was chosen");
    }
    if (readings < parameters) {
      throw new UnfittableDataException(
          ("there are fewer rows with a reading (" + readings + ") than parameters to fit (")
              + (parameters + "); use fewer states, fix some parameters, or add data"));
    }
  }

  private Fit finish(Estimation estimation, DataSummary data) {
    estimation.climb(effort.tolerance());
    if (settings.standardErrors) {
      estimation.measure(local);
    }
    return describe(estimation, data, settings.standardErrors, null);
  }

  private Fit describe(
      Estimation estimation, DataSummary data, boolean measured, @Nullable OwnValues own) {
    Model start = settings.start;
    Model top = estimation.model();
    UnaryOperator<Model> publishing =
        Centring.publishing(top, start == null ? List.of() : start.effects());
    Bootstrap bootstrap =
        measured && settings.bootstrap > 0 && estimation.converged()
            ? new Bootstrap(
                publishing.apply(top),
                recordings.size(),
                settings.bootstrap,
                effort,
                drawn -> refit(top, data, own, drawn).map(publishing))
            : null;
    return new Fit(
        settings.constraints,
        estimation,
        effort,
        measured,
        start == null || settings.searched,
        publishing,
        own,
        apart,
        bootstrap);
  }
}
