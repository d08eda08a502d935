package org.wonham.internal.fit.parameters;

import org.wonham.internal.chain.structure.StationaryGradient;

/** Carries what the first rows say to the matrix, when the start is its stationary law. */
public record StationaryStart(int factor) implements Stage {
  @Override
  public void pullBack(Layout layout, double[] slope, double[] weight) {
    Sparsity sparsity = layout.sparsities.get(factor);
    if (sparsity.size() == 0) {
      return;
    }
    Section initial = layout.initial(factor);
    double[] own =
        StationaryGradient.of(
            sparsity.from,
            sparsity.to,
            sparsity.values,
            layout.contents(initial),
            initial.of(slope));
    for (int k = 0, at = layout.matrix(factor).offset(); k < own.length; k++) {
      slope[at + k] += own[k];
    }
  }
}
