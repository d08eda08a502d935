package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.Kernels.STRANDS;
import static org.wonham.internal.kernel.StretchKernels.WAYS;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.wonham.Recording;
import org.wonham.internal.engine.result.ExpectedCounts;
import org.wonham.internal.engine.step.BoundSensor;

/**
 * The log-likelihood, smoothed beliefs and EM counts of a group of recordings, by stretches. Each
 * method gives their log-likelihoods; or null, having done nothing, if the row-by-row algorithm
 * must take the job.
 *
 * <p>The way back filters each block again from a checkpoint, so it stays in the nearest caches.
 */
public final class StretchSmoother {
  /** While the evidence since the last normalisation is above this, nothing lost matters. */
  private static final double LEAST_EVIDENCE = Stretches.RAREST * Stretches.RAREST;

  /** The evidence of this many steps is sure to be. */
  private static final int SAFE_STEPS = 2;

  private static final int TRUSTING = 16;

  private final Stretches cut;
  private final int n;

  /**
   * The beliefs that enter a block, by state and then by stretch; on the way back, every block's.
   */
  private double[] checkpoints = {};

  private final double[] evidence = new double[WAYS];

  /** Each row's smoothed belief over its prediction, and then the next block's first. */
  private double[] ratios = {};

  private double[] smoothed = {};

  /** Rises with each block, and falls with one that was filtered twice. */
  private int trust = TRUSTING;

  private StretchSmoother(Stretches cut) {
    this.cut = cut;
    n = cut.n;
  }

  public static double @Nullable [] logLikelihoods(BoundSensor sensor, List<Recording> group) {
    Stretches cut = Stretches.of(sensor, group);
    return cut == null ? null : new StretchSmoother(cut).filter(false);
  }

  /** Writes every row's smoothed belief to its recording's table. */
  public static double @Nullable [] fill(
      BoundSensor sensor, List<Recording> group, double[][] tables) {
    Stretches cut = Stretches.of(sensor, group);
    if (cut == null) {
      return null;
    }
    StretchSmoother smoother = new StretchSmoother(cut);
    double[] logLikelihoods = smoother.smooth(true, offset -> smoother.write(offset, tables));
    for (int k = 0; logLikelihoods != null && k < group.size() * cut.n; k++) {
      tables[k / cut.n][k % cut.n] = smoother.smoothed[k % cut.n * WAYS + k / cut.n];
    }
    return logLikelihoods;
  }

  /** Adds the recordings to the counts. */
  public static double @Nullable [] counts(
      BoundSensor sensor,
      List<Recording> group,
      ExpectedCounts counts,
      ExpectedCounts.Occupancy occupancy) {
    Stretches cut = Stretches.of(sensor, group);
    if (cut == null) {
      return null;
    }
    int n = cut.n;
    StretchSmoother smoother = new StretchSmoother(cut);
    double[] pairs = new double[n * n * STRANDS];
    double[] blockPairs = new double[pairs.length];
    double[] logLikelihoods =
        smoother.smooth(false, offset -> smoother.tally(offset, pairs, blockPairs, occupancy));
    if (logLikelihoods != null) {
      for (int way = 0; way < WAYS; way++) {
        cut.block.readings[way] = way < group.size() ? group.get(way).reading(0) : Double.NaN;
      }
      for (int i = 0; i < n; i++) {
        counts.starts[i] += cut.kernels.sum(smoother.smoothed, i * WAYS, group.size());
      }
      occupancy.add(cut.block.readings, WAYS, smoother.smoothed);
      for (int k = 0; k < n * n; k++) {
        counts.transitions[k] +=
            cut.matrix.entries()[k] * cut.kernels.sum(pairs, k * STRANDS, STRANDS);
      }
    }
    return logLikelihoods;
  }

  private double @Nullable [] filter(boolean keep) {
    int size = n * WAYS;
    double[] totals = new double[WAYS];
    double[] first = BurnIn.FORWARD.find(cut);
    double[] opening = new double[size];
    if (first == null || !cut.open(opening, totals)) {
      return null;
    }
    int opened = cut.recordings.size();
    cut.kernels.exp(opening, 0, 0, opening, 0, size);
    cut.kernels.stretches().total(opening, 0, WAYS, n, evidence);
    cut.kernels.stretches().normalise(opening, 0, WAYS, n, evidence);
    addLogEvidence(totals, opened);
    for (int at = 0; at < size; at += WAYS) {
      System.arraycopy(opening, at, first, at, opened);
    }
    checkpoints = keep ? Arrays.copyOf(first, (cut.length / cut.steps + 1) * size) : first;
    int at = 0;
    for (int offset = 0; offset < cut.length; offset += cut.steps) {
      cut.enter(checkpoints, at);
      if (!forward(offset, totals)) {
        return null;
      }
      at += keep ? size : 0;
      cut.leave(checkpoints, at);
    }
    return cut.byRecording(totals);
  }

  /**
   * Filters a block, and returns false if a reading is invalid. No likelihood is above 1, so the
   * evidence only falls, and a look at the block's end shows whether one normalisation was enough.
   *
   * @param totals gain the log-likelihoods; without them, the likelihoods are scaled as the beliefs
   *     were, for the way back
   */
  private boolean forward(int offset, double @Nullable [] totals) {
    trust = Math.min(TRUSTING, trust + 1);
    if (trust > 0) {
      if (!cut.weighRoughly(offset)) {
        return false;
      }
      cut.advance(cut.matrix.transposed(), 0, cut.steps, evidence);
      if (cut.kernels.min(evidence, 0, WAYS) >= LEAST_EVIDENCE) {
        account(cut.steps, totals);
        return true;
      }
      trust -= 8;
    }
    if (!cut.load(offset, false)) {
      return false;
    }
    cut.exponentiate();
    for (int step = SAFE_STEPS; step <= cut.steps; step += SAFE_STEPS) {
      cut.advance(cut.matrix.transposed(), step - SAFE_STEPS, step, evidence);
      account(step, totals);
    }
    return true;
  }

  private void account(int steps, double @Nullable [] totals) {
    if (totals == null) {
      cut.kernels
          .stretches()
          .normalise(cut.likelihoods, (steps - 1) * WAYS, cut.count, n, evidence);
      return;
    }
    addLogEvidence(totals, WAYS);
    if (steps == cut.steps) {
      cut.addPeaks(totals);
    }
  }

  private void addLogEvidence(double[] totals, int ways) {
    cut.kernels.log(evidence, 0, evidence, 0, WAYS);
    cut.kernels.add(totals, 0, evidence, 0, 0, totals, 0, ways);
  }

  /**
   * Visits each block's offset from the last, and leaves the first rows' beliefs in hand.
   *
   * @param byRow whether the smoothed beliefs are stored by step and then by state, not the reverse
   */
  private double @Nullable [] smooth(boolean byRow, IntConsumer visitor) {
    double[] after = BurnIn.BACKWARD.find(cut);
    double[] logLikelihoods = after == null ? null : filter(true);
    if (after == null || logLikelihoods == null) {
      return null;
    }
    ratios = new double[n * cut.stride];
    smoothed = new double[n * cut.count];
    int at = checkpoints.length - n * WAYS;
    join(at, after);
    double[] moves = cut.matrix.entries();
    for (int offset = cut.length - cut.steps; offset >= 0; offset -= cut.steps) {
      at -= n * WAYS;
      cut.enter(checkpoints, at);
      forward(offset, null);
      for (int i = 0; i < n; i++) {
        System.arraycopy(after, i * WAYS, ratios, i * cut.stride + cut.count, WAYS);
      }
      for (int k = cut.count - WAYS; k >= 0; k -= WAYS) {
        cut.kernels
            .stretches()
            .backward(
                moves,
                n,
                cut.count,
                k,
                cut.likelihoods,
                cut.beliefs,
                ratios,
                smoothed,
                byRow ? k * n : k,
                byRow ? WAYS : cut.count);
      }
      for (int i = 0; i < n; i++) {
        System.arraycopy(ratios, i * cut.stride, after, i * WAYS, WAYS);
      }
      visitor.accept(offset);
      if (offset % (64 * cut.steps) == 0) {
        join(at, after);
      }
    }
    return logLikelihoods;
  }

  /**
   * Finds the smoothed beliefs at a checkpoint, and scales the ratios after it so that those sum to
   * one. Doing so now and then keeps rounding from adding up.
   */
  private void join(int at, double[] after) {
    for (int i = 0; i < n; i++) {
      cut.kernels.product(cut.matrix.entries(), i * n, after, 0, n, WAYS, smoothed, i * WAYS);
    }
    cut.kernels.multiply(smoothed, 0, checkpoints, at, smoothed, 0, n * WAYS);
    cut.kernels.stretches().total(smoothed, 0, WAYS, n, evidence);
    cut.kernels.stretches().normalise(smoothed, 0, WAYS, n, evidence);
    cut.kernels.stretches().normalise(after, 0, WAYS, n, evidence);
  }

  private void write(int offset, double[][] tables) {
    // One store to each cache line first, so that the lines are fetched together, not in turn.
    for (int way = 0; way < WAYS; way++) {
      double[] table = tables[cut.source(way)];
      int at = cut.row(way, offset) * n;
      for (int k = cut.present(way, offset) * n - 1; k >= 0; k -= 8) {
        table[at + k] = 0;
      }
    }
    for (int way = 0; way < WAYS; way++) {
      write(way, cut.present(way, offset), tables[cut.source(way)], cut.row(way, offset) * n);
    }
  }

  private void write(int way, int rows, double[] table, int at) {
    int size = rows * n;
    int k = 0;
    for (; k + 8 <= size; k += 8) {
      int from = k * WAYS + way;
      table[at + k] = smoothed[from];
      table[at + k + 1] = smoothed[from + WAYS];
      table[at + k + 2] = smoothed[from + 2 * WAYS];
      table[at + k + 3] = smoothed[from + 3 * WAYS];
      table[at + k + 4] = smoothed[from + 4 * WAYS];
      table[at + k + 5] = smoothed[from + 5 * WAYS];
      table[at + k + 6] = smoothed[from + 6 * WAYS];
      table[at + k + 7] = smoothed[from + 7 * WAYS];
    }
    for (; k < size; k++) {
      table[at + k] = smoothed[k * WAYS + way];
    }
  }

  private void tally(
      int offset, double[] pairs, double[] blockPairs, ExpectedCounts.Occupancy occupancy) {
    for (int way = 0; way < WAYS && cut.isPadded(offset); way++) {
      for (int k = cut.present(way, offset) * WAYS + way; k < cut.count; k += WAYS) {
        for (int j = 0; j < n; j++) {
          ratios[j * cut.stride + k] = 0;
        }
      }
    }
    cut.kernels.stretches().pairs(n, cut.count, cut.beliefs, ratios, blockPairs);
    cut.kernels.add(pairs, 0, blockPairs, 0, 0, pairs, 0, pairs.length);
    occupancy.add(cut.block.readings, cut.count, smoothed);
  }
}
