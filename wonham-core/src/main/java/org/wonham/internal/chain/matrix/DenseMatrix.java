package org.wonham.internal.chain.matrix;

import org.wonham.InvalidModelException;
import org.wonham.chain.Matrix;

/** A matrix with every entry stored. */
public final class DenseMatrix extends StoredMatrix implements Matrix {
  private final double[][] rows;

  /** Takes the rows as they are: the caller has checked them and will not change them. */
  public DenseMatrix(double[][] rows) {
    this.rows = rows;
  }

  /** Checks and copies the rows. */
  public static DenseMatrix copyOf(double[][] rows) {
    if (rows.length == 0) {
      throw new InvalidModelException("the matrix is empty; give it a row for each state");
    }
    SizeLimits.requireDense(rows.length);
    return new DenseMatrix(checkedCopy("the matrix", rows, rows.length));
  }

  static double[][] checkedCopy(String what, double[][] rows, int width) {
    double[][] copy = new double[rows.length][];
    for (int i = 0; i < rows.length; i++) {
      copy[i] = rows[i].clone();
      if (copy[i].length != width) {
        throw new InvalidModelException(
            ("row " + (i + 1) + " of " + what + " has " + copy[i].length + " entries and needs ")
                + (width + ", as the shape must be " + rows.length + " by " + width));
      }
      for (int j = 0; j < width; j++) {
        requireFinite(what, i, j, copy[i][j]);
      }
    }
    return copy;
  }

  static void requireFinite(String what, int row, int column, double value) {
    if (!Double.isFinite(value)) {
      throw new InvalidModelException(
          ("row " + (row + 1) + ", column " + (column + 1) + " of " + what + " is " + value)
              + "; every entry must be a finite number");
    }
  }

  /** The rows themselves, which nobody may change. */
  public double[][] rows() {
    return rows;
  }

  @Override
  public int size() {
    return rows.length;
  }

  @Override
  public Structure structure() {
    return Structure.DENSE;
  }

  @Override
  public double get(int row, int column) {
    return rows[row][column];
  }

  @Override
  public double[] row(int row) {
    return rows[row].clone();
  }

  @Override
  public String toString() {
    return "dense matrix of size " + size();
  }
}
