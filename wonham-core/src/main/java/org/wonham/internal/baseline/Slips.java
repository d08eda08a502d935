package org.wonham.internal.baseline;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.wonham.internal.kernel.Vectors;

/**
 * Notices that a tracked drift has taken one level for its neighbour, as it may when a recording
 * starts in a rare state. A filter runs on the readings less each such slip, and Page's cumulative
 * sum compares it with the filter on the readings as they are.
 */
final class Slips {
  private static final int MOST_GAPS = 3;

  /** A slip needs this much log-likelihood, to which no one row adds more than a twelfth. */
  private static final double PROOF = 48;

  private static final double A_ROW = PROOF / 12;

  private final double[] means;
  private final int n;

  /** The first is 0. In the memory each has its sum, and then its belief. */
  private final double[] slips;

  private final double[] next;
  private final double[] logs;

  Slips(double[] means, boolean drifts) {
    this.means = means;
    n = means.length;
    double[] levels = Arrays.stream(means).distinct().sorted().toArray();
    DoubleStream gaps =
        IntStream.range(1, drifts ? levels.length : 0)
            .mapToDouble(k -> (float) (levels[k] - levels[k - 1]))
            .distinct()
            .limit(MOST_GAPS);
    slips =
        DoubleStream.concat(DoubleStream.of(0), gaps.flatMap(gap -> DoubleStream.of(gap, -gap)))
            .toArray();
    next = new double[n];
    logs = new double[n];
  }

  int size() {
    return slips.length * (n + 1);
  }

  /** Gives every filter one belief, and forgets the evidence. */
  void start(double[] memory, int at, int belief) {
    for (int own = at; own < at + size(); own += n + 1) {
      memory[own] = 0;
      System.arraycopy(memory, belief, memory, own + 1, n);
    }
  }

  /**
   * Takes a reading less its baseline, and returns by how much the baseline is too low. If that is
   * not 0, the belief that goes with it is written at a place in the memory.
   */
  double take(
      double reading,
      double[] transitions,
      double[] variances,
      double[] memory,
      int at,
      int belief) {
    double unslipped = 0;
    for (int k = 0; k < slips.length && slips.length > 1; k++) {
      int own = at + k * (n + 1);
      double log = filter(reading - slips[k], transitions, variances, memory, own + 1);
      unslipped = k == 0 ? log : unslipped;
      memory[own] = Math.max(0, memory[own] + Math.min(A_ROW, log - unslipped));
      if (memory[own] > PROOF) {
        System.arraycopy(memory, own + 1, memory, belief, n);
        start(memory, at, belief);
        return slips[k];
      }
    }
    return 0;
  }

  /** Updates a belief, and returns the reading's log-density up to a constant. */
  private double filter(
      double reading, double[] transitions, double[] variances, double[] memory, int belief) {
    double top = Double.NEGATIVE_INFINITY;
    for (int to = 0; to < n; to++) {
      double miss = reading - means[to];
      logs[to] = -miss * miss / variances[to] / 2;
      top = Math.max(top, logs[to]);
    }
    for (int to = 0; to < n; to++) {
      double prior = Double.MIN_NORMAL;
      for (int from = 0; from < n; from++) {
        prior += memory[belief + from] * transitions[from * n + to];
      }
      next[to] = prior * Math.exp(logs[to] - top) * Math.sqrt(variances[0] / variances[to]);
    }
    double total = Vectors.sum(next);
    for (int to = 0; to < n; to++) {
      memory[belief + to] = next[to] / total;
    }
    return top + Math.log(total);
  }
}
