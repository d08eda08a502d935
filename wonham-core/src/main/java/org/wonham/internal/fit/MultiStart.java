package org.wonham.internal.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidModelException;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.internal.fit.parameters.DataSummary;
import org.wonham.internal.fit.parameters.FreeParameters;
import org.wonham.internal.fit.parameters.ParameterMap;
import org.wonham.internal.fit.starts.Excerpts;
import org.wonham.internal.fit.starts.InitialModels;
import org.wonham.internal.fit.starts.ModelShape;
import org.wonham.internal.fit.starts.SplitAndPermute;
import org.wonham.internal.fit.statistics.Evaluation;
import org.wonham.internal.fit.statistics.Expectation;

/**
 * Looks for the highest maximum when there is no start.
 *
 * <p>Many starts climb a little on excerpts of the data, and the better ones climb further. Besides
 * guesses from clustering, the starts include the best model of one state fewer with each state
 * split, which finds states that differ only in how long they last. Every start has its own random
 * numbers and ties go to the earlier, so the number of threads changes nothing.
 */
public final class MultiStart {
  private static final int EXCERPT_ROWS = 16_000;
  private static final int FINALISTS = 3;
  private static final int MOST_STATES_BY_SPLITTING = 8;

  /** Enough to rank maxima, which differ by far more when they differ at all. */
  private static final double ROUGHLY = 1e-3;

  /** A state that holds fewer rows than this at the noise floor is a spike, not a level. */
  private static final double SPIKE_ROWS = 4;

  private static final Comparator<Climb> BEST_FIRST =
      Comparator.comparing(MultiStart::hasSpike)
          .thenComparing(Comparator.comparingDouble(Climb::logLikelihood).reversed());

  private final ModelShape shape;
  private final DataSummary data;
  private final Effort effort;
  private final List<Recording> recordings;
  private final List<Recording> excerpts;
  private final int excerptRows;
  private final InitialModels guesses;
  private final Map<Integer, List<Climb>> finalists = new HashMap<>();
  private int finished;

  public MultiStart(ModelShape shape, DataSummary data, Effort effort, List<Recording> recordings) {
    this.shape = shape;
    this.data = data;
    this.effort = effort;
    this.recordings = recordings;
    boolean uneven = shape.continuous() && Expectation.isUneven(recordings);
    excerptRows = EXCERPT_ROWS / (uneven ? 4 : 1) / (shape.reads() != null ? 4 : 1);
    excerpts = Excerpts.of(recordings, data, excerptRows);
    guesses = new InitialModels(shape, data, excerpts, recordings);
  }

  /** How many free parameters a model of that many states has. */
  public int parameters(int states) {
    return map(guesses.guess(states, 0, new SplittableRandom(0))).coordinates.freedom();
  }

  /** Returns a climb of the whole likelihood that is near the top, with its states in order. */
  public Estimation best(int states, Function<Model, double[]> pass) {
    List<Climb> field = finalists(states);
    int spent = field.get(0).optimiser().iterations();
    if (data.rows > 1.5 * excerptRows && field.size() > 1) {
      List<Recording> more = Excerpts.of(recordings, data, 8 * excerptRows);
      List<Supplier<Model>> starts = new ArrayList<>();
      field.forEach(climb -> starts.add(() -> climb.model()));
      field = heat(begin(starts, more), 25, 1, stage(states, "comparing the best starts"));
    }

    return new Estimation(
        model -> Climb.of(map(model), pass, effort),
        SplitAndPermute.ordered(field.get(0).model(), shape),
        model -> SplitAndPermute.ordered(model, shape),
        data.rows > 1.5 * excerptRows ? 0 : spent,
        effort);
  }

  private List<Climb> finalists(int states) {
    List<Climb> known = finalists.get(states);
    if (known != null) {
      return known;
    }
    List<Supplier<Model>> starts = new ArrayList<>();
    SplittableRandom seeds = new SplittableRandom(effort.seed() + 1_000_003L * states);
    for (int index = 0; index < restarts(states); index++) {
      int guess = index;
      SplittableRandom random = seeds.split();
      starts.add(() -> guesses.guess(states, guess, random));
    }
    if (states > 2 && states <= MOST_STATES_BY_SPLITTING && effort.restarts() != 1) {
      Model fewer = finalists(states - 1).get(0).model();
      for (int state = 0; state < states - 1; state++) {
        int parent = state;
        for (SplitAndPermute.Split how : SplitAndPermute.Split.values()) {
          starts.add(() -> SplitAndPermute.split(fewer, parent, how, shape, data.interval));
        }
      }
    }
    List<Climb> field = begin(starts, excerpts);
    int keep = Math.max(FINALISTS, (field.size() + 2) / 3);
    field = heat(field, isSmall() ? 25 : 12, keep, stage(states, "trying starts"));
    field = heat(field, 50, FINALISTS, stage(states, "following the better starts"));
    field = heat(field, 150, FINALISTS, stage(states, "following the best starts"));
    finalists.put(states, field);
    return field;
  }

  private int restarts(int states) {
    if (states == 1) {
      return 1;
    }
    if (effort.restarts() > 0) {
      return effort.restarts();
    }
    if (shape.reads() != null || states > MOST_STATES_BY_SPLITTING) {
      return Math.min(states, 6);
    }
    return Math.min(4 * states - 2, 14) * (isSmall() ? 2 : 1);
  }

  /** Short data have the most maxima, and cost the least to search. */
  private boolean isSmall() {
    return data.rows < excerptRows / 8;
  }

  private static String stage(int states, String doing) {
    return states + (states == 1 ? " state: " : " states: ") + doing;
  }

  private ParameterMap map(Model model) {
    return FreeParameters.of(model, Set.of(), List.of(), data);
  }

  /** Drops the starts that the likelihood cannot take, unless that is all of them. */
  private List<Climb> begin(List<Supplier<Model>> starts, List<Recording> rows) {
    List<Climb> field =
        IntStream.range(0, starts.size())
            .parallel()
            .mapToObj(
                k -> k > 0 && effort.stop().getAsBoolean() ? null : tryStart(starts.get(k), rows))
            .filter(Objects::nonNull)
            .toList();
    return field.isEmpty() ? List.of(start(guessAgain(starts.get(0)), rows)) : field;
  }

  /** An error in the data should name its row in the data, not in an excerpt. */
  private Model guessAgain(Supplier<Model> start) {
    Model model = start.get();
    Expectation.of(model, recordings);
    return model;
  }

  private @Nullable Climb tryStart(Supplier<Model> start, List<Recording> rows) {
    try {
      return start(start.get(), rows);
    } catch (InvalidModelException | InvalidReadingException unusable) {
      return null;
    }
  }

  private Climb start(Model start, List<Recording> rows) {
    return Climb.of(map(start), model -> Expectation.of(model, rows), effort);
  }

  /** Lets each climb up to that many iterations in all, and keeps the best that are distinct. */
  private List<Climb> heat(List<Climb> field, int iterations, int keep, String stage) {
    finished = 0;
    int cap = Math.min(iterations, effort.maxIterations());
    field.parallelStream()
        .forEach(
            climb -> {
              if (!climb.optimiser().converged()) {
                climb.optimiser().run(cap, ROUGHLY, unused -> {});
              }
              report(stage, field.size());
            });
    List<Climb> kept = new ArrayList<>();
    for (Climb climb : field.stream().sorted(BEST_FIRST).toList()) {
      if (kept.size() < keep && kept.stream().noneMatch(other -> isSame(climb, other))) {
        kept.add(climb);
      }
    }
    return kept;
  }

  private synchronized void report(String stage, int total) {
    effort.progress().report(stage, (double) ++finished / total, Double.NaN);
  }

  private static boolean isSame(Climb one, Climb other) {
    return one.optimiser().converged()
        && other.optimiser().converged()
        && Math.abs(one.logLikelihood() - other.logLikelihood()) < 20 * ROUGHLY;
  }

  private static boolean hasSpike(Climb climb) {
    ParameterMap map = climb.likelihood().map();
    Evaluation point = climb.optimiser().point();
    double[] rows = map.rowsBehind(point.totals.occupancy);
    return map.coordinates.slots.stream()
        .anyMatch(slot -> rows[slot.places[0]] < SPIKE_ROWS && map.isAtNoiseFloor(slot, point.x));
  }
}
