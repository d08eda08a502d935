package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.StretchKernels.WAYS;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.kernel.Elementary;
import org.wonham.internal.kernel.Pattern;

/**
 * The messages between the stretches of a chain that never forgets, such as one that only moves one
 * way. Each stretch is run from every state, which gives its transfer matrix. Those are then
 * multiplied in turn, as the rows of a very short recording would be.
 */
final class Transfer {
  /** The most entries in all runs, for each state, that beat logarithms row by row. */
  private static final int MOST_WORK = 32;

  /** The same where going row by row may need no logarithms. */
  private static final int MOST_WORK_IF_FULL = 16;

  /** The logarithm of the recording's total. */
  final double total;

  private final int n;
  private final LogVector[] starts;

  /** For each stretch and each state at its end, the law of the state before its start. */
  private final LogVector[][] origins;

  /** Returns whether some state can be left for good, and a transfer is cheap enough. */
  static boolean isNeeded(BlockMoves moves) {
    if (moves.cells.length == moves.n * moves.n || patterns(moves).length == 0) {
      return false;
    }
    return Arrays.stream(patterns(moves)).anyMatch(some -> some.size() < moves.cells.length);
  }

  /** Returns the moves that a run from each state can make, or none if they are too many. */
  private static Pattern[] patterns(BlockMoves moves) {
    Pattern[] patterns = new Pattern[moves.n];
    int work = moves.n * (moves.cells.length == moves.n * moves.n ? MOST_WORK_IF_FULL : MOST_WORK);
    for (int state = 0; state < moves.n && work >= 0; state++) {
      patterns[state] = moves.from(moves.reach(state));
      work -= patterns[state].size();
    }
    return work < 0 ? new Pattern[0] : patterns;
  }

  /** Runs the stretches, and returns null if that costs too much or the recursion gives up. */
  static @Nullable Transfer of(Job job, List<? extends Sweep<?>> sweeps, LogVector initial) {
    Pattern[] patterns = patterns(job.moves());
    Message[][] runs = new Message[sweeps.size()][patterns.length];
    return patterns.length > 0
            && Job.all(runs.length, task -> run(sweeps.get(task).recursion, patterns, runs[task]))
        ? new Transfer(sweeps.get(0).recursion, runs, job.stretches(), initial)
        : null;
  }

  private static boolean run(BlockRecursion recursion, Pattern[] patterns, Message[] runs) {
    for (int state = 0; state < runs.length; state++) {
      double[] certain = new double[runs.length];
      certain[state] = 1;
      LogVector[] parts = new LogVector[WAYS];
      Arrays.fill(parts, LogVector.of(certain));
      runs[state] = recursion.message(parts);
    }
    for (int block = 0; block < recursion.cut.blocks(); block++) {
      if (!recursion.advanceAll(runs, patterns, block)) {
        return false;
      }
    }
    return true;
  }

  private Transfer(BlockRecursion recursion, Message[][] runs, int stretches, LogVector initial) {
    n = recursion.n;
    starts = new LogVector[stretches + 1];
    origins = new LogVector[stretches][n];
    starts[0] = initial;
    double sum = 0;
    for (int k = 0; k < stretches; k++) {
      Arrays.setAll(origins[k], j -> new LogVector(n));
      for (int i = 0; i < n; i++) {
        LogVector row = recursion.part(runs[k / WAYS][i], k % WAYS);
        for (int j = 0; j < n; j++) {
          origins[k][j].powers[i] = starts[k].powers[i] + row.powers[j];
          origins[k][j].rests[i] = starts[k].rests[i] + row.rests[j];
        }
      }
      starts[k + 1] = new LogVector(n);
      for (int j = 0; j < n; j++) {
        origins[k][j].normalise(recursion::total);
        starts[k + 1].powers[j] = origins[k][j].powerOut;
        starts[k + 1].rests[j] = origins[k][j].restOut;
      }
      sum += starts[k + 1].normalise(recursion::total).logOut();
      sum += runs[k / WAYS][0].logScales[k % WAYS];
    }
    total = sum;
  }

  /** Returns the message that enters a stretch. */
  LogVector start(int stretch) {
    return starts[stretch];
  }

  /** Returns the law of the state at each stretch's last row, given all rows. */
  double[][] smoothedEnds() {
    double[][] laws = new double[origins.length][n];
    int last = laws.length - 1;
    Arrays.setAll(laws[last], j -> Elementary.exp(starts[last + 1].log(j)));
    for (int k = last; k > 0; k--) {
      for (int cell = 0; cell < n * n; cell++) {
        int j = cell / n;
        laws[k - 1][cell % n] += laws[k][j] * Elementary.exp(origins[k][j].log(cell % n));
      }
    }
    return laws;
  }
}
