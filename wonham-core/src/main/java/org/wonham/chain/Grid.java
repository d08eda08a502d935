package org.wonham.chain;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import org.wonham.InvalidModelException;
import org.wonham.internal.chain.matrix.DenseMatrix;
import org.wonham.internal.chain.matrix.SizeLimits;
import org.wonham.internal.chain.matrix.SparseMatrix;
import org.wonham.internal.kernel.Vectors;

/**
 * Points on a line, for turning a process with a continuous state into a chain in discrete time.
 *
 * <p>The probability of a step from x to y is proportional to the kernel's density there times the
 * width of y's cell. Each row is normalised, so the density's constant factor does not matter and
 * mass that would leave the grid stays on it. The points become the chain's values.
 */
public final class Grid {
  private final double[] points;

  private Grid(double[] points) {
    this.points = points;
  }

  /**
   * {@return a grid on given points}
   *
   * @param points at least two finite numbers, rising
   */
  public static Grid of(double... points) {
    requireCount(points.length);
    double[] copy = points.clone();
    for (int i = 0; i < copy.length; i++) {
      if (!Double.isFinite(copy[i]) || (i > 0 && copy[i] <= copy[i - 1])) {
        throw new InvalidModelException(
            "grid point " + (i + 1) + " is " + copy[i] + "; the points must be finite and rise");
      }
    }
    return new Grid(copy);
  }

  /**
   * {@return a grid of evenly spaced points}
   *
   * @param lowest the first point
   * @param highest the last point
   * @param count how many points, at least two
   */
  public static Grid evenlySpaced(double lowest, double highest, int count) {
    requireCount(count);
    double[] points = new double[count];
    Arrays.setAll(points, i -> lowest + (highest - lowest) * i / (count - 1));
    points[count - 1] = highest;
    return of(points);
  }

  private static void requireCount(int count) {
    if (count < 2) {
      throw new InvalidModelException("a grid needs at least 2 points, not " + count);
    }
    SizeLimits.requireStates(count);
  }

  /** {@return the points} */
  public double[] points() {
    return points.clone();
  }

  /**
   * {@return the chain of a kernel, with a dense matrix}
   *
   * @param density of the next state (the second argument) given this one (the first)
   */
  public Chain chain(DoubleBinaryOperator density) {
    int n = points.length;
    SizeLimits.requireDense(n);
    double[][] rows = new double[n][];
    Arrays.setAll(rows, i -> row(density, i, 0, n));
    return Chain.withTransitions(new DenseMatrix(rows)).withValues(points);
  }

  /**
   * {@return the chain of a kernel whose steps are limited, with a banded matrix}
   *
   * @param density of the next state (the second argument) given this one (the first)
   * @param longestStep the distance past which a step is impossible
   */
  public Chain bandedChain(DoubleBinaryOperator density, double longestStep) {
    if (!(longestStep >= 0)) {
      throw new InvalidModelException("the longest step is " + longestStep + "; give a distance");
    }
    int n = points.length;
    // A step of a whole number of cells must not come and go with the rounding of the points.
    double reach = longestStep + 4 * Math.ulp(Math.max(-points[0], points[n - 1]));
    int[] from = new int[n];
    int[] to = new int[n];
    long entries = 0;
    for (int i = 0, low = 0, high = 0; i < n; i++) {
      while (points[i] - points[low] > reach) {
        low++;
      }
      while (high < n && points[high] - points[i] <= reach) {
        high++;
      }
      from[i] = low;
      to[i] = high;
      entries += high - low;
    }
    SizeLimits.requireSparse((double) entries, n, "shorten the longest step");
    SparseMatrix.Builder band = new SparseMatrix.Builder(n, (int) entries);
    for (int i = 0; i < n; i++) {
      double[] row = row(density, i, from[i], to[i]);
      for (int k = 0; k < row.length; k++) {
        band.visit(i, from[i] + k, row[k]);
      }
    }
    return Chain.withTransitions(band.build()).withValues(points);
  }

  private double[] row(DoubleBinaryOperator density, int state, int from, int to) {
    double[] row = new double[to - from];

    for (int j = from; j < to; j++) {
      double value = density.applyAsDouble(points[state], points[j]);
      if (!(value >= 0 && value < Double.POSITIVE_INFINITY)) {
        throw new InvalidModelException(
            ("the kernel's density from " + points[state] + " to " + points[j] + " is " + value)
                + "; it must be finite and not negative (a density, not its logarithm)");
      }
      row[j - from] = value * width(j);
    }
    double sum = Vectors.sum(row);
    if (!(sum >= Double.MIN_NORMAL && sum < Double.POSITIVE_INFINITY)) {
      throw new InvalidModelException(
          ("the kernel's mass on the grid from " + points[state] + " is " + sum)
              + "; widen the grid or put its points closer together");
    }
    return Vectors.divide(row, sum);
  }

  /** A cell reaches half way to each neighbour; an end cell reaches as far outwards as inwards. */
  private double width(int point) {
    int below = Math.max(0, point - 1);
    int above = Math.min(points.length - 1, point + 1);
    return (points[above] - points[below]) / (above - below);
  }
}
