package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.StretchKernels.WAYS;

import java.util.Arrays;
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
  private final MaxPlus recursion;
  private final int[][] paths;

  /** Times a state, these are the choices of a block in which it is never entered. */
  private final long stay;

  /** The state before each stretch's first move, once it has been walked. */
  private final int[] states = new int[WAYS];

  private StretchViterbi(Sweep<MaxPlus> sweep, int[][] paths) {
    cut = sweep.cut;
    recursion = sweep.recursion;
    this.paths = paths;
    stay = Long.divideUnsigned(-1, (1L << recursion.bits) - 1);
    for (int way = 0; way < cut.used; way++) {
      states[way] = recursion.likeliest(sweep.ends[way], way);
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
    Job.each(
        tasks.length, task -> tasks[task] = new StretchViterbi(sweeps.get(task), paths).walk());
    for (int k = job.isCut() ? job.stretches() - 1 : 0; k > 0; k--) {
      tasks[(k - 1) / WAYS].walkAgain((k - 1) % WAYS, tasks[k / WAYS].states[k % WAYS]);
    }
    for (int way = 0; way < paths.length; way++) {
      paths[way][0] = tasks[0].states[way];
    }
    return logDensities;
  }

  private StretchViterbi walk() {
    for (int block = cut.blocks() - 1; block > 0; block--) {
      boolean padded = cut.isPadded(block);
      for (int way = 0; way < cut.used; way += 4) {
        if (!padded || cut.areWhole(way, way + 4, block)) {
          walkFour(way, block);
          continue;
        }
        for (int one = way; one < way + 4; one++) {
          states[one] = walk(one, block, states[one]);
        }
      }
    }
    return this;
  }

  /** Walks four stretches that have no padding at once, since each step waits for the last. */
  private void walkFour(int way, int block) {
    long[] choices = recursion.choices[block];
    int bits = recursion.bits;
    int mask = (1 << bits) - 1;
    int[] pathA = paths[cut.owner(way)];
    int[] pathB = paths[cut.owner(way + 1)];
    int[] pathC = paths[cut.owner(way + 2)];
    int[] pathD = paths[cut.owner(way + 3)];
    int apart = cut.starts[way + 1] - cut.starts[way];
    int first = cut.starts[way] + cut.offset(block);
    int a = states[way];
    int b = states[way + 1];
    int c = states[way + 2];
    int d = states[way + 3];
    if (choices[a * WAYS + way] == a * stay
        && choices[b * WAYS + way + 1] == b * stay
        && choices[c * WAYS + way + 2] == c * stay
        && choices[d * WAYS + way + 3] == d * stay) {
      int end = first + cut.steps(block);
      Arrays.fill(pathA, first, end, a);
      Arrays.fill(pathB, first + apart, end + apart, b);
      Arrays.fill(pathC, first + 2 * apart, end + 2 * apart, c);
      Arrays.fill(pathD, first + 3 * apart, end + 3 * apart, d);
      return;
    }
    for (int row = first + cut.steps(block) - 1, shift = 0; row >= first; row--, shift += bits) {
      pathA[row] = a;
      pathB[row + apart] = b;
      pathC[row + 2 * apart] = c;
      pathD[row + 3 * apart] = d;
      a = (int) (choices[a * WAYS + way] >>> shift) & mask;
      b = (int) (choices[b * WAYS + way + 1] >>> shift) & mask;
      c = (int) (choices[c * WAYS + way + 2] >>> shift) & mask;
      d = (int) (choices[d * WAYS + way + 3] >>> shift) & mask;
    }
    states[way] = a;
    states[way + 1] = b;
    states[way + 2] = c;
    states[way + 3] = d;
  }

  /** Writes a stretch's part of a block from its last state, and returns the state before it. */
  private int walk(int way, int block, int last) {
    long[] choices = recursion.choices[block];
    int[] path = paths[cut.owner(way)];
    int row = cut.starts[way] + cut.offset(block);
    int bits = recursion.bits;
    int mask = (1 << bits) - 1;
    int rows = cut.present(way, block);
    int state = last;
    for (int t = rows - 1, shift = (cut.steps(block) - rows) * bits; t >= 0; t--, shift += bits) {
      path[row + t] = state;
      state = (int) (choices[state * WAYS + way] >>> shift) & mask;
    }
    return state;
  }

  /** Makes a stretch, which has no padding, end in a state. */
  private void walkAgain(int way, int last) {
    int state = last;
    for (int block = cut.blocks() - 1; block > 0; block--) {
      if (paths[0][cut.starts[way] + block * cut.steps - 1] == state) {
        return;
      }
      state = walk(way, block, state);
    }
    states[way] = state;
  }
}
