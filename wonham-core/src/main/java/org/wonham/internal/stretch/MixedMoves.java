package org.wonham.internal.stretch;

import java.util.function.IntPredicate;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.WideArray;
import org.wonham.internal.stretch.Workspace.Spare;

/** A matrix for each row, which is a weighted sum of a few that all rows share. */
abstract sealed class MixedMoves extends BlockMoves permits UnevenMoves, PatternMoves {
  MixedMoves(int n, IntPredicate isPossible) {
    super(n, isPossible);
  }

  @Override
  final boolean isEach() {
    return true;
  }

  /** Fills the frame's weights and matrices, if loading it did not. */
  void complete(Frame frame) {}

  /** Makes room in a frame for the weights of so many matrices, and for their sums. */
  final void makeRoom(Frame frame, int terms) {
    int capacity = frame.rows.intervals.length;
    frame.terms = terms;
    if (frame.weights.length < terms * frame.count()) {
      frame.weights = new double[terms * capacity];
    }
    if (frame.matrices.length < cells.length * frame.count()) {
      frame.matrices = new double[cells.length * capacity];
    }
  }

  /** Sums the shared matrices, which are given by entry and then by term. */
  final void mix(double[] table, Frame frame) {
    Kernels.get()
        .products()
        .multiply(
            cells.length,
            frame.terms,
            frame.count(),
            table,
            0,
            frame.weights,
            0,
            frame.matrices,
            0);
  }

  @Override
  void forward(Frame frame) {
    complete(frame);
    Kernels.get()
        .stretches()
        .forwardEach(into, frame.matrices, frame.count(), frame.likelihoods, frame.beliefs);
  }

  @Override
  void backward(Frame frame, double[] ratios, double[] pulls) {
    complete(frame);
    Kernels.get()
        .stretches()
        .backwardEach(outOf, frame.matrices, frame.count(), frame.likelihoods, ratios, pulls);
  }

  @Override
  WideArray wide(Frame frame, Workspace space) {
    complete(frame);
    int size = cells.length * frame.count();
    WideArray wide = space.widen(space.spare(Spare.MOVES, size), Spare.MOVE_EXPONENTS);
    for (int k = 0; k < size; k++) {
      wide.set(k, frame.matrices[k]);
    }
    return wide;
  }

  @Override
  double[] logs(Frame frame, Workspace space) {
    complete(frame);
    int size = cells.length * frame.count();
    double[] logs = space.spare(Spare.MOVES, size);
    Kernels.get().log(frame.matrices, 0, logs, 0, size);
    return logs;
  }
}
