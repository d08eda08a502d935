package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.StretchKernels.WAYS;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.wonham.internal.engine.step.PointwiseSensor;

/**
 * A long recording or a group of short ones, laid out as tasks of {@link
 * org.wonham.internal.kernel.StretchKernels#WAYS} stretches. The layout follows from the model and
 * the rows alone, so results never depend on the number of cores.
 *
 * @param leastMove no transition probability is below this but those that are exactly zero
 * @param isFull whether none is below {@link #RAREST}
 * @param leaving about the chance a row of leaving the slowest state
 */
record Job(
    PointwiseSensor sensor,
    Group group,
    BlockMoves moves,
    double leastMove,
    boolean isFull,
    double leaving) {

  /** With no transition rarer than this, no prediction can leave the range of plain doubles. */
  static final double RAREST = 1e-30;

  private static final int MOST_TASKS = 256;

  /** In steps; a multiple of any block's. */
  private static final int LONGEST_BLOCK = 16;

  /** Returns whether the stretches are parts of one recording. */
  boolean isCut() {
    return group.size() == 1;
  }

  /** Returns the law at the first row of a lone recording. */
  LogVector initial(Workspace space) {
    return moves instanceof PatternMoves own ? LogVector.of(own.initial) : space.initial;
  }

  /** Returns the number of stretches that hold rows. */
  int stretches() {
    return isCut() ? (group.get(0).rows() - 2) / length() + 1 : group.size();
  }

  /**
   * Returns a sweep for each task.
   *
   * @param space serves the first task, and says how long a block is
   */
  <R extends BlockRecursion> List<Sweep<R>> sweeps(
      Workspace space, boolean keepsAll, BiFunction<Stretches, Workspace, R> recursion) {
    if (!isCut()) {
      return List.of(new Sweep<>(recursion.apply(group.sideBySide(space.steps), space), keepsAll));
    }
    List<Sweep<R>> sweeps = new ArrayList<>();
    int length = length();
    for (long from = 1; from < group.get(0).rows(); from += (long) WAYS * length) {
      Stretches cut = new Stretches(group.get(0), space.steps, (int) from, length);
      Workspace own = from == 1 ? space : new Workspace(sensor, space.steps);
      sweeps.add(new Sweep<>(recursion.apply(cut, own), keepsAll));
    }
    return sweeps;
  }

  /**
   * Returns the rows in a stretch of a long recording. More tasks feed more cores, but each has
   * seams to mend, and those cost more where the chain is slow to move.
   */
  private int length() {
    int ofOneTask = (group.get(0).rows() - 2) / WAYS + 1;
    double worthwhile = Math.max(1024, Math.min(8192, 8 / leaving));
    int tasks = ofOneTask >= 2 * worthwhile ? 2 : 1;
    while (tasks < MOST_TASKS && ofOneTask >= 4 * tasks * worthwhile) {
      tasks *= 2;
    }
    return ((ofOneTask - 1) / tasks / LONGEST_BLOCK + 1) * LONGEST_BLOCK;
  }

  /** Runs tasks on all cores, each of which takes the next as soon as it is free. */
  static void each(int tasks, IntConsumer task) {
    if (tasks == 1) {
      task.accept(0);
    } else {
      AtomicInteger next = new AtomicInteger();
      IntStream.range(0, tasks)
          .parallel()
          .forEach(
              turn -> {
                for (int k = next.getAndIncrement(); k < tasks; k = next.getAndIncrement()) {
                  task.accept(k);
                }
              });
    }
  }

  /** The same, and returns whether all succeeded. */
  static boolean all(int tasks, IntPredicate task) {
    AtomicBoolean all = new AtomicBoolean(true);
    each(
        tasks,
        k -> {
          if (all.get() && !task.test(k)) {
            all.set(false);
          }
        });
    return all.get();
  }
}
