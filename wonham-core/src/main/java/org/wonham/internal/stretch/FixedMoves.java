package org.wonham.internal.stretch;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.WideArray;
import org.wonham.internal.transition.DenseMatrices;

/** One matrix for every row. Threads may share it. */
final class FixedMoves extends BlockMoves {
  final DenseMatrices matrix;

  private volatile @Nullable WideArray wide;
  private volatile double @Nullable [] logs;

  FixedMoves(DenseMatrices matrix) {
    super(matrix.size(), cell -> matrix.entries()[cell] > 0);
    this.matrix = matrix;
  }

  static FixedMoves identity(int n) {
    double[] entries = new double[n * n];
    for (int i = 0; i < n; i++) {
      entries[i * n + i] = 1;
    }
    return new FixedMoves(new DenseMatrices(n, entries));
  }

  /** Returns the least entry that is not exactly zero, which is 0 if one has underflowed. */
  static double leastPositive(DenseMatrices matrix) {
    if (matrix.least() > 0) {
      return matrix.least();
    }
    double least = 1;
    double[] exact = matrix.logs();
    for (int cell = 0; cell < exact.length; cell++) {
      if (exact[cell] > Double.NEGATIVE_INFINITY) {
        least = Math.min(least, matrix.entries()[cell]);
      }
    }
    return least;
  }

  @Override
  boolean isEach() {
    return false;
  }

  @Override
  void load(Stretches cut, int block, Frame frame) {}

  @Override
  void forward(Frame frame) {
    Kernels.get()
        .stretches()
        .forward(matrix.transposed(), n, frame.count(), frame.likelihoods, frame.beliefs);
  }

  @Override
  void backward(Frame frame, double[] ratios, double[] pulls) {
    Kernels.get()
        .stretches()
        .backward(matrix.entries(), n, frame.count(), frame.likelihoods, ratios, pulls);
  }

  @Override
  WideArray wide(Frame frame, Workspace space) {
    WideArray known = wide;
    if (known == null) {
      known = WideArray.of(cells.length);
      for (int e = 0; e < cells.length; e++) {
        known.set(e, matrix.entries()[cells[e]]);
      }
      wide = known;
    }
    return known;
  }

  @Override
  double[] logs(Frame frame, Workspace space) {
    double[] known = logs;
    if (known == null) {
      double[] all = matrix.logs();
      known = new double[cells.length];
      Arrays.setAll(known, e -> all[cells[e]]);
      logs = known;
    }
    return known;
  }
}
