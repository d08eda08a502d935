package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.Kernels.STRANDS;
import static org.wonham.internal.kernel.StretchKernels.WAYS;

import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.stretch.Workspace.Spare;

/** Adds one task's blocks to a tally. Block 0 comes last, and hands over what was kept back. */
final class MoveCounter implements BackwardSweep.Visitor {
  private final Tally tally;
  private final int n;

  /** With one matrix: Σ belief[i] · ratio[j] in strands, which times the entry counts the moves. */
  private double[] pairs = {};

  /** And the moves in wide blocks. */
  private final double[] expected;

  MoveCounter(Tally tally, int states) {
    this.tally = tally;
    n = states;
    expected = new double[n * n];
  }

  @Override
  public boolean needsReadings() {
    return true;
  }

  @Override
  public void visit(BackwardSweep back, int block, Frame frame) {
    tally.addReadings(frame.rows.readings, frame.count(), back.smoothed, WAYS, frame.stride());
    BlockMoves moves = back.forward.moves(1);
    if (block == 0) {
      int opening = back.cut.opens(1) ? back.cut.used : back.cut.opens(0) ? 1 : 0;
      for (int i = 0; i < n; i++) {
        tally.addStarts(i, Kernels.get().sum(back.smoothed, i * frame.stride() + WAYS, opening));
      }
      if (moves instanceof FixedMoves fixed) {
        handOver(fixed);
      }
    } else if (moves instanceof MixedMoves mixed) {
      addMixed(back, block, frame, mixed);
    } else if (back.forward.isWide(block)) {
      addWide(back, block, frame, moves);
    } else {
      clearPadding(back.cut, block, back.ratios, n, frame.stride());
      pairs = pairs.length == 0 ? new double[n * n * STRANDS] : pairs;
      Kernels.get()
          .stretches()
          .pairs(n, n, false, frame.count(), frame.stride(), frame.beliefs, back.ratios, pairs);
    }
  }

  private static void clearPadding(Stretches cut, int block, double[] x, int runs, int stride) {
    int count = cut.steps(block) * WAYS;
    for (int way = cut.isPadded(block) ? 0 : WAYS; way < WAYS; way++) {
      for (int k = cut.present(way, block) * WAYS + way; k < count; k += WAYS) {
        for (int run = 0; run < runs; run++) {
          x[run * stride + k] = 0;
        }
      }
    }
  }

  private void addWide(BackwardSweep back, int block, Frame frame, BlockMoves moves) {
    Kernels kernels = Kernels.get();
    int count = frame.count();
    double[] shares = back.shares();
    clearPadding(back.cut, block, back.ratios, n, frame.stride());
    for (int e = 0; e < moves.cells.length; e++) {
      int to = moves.cells[e] % n * frame.stride();
      kernels.multiply(shares, e * count, back.ratios, to, shares, e * count, count);
      expected[moves.cells[e]] += kernels.sum(shares, e * count, count);
    }
  }

  /** Padding is the identity, and so adds to no term that depends on the model. */
  private void addMixed(BackwardSweep back, int block, Frame frame, MixedMoves moves) {
    moves.complete(frame);
    int count = frame.count();
    double[] byRow = back.forward.space.spare(Spare.PAIRS, count * moves.cells.length);
    for (int e = 0; e < moves.cells.length; e++) {
      int to = moves.cells[e] % n * frame.stride();
      int from = moves.cells[e] / n * frame.stride();
      if (back.forward.isWide(block)) {
        for (int k = 0, at = e * count; k < count; k++, at++) {
          double entry = frame.matrices[at];
          byRow[at] = entry > 0 ? back.shares()[at] * back.ratios[to + k] / entry : 0;
        }
      } else {
        Kernels.get().multiply(frame.beliefs, from, back.ratios, to, byRow, e * count, count);
      }
    }
    tally.termSums().add(moves, frame, byRow);
    for (int k = 0; frame.anyFar && k < count; k++) {
      if (((UnevenMoves) moves).isFar(frame.rows.intervals[k])) {
        double[] derivative = new double[n * n];
        for (int e = 0; e < moves.cells.length; e++) {
          derivative[moves.cells[e]] = byRow[e * count + k];
        }
        tally.addRow(frame.rows.intervals[k], derivative);
      }
    }
  }

  private void handOver(FixedMoves moves) {
    double[] entries = moves.matrix.entries();
    for (int cell = 0; cell < pairs.length / STRANDS; cell++) {
      expected[cell] += entries[cell] * Kernels.scalar().sum(pairs, cell * STRANDS, STRANDS);
    }
    tally.addMoves(expected);
  }
}
