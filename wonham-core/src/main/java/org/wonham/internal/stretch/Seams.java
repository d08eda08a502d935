package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.StretchKernels.WAYS;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.kernel.Vectors;

/**
 * Runs a job's sweeps so that each stretch starts with the message that the one before ends with.
 *
 * <p>A filter forgets its start. So every stretch runs from a guess, and then again from the end of
 * the one before, until the two runs agree. If each does so before its own end, all are right, by
 * induction from the first. A chain that does not forget needs a {@link Transfer}.
 */
final class Seams<R extends BlockRecursion> {
  private static final int MOST_ROUNDS = 4;

  final List<Sweep<R>> sweeps;

  /** Set once the sweeps have started from its messages. */
  @Nullable Transfer transfer;

  private final Job job;
  private final R first;
  private final int stretches;

  Seams(Job job, List<Sweep<R>> sweeps) {
    this.job = job;
    this.sweeps = sweeps;
    first = sweeps.get(0).recursion;
    stretches = job.stretches();
  }

  /**
   * Returns the logarithm of each recording's total, or null if the job must go row by row.
   *
   * @param totalsSuffice whether the sweeps themselves are not needed
   */
  double @Nullable [] sew(boolean totalsSuffice) {
    if (!job.isCut()) {
      Workspace space = first.space;
      LogVector initial = space.initial;
      space.opening = space.opening == null ? message(0, stretch -> initial) : space.opening;
      return sweeps.get(0).run(space.opening) ? totals() : null;
    }
    LogVector initial = job.initial(first.space);
    if (!Transfer.isNeeded(job.moves())) {
      LogVector guess = new LogVector(first.n).normalise(first::total);
      if (!run(stretch -> stretch == 0 ? initial : guess)) {
        return null;
      }
      if (mend(initial)) {
        return totals();
      }
    }
    return byTransfer(totalsSuffice);
  }

  /** The same, for a recording whose stretches are not to be started from guesses. */
  double @Nullable [] byTransfer(boolean totalsSuffice) {
    Transfer found = Transfer.of(job, sweeps, job.initial(first.space));
    transfer = found;
    if (found == null || !Double.isFinite(found.total)) {
      return null;
    }
    return totalsSuffice || run(found::start) ? new double[] {found.total} : null;
  }

  private boolean run(IntFunction<LogVector> starts) {
    return Job.all(sweeps.size(), task -> sweeps.get(task).run(message(task, starts)));
  }

  /** A lane that is not in use starts as the last that is. */
  private Message message(int task, IntFunction<LogVector> starts) {
    LogVector[] parts = new LogVector[WAYS];
    Arrays.setAll(parts, way -> starts.apply(Math.min(stretches - 1, task * WAYS + way)));
    return sweeps.get(task).recursion.message(parts);
  }

  /** Returns whether the seams have closed. A later round serves the few that a long gap opens. */
  private boolean mend(LogVector initial) {
    LogVector[] starts = new LogVector[stretches];
    starts[0] = initial;
    for (int round = 0; ; round++) {
      boolean[] stale = new boolean[sweeps.size()];
      int open = 0;
      for (int k = 1; k < stretches; k++) {
        Message end = sweeps.get((k - 1) / WAYS).ends[(k - 1) % WAYS];
        LogVector start = first.normalised(end, (k - 1) % WAYS);
        if (round == 0 || !first.agree(start, starts[k])) {
          starts[k] = start;
          stale[k / WAYS] = true;
          open++;
        }
      }
      if (open == 0 || round == MOST_ROUNDS || (round > 0 && 2 * open > stretches)) {
        return open == 0;
      }
      if (!Job.all(
          sweeps.size(),
          task -> !stale[task] || sweeps.get(task).mend(message(task, k -> starts[k])))) {
        return false;
      }
    }
  }

  private double @Nullable [] totals() {
    double[] totals = new double[stretches];
    for (int k = 0; k < stretches; k++) {
      totals[k] = sweeps.get(k / WAYS).totals[k % WAYS];
    }
    double all = Vectors.sum(totals);
    if (!Double.isFinite(all)) {
      return null;
    }
    return job.isCut() ? new double[] {all} : totals;
  }
}
