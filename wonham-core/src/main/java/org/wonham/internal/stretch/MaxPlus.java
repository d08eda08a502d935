package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.StretchKernels.WAYS;
import static org.wonham.internal.stretch.LogVector.LOG_TWO;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.kernel.Elementary;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.Pattern;
import org.wonham.internal.kernel.Vectors;

/** The best path's recursion, which keeps every row's choices for the walk back. */
final class MaxPlus extends BlockRecursion {
  /** A block whose best score moves further than this would lose digits that a choice may need. */
  private static final double FARTHEST = 1e3;

  /** The same, once each row's peak is out, where a far outlier's best state is out of reach. */
  private static final double FARTHEST_UNDER_PEAKS = 1e6;

  private static final long[] NO_CHOICES = {};

  /** For each block, by state and then by stretch: each step's predecessor, the last lowest. */
  final long[][] choices;

  /** The bits of one choice. */
  final int bits;

  private final Frame frame;
  private final double[] rests = new double[WAYS];
  private final double[] tops = new double[WAYS];

  /** Rises with each block that needs no peaks, and falls with one that was scored twice. */
  private int trust = 8;

  MaxPlus(Job job, Stretches cut, Workspace space) {
    // Scores are sums of a block's logarithms, and carry those sums' rounding.
    super(job, cut, space, 1e-12);
    choices = new long[cut.blocks()][];
    bits = Long.SIZE / cut.steps;
    frame = space.frame(0);
  }

  /** Returns the most steps whose choices fit a long. */
  static int stepsFor(int states) {
    return states <= 16 ? 16 : 8;
  }

  @Override
  @Nullable Message advance(Message before, int block) {
    BlockMoves moves = moves(block);
    space.load(cut, block, moves, frame);
    choices[block] = new long[n * WAYS];
    double[] logMoves = moves.logs(frame, space);
    trust = Math.min(8, trust + 1);
    if (trust > 0 && space.logDensities(frame, frame.likelihoods)) {
      Message after = before.copy();
      lowerToZero(block, frame, frame.likelihoods);
      addPeaks(before, after);
      maximise(after, moves.into, logMoves, block, choices[block]);
      if (isWithin(FARTHEST)) {
        return after;
      }
      trust -= 8;
    }
    if (!space.relativeLogDensities(frame, frame.likelihoods)) {
      return null;
    }
    Message after = before.copy();
    maximise(after, moves.into, logMoves, block, choices[block]);
    addPeaks(before, after);
    return isWithin(FARTHEST_UNDER_PEAKS) ? after : null;
  }

  @Override
  boolean advanceAll(Message[] runs, Pattern[] patterns, int block) {
    BlockMoves moves = moves(block);
    space.load(cut, block, moves, frame);
    if (!space.relativeLogDensities(frame, frame.likelihoods)) {
      return false;
    }
    double[] logMoves = moves.logs(frame, space);
    for (int run = 0; run < runs.length; run++) {
      maximise(runs[run], block == 0 ? moves.into : patterns[run], logMoves, block, NO_CHOICES);
    }
    addPeaks(runs[0], runs[0]);
    return true;
  }

  /** Takes a message through the frame, in place. */
  private void maximise(
      Message message, Pattern pattern, double[] logMoves, int block, long[] chosen) {
    Message.enter(pattern, message.values, frame, frame.beliefs);
    boolean each = moves(block).isEach();
    Kernels.get()
        .stretches()
        .best(
            pattern, logMoves, each, frame.count(), frame.likelihoods, frame.beliefs, chosen, bits);
    Message.leave(pattern, cut, block, frame, frame.beliefs, message.values);
    recentre(message);
  }

  /** Finds each stretch's top score, and brings it to just below 0, as the kernel needs. */
  private void recentre(Message message) {
    Kernels kernels = Kernels.get();
    double[] scores = message.values;
    kernels.stretches().relate(scores, n, WAYS, tops);
    for (int way = 0; way < WAYS; way++) {
      double top = tops[way];
      if (top == Double.NEGATIVE_INFINITY) {
        for (int k = way; k < scores.length; k += WAYS) {
          scores[k] = top;
        }
        top = 0;
      }
      double power = Math.rint(top * Elementary.LOG2_E) + 1;
      message.powers[way] += power;
      rests[way] = top - power * Elementary.LN2_HIGH - power * Elementary.LN2_LOW;
    }
    for (int at = 0; at < scores.length; at += WAYS) {
      kernels.add(scores, at, rests, 0, 0, scores, at, WAYS);
    }
  }

  private boolean isWithin(double limit) {
    for (double top : tops) {
      if (!(Math.abs(top) < limit)) {
        return false;
      }
    }
    return true;
  }

  @Override
  Message message(LogVector[] parts) {
    Message message = new Message(n, false);
    Arrays.setAll(message.values, k -> parts[k % WAYS].log(k / WAYS));
    recentre(message);
    return message;
  }

  @Override
  LogVector part(Message message, int way) {
    LogVector part = new LogVector(n);
    for (int i = 0; i < n; i++) {
      part.powers[i] = message.powers[way];
      part.rests[i] = message.values[i * WAYS + way];
    }
    return part;
  }

  @Override
  double total(double[] logs) {
    return logs[Vectors.argMax(logs, 0, logs.length)];
  }

  @Override
  double total(Message message, int way) {
    double top = message.values[likeliest(message, way) * WAYS + way];
    return message.powers[way] * LOG_TWO + top + message.logScales[way];
  }

  /** Returns the first of a stretch's best states. */
  int likeliest(Message message, int way) {
    double[] scores = message.values;
    int best = 0;
    for (int i = 1; i < n; i++) {
      best = scores[i * WAYS + way] - Kernels.TIE > scores[best * WAYS + way] ? i : best;
    }
    return best;
  }
}
