package org.wonham.bounds.internal.filter;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;

import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.Vectors;

/**
 * Measures how far a function of joint states, in logs, is from each of the forms under which
 * bounds on a product hold. Each measure is zero if the form is exact, and may be infinite.
 */
final class JointLikelihoods {
  private JointLikelihoods() {}

  /** From a sum of one function for each chain, which leaves the chains independent. */
  static double fromAdditive(double[] logs, int[] shape) {
    int peak = Vectors.argMax(logs, 0, logs.length);
    double[] sums = {logs[peak]};
    int stride = logs.length;
    for (int size : shape) {
      stride /= size;
      int base = peak - peak / stride % size * stride;
      double[] part = new double[size];
      for (int i = 0; i < size; i++) {
        part[i] = logs[base + i * stride] - logs[peak];
      }
      sums = Kronecker.sum(sums, part);
    }
    double defect = 0;
    for (int x = 0; x < logs.length; x++) {
      defect = Math.max(defect, gap(logs[x], sums[x]));
    }
    return defect;
  }

  /**
   * From a supermodular function, whose exponential is MTP2. Squares of neighbours suffice only
   * where nothing is zero, and their defects add up over a rectangle.
   */
  static double fromSupermodular(double[] logs, int[] shape) {
    if (Kernels.get().sum(logs, 0, logs.length) == NEGATIVE_INFINITY) {
      return POSITIVE_INFINITY;
    }
    double defect = 0;
    for (int a = shape.length - 1, along = 1; a > 0; along *= shape[a--]) {
      for (int b = a - 1, across = along * shape[a]; b >= 0; across *= shape[b--]) {
        defect +=
            worstSquare(logs, along, shape[a], across, shape[b]) * (shape[a] - 1) * (shape[b] - 1);
      }
    }
    return defect;
  }

  private static double worstSquare(double[] logs, int along, int columns, int across, int rows) {
    double worst = 0;
    for (int slab = 0; slab < logs.length; slab += across * rows) {
      for (int line = slab + across; line < slab + across * rows; line += along * columns) {
        for (int x = line + along; x < line + along * columns; x++) {
          double excess = logs[x - across] - logs[x - across - along] - (logs[x] - logs[x - along]);
          worst = excess > worst ? excess : worst;
        }
      }
    }
    return worst;
  }

  /**
   * Looks for a square of neighbours in the last two chains that is further than a limit from
   * supermodular, and stops at the first. The logs are by law.
   */
  static boolean isNotSupermodular(double[] logs, int[] lawOfState, int[] shape, double limit) {
    int columns = shape[shape.length - 1];
    int rows = shape[shape.length - 2];
    for (int x = columns + 1; x < lawOfState.length; x++) {
      if (x % columns > 0 && x / columns % rows > 0) {
        double near = logs[lawOfState[x - columns]] - logs[lawOfState[x - columns - 1]];
        if (near - (logs[lawOfState[x]] - logs[lawOfState[x - 1]]) > limit) {
          return true;
        }
      }
    }
    return false;
  }

  /** From a function of the level, given one state of the same level for each state. */
  static double fromLevels(double[] logs, int[] representative) {
    double defect = 0;
    for (int x = 0; x < logs.length; x++) {
      defect = Math.max(defect, gap(logs[x], logs[representative[x]]));
    }
    return defect;
  }

  private static double gap(double a, double b) {
    return a == b ? 0 : Math.abs(a - b);
  }
}
