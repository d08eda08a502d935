package org.wonham.chain;

import org.wonham.InvalidModelException;
import org.wonham.internal.chain.matrix.DenseMatrix;
import org.wonham.internal.chain.matrix.LowRankMatrix;
import org.wonham.internal.chain.matrix.SizeLimits;
import org.wonham.internal.chain.matrix.SparseMatrix;

/**
 * An immutable square matrix of finite numbers, kept in the form it was given. The form sets what a
 * row of data costs: X² if dense, the number of non-zeros if sparse, 2XR at rank R.
 *
 * <p>Indices count from 0. Messages count from 1, as the rows of a model file do.
 */
public sealed interface Matrix permits DenseMatrix, SparseMatrix, LowRankMatrix {
  /** How a matrix is stored. */
  enum Structure {
    /** Every entry. */
    DENSE,
    /** The non-zero entries only; this is also the form for a banded matrix. */
    SPARSE,
    /** Two thin factors. */
    LOW_RANK
  }

  /** Receives the entries of a matrix. */
  @FunctionalInterface
  interface EntryVisitor {
    /**
     * Receives one entry.
     *
     * @param row the entry's row
     * @param column the entry's column
     * @param value the entry
     */
    void visit(int row, int column, double value);
  }

  /**
   * Makes a dense matrix of at most 16,384 rows.
   *
   * @param rows X rows of X numbers, copied
   * @return the matrix
   * @throws InvalidModelException if it is empty, not square, not finite or too large
   */
  static Matrix dense(double[][] rows) {
    return DenseMatrix.copyOf(rows);
  }

  /**
   * Makes a sparse matrix from entries in any order. Entries at the same place add up.
   *
   * @param size the number of rows and of columns
   * @param rows the row of each entry
   * @param columns the column of each entry
   * @param values the value of each entry
   * @return the matrix
   * @throws InvalidModelException if the arrays differ in length, an index is out of range or a
   *     value is not finite
   */
  static Matrix sparse(int size, int[] rows, int[] columns, double[] values) {
    return SparseMatrix.of(size, rows, columns, values);
  }

  /**
   * Makes the matrix UV without forming it. The factors may have negative entries. An entry of UV
   * that rounding leaves just below zero (down to −10⁻¹³) is zero.
   *
   * @param u X rows of R numbers, copied
   * @param v R rows of X numbers, copied
   * @return the matrix
   * @throws InvalidModelException if the shapes do not match or a number is not finite
   */
  static Matrix lowRank(double[][] u, double[][] v) {
    return LowRankMatrix.copyOf(u, v);
  }

  /** {@return the number of rows, which is also the number of columns} */
  int size();

  /** {@return how the matrix is stored} */
  Structure structure();

  /**
   * {@return one entry}
   *
   * @param row the entry's row
   * @param column the entry's column
   */
  double get(int row, int column);

  /**
   * {@return a copy of one row, zeros included}
   *
   * @param row which row
   */
  double[] row(int row);

  /**
   * {@return a dense copy}
   *
   * @throws InvalidModelException if the matrix is too large to hold densely
   */
  default double[][] toArray() {
    SizeLimits.requireDense(size());
    double[][] rows = new double[size()][];
    for (int i = 0; i < rows.length; i++) {
      rows[i] = row(i);
    }
    return rows;
  }

  /**
   * Visits the non-zero entries row by row, each row from left to right.
   *
   * @param visitor receives them
   */
  default void forEachNonZero(EntryVisitor visitor) {
    for (int i = 0; i < size(); i++) {
      double[] row = row(i);
      for (int j = 0; j < row.length; j++) {
        if (row[j] != 0) {
          visitor.visit(i, j, row[j]);
        }
      }
    }
  }

  /**
   * {@return a copy of U, X rows of R numbers}
   *
   * @throws IllegalStateException unless the structure is {@link Structure#LOW_RANK}
   */
  default double[][] left() {
    throw new IllegalStateException("only a low-rank matrix has factors");
  }

  /**
   * {@return a copy of V, R rows of X numbers}
   *
   * @throws IllegalStateException unless the structure is {@link Structure#LOW_RANK}
   */
  default double[][] right() {
    throw new IllegalStateException("only a low-rank matrix has factors");
  }
}
