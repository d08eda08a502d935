package org.wonham.internal.transition;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.chain.matrix.LowRankMatrix;
import org.wonham.internal.chain.matrix.StoredMatrix;
import org.wonham.internal.kernel.LogSum;

/**
 * UV for factors with no negative entry, at 2XR a product. A maximum does not pass through the sum
 * inside each entry, so the best path alone needs the dense form.
 */
final class LowRankTransition extends StructuredTransition {
  private final LowRankMatrix matrix;
  private final Prepared prepared;
  private final double[] hidden;
  private @Nullable Transition dense;

  LowRankTransition(LowRankMatrix matrix) {
    super(matrix.size());
    this.matrix = matrix;
    prepared = StoredMatrix.derived(matrix, Prepared.class, same -> Prepared.of(matrix));
    hidden = new double[prepared.plain().rank];
  }

  @Override
  public void multiply(boolean forward, double[] in, int inAt, double[] out, int outAt) {
    prepared.plain().multiply(forward, in, inAt, hidden, out, outAt);
  }

  @Override
  void finishInLogs(boolean forward, double[] in, double[] out) {
    int rank = hidden.length;
    for (int r = 0; r < rank; r++) {
      hidden[r] = LogSum.ofProducts(n, in, 0, 1, prepared.logs().leaving(!forward), r * n, 1);
    }
    for (int j = 0; j < n; j++) {
      if (out[j] == PENDING) {
        out[j] =
            LogSum.ofProducts(rank, hidden, 0, 1, prepared.logs().entering(!forward), j * rank, 1);
      }
    }
  }

  @Override
  public void maxForward(double[] in, int inAt, double[] out, int outAt) {
    if (dense == null) {
      dense = new DenseTransition(DenseMatrices.of(matrix));
    }
    dense.maxForward(in, inAt, out, outAt);
  }

  @Override
  public void logColumn(int to, double[] out) {
    int rank = hidden.length;
    double[] u = prepared.logs().entering(true);
    double[] v = prepared.logs().entering(false);
    for (int i = 0; i < n; i++) {
      out[i] = LogSum.ofProducts(rank, u, i * rank, 1, v, to * rank, 1);
    }
  }

  private record Prepared(LowRankFactors plain, LowRankFactors logs) {
    /** Makes both factors stochastic, so that no intermediate is larger than the vector. */
    static Prepared of(LowRankMatrix matrix) {
      double[] sums = Arrays.stream(matrix.v()).mapToDouble(r -> Arrays.stream(r).sum()).toArray();
      LowRankFactors.Entry u = (i, r) -> matrix.u()[i][r] * sums[r];
      LowRankFactors.Entry v = (j, r) -> sums[r] == 0 ? 0 : matrix.v()[r][j] / sums[r];
      return new Prepared(
          new LowRankFactors(matrix.size(), sums.length, u, v),
          new LowRankFactors(
              matrix.size(),
              sums.length,
              (i, r) -> Math.log(u.at(i, r)),
              (j, r) -> Math.log(v.at(j, r))));
    }
  }
}
