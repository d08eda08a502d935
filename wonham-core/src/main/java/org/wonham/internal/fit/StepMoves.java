package org.wonham.internal.fit;

/** Expected transition counts in discrete time, at one multiplication a row for each non-zero. */
final class StepMoves implements Moves.OfOneChain {
  private final Support support;
  private final int offset;
  private final double[] sums;

  StepMoves(Support support, int offset) {
    this.support = support;
    this.offset = offset;
    sums = new double[support.size()];
  }

  @Override
  public void add(
      double key, double interval, double[] before, int beforeAt, double[] after, int afterAt) {
    for (int i = 0; i < support.states; i++) {
      double belief = before[beforeAt + i];
      if (belief > 0) {
        for (int k = support.start[i]; k < support.start[i + 1]; k++) {
          sums[k] += belief * after[afterAt + support.to[k]];
        }
      }
    }
  }

  @Override
  public void addPairs(double key, double interval, double[] pairs) {
    for (int k = 0; k < sums.length; k++) {
      sums[k] += pairs[support.from[k] * support.states + support.to[k]];
    }
  }

  @Override
  public void finish(Totals totals) {
    for (int k = 0; k < sums.length; k++) {
      totals.slope[offset + k] += sums[k] * support.values[k];
    }
  }
}
