package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.Kernels.STRANDS;
import static org.wonham.internal.kernel.StretchKernels.WAYS;

import java.util.Arrays;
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

  /** With a matrix for each row: the derivative by each term of the series, by its entries. */
  private double[] byTerm = {};

  private double[] product = {};

  MoveCounter(Tally tally, int states) {
    this.tally = tally;
    n = states;
    expected = new double[n * n];
  }

  @Override
  public void visit(BackwardSweep back, int block, Frame frame) {
    tally.addReadings(frame.rows.readings, frame.count(), back.smoothed, WAYS, frame.stride());
    Moves moves = back.forward.moves(1);
    if (block == 0) {
      int opening = back.cut.opens(1) ? back.cut.used : back.cut.opens(0) ? 1 : 0;
      for (int i = 0; i < n; i++) {
        tally.addStarts(i, Kernels.get().sum(back.smoothed, i * frame.stride() + WAYS, opening));
      }
      handOver(moves);
    } else if (moves instanceof UnevenMoves uneven) {
      addUneven(back, block, frame, uneven);
    } else if (back.forward.isWide(block)) {
      addWide(back, block, frame, moves);
    } else {
      clearPadding(back.cut, block, back.ratios, n, frame.stride());
      pairs = pairs.length == 0 ? new double[n * n * STRANDS] : pairs;
      Kernels.get().stretches().pairs(n, frame.count(), frame.beliefs, back.ratios, pairs);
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

  private void addWide(BackwardSweep back, int block, Frame frame, Moves moves) {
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

  /** Padding has an interval of zero, and so adds to no term that depends on the rates. */
  private void addUneven(BackwardSweep back, int block, Frame frame, UnevenMoves moves) {
    int count = frame.count();
    int columns = columns(moves);
    double[] byRow = back.forward.space.spare(Spare.PAIRS, count * columns);
    boolean wide = back.forward.isWide(block);
    for (int e = 0; e < moves.cells.length; e++) {
      int to = moves.cells[e] % n * frame.stride();
      int from = moves.cells[e] / n * frame.stride();
      for (int k = 0; k < count && !wide; k++) {
        byRow[k * columns + e] = frame.beliefs[from + k] * back.ratios[to + k];
      }
      for (int k = 0; k < count && wide; k++) {
        double entry = frame.matrices[e * count + k];
        double share = back.shares()[e * count + k];
        byRow[k * columns + e] = entry > 0 ? share * back.ratios[to + k] / entry : 0;
      }
    }
    int size = frame.terms * columns;
    if (byTerm.length < size) {
      byTerm = Arrays.copyOf(byTerm, size);
      product = new double[size];
    }
    Kernels kernels = Kernels.get();
    kernels
        .products()
        .multiply(frame.terms, count, columns, frame.weights, 0, byRow, 0, product, 0);
    kernels.add(byTerm, 0, product, 0, 0, byTerm, 0, size);
    for (int k = 0; k < count; k++) {
      if (moves.isFar(frame.rows.intervals[k])) {
        tally.addRow(frame.rows.intervals[k], matrix(moves, byRow, k * columns));
      }
    }
  }

  /** Returns the room for one row's entries, which fills a vector. */
  private static int columns(Moves moves) {
    return Math.max(STRANDS, moves.cells.length);
  }

  private double[] matrix(Moves moves, double[] entries, int at) {
    double[] matrix = new double[n * n];
    for (int e = 0; e < moves.cells.length; e++) {
      matrix[moves.cells[e]] = entries[at + e];
    }
    return matrix;
  }

  private void handOver(Moves moves) {
    if (moves instanceof UnevenMoves uneven) {
      double[][] matrices = new double[byTerm.length / columns(moves)][];
      Arrays.setAll(matrices, k -> matrix(moves, byTerm, k * columns(moves)));
      tally.addByTicks(uneven.series.derivative(matrices));
      return;
    }
    double[] entries = ((FixedMoves) moves).matrix.entries();
    for (int cell = 0; cell < pairs.length / STRANDS; cell++) {
      expected[cell] += entries[cell] * Kernels.scalar().sum(pairs, cell * STRANDS, STRANDS);
    }
    tally.addMoves(expected);
  }
}
