package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.StretchKernels.CHOICE_BITS;
import static org.wonham.internal.kernel.StretchKernels.CHOICE_MASK;
import static org.wonham.internal.kernel.StretchKernels.WAYS;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.Recording;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.kernel.Kernels;

/**
 * The best path by stretches. Each row's choices wait in the path's own array for the walk back.
 */
public final class StretchViterbi {
  /** A block whose scores fall further than this would lose digits that a choice may need. */
  private static final double DEEPEST = -1e3;

  private final Stretches cut;
  private final int[][] paths;

  /** The bits of each row's choices that do not fit its place in the path, if there are any. */
  private final int[][] overflows;

  private final int[] lastStates;

  private StretchViterbi(Stretches cut, int[][] paths) {
    this.cut = cut;
    this.paths = paths;
    overflows = new int[paths.length][];
    for (int k = 0; k < paths.length; k++) {
      overflows[k] = new int[cut.n * CHOICE_BITS > Integer.SIZE ? paths[k].length : 0];
    }
    lastStates = new int[paths.length];
  }

  /**
   * Writes each recording's path, and returns the logs of their joint densities with the readings;
   * or null, if the row-by-row algorithm must take the job.
   */
  public static double @Nullable [] decode(
      BoundSensor sensor, List<Recording> group, int[][] paths) {
    Stretches cut = Stretches.of(sensor, group);
    return cut == null ? null : new StretchViterbi(cut, paths).decode();
  }

  private double @Nullable [] decode() {
    double[] scores = BurnIn.BEST.find(cut);
    double[] totals = new double[WAYS];
    if (scores == null || !cut.open(scores, totals)) {
      return null;
    }
    cut.enter(scores, 0);
    for (int k = 0; k < paths.length; k++) {
      lastStates[k] = likeliest(k);
    }
    long[] choices = new long[cut.count];
    double[] tops = new double[WAYS];
    int trust = 8;
    for (int offset = 0; offset < cut.length; offset += cut.steps) {
      cut.enter(scores, 0);
      for (boolean rough = trust > 0; ; rough = false) {
        if (!(rough ? cut.loadRoughly(offset) : cut.load(offset, false))) {
          return null;
        }
        cut.maximise(choices);
        cut.leave(scores, 0);
        cut.kernels.stretches().relate(scores, cut.n, WAYS, tops);
        if (!rough || cut.kernels.min(tops, 0, WAYS) > DEEPEST) {
          trust += rough ? 1 : -4;
          break;
        }
      }
      for (int way = 0; way < WAYS; way++) {
        store(way, offset, choices, tops);
      }
      cut.kernels.add(totals, 0, tops, 0, 0, totals, 0, WAYS);
      cut.addPeaks(totals);
    }
    double[] logDensities = cut.byRecording(totals);
    for (int k = 0; logDensities != null && k < paths.length; k++) {
      walkBack(paths[k], overflows[k], lastStates[k]);
    }
    return logDensities;
  }

  /** Keeps a stretch's choices. Where its recording has ended, padding adds nothing to its top. */
  private void store(int way, int offset, long[] choices, double[] tops) {
    int present = cut.present(way, offset);
    if (present == 0) {
      tops[way] = 0;
      return;
    }
    int[] path = paths[cut.source(way)];
    int[] overflow = overflows[cut.source(way)];
    int row = cut.row(way, offset);
    for (int t = 0; t < present; t++) {
      path[row + t] = (int) choices[t * WAYS + way];
    }
    for (int t = 0; t < present && overflow.length > 0; t++) {
      overflow[row + t] = (int) (choices[t * WAYS + way] >>> Integer.SIZE);
    }
    if (row + present == path.length) {
      int last = likeliest(present * WAYS + way);
      lastStates[cut.source(way)] = last;
      tops[way] = cut.beliefs[last * cut.stride + present * WAYS + way];
    }
  }

  private int likeliest(int at) {
    double[] scores = cut.beliefs;
    int best = 0;
    for (int i = 1; i < cut.n; i++) {
      best = scores[i * cut.stride + at] - Kernels.TIE > scores[best * cut.stride + at] ? i : best;
    }
    return best;
  }

  private static void walkBack(int[] path, int[] overflow, int last) {
    int state = last;
    for (int row = path.length - 1; row >= 0; row--) {
      long choices = Integer.toUnsignedLong(path[row]);
      if (overflow.length > 0) {
        choices |= (long) overflow[row] << Integer.SIZE;
      }
      path[row] = state;
      state = (int) ((choices >>> (CHOICE_BITS * state)) & CHOICE_MASK);
    }
  }
}
