package org.wonham.internal.fit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.fit.Constraints;
import org.wonham.internal.fit.parameters.DataSummary;
import org.wonham.internal.fit.parameters.FreeParameters;
import org.wonham.internal.fit.parameters.ParameterMap;
import org.wonham.internal.fit.starts.Excerpts;
import org.wonham.internal.fit.starts.InitialModels;
import org.wonham.internal.fit.starts.ModelShape;
import org.wonham.internal.fit.starts.SplitAndPermute;
import org.wonham.internal.fit.statistics.Expectation;
import org.wonham.internal.sensor.SensorLaw;

/**
 * Looks for the highest maximum when there is no start.
 *
 * <p>Many starts climb a little on excerpts of the data, and the better ones climb further. Besides
 * guesses from clustering, the starts include the best model of one state fewer with each state
 * split, which finds states that differ only in how long they last. The winner climbs on all the
 * data, where {@link Relocation} may improve on it.
 */
public final class MultiStart {
  private static final int FINALISTS = 3;

  /** A start that is this far behind on the excerpts is not taken to more rows. */
  private static final double HOPELESS = 100;

  private static final int MOST_STATES_BY_SPLITTING = 8;

  private final ModelShape shape;
  private final DataSummary data;
  private final Effort effort;
  private final List<Recording> recordings;
  private final List<Recording> excerpts;
  private final List<Recording> longExcerpts;
  private final int excerptRows;
  private final InitialModels guesses;
  private final Map<Integer, List<Climb>> finalists = new HashMap<>();
  private final Race race;
  private Constraints constraints = Constraints.none();

  public MultiStart(ModelShape shape, DataSummary data, Effort effort, List<Recording> recordings) {
    this.shape = shape;
    this.data = data;
    this.effort = effort;
    this.recordings = recordings;
    excerptRows = Excerpts.usualRows(recordings, shape.continuous(), shape.reads() != null);
    excerpts = Excerpts.of(recordings, data, excerptRows);
    longExcerpts = Excerpts.of(recordings, data, 8 * excerptRows);
    guesses = new InitialModels(shape, data, excerpts, recordings);
    race = new Race(this::map, effort);
  }

  /** Returns this search, which keeps detailed balance if some constraints ask for it. */
  public MultiStart keeping(Constraints asked) {
    constraints = asked.isReversible() ? constraints.withReversible() : constraints;
    return this;
  }

  /** How many free parameters a model of that many states has. */
  public int parameters(int states) {
    return map(states).coordinates.freedom();
  }

  /**
   * Returns a climb of the whole likelihood that is near the top.
   *
   * @param elsewhere goes over all the data, if the recordings are only a sample of them
   * @param needed the log-likelihood below which the model is of no use, and not worth a long
   *     search
   */
  public Estimation best(int states, @Nullable Passes elsewhere, double needed) {
    Climb first = leader(states);
    Relocation relocation = relocation();
    Climb leader = relocation.improve(first, needed);
    Passes passes = elsewhere == null ? leader.passes() : elsewhere;
    return new Estimation(
        elsewhere == null
            ? leader
            : race.start(SplitAndPermute.ordered(leader.model(), shape), passes),
        climb -> {
          Model ordered = SplitAndPermute.ordered(climb.model(), shape);
          return ordered.equals(climb.model()) ? climb : race.start(ordered, passes);
        },
        data,
        relocation::worstStretches);
  }

  /** The best model of the recordings, roughly. */
  Model roughly(int states) {
    return relocation().improve(leader(states), Double.NEGATIVE_INFINITY).model();
  }

  private Relocation relocation() {
    return new Relocation(shape, data, race, guesses, recordings, longExcerpts);
  }

  /** The best start, climbed on all the recordings. */
  private Climb leader(int states) {
    List<Climb> field = finalists(states);
    if (excerpts.equals(recordings)) {
      return field.get(0);
    }
    double least = field.get(0).logLikelihood() - HOPELESS;
    List<Climb> close = field.stream().filter(climb -> climb.logLikelihood() > least).toList();
    if (close.size() > 1) {
      close =
          race.heat(race.begin(inOrder(close), longExcerpts), 25, 1, "comparing the best starts");
      if (longExcerpts.equals(recordings) && !close.isEmpty()) {
        return close.get(0).run(150, Race.ROUGHLY);
      }
    }
    Model best = (close.isEmpty() ? field : close).get(0).model();
    return race.start(SplitAndPermute.ordered(best, shape), Passes.over(recordings))
        .run(150, Race.ROUGHLY);
  }

  private List<Supplier<Model>> inOrder(List<Climb> field) {
    return field.stream()
        .<Supplier<Model>>map(climb -> () -> SplitAndPermute.ordered(climb.model(), shape))
        .toList();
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
    // Clusters of the readings say little of states that differ in a slope.
    boolean regresses = states == 2 && SensorLaw.of(guesses.guess(1, 0, seeds)).varies();
    if (states > (regresses ? 1 : 2)
        && states <= MOST_STATES_BY_SPLITTING
        && effort.restarts() != 1) {
      Climb fewer = finalists(states - 1).get(0);
      starts.addAll(SplitAndPermute.splits(fewer.model(), fewer.occupancy(), shape, data.interval));
    }
    List<Climb> field = begin(starts, excerpts);
    int keep = Math.max(FINALISTS, (field.size() + 2) / 3);
    field = race.heat(field, isSmall() ? 25 : 12, keep, "trying starts");
    field = race.heat(field, 50, FINALISTS, "following the better starts");
    field = race.heat(field, 150, FINALISTS, "following the best starts");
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
    if (shape.followsPath() || states > MOST_STATES_BY_SPLITTING) {
      return Math.min(states, 6);
    }
    return Math.min(4 * states - 2, 14) * (isSmall() ? 2 : 1);
  }

  /** Short data have the most maxima, and cost the least to search. */
  private boolean isSmall() {
    return data.rows < excerptRows / 8;
  }

  private ParameterMap map(Model model) {
    return FreeParameters.of(model, constraints, data);
  }

  /** Drops the starts that the likelihood cannot take, unless that is all of them. */
  private List<Climb> begin(List<Supplier<Model>> starts, List<Recording> rows) {
    List<Climb> field = race.begin(starts, rows);
    if (!field.isEmpty()) {
      return field;
    }
    // An error in the data should name its row in the data, not in an excerpt.
    Model first = starts.get(0).get();
    Expectation.of(first, recordings);
    return List.of(race.start(first, Passes.over(rows)));
  }

  /** The map of a first guess with that many states. */
  public ParameterMap map(int states) {
    return map(guesses.guess(states, 0, new SplittableRandom(0)));
  }
}
