package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.StretchKernels.WAYS;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.Recording;
import org.wonham.internal.engine.step.BoundSensor;

/**
 * The best path by stretches. Each is walked back from its own best last state. Where the next
 * stretch starts from another, it is walked again until the two paths meet.
 */
public final class StretchViterbi {
  private final Stretches cut;
  private final long[][] choices;
  private final int bits;
  private final int mask;

  /** Times a state, these are the choices of a block in which it is never entered. */
  private final long stay;

  /**
   * By block and then by stretch: the state before each of the block's rows, the first lowest. One
   * more block holds the last states.
   */
  private final long[][] words;

  private StretchViterbi(Sweep<MaxPlus> sweep) {
    cut = sweep.cut;
    choices = sweep.recursion.choices;
    bits = sweep.recursion.bits;
    mask = (1 << bits) - 1;
    stay = Long.divideUnsigned(-1, mask);
    words = new long[cut.blocks() + 1][];
    words[cut.blocks()] = new long[WAYS];
    for (int way = 0; way < cut.used; way++) {
      words[cut.blocks()][way] = sweep.recursion.likeliest(sweep.ends[way], way);
    }
    for (int block = cut.blocks() - 1; block > 0; block--) {
      if (cut.isPadded(block)) {
        stayInPadding(block);
      }
      words[block] = words[block + 1].clone();
      walk(block, 0, cut.used);
    }
  }

  /**
   * Writes each recording's path, and returns the logs of their joint densities with the readings;
   * or null, if the row-by-row algorithm must take the job.
   */
  public static double @Nullable [] decode(
      BoundSensor sensor, List<Recording> group, int[][] paths) {
    Job job = Jobs.isWorthTrying(sensor, group) ? new Jobs(sensor).forPath(group) : null;
    if (job == null) {
      return null;
    }
    Workspace space = new Workspace(job.sensor(), MaxPlus.stepsFor(job.moves().n));
    List<Sweep<MaxPlus>> sweeps =
        job.sweeps(space, false, (cut, own) -> new MaxPlus(job, cut, own));
    double[] logDensities = new Seams<>(job, sweeps).sew(false);
    if (logDensities == null) {
      return null;
    }
    StretchViterbi[] tasks = new StretchViterbi[sweeps.size()];
    Job.each(tasks.length, task -> tasks[task] = new StretchViterbi(sweeps.get(task)));
    for (int k = job.isCut() ? job.stretches() - 1 : 0; k > 0; k--) {
      tasks[(k - 1) / WAYS].walkAgain((k - 1) % WAYS, tasks[k / WAYS].before(1, k % WAYS));
    }
    Job.each(tasks.length, task -> tasks[task].write(paths));
    return logDensities;
  }

  private int before(int block, int way) {
    return (int) words[block][way] & mask;
  }

  private void stayInPadding(int block) {
    long[] chosen = choices[block];
    for (int way = 0; way < cut.used; way++) {
      int padding = (cut.steps(block) - cut.present(way, block)) * bits;
      long kept = padding == Long.SIZE ? 0 : -1L << padding;
      for (int k = way; k < chosen.length; k += WAYS) {
        chosen[k] = (chosen[k] & kept) | (k / WAYS * stay & ~kept);
      }
    }
  }

  /** Takes some stretches back through a block side by side, since each step waits for the last. */
  private void walk(int block, int from, int to) {
    long[] chosen = choices[block];
    long[] path = words[block];
    long moved = 0;
    for (int way = from; way < to; way++) {
      int state = (int) path[way] & mask;
      path[way] = state * stay;
      moved |= chosen[state * WAYS + way] ^ path[way];
    }
    int end = moved == 0 ? 0 : cut.steps(block) * bits;
    for (int shift = 0; shift < end; shift += bits) {
      for (int way = from; way < to; way++) {
        long word = path[way];
        path[way] = (word << bits) | ((chosen[((int) word & mask) * WAYS + way] >>> shift) & mask);
      }
    }
  }

  /** Makes a stretch end in a state. */
  private void walkAgain(int way, int last) {
    boolean apart = before(cut.blocks(), way) != last;
    words[cut.blocks()][way] = last;
    for (int block = cut.blocks() - 1; block > 0 && apart; block--) {
      int old = before(block, way);
      words[block][way] = words[block + 1][way];
      walk(block, way, way + 1);
      apart = before(block, way) != old;
    }
  }

  /** Unpacks the states, one stretch after another, so that a path is written in order. */
  private void write(int[][] paths) {
    for (int way = 0; way < cut.used; way++) {
      int[] path = paths[cut.owner(way)];
      int last = cut.starts[way] - 1 + cut.rows[way];
      for (int row = cut.starts[way] - 1, block = 1; row < last; row += cut.steps, block++) {
        unpack(words[block][way], path, row, Math.min(cut.steps, last - row));
      }
      if (cut.closes(way)) {
        path[last] = before(cut.blocks(), way);
      }
    }
  }

  private void unpack(long word, int[] path, int row, int rows) {
    long rest = word;
    int t = row;
    for (; t + 8 <= row + rows; t += 8) {
      path[t] = (int) rest & mask;
      path[t + 1] = (int) (rest >>>= bits) & mask;
      path[t + 2] = (int) (rest >>>= bits) & mask;
      path[t + 3] = (int) (rest >>>= bits) & mask;
      path[t + 4] = (int) (rest >>>= bits) & mask;
      path[t + 5] = (int) (rest >>>= bits) & mask;
      path[t + 6] = (int) (rest >>>= bits) & mask;
      path[t + 7] = (int) (rest >>>= bits) & mask;
      rest >>>= bits;
    }
    for (; t < row + rows; t++, rest >>>= bits) {
      path[t] = (int) rest & mask;
    }
  }
}
