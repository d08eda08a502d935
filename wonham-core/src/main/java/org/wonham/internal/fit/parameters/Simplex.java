package org.wonham.internal.fit.parameters;

import java.util.Arrays;
import org.wonham.internal.fit.optimiser.Transform;

/**
 * Probabilities that sum to one: p = x² / |x|², plus a trace that keeps each from reaching zero.
 *
 * <p>The length of x is one coordinate too many. Leaving it in spares the optimiser a reference
 * entry, which would go to infinity whenever that entry's probability vanished.
 */
record Simplex(int size) implements Transform {

  /** Too small to change a sum of one, so the rows need no second normalising. */
  static final double TRACE = 1e-17;

  @Override
  public int freedom() {
    return size - 1;
  }

  @Override
  public double[] encode(double[] numbers) {
    double[] x = new double[size];
    Arrays.setAll(x, j -> Math.sqrt(numbers[j]));
    return x;
  }

  @Override
  public double[] decode(double[] x) {
    double norm = squaredLength(x);
    double[] p = new double[size];
    Arrays.setAll(p, j -> x[j] * x[j] / norm + TRACE);
    return p;
  }

  @Override
  public double[] gradient(double[] x, double[] counts) {
    double norm = squaredLength(x);
    double[] p = decode(x);
    double total = 0;
    for (int j = 0; j < size; j++) {
      total += counts[j] / p[j] * (x[j] * x[j] / norm);
    }
    double[] gradient = new double[size];
    for (int j = 0; j < size; j++) {
      gradient[j] = 2 * x[j] / norm * (counts[j] / p[j] - total);
    }
    return gradient;
  }

  @Override
  public double[] curvature(double[] x, double[] counts, double[] weight) {
    double[] curvature = new double[size];
    Arrays.fill(curvature, 4 * exposure(counts) / squaredLength(x));
    return curvature;
  }

  @Override
  public double[] improve(double[] p, double[] counts, double[] weight) {
    double total = Arrays.stream(counts).sum();
    double exposure = exposure(counts);
    double[] next = new double[size];
    for (int j = 0; j < size; j++) {
      double step = (counts[j] - p[j] * total) / exposure;
      next[j] = Math.max(ScalarTransforms.GREATEST_SHRINKAGE * p[j], p[j] + step);
    }
    return next;
  }

  @Override
  public double reach(double[] x, int coordinate, double curvature) {
    return 0.5 * Math.sqrt(squaredLength(x));
  }

  @Override
  public boolean isSquareRoot() {
    return true;
  }

  @Override
  public int redundant(double[] x) {
    int largest = 0;
    for (int j = 1; j < size; j++) {
      if (Math.abs(x[j]) > Math.abs(x[largest])) {
        largest = j;
      }
    }
    return largest;
  }

  /** A stationary start can make a count negative. */
  private static double exposure(double[] counts) {
    double total = ParameterMap.PHANTOM_ROWS;
    for (double count : counts) {
      total += Math.abs(count);
    }
    return total;
  }

  private static double squaredLength(double[] x) {
    double sum = 0;
    for (double entry : x) {
      sum += entry * entry;
    }
    return sum;
  }
}
