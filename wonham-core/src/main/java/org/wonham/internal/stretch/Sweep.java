package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.StretchKernels.WAYS;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A recursion's run over all the blocks of one task, which can be mended from a better start. */
final class Sweep<R extends BlockRecursion> {
  final R recursion;
  final Stretches cut;

  /** The message that enters each block, where it is kept, and last the one that leaves. */
  private final Message[] checkpoints;

  /** A message that holds each stretch's end. */
  final Message[] ends = new Message[WAYS];

  /** The logarithm of each stretch's total: its likelihood, or its best path's density. */
  final double[] totals = new double[WAYS];

  /** The most blocks that a run from a new start has needed to meet the one before. */
  int memory;

  private final boolean keepsAll;

  Sweep(R recursion, boolean keepsAll) {
    this.recursion = recursion;
    this.keepsAll = keepsAll;
    cut = recursion.cut;
    checkpoints = new Message[cut.blocks() + 1];
  }

  /** Returns the message that enters a block: the first, or any if all are kept. */
  Message before(int block) {
    return checkpoints[block];
  }

  /** Runs every block, and returns false if the recursion gives up. */
  boolean run(Message start) {
    @Nullable Message message = start;
    for (int block = 0; message != null && block < cut.blocks(); block++) {
      keep(message, block);
      message = recursion.advance(message, block);
    }
    if (message == null) {
      return false;
    }
    checkpoints[cut.blocks()] = message;
    Arrays.fill(ends, message);
    for (int way = 0; way < cut.used; way++) {
      totals[way] = recursion.total(message, way);
    }
    return true;
  }

  /**
   * Runs from another start until every stretch has ended, or agrees with the last run. From there
   * on that run stands, but for a factor.
   */
  boolean mend(Message start) {
    Message message = start;
    int agreed = 0;
    for (int block = 0; ; block++) {
      keep(message, block);
      Message next = recursion.advance(message, block);
      if (next == null) {
        return false;
      }
      message = next;
      while (isMark(block + 1) && agreed < cut.used && hasMet(message, agreed, block)) {
        agreed++;
      }
      if (agreed == cut.used) {
        join(message, block);
        return true;
      }
    }
  }

  private boolean hasMet(Message message, int way, int block) {
    return cut.hasEnded(way, block)
        || recursion.agree(
            recursion.normalised(message, way), recursion.normalised(before(block + 1), way));
  }

  private void join(Message message, int block) {
    memory = Math.max(memory, block);
    double[] gains = new double[WAYS];
    for (int way = 0; way < cut.used; way++) {
      double total = recursion.total(message, way);
      gains[way] = total - recursion.total(before(block + 1), way);
      totals[way] = cut.hasEnded(way, block) ? total : totals[way] + gains[way];
      ends[way] = cut.hasEnded(way, block) ? message : ends[way];
    }
    for (int later = block + 1; later <= cut.blocks(); later++) {
      for (int way = isMark(later) ? 0 : WAYS; way < cut.used; way++) {
        before(later).logScales[way] += gains[way];
      }
    }
  }

  private void keep(Message message, int block) {
    if (keepsAll || isMark(block)) {
      checkpoints[block] = message;
    }
  }

  /** Runs are compared at blocks that lie ever further apart: eight to each doubling. */
  private boolean isMark(int block) {
    return block == cut.blocks() || 16 * Integer.lowestOneBit(block) >= block;
  }
}
