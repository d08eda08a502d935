package org.wonham.bounds.internal.filter;

import java.util.Arrays;
import org.wonham.internal.kernel.Kernels;

/** One reading's likelihood in each state, or under each of the laws that states share. */
final class ReadingWeights {
  final double[] logs;

  /** The likelihoods over the greatest, or zero below {@link Kernels#NEGLIGIBLE}. */
  final double[] scaled;

  /** The greatest of the logs. */
  double peak;

  /** Starts as a missing reading's. */
  ReadingWeights(int size) {
    logs = new double[size];
    scaled = new double[size];
    Arrays.fill(scaled, 1);
  }

  /** Works out the rest from the logs, unless they are all −∞; tells which. */
  boolean scale(Kernels kernels) {
    peak = kernels.max(logs, 0, logs.length);
    if (peak == Double.NEGATIVE_INFINITY) {
      return false;
    }
    kernels.exp(logs, 0, -peak, scaled, 0, logs.length);
    return true;
  }

  /** Gives each state the numbers of its law. */
  void spread(ReadingWeights byLaw, int[] lawOfState) {
    for (int j = 0; j < logs.length; j++) {
      logs[j] = byLaw.logs[lawOfState[j]];
      scaled[j] = byLaw.scaled[lawOfState[j]];
    }
    peak = byLaw.peak;
  }

  /** The least likelihood over the greatest. */
  double contrast() {
    return Kernels.scalar().min(scaled, 0, scaled.length);
  }
}
