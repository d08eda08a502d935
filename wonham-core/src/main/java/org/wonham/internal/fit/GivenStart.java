package org.wonham.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidModelException;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.internal.fit.parameters.DataSummary;
import org.wonham.internal.fit.parameters.Layout;
import org.wonham.internal.fit.parameters.ParameterMap;
import org.wonham.internal.fit.parameters.Sparsity;
import org.wonham.internal.fit.starts.Excerpts;
import org.wonham.internal.fit.starts.ModelShape;
import org.wonham.internal.fit.starts.Rescaling;
import org.wonham.internal.fit.starts.StateLevels;
import org.wonham.internal.fit.starts.WorstStretches;
import org.wonham.internal.sensor.FamilySensor;
import org.wonham.sensor.Family.Timing;
import org.wonham.sensor.ParameterSpec.Role;

/**
 * Climbs from a user's model. A start that is near a maximum stays with it. One that proves far off
 * gives only the structure: it is raced against copies whose scale comes from the data.
 */
public final class GivenStart {
  /** Jumps a row beyond which a reading at an instant can hardly tell a rate from a faster one. */
  private static final double SATURATED = 3;

  /** The same for a reading that spans its interval. */
  private static final double BLURRED = 30;

  /** In discrete time, a state that is left this often may be standing in for noise. */
  private static final double FLICKERING = 0.7;

  /** A start was far off if a state proves to be left this many times as often. */
  private static final double FAR_FACTOR = 20;

  /** The chances a row of the usual move that are tried. */
  private static final double[] PACES = {1, 0.2, 0.04, 8e-3, 1e-3, 1e-4};

  /** What a spare state gains by following the noise. For less, it is better reported as spare. */
  private static final double CHANCE = 10;

  /** The start is judged after at most so many. */
  private static final int TRIAL_ITERATIONS = 60;

  private static final int MOST_CLASSES = 12;

  private final Model start;
  private final ParameterMap map;
  private final DataSummary data;
  private final List<Recording> recordings;
  private final Effort effort;
  private final Race race;

  public GivenStart(ParameterMap map, DataSummary data, List<Recording> recordings, Effort effort) {
    this.map = map;
    this.data = data;
    this.recordings = recordings;
    this.effort = effort;
    start = map.layout.model;
    race = new Race(model -> map, effort);
  }

  /**
   * Returns a climb of the whole likelihood that is near the top.
   *
   * @param check throws if the data cannot be fitted, given the first pass over them
   */
  public Estimation best(Passes passes, Consumer<Estimation> check) {
    boolean alone = race.isSolo() || data.rows == 0;
    Climb given = Climb.of(map, start, passes, effort);
    Climb first = given;
    if (first == null) {
      Model rival = data.rows == 0 ? null : rival(fitsLevels());
      if (rival == null) {
        throw Climb.outOfRange();
      }
      first = race.start(rival, passes);
    }
    check.accept(estimation(first));
    return estimation(
        alone
            ? first
            : new LadderSearch(race, data, recordings)
                .improve(given == null ? first : orBetter(given)));
  }

  /**
   * Returns a climb from the start with the levels that the data suggest; null if there is none.
   */
  public @Nullable Estimation fromOtherLevels(Passes passes) {
    Model rival = fitsLevels() ? rival(true) : null;
    return rival == null ? null : estimation(race.start(rival, passes));
  }

  private Estimation estimation(Climb climb) {
    return new Estimation(
        climb, UnaryOperator.identity(), data, model -> WorstStretches.of(model, recordings, data));
  }

  private Climb orBetter(Climb given) {
    given.run(TRIAL_ITERATIONS, Math.max(effort.tolerance(), Race.ROUGHLY));
    // Whoever asks for a few steps wants them from the start.
    if (race.isStopped()
        || (effort.maxIterations() < TRIAL_ITERATIONS && !given.optimiser().converged())) {
      return given;
    }
    boolean levelsFar = fitsLevels() && levelsWereFar(given);
    Model rival = levelsFar || movesWereFar(given.model()) ? rival(levelsFar) : null;
    if (rival == null) {
      return given;
    }
    Climb other = race.start(rival, given.passes()).run(150, Race.ROUGHLY);
    double gain = other.logLikelihood() - given.logLikelihood();
    return gain > (hasIdleState(given) ? CHANCE : 0) && Race.beats(other, given) ? other : given;
  }

  private boolean fitsLevels() {
    return (start.sensor().symbols().isEmpty() || start.sensor().family().timing() == Timing.EVENT)
        && !((FamilySensor) start.sensor()).namesStates()
        && map.frees(s -> s.isValues() || (s.isSensor() && s.spec().role() == Role.LEVEL));
  }

  /** Whether two states have run together, or one has no rows, or one has moved far. */
  private boolean levelsWereFar(Climb given) {
    StateLevels before = new StateLevels(start, data);
    StateLevels after = new StateLevels(given.model(), data);
    // A sum of chains may have too many joint states to pair.
    int alone = map.layout.isProduct() || start.states() > MOST_CLASSES ? 0 : start.states();
    for (int state = 0; state < alone; state++) {
      for (int other = 0; other < state; other++) {
        if (after.distance(state, after, other) < before.distance(state, before, other) / 3 - 0.1) {
          return true;
        }
      }
    }
    return hasIdleState(given)
        || before.movedFar(after, map.layout.isProduct() ? 2 : start.states() - 1);
  }

  /** A state that is far from every reading has no slope to bring it nearer. */
  private boolean hasIdleState(Climb climb) {
    return IntStream.range(0, map.layout.factors.size())
        .mapToObj(factor -> map.layout.marginal(climb.occupancy(), factor))
        .anyMatch(rows -> rows.length <= MOST_CLASSES && Arrays.stream(rows).anyMatch(n -> n < 1));
  }

  private boolean movesWereFar(Model end) {
    Layout after = new Layout(end);
    double fastest = start.sensor().reads().isPresent() ? BLURRED : SATURATED;
    for (int f = 0; f < after.factors.size(); f++) {
      String key = after.matrix(f).key();
      if (!map.frees(section -> section.key().equals(key))) {
        continue;
      }
      Sparsity moves = after.sparsities.get(f);
      double[] was = moves.rowSums(Rescaling.chances(map.layout, f, data.interval));
      double[] is = moves.rowSums(Rescaling.chances(after, f, data.interval));
      for (int state = 0; state < was.length; state++) {
        if (Math.max(was[state], is[state]) > fastest
            || (!moves.continuous && is[state] > FLICKERING)
            || (is[state] * data.rows > 1 && is[state] > FAR_FACTOR * was[state])) {
          return true;
        }
      }
    }
    return false;
  }

  /** The best of the rescaled starts, after some climbing; null if the likelihood takes none. */
  private @Nullable Model rival(boolean newLevels) {
    boolean integrals = start.sensor().reads().isPresent();
    int size = Excerpts.usualRows(recordings, start.chain().isContinuous(), integrals);
    List<Recording> excerpts = Excerpts.of(recordings, data, 2 * size);
    Model best = rival(newLevels, excerpts);
    // An excerpt may begin in a state that the initial law rules out.
    return best != null || excerpts.equals(recordings) ? best : rival(newLevels, recordings);
  }

  private @Nullable Model rival(boolean newLevels, List<Recording> rows) {
    List<Supplier<Model>> sensors = new ArrayList<>(List.of(() -> start));
    if (newLevels && data.constantColumn() < 0) {
      sensors.addAll(withLevelsOf(rows));
    }
    List<Climb> field = new ArrayList<>();
    for (Supplier<Model> sensor : sensors) {
      for (double contrast : new double[] {1, 0}) {
        List<Supplier<Model>> starts = new ArrayList<>();
        for (double pace : PACES) {
          starts.add(() -> Rescaling.paced(sensor.get(), pace, contrast, data.interval));
        }
        field.addAll(race.heat(race.begin(starts, rows), 0, 2, "finding the scale"));
      }
    }
    field = race.heat(field, 12, 3, "trying other scales");
    field = race.heat(field, 150, 1, "following the best scales");
    return field.isEmpty() ? null : field.get(0).model();
  }

  /** The start with its levels where a fit with no start puts them. */
  private List<Supplier<Model>> withLevelsOf(List<Recording> rows) {
    ModelShape shape = ModelShape.ofSensor(map.layout);
    DataSummary summary = new DataSummary(rows, data.width, shape.reads(), data.columns);
    MultiStart search = new MultiStart(shape, summary, effort, rows);
    List<List<Integer>> classes =
        map.layout.isProduct() ? List.of() : map.layout.parameters.classes(MOST_CLASSES);
    List<Supplier<Model>> models = new ArrayList<>();
    try {
      Model pooled = search.roughly(1);
      models.add(() -> Rescaling.inUnitOf(start, pooled, data));
      if (!classes.isEmpty()) {
        Model found = search.roughly(classes.size());
        models.add(() -> Rescaling.ranked(start, classes, found));
      }
    } catch (InvalidModelException | InvalidReadingException needsAStart) {
      // The start's own levels remain.
    }
    return models;
  }
}
