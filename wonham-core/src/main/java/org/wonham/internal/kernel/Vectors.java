package org.wonham.internal.kernel;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;

/**
 * Plain loops over vectors. Sums run from the first entry to the last, unlike the {@link Kernels}'.
 */
public final class Vectors {
  private Vectors() {}

  public static double sum(double[] vector) {
    double sum = 0;
    for (double entry : vector) {
      sum += entry;
    }
    return sum;
  }

  /** Divides the entries by their sum, in place, and returns them. */
  public static double[] normalise(double[] weights) {
    return divide(weights, sum(weights));
  }

  /** Divides the entries by a number, in place, and returns them. */
  public static double[] divide(double[] vector, double divisor) {
    for (int i = 0; i < vector.length; i++) {
      vector[i] /= divisor;
    }
    return vector;
  }

  /** Returns the first index, from 0, of the greatest of some numbers. */
  public static int argMax(double[] numbers, int at, int n) {
    int best = 0;
    double most = numbers[at];
    for (int i = 1; i < n; i++) {
      if (numbers[at + i] > most) {
        most = numbers[at + i];
        best = i;
      }
    }
    return best;
  }

  /**
   * Combines each entry of one vector with each of another, in the order of a Kronecker product.
   */
  public static double[] outer(double[] slow, double[] fast, DoubleBinaryOperator combine) {
    double[] joint = new double[slow.length * fast.length];
    for (int a = 0; a < slow.length; a++) {
      for (int b = 0; b < fast.length; b++) {
        joint[a * fast.length + b] = combine.applyAsDouble(slow[a], fast[b]);
      }
    }
    return joint;
  }

  public static double[] kronecker(double[] slow, double[] fast) {
    return outer(slow, fast, (a, b) -> a * b);
  }

  public static double[][] kronecker(double[][] slow, double[][] fast) {
    return Arrays.stream(slow)
        .flatMap(a -> Arrays.stream(fast).map(b -> kronecker(a, b)))
        .toArray(double[][]::new);
  }

  /** Turns some rows of n numbers into n runs, which start some way apart. */
  public static void transpose(
      double[] in, int from, int rows, int n, double[] out, int to, int apart) {
    for (int i = 0; i < n; i++) {
      int k = to + i * apart;
      int end = k + rows;
      int source = from + i;
      for (; k + 4 <= end; k += 4, source += 4 * n) {
        out[k] = in[source];
        out[k + 1] = in[source + n];
        out[k + 2] = in[source + 2 * n];
        out[k + 3] = in[source + 3 * n];
      }
      for (; k < end; k++, source += n) {
        out[k] = in[source];
      }
    }
  }

  /** Returns the inner product of two parts of n numbers. */
  public static double dot(double[] a, int aAt, double[] b, int bAt, int n) {
    // Four sums run side by side to hide each addition's latency.
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i < n - 3; i += 4) {
      s0 += a[aAt + i] * b[bAt + i];
      s1 += a[aAt + i + 1] * b[bAt + i + 1];
      s2 += a[aAt + i + 2] * b[bAt + i + 2];
      s3 += a[aAt + i + 3] * b[bAt + i + 3];
    }
    for (; i < n; i++) {
      s0 += a[aAt + i] * b[bAt + i];
    }
    return (s0 + s1) + (s2 + s3);
  }
}
