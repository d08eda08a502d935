package org.wonham.internal.chain.matrix;

import java.util.Arrays;
import java.util.Objects;
import org.wonham.InvalidModelException;
import org.wonham.chain.Matrix;

/**
 * Compressed rows: row i holds the entries from {@code starts[i]} up to {@code starts[i + 1]}, by
 * rising column, none of them zero. The arrays are shared and nobody may change them.
 */
public final class SparseMatrix extends StoredMatrix implements Matrix {
  private final int[] starts;
  private final int[] columns;
  private final double[] values;

  private SparseMatrix(int[] starts, int[] columns, double[] values) {
    this.starts = starts;
    this.columns = columns;
    this.values = values;
  }

  /** Checks and sorts entries given in any order, adding up those at the same place. */
  public static SparseMatrix of(int size, int[] rows, int[] columns, double[] values) {
    if (size < 1) {
      throw new InvalidModelException("the matrix is empty; give it a row for each state");
    }
    SizeLimits.requireStates(size);
    if (rows.length != values.length || columns.length != values.length) {
      throw new InvalidModelException(
          ("a sparse matrix needs a row and a column for each value, but has " + rows.length)
              + (" rows, " + columns.length + " columns and " + values.length + " values"));
    }
    int[] ends = new int[size + 1];
    for (int k = 0; k < values.length; k++) {
      if (rows[k] < 0 || rows[k] >= size || columns[k] < 0 || columns[k] >= size) {
        throw new InvalidModelException(
            ("the sparse entry at (" + rows[k] + ", " + columns[k] + ") is outside the matrix;")
                + (" indices run from 0 to " + (size - 1)));
      }
      ends[rows[k] + 1]++;
    }
    accumulate(ends);
    // A key is a column and then a place in the input, so duplicates add in the order given.
    long[] keys = new long[values.length];
    for (int k = 0; k < values.length; k++) {
      keys[ends[rows[k]]++] = (long) columns[k] << 32 | k;
    }
    Builder builder = new Builder(size, values.length);
    for (int i = 0, k = 0; i < size; i++) {
      Arrays.sort(keys, k, ends[i]);
      while (k < ends[i]) {
        int column = (int) (keys[k] >>> 32);
        double sum = 0;
        while (k < ends[i] && keys[k] >>> 32 == column) {
          sum += values[(int) keys[k++]];
        }
        DenseMatrix.requireFinite("the matrix", i, column, sum);
        builder.visit(i, column, sum);
      }
    }
    return builder.build();
  }

  /** The non-zero entries of any matrix. */
  public static SparseMatrix of(Matrix matrix) {
    if (matrix instanceof SparseMatrix sparse) {
      return sparse;
    }
    Builder builder = new Builder(matrix.size(), matrix.size());
    matrix.forEachNonZero(builder);
    return builder.build();
  }

  private static void accumulate(int[] counts) {
    for (int i = 1; i < counts.length; i++) {
      counts[i] += counts[i - 1];
    }
  }

  /** The matrix with rows and columns swapped. */
  public SparseMatrix transpose() {
    int[] newStarts = new int[starts.length];
    for (int column : columns) {
      newStarts[column + 1]++;
    }
    accumulate(newStarts);
    int[] next = newStarts.clone();
    int[] newColumns = new int[columns.length];
    double[] newValues = new double[values.length];
    forEachNonZero(
        (i, j, value) -> {
          newColumns[next[j]] = i;
          newValues[next[j]++] = value;
        });
    return new SparseMatrix(newStarts, newColumns, newValues);
  }

  /** The matrix with another diagonal. */
  public SparseMatrix withDiagonal(double[] diagonal) {
    Builder builder = new Builder(size(), values.length + size());
    for (int i = 0; i < size(); i++) {
      int k = starts[i];
      for (; k < starts[i + 1] && columns[k] < i; k++) {
        builder.visit(i, columns[k], values[k]);
      }
      builder.visit(i, i, diagonal[i]);
      for (; k < starts[i + 1]; k++) {
        builder.visit(i, columns[k], columns[k] == i ? 0 : values[k]);
      }
    }
    return builder.build();
  }

  /** The matrix with each row divided by its own number. */
  public SparseMatrix dividedBy(double[] divisors) {
    Builder builder = new Builder(size(), values.length);
    forEachNonZero((i, j, value) -> builder.visit(i, j, value / divisors[i]));
    return builder.build();
  }

  /** The farthest that an entry lies from the diagonal. */
  public int bandwidth() {
    int farthest = 0;
    for (int i = 0; i < size(); i++) {
      if (starts[i] < starts[i + 1]) {
        farthest =
            Math.max(farthest, Math.max(i - columns[starts[i]], columns[starts[i + 1] - 1] - i));
      }
    }
    return farthest;
  }

  /** Where each row starts, and last the number of entries. */
  public int[] starts() {
    return starts;
  }

  /** The column of each entry. */
  public int[] columns() {
    return columns;
  }

  /** The value of each entry. */
  public double[] values() {
    return values;
  }

  @Override
  public int size() {
    return starts.length - 1;
  }

  @Override
  public Structure structure() {
    return Structure.SPARSE;
  }

  @Override
  public double get(int row, int column) {
    Objects.checkIndex(column, size());
    int k = Arrays.binarySearch(columns, starts[row], starts[row + 1], column);
    return k < 0 ? 0 : values[k];
  }

  @Override
  public double[] row(int row) {
    double[] dense = new double[size()];
    for (int k = starts[row]; k < starts[row + 1]; k++) {
      dense[columns[k]] = values[k];
    }
    return dense;
  }

  @Override
  public void forEachNonZero(EntryVisitor visitor) {
    for (int i = 0; i < size(); i++) {
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        visitor.visit(i, columns[k], values[k]);
      }
    }
  }

  @Override
  public String toString() {
    return "sparse matrix of size " + size() + " with " + values.length + " entries";
  }

  /** Collects entries that arrive row by row, each row by rising column. Zeros are dropped. */
  public static final class Builder implements EntryVisitor {
    private final int[] counts;
    private int[] columns;
    private double[] values;
    private int length;

    /** Starts a matrix with room for the expected number of entries. */
    public Builder(int size, int expected) {
      counts = new int[size + 1];
      columns = new int[expected];
      values = new double[expected];
    }

    @Override
    public void visit(int row, int column, double value) {
      if (value == 0) {
        return;
      }
      if (length == values.length) {
        columns = Arrays.copyOf(columns, length + length / 2 + 8);
        values = Arrays.copyOf(values, columns.length);
      }
      counts[row + 1]++;
      columns[length] = column;
      values[length++] = value;
    }

    /** The matrix so far. */
    public SparseMatrix build() {
      int[] starts = counts.clone();
      accumulate(starts);
      return new SparseMatrix(
          starts, Arrays.copyOf(columns, length), Arrays.copyOf(values, length));
    }
  }
}
