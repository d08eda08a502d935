package org.wonham.internal.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidModelException;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.internal.fit.parameters.ParameterMap;
import org.wonham.internal.fit.statistics.Evaluation;

/**
 * Climbs from several starts at once, and drops those that fall behind. Ties go to the earlier
 * start, so the number of threads changes nothing.
 */
final class Race {
  /** Enough to rank maxima, which differ by far more when they differ at all. */
  static final double ROUGHLY = 1e-3;

  /** Climbs that have ended closer than this are on one maximum. */
  private static final double SAME = 20 * ROUGHLY;

  /** A state that holds fewer rows than this at the noise floor is a spike, not a level. */
  private static final double SPIKE_ROWS = 4;

  private static final Comparator<Climb> BEST_FIRST =
      Comparator.comparing(Race::hasSpike)
          .thenComparing(Comparator.comparingDouble(Climb::logLikelihood).reversed());

  private final Function<Model, ParameterMap> mapping;
  private final Effort effort;
  private int finished;

  Race(Function<Model, ParameterMap> mapping, Effort effort) {
    this.mapping = mapping;
    this.effort = effort;
  }

  /** Whether one climb is all that was asked for. */
  boolean isSolo() {
    return effort.restarts() == 1 || effort.maxIterations() == 0;
  }

  boolean isStopped() {
    return effort.stop().getAsBoolean();
  }

  /** Makes the first pass. Whatever is wrong with the start or the rows is thrown. */
  Climb start(Model start, Passes passes) {
    Climb climb = Climb.of(mapping.apply(start), start, passes, effort);
    if (climb == null) {
      throw Climb.outOfRange();
    }
    return climb;
  }

  /** Makes each start's first pass, and leaves out those that the likelihood cannot take. */
  List<Climb> begin(List<Supplier<Model>> starts, List<Recording> rows) {
    Passes passes = Passes.over(rows);
    return IntStream.range(0, starts.size())
        .parallel()
        .mapToObj(k -> k > 0 && isStopped() ? null : tryStart(starts.get(k), passes))
        .filter(Objects::nonNull)
        .toList();
  }

  /** Takes climbs from where they stand to other rows. */
  List<Climb> carry(List<Climb> field, List<Recording> rows) {
    return begin(field.stream().<Supplier<Model>>map(climb -> climb::model).toList(), rows);
  }

  private @Nullable Climb tryStart(Supplier<Model> start, Passes passes) {
    try {
      return start(start.get(), passes);
    } catch (InvalidModelException | InvalidReadingException unusable) {
      return null;
    }
  }

  /** Lets each climb up to that many iterations in all, and keeps the best that are distinct. */
  List<Climb> heat(List<Climb> field, int iterations, int keep, String doing) {
    finished = 0;
    int cap = Math.min(iterations, effort.maxIterations());
    field.parallelStream()
        .forEach(
            climb -> {
              if (!climb.optimiser().converged()) {
                climb.optimiser().run(cap, ROUGHLY, unused -> {});
              }
              report(climb.stage(doing), field.size());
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

  /** Whether one climb has found a better maximum than another on the same rows. */
  static boolean beats(Climb one, Climb other) {
    return BEST_FIRST.compare(one, other) < 0
        && Math.abs(one.logLikelihood() - other.logLikelihood()) > SAME;
  }

  private static boolean isSame(Climb one, Climb other) {
    return one.optimiser().converged()
        && other.optimiser().converged()
        && Math.abs(one.logLikelihood() - other.logLikelihood()) < SAME;
  }

  private static boolean hasSpike(Climb climb) {
    ParameterMap map = climb.likelihood().map();
    Evaluation point = climb.optimiser().point();
    double[] rows = map.rowsBehind(point.totals.occupancy);
    return map.coordinates.slots.stream()
        .anyMatch(slot -> rows[slot.places[0]] < SPIKE_ROWS && map.isAtNoiseFloor(slot, point.x));
  }
}
