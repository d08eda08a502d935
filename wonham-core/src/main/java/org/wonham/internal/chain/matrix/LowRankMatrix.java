package org.wonham.internal.chain.matrix;

import java.util.Arrays;
import org.wonham.InvalidModelException;
import org.wonham.chain.Matrix;

/** The product UV of two thin factors. An entry has the same bits however it is asked for. */
public final class LowRankMatrix extends StoredMatrix implements Matrix {
  /** How far below zero an entry may come out and still be a zero spoilt by rounding. */
  public static final double ROUNDED_ZERO = 1e-13;

  private final double[][] u;
  private final double[][] v;
  private final boolean signed;

  public LowRankMatrix(double[][] u, double[][] v) {
    this.u = u;
    this.v = v;
    signed = hasNegative(u) || hasNegative(v);
  }

  /** Checks and copies the factors. */
  public static LowRankMatrix copyOf(double[][] u, double[][] v) {
    if (u.length == 0 || v.length == 0) {
      throw new InvalidModelException("a factor is empty; U must be X by R and V must be R by X");
    }
    SizeLimits.requireStates(u.length);
    return new LowRankMatrix(
        DenseMatrix.checkedCopy("the left factor", u, v.length),
        DenseMatrix.checkedCopy("the right factor", v, u.length));
  }

  private static boolean hasNegative(double[][] rows) {
    for (double[] row : rows) {
      for (double value : row) {
        if (value < 0) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether a factor has a negative entry, so that sums can cancel. */
  public boolean isSigned() {
    return signed;
  }

  /** U itself, which nobody may change. */
  public double[][] u() {
    return u;
  }

  /** V itself, which nobody may change. */
  public double[][] v() {
    return v;
  }

  /** Writes a row of UV as rounding leaves it, small negative entries included. */
  public void rawRow(int row, double[] into) {
    Arrays.fill(into, 0);
    for (int r = 0; r < v.length; r++) {
      double weight = u[row][r];
      double[] right = v[r];
      for (int j = 0; j < into.length; j++) {
        into[j] += weight * right[j];
      }
    }
  }

  private static double clip(double entry) {
    return entry < 0 && entry >= -ROUNDED_ZERO ? 0 : entry;
  }

  @Override
  public int size() {
    return u.length;
  }

  @Override
  public Structure structure() {
    return Structure.LOW_RANK;
  }

  @Override
  public double get(int row, int column) {
    double sum = 0;
    for (int r = 0; r < v.length; r++) {
      sum += u[row][r] * v[r][column];
    }
    return clip(sum);
  }

  @Override
  public double[] row(int row) {
    double[] dense = new double[size()];
    rawRow(row, dense);
    for (int j = 0; j < dense.length; j++) {
      dense[j] = clip(dense[j]);
    }
    return dense;
  }

  @Override
  public double[][] left() {
    return Arrays.stream(u).map(double[]::clone).toArray(double[][]::new);
  }

  @Override
  public double[][] right() {
    return Arrays.stream(v).map(double[]::clone).toArray(double[][]::new);
  }

  @Override
  public String toString() {
    return "matrix of size " + size() + " and rank " + v.length;
  }
}
