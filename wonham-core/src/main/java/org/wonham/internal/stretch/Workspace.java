package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.StretchKernels.WAYS;

import org.jspecify.annotations.Nullable;
import org.wonham.InvalidReadingException;
import org.wonham.internal.engine.step.PointwiseSensor;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.WideArray;

/** One thread's arrays, which serve one task after another, and the rows' densities in them. */
final class Workspace {
  final PointwiseSensor law;
  final int n;

  /** The most steps in a block. */
  final int steps;

  /** What has been taken from each stretch's log densities, in room for a number a row. */
  final double[] peaks;

  /** The moves into first rows. */
  final BlockMoves still;

  /** The initial law; and, once it has been made, that law as the message of a whole group. */
  final LogVector initial;

  @Nullable Message opening;

  private final BlockRows rows;
  private final Scratch scratch;
  private @Nullable UnevenMoves uneven;

  /** The arrays that not every job needs. */
  enum Spare {
    LOGS,
    RATIOS,
    SMOOTHED,
    ONES,
    PAIRS,
    MOVES,
    MOVE_EXPONENTS,
    LIKELIHOOD_EXPONENTS,
    BELIEF_EXPONENTS,
    SHARES
  }

  Workspace(PointwiseSensor sensor, int steps) {
    this(sensor, steps, new Scratch());
  }

  Workspace(PointwiseSensor sensor, int steps, Scratch scratch) {
    this.scratch = scratch;
    law = sensor.workspace();
    n = sensor.chain().states();
    this.steps = steps;
    peaks = new double[steps * WAYS];
    still = FixedMoves.identity(n);
    initial = LogVector.of(sensor.chain().initial());
    rows = new BlockRows(sensor.width());
  }

  /** Returns this thread's own form of the moves. */
  BlockMoves own(BlockMoves shared) {
    if (!(shared instanceof UnevenMoves other)) {
      return shared;
    }
    uneven = uneven == null ? other.copy() : uneven;
    return uneven;
  }

  Frame frame(int place) {
    return scratch.frame(place, n, law.width(), steps);
  }

  /** Returns an array of at least some length, which holds what was last left in it. */
  double[] spare(Spare which, int length) {
    return scratch.spare(which, length);
  }

  /** Returns an array as wide numbers, with a spare one for their exponents. */
  WideArray widen(double[] mantissas, Spare exponents) {
    return new WideArray(mantissas, spare(exponents, mantissas.length));
  }

  /** Reads a block into a frame, and readies its moves. */
  void load(Stretches cut, int block, BlockMoves moves, Frame frame) {
    rows.readReadings(cut, block, frame.rows);
    moves.load(cut, block, frame);
  }

  /** Writes the frame's log densities, and returns false if a reading is invalid. */
  boolean logDensities(Frame frame, double[] logs) {
    try {
      law.logDensities(frame.rows, logs, 1, frame.count());
      return true;
    } catch (InvalidReadingException outOfOrder) {
      // The row-by-row algorithm will meet the fault, and knows which row it is in.
      return false;
    }
  }

  /** The same, less each row's peak; false too if no state can give some reading. */
  boolean relativeLogDensities(Frame frame, double[] logs) {
    return logDensities(frame, logs) && relate(frame, logs);
  }

  /** Takes each row's peak from its log densities; false if no state can give some reading. */
  boolean relate(Frame frame, double[] logs) {
    Kernels.get().stretches().relate(logs, n, frame.count(), peaks);
    Kernels.get().stretches().addSteps(peaks, frame.count(), peaks);
    return Double.isFinite(Kernels.get().sum(peaks, 0, WAYS));
  }
}
