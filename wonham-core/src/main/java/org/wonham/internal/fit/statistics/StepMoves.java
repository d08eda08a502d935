package org.wonham.internal.fit.statistics;

import org.wonham.internal.fit.parameters.Sparsity;

/** Expected transition counts in discrete time, at one multiplication a row for each non-zero. */
final class StepMoves implements Moves.OfOneChain {
  private final Sparsity sparsity;
  private final int offset;
  private final double[] sums;

  StepMoves(Sparsity sparsity, int offset) {
    this.sparsity = sparsity;
    this.offset = offset;
    sums = new double[sparsity.size()];
  }

  @Override
  public void add(
      double key, double interval, double[] before, int beforeAt, double[] after, int afterAt) {
    for (int i = 0; i < sparsity.states; i++) {
      double belief = before[beforeAt + i];
      if (belief > 0) {
        for (int k = sparsity.start[i]; k < sparsity.start[i + 1]; k++) {
          sums[k] += belief * after[afterAt + sparsity.to[k]];
        }
      }
    }
  }

  @Override
  public void addPairs(double key, double interval, double[] pairs) {
    for (int k = 0; k < sums.length; k++) {
      sums[k] += pairs[sparsity.from[k] * sparsity.states + sparsity.to[k]];
    }
  }

  @Override
  public void finish(Totals totals) {
    for (int k = 0; k < sums.length; k++) {
      totals.slope[offset + k] += sums[k] * sparsity.values[k];
    }
  }
}
