package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.Kernels.STRANDS;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.kernel.Kernels;

/**
 * The log-likelihood's derivative by each term of the sum that gives rows their transitions. All
 * rows share the terms, so the way from those to the rates is taken once.
 */
public final class TermSums {
  private @Nullable MixedMoves moves;

  /** By term, then by entry, and then in strands. */
  private double[] sums = {};

  /** Adds a frame's rows, given the derivatives by their own transitions, by entry and by row. */
  void add(MixedMoves source, Frame frame, double[] byRow) {
    moves = source;
    int entries = source.cells.length;
    if (sums.length < frame.terms * entries * STRANDS) {
      sums = Arrays.copyOf(sums, frame.terms * entries * STRANDS);
    }
    int count = frame.count();
    Kernels.get()
        .stretches()
        .pairs(frame.terms, entries, false, count, count, frame.weights, byRow, sums);
  }

  /** Returns the derivative by each entry of I + Q/λ, by rows; or null if no row was added. */
  public double @Nullable [] byTicks() {
    return moves instanceof UnevenMoves uneven ? uneven.series.derivative(byTerm()) : null;
  }

  /** Returns the derivative by each entry of each term, by rows; none if no row was added. */
  public double[][] byTerm() {
    if (moves == null) {
      return new double[0][];
    }
    int[] cells = moves.cells;
    double[][] byTerm = new double[sums.length / STRANDS / cells.length][moves.n * moves.n];
    for (int k = 0; k < byTerm.length * cells.length; k++) {
      byTerm[k / cells.length][cells[k % cells.length]] =
          Kernels.scalar().sum(sums, k * STRANDS, STRANDS);
    }
    return byTerm;
  }
}
