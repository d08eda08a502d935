package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.StretchKernels.WAYS;

import org.jspecify.annotations.Nullable;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.Pattern;

/** The filter's recursion or the best path's, over the blocks of one thread's task. */
abstract sealed class BlockRecursion permits SumProduct, MaxPlus {
  /** Where any move is likely enough, a state this unlikely can change no later one. */
  private static final double LOG_SLIGHT = -320;

  final Job job;
  final Stretches cut;
  final Workspace space;
  final int n;

  private final BlockMoves moves;
  private final double tolerance;

  BlockRecursion(Job job, Stretches cut, Workspace space, double tolerance) {
    this.job = job;
    this.cut = cut;
    this.space = space;
    this.tolerance = tolerance;
    n = space.n;
    moves = space.own(job.moves());
  }

  /** Returns the moves into a block's rows. */
  final BlockMoves moves(int block) {
    return block == 0 ? space.still : moves;
  }

  /** Returns the message after a block, or null if the row-by-row algorithm must take the job. */
  abstract @Nullable Message advance(Message before, int block);

  /**
   * Takes several messages through a block, in place, and returns false where {@link #advance}
   * would give up. Any may be all zeros. The first keeps the log scale for all.
   *
   * @param patterns the moves that each can make
   */
  abstract boolean advanceAll(Message[] runs, Pattern[] patterns, int block);

  /** Makes a message from each stretch's part of it. */
  abstract Message message(LogVector[] parts);

  /** Returns a stretch's part of a message, without its log scale. */
  abstract LogVector part(Message message, int way);

  /**
   * Returns the logarithm of the sum of some numbers, or of the greatest, from their logarithms.
   */
  abstract double total(double[] logs);

  /** Returns that total of a stretch's part of a message, with its log scale. */
  abstract double total(Message message, int way);

  /** Adds the peaks of the frame in hand to a message's log scales, for the next one. */
  final void addPeaks(Message before, Message after) {
    Kernels.get().add(space.peaks, 0, before.logScales, 0, 0, after.logScales, 0, WAYS);
  }

  /**
   * Takes one number from all the frame's log densities, so that none is positive, and makes it
   * every row's peak.
   */
  final void lowerToZero(int block, Frame frame, double[] logs) {
    int size = n * frame.count();
    double known = space.law.logCeiling();
    double ceiling = Math.max(0, Double.isNaN(known) ? Kernels.get().max(logs, 0, size) : known);
    for (int k = ceiling > 0 ? 0 : size; k < size; k++) {
      logs[k] -= ceiling;
    }
    for (int way = 0; way < WAYS; way++) {
      space.peaks[way] = cut.present(way, block) * ceiling;
    }
  }

  final LogVector normalised(Message message, int way) {
    return part(message, way).normalise(this::total);
  }

  final boolean agree(LogVector a, LogVector b) {
    return a.agrees(b, tolerance, job.isFull() ? LOG_SLIGHT : Double.NEGATIVE_INFINITY);
  }
}
