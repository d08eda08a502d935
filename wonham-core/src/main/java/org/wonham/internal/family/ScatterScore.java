package org.wonham.internal.family;

import static org.wonham.internal.kernel.Kernels.STRANDS;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.wonham.internal.kernel.Cholesky;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.Vectors;
import org.wonham.sensor.Distribution;

/**
 * The derivatives of jointly Gaussian values. A reading with some columns missing counts through
 * their conditional mean and covariance given the others, which keeps the gradient exact.
 */
final class ScatterScore implements Distribution.Score {
  private static final int ROWS_AT_ONCE = 128;
  private static final double[] ZEROS = new double[ROWS_AT_ONCE];

  private final int width;
  private final double[] mean;
  private final double[] covariance;
  private final double[] root;
  private final double[] first;
  private final double[] scatter;
  private final double[] residual;
  private double rows;

  /** The sums of complete rows, in strands; and the rows in hand, by column. */
  private double[] moments = {};

  private double[] residuals = {};
  private double[] weighted = {};

  ScatterScore(double[] mean, double[] covariance, double[] root) {
    this.mean = mean;
    this.covariance = covariance;
    this.root = root;
    width = mean.length;
    first = new double[width];
    scatter = new double[width * width];
    residual = new double[width];
  }

  @Override
  public void add(double[] readings, int count, double[] weights, int at) {
    for (int from = 0; from < count; from += ROWS_AT_ONCE) {
      addSome(readings, from, Math.min(ROWS_AT_ONCE, count - from), weights, at + from);
    }
  }

  /** With a column of ones, one product gives all three moments of the rows that lack nothing. */
  private void addSome(double[] readings, int from, int count, double[] weights, int at) {
    if (moments.length == 0) {
      moments = new double[(width + 1) * (width + 1) * STRANDS];
      residuals = new double[(width + 1) * ROWS_AT_ONCE];
      weighted = new double[residuals.length];
    }
    Kernels kernels = Kernels.get();
    int size = (count + STRANDS - 1) & -STRANDS;
    int last = width * size;
    Vectors.transpose(readings, from * width, count, width, residuals, 0, size);
    Arrays.fill(residuals, last, last + size, 1);
    System.arraycopy(weights, at, weighted, last, count);
    for (int row = count; row < size; row++) {
      leaveOut(row, size);
    }
    for (int k = 0; k < last; k += size) {
      for (int row = Double.isNaN(kernels.sum(residuals, k, size)) ? 0 : size; row < size; row++) {
        if (Double.isNaN(residuals[k + row])) {
          addIncomplete(readings, from + row, weights[at + row]);
          leaveOut(row, size);
        }
      }
    }
    for (int i = 0; i < width; i++) {
      kernels.add(residuals, i * size, ZEROS, 0, -mean[i], residuals, i * size, size);
      kernels.multiply(residuals, i * size, weighted, last, weighted, i * size, size);
    }
    kernels.stretches().pairs(width + 1, width + 1, true, size, size, weighted, residuals, moments);
  }

  private void leaveOut(int row, int size) {
    weighted[width * size + row] = 0;
    for (int i = 0; i < width; i++) {
      residuals[i * size + row] = mean[i];
    }
  }

  private double moment(int i, int j) {
    int at = (Math.max(i, j) * (width + 1) + Math.min(i, j)) * STRANDS;
    return moments.length == 0 ? 0 : Kernels.scalar().sum(moments, at, STRANDS);
  }

  private void addIncomplete(double[] readings, int row, double weight) {
    int missing = 0;
    for (int i = 0; i < width; i++) {
      residual[i] = readings[row * width + i] - mean[i];
      missing += Double.isNaN(residual[i]) ? 1 : 0;
    }
    if (!(weight > 0) || missing == width) {
      return;
    }
    impute(weight);
    rows += weight;
    for (int i = 0; i < width; i++) {
      first[i] += weight * residual[i];
      for (int j = 0; j < width; j++) {
        scatter[i * width + j] += weight * (residual[i] * residual[j]);
      }
    }
  }

  /** Conditions on the known columns one at a time. */
  private void impute(double weight) {
    double[] rest = covariance.clone();
    double[] expected = new double[width];
    for (int k : IntStream.range(0, width).filter(i -> !Double.isNaN(residual[i])).toArray()) {
      double[] column = Arrays.copyOfRange(rest, k * width, (k + 1) * width);
      double surprise = residual[k] - expected[k];
      for (int i = 0; i < width; i++) {
        expected[i] += column[i] / column[k] * surprise;
        for (int j = 0; j < width; j++) {
          rest[i * width + j] -= column[i] / column[k] * column[j];
        }
      }
    }
    System.arraycopy(expected, 0, residual, 0, width);
    for (int k = 0; k < rest.length; k++) {
      scatter[k] += weight * rest[k];
    }
  }

  @Override
  public double finish(double[] score, double[] information) {
    rows += moment(width, width);
    double[] precision = Cholesky.precision(root, width);
    for (int entry = 0; entry < scatter.length; entry++) {
      int i = entry / width;
      int j = entry % width;
      score[i] += precision[entry] * (first[j] + moment(width, j));
      // A diagonal that dominates the precision, so that stepping all columns at once rises.
      information[i] +=
          rows
              * Math.abs(precision[entry])
              * Math.sqrt(precision[i * width + i] / precision[j * width + j]);
      score[width + entry] = scatter[entry] + moment(i, j) - rows * covariance[entry];
      information[width + entry] = rows;
    }
    return rows;
  }
}
