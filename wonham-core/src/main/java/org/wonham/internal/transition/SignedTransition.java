package org.wonham.internal.transition;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.chain.matrix.LowRankMatrix;
import org.wonham.internal.chain.matrix.StoredMatrix;
import org.wonham.internal.kernel.Kernels;

/**
 * UV for factors with negative entries. Their sums cancel, so a small prediction can be all
 * rounding error, and a reading can then make it the whole belief. Each product is therefore taken
 * with |U||V| as well, which shows how much cancelled. If any entry lost more than three digits,
 * the product is taken again with the dense form.
 */
final class SignedTransition extends StructuredTransition {
  private static final double MOST_CANCELLATION = 1e3;

  /** The most, relatively, by which the entries that count as zero may move a result. */
  private static final double MOST_CLIPPED = 1e-12;

  private final LowRankMatrix matrix;
  private final Prepared prepared;
  private final double[] hidden;
  private final double[] magnitudes;
  private @Nullable Transition dense;

  SignedTransition(LowRankMatrix matrix) {
    super(matrix.size());
    this.matrix = matrix;
    prepared = StoredMatrix.derived(matrix, Prepared.class, same -> new Prepared(matrix));
    hidden = new double[prepared.signed.rank];
    magnitudes = new double[n];
  }

  @Override
  public void multiply(boolean forward, double[] in, int inAt, double[] out, int outAt) {
    prepared.signed.multiply(forward, in, inAt, hidden, out, outAt);
    prepared.absolute.multiply(forward, in, inAt, hidden, magnitudes, 0);
    double[] clipped = forward ? prepared.clippedByColumn : prepared.clippedByRow;
    double mass = Kernels.get().sum(in, inAt, n) / MOST_CLIPPED;
    boolean accurate = true;
    for (int j = 0; j < n; j++) {
      accurate &= out[outAt + j] >= magnitudes[j] * (1 / MOST_CANCELLATION) + clipped[j] * mass;
    }
    if (!accurate) {
      dense().multiply(forward, in, inAt, out, outAt);
    }
  }

  @Override
  void finishInLogs(boolean forward, double[] in, double[] out) {
    dense().logMultiply(forward, in, out);
  }

  @Override
  public void maxForward(double[] in, int inAt, double[] out, int outAt) {
    dense().maxForward(in, inAt, out, outAt);
  }

  @Override
  public void logColumn(int to, double[] out) {
    for (int i = 0; i < n; i++) {
      out[i] = matrix.get(i, to);
    }
    Kernels.get().log(out, 0, out, 0, n);
  }

  private Transition dense() {
    if (dense == null) {
      dense = new DenseTransition(DenseMatrices.of(matrix));
    }
    return dense;
  }

  private static final class Prepared {
    final LowRankFactors signed;
    final LowRankFactors absolute;

    /** How far below zero UV goes in each row and column; the matrix has zeros there. */
    final double[] clippedByRow;

    final double[] clippedByColumn;

    Prepared(LowRankMatrix matrix) {
      int n = matrix.size();
      int rank = matrix.v().length;
      // A power of two moves the scale of each row of V into U without changing any product.
      int[] scales = new int[rank];
      Arrays.setAll(
          scales, r -> Math.getExponent(Arrays.stream(matrix.v()[r]).map(Math::abs).sum()));
      LowRankFactors.Entry u = (i, r) -> Math.scalb(matrix.u()[i][r], scales[r]);
      LowRankFactors.Entry v = (j, r) -> Math.scalb(matrix.v()[r][j], -scales[r]);
      signed = new LowRankFactors(n, rank, u, v);
      absolute =
          new LowRankFactors(
              n, rank, (i, r) -> Math.abs(u.at(i, r)), (j, r) -> Math.abs(v.at(j, r)));
      clippedByRow = new double[n];
      clippedByColumn = new double[n];
      double[] row = new double[n];
      for (int i = 0; i < n; i++) {
        matrix.rawRow(i, row);
        for (int j = 0; j < n; j++) {
          if (row[j] < 0) {
            clippedByRow[i] = Math.max(clippedByRow[i], -row[j]);
            clippedByColumn[j] = Math.max(clippedByColumn[j], -row[j]);
          }
        }
      }
    }
  }
}
