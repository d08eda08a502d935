package org.wonham.internal.transition;

import org.wonham.internal.kernel.Kernels;

/**
 * The product UV laid out for vectors. Each factor is held both as X × R and as R × X, so that both
 * halves of a product in either direction run along memory. Immutable.
 */
final class LowRankFactors {
  final int rank;
  private final int n;
  private final double[] tallU;
  private final double[] wideU;
  private final double[] tallV;
  private final double[] wideV;

  /** An entry of a factor, by the state and then the hidden index. */
  interface Entry {
    double at(int state, int hidden);
  }

  LowRankFactors(int states, int rank, Entry u, Entry v) {
    this.n = states;
    this.rank = rank;
    int length = Math.multiplyExact(states, rank);
    tallU = new double[length];
    wideU = new double[length];
    tallV = new double[length];
    wideV = new double[length];
    for (int i = 0; i < states; i++) {
      for (int r = 0; r < rank; r++) {
        tallU[i * rank + r] = u.at(i, r);
        wideU[r * states + i] = tallU[i * rank + r];
        tallV[i * rank + r] = v.at(i, r);
        wideV[r * states + i] = tallV[i * rank + r];
      }
    }
  }

  /** The factor that a vector meets first, as X × R. */
  double[] entering(boolean forward) {
    return forward ? tallU : tallV;
  }

  /** The other factor, as R × X. */
  double[] leaving(boolean forward) {
    return forward ? wideV : wideU;
  }

  void multiply(boolean forward, double[] in, int inAt, double[] hidden, double[] out, int outAt) {
    Kernels kernels = Kernels.get();
    kernels.product(in, inAt, entering(forward), 0, n, rank, hidden, 0);
    kernels.product(hidden, 0, leaving(forward), 0, rank, n, out, outAt);
  }
}
