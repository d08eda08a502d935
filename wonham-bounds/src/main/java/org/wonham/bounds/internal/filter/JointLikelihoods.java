package org.wonham.bounds.internal.filter;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;

import java.util.Arrays;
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
    if (Arrays.stream(logs).anyMatch(log -> log == NEGATIVE_INFINITY)) {
      return POSITIVE_INFINITY;
    }
    double defect = 0;
    for (int a = shape.length - 1, along = 1; a > 0; along *= shape[a--]) {
      for (int b = a - 1, across = along * shape[a]; b >= 0; across *= shape[b--]) {
        double worst = 0;
        for (int x = 0; x < logs.length; x++) {
          if (x / along % shape[a] > 0 && x / across % shape[b] > 0) {
            double near = logs[x - across] - logs[x - across - along];
            worst = Math.max(worst, near - (logs[x] - logs[x - along]));
          }
        }
        defect += worst * (shape[a] - 1) * (shape[b] - 1);
      }
    }
    return defect;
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
