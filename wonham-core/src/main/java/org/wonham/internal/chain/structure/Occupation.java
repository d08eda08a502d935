package org.wonham.internal.chain.structure;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.wonham.InvalidModelException;
import org.wonham.chain.Chain;
import org.wonham.internal.chain.exponential.FreshExponential;
import org.wonham.internal.kernel.SquareMatrices;
import org.wonham.internal.kernel.Vectors;

/**
 * Expected times that a chain spends in its states. Every sum is of terms that are not negative.
 */
public final class Occupation {
  private final int n;
  private final boolean continuous;
  private final double[] matrix;
  private boolean[] closure = {};

  public Occupation(Chain chain) {
    n = chain.states();
    if (n > 512) {
      throw new InvalidModelException("total times are found for chains of at most 512 states");
    }
    continuous = chain.isContinuous();
    matrix = new double[n * n];
    int stride = n;
    for (Chain factor : chain.factors().isEmpty() ? List.of(chain) : chain.factors()) {
      int size = factor.states();
      int apart = stride /= size;
      factor
          .matrix()
          .forEachNonZero(
              (i, j, rate) ->
                  IntStream.range(0, continuous && i != j ? n : 0)
                      .filter(from -> from / apart % size == i)
                      .forEach(from -> matrix[from * n + from + (j - i) * apart] += rate));
    }
    double[][] step = continuous ? new double[0][] : chain.transitionsOver(1);
    for (int i = 0; i < step.length; i++) {
      System.arraycopy(step[i], 0, matrix, i * n, n);
    }
  }

  /**
   * Returns the time in each state up to a horizon, from a law. In discrete time that counts rows.
   */
  public double[] within(double[] law, double horizon) {
    double[] times = new double[n];
    if (Double.isInfinite(horizon)) {
      SquareMatrices.timesOnLeft(law, forEver(), times, n);
      Arrays.setAll(times, j -> reaches(law, j) ? Double.POSITIVE_INFINITY : times[j]);
    } else if (continuous) {
      // The time in a state is the derivative by its diagonal entry.
      FreshExponential exponential =
          new FreshExponential(n, IntStream.range(0, n * n).filter(k -> matrix[k] > 0).toArray());
      double[] byRate = new double[n * n];
      exponential.of(matrix, horizon);
      exponential.pullBack(
          IntStream.range(0, n * n).mapToDouble(k -> law[k / n]).toArray(), byRate);
      Arrays.setAll(times, j -> Vectors.sum(matrix) > 0 ? byRate[j * (n + 1)] : law[j] * horizon);
    } else {
      double[] power = matrix;
      double[] sum = identity();
      double[] here = law.clone();
      double[] next = new double[n];
      for (long left = (long) horizon; left > 0; left >>= 1) {
        if ((left & 1) == 1) {
          SquareMatrices.timesOnLeft(here, sum, next, n);
          Arrays.setAll(times, j -> times[j] + next[j]);
          SquareMatrices.timesOnLeft(here.clone(), power, here, n);
        }
        sum = plusProduct(sum, power, sum);
        power = plusProduct(new double[n * n], power, power);
      }
    }
    return times;
  }

  /**
   * Returns the mean time from each state until one that is never left; infinite if it may never
   * come.
   */
  public double[] untilAbsorbed() {
    double[] times = forEver();
    boolean[] reach = closure();
    return IntStream.range(0, n)
        .mapToDouble(
            i ->
                IntStream.range(0, n)
                    .mapToDouble(
                        j ->
                            reach[i * n + j] && isRecurrent(reach, j) && leaving(j) > 0
                                ? Double.POSITIVE_INFINITY
                                : times[i * n + j])
                    .reduce(0, Double::sum))
        .toArray();
  }

  private boolean reaches(double[] law, int state) {
    boolean[] reach = closure();
    return isRecurrent(reach, state)
        && IntStream.range(0, n).anyMatch(i -> law[i] > 0 && reach[i * n + state]);
  }

  /**
   * The whole time in each transient state from each state: the jump chain's visits, times dwells.
   */
  private double[] forEver() {
    boolean[] reach = closure();
    double[] stays =
        IntStream.range(0, n)
            .mapToDouble(j -> isRecurrent(reach, j) ? 0 : 1 / leaving(j))
            .toArray();
    double[] power =
        IntStream.range(0, n * n)
            .mapToDouble(k -> k % (n + 1) == 0 || stays[k % n] == 0 ? 0 : matrix[k] * stays[k / n])
            .toArray();
    double[] visits = identity();
    for (int doublings = 0; doublings < 64 && Vectors.sum(power) > 1e-30; doublings++) {
      visits = plusProduct(visits, power, visits);
      power = plusProduct(new double[n * n], power, power);
    }
    for (int k = 0; k < n * n; k++) {
      visits[k] *= stays[k % n];
    }
    return visits;
  }

  private double leaving(int state) {
    return IntStream.range(0, n)
        .filter(j -> j != state)
        .mapToDouble(j -> matrix[state * n + j])
        .sum();
  }

  private boolean isRecurrent(boolean[] reach, int state) {
    return IntStream.range(0, n).allMatch(j -> !reach[state * n + j] || reach[j * n + state]);
  }

  /** Which states lead to which, by Warshall's algorithm. */
  private boolean[] closure() {
    if (closure.length == 0) {
      closure = new boolean[n * n];
      for (int k = 0; k < n * n; k++) {
        closure[k] = matrix[k] > 0 || k % (n + 1) == 0;
      }
      for (int via = 0; via < n; via++) {
        for (int k = 0; k < n * n; k++) {
          closure[k] |= closure[k / n * n + via] && closure[via * n + k % n];
        }
      }
    }
    return closure;
  }

  private double[] identity() {
    return IntStream.range(0, n * n).mapToDouble(k -> k % (n + 1) == 0 ? 1 : 0).toArray();
  }

  private double[] plusProduct(double[] start, double[] a, double[] b) {
    double[] sum = start.clone();
    SquareMatrices.addProduct(a, b, sum, n);
    return sum;
  }
}
