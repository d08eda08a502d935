package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.StretchKernels.WAYS;

import java.util.List;
import org.wonham.Recording;
import org.wonham.internal.engine.step.RowArrays;

/**
 * Which rows lie in each lane of one thread's task. Block 0 holds the first rows of recordings,
 * which no move leads into, and each later block some steps of every stretch. Places past a
 * stretch's end are padding, which counts as missing readings.
 */
final class Stretches {
  /** The steps in a whole block. */
  final int steps;

  /** The rows in the longest stretch, not counting a recording's first. */
  final int length;

  final RowArrays[] arrays = new RowArrays[WAYS];

  /** The first row that a move leads into, and the number of such rows. */
  final int[] starts = new int[WAYS];

  final int[] rows = new int[WAYS];

  /** The number of lanes in use, which come first. */
  final int used;

  private final List<Recording> group;
  private final boolean isCut;
  private final int shortest;

  /** Takes some recordings whole. */
  Stretches(List<Recording> group, int steps) {
    this(group, steps, false, 1, Integer.MAX_VALUE);
  }

  /** Takes stretches of one length, a multiple of the steps, from a row of a recording on. */
  Stretches(Recording recording, int steps, int from, int each) {
    this(List.of(recording), steps, true, from, each);
  }

  private Stretches(List<Recording> group, int steps, boolean isCut, int from, int each) {
    this.steps = steps;
    this.group = group;
    this.isCut = isCut;
    used = isCut ? Math.min(WAYS, (group.get(0).rows() - from - 1) / each + 1) : group.size();
    int most = 0;
    int least = Integer.MAX_VALUE;
    for (int way = 0; way < WAYS; way++) {
      if (way < used) {
        Recording source = group.get(owner(way));
        arrays[way] = RowArrays.of(source);
        starts[way] = isCut ? from + way * each : from;
        rows[way] = Math.min(each, source.rows() - starts[way]);
      }
      most = Math.max(most, rows[way]);
      least = Math.min(least, rows[way]);
    }
    length = most;
    shortest = least;
  }

  /** Returns the place of a stretch's recording among those of the job. */
  int owner(int way) {
    return isCut || way >= used ? 0 : way;
  }

  int blocks() {
    return 1 + (length + steps - 1) / steps;
  }

  /** Returns the steps in a block. */
  int steps(int block) {
    return block == 0 ? 1 : Math.min(steps, length - offset(block));
  }

  /** Returns how far into each stretch a block begins. */
  int offset(int block) {
    return block == 0 ? -1 : (block - 1) * steps;
  }

  /** Returns how many of a block's steps are rows of a stretch, and not padding. */
  int present(int way, int block) {
    if (block == 0) {
      return opens(way) ? 1 : 0;
    }
    return Math.max(0, Math.min(steps, rows[way] - offset(block)));
  }

  /** Returns whether any stretch may have padding in a block. */
  boolean isPadded(int block) {
    return block == 0 || offset(block) + steps(block) > shortest;
  }

  /** Returns whether the stretches from one up to another have no padding in a block. */
  boolean areWhole(int from, int to, int block) {
    int way = from;
    while (way < to && present(way, block) == steps(block)) {
      way++;
    }
    return way == to;
  }

  /** Returns whether a stretch has its recording's first row. */
  boolean opens(int way) {
    return starts[way] == 1;
  }

  /** Returns whether no stretch follows this one in its recording. */
  boolean closes(int way) {
    return way >= used || starts[way] + rows[way] == group.get(owner(way)).rows();
  }

  /** Returns whether a stretch has no rows after a block. */
  boolean hasEnded(int way, int block) {
    return rows[way] <= (long) block * steps;
  }
}
