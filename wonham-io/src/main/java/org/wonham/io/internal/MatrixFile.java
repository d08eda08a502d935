package org.wonham.io.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.wonham.io.InvalidFileException;
import org.wonham.io.internal.format.MatrixMarket;
import org.wonham.io.internal.read.MatrixCells;
import org.wonham.io.internal.table.Input;
import org.wonham.io.internal.table.Limits;
import org.wonham.io.internal.table.Settings;

/**
 * A list or matrix of finite numbers from Matrix Market, or from any format that recordings come
 * in. Its arrays are not copied.
 */
public final class MatrixFile {
  private final Path path;
  private final double[][] dense;
  private final @Nullable MatrixMarket entries;

  private MatrixFile(Path path, double[][] dense, @Nullable MatrixMarket entries) {
    this.path = path;
    this.dense = dense;
    this.entries = entries;
  }

  public static MatrixFile read(Path path) {
    String file = path.toString().equals("-") ? "./-" : path.toString();
    try (Input input = Input.open(file, new Settings())) {
      if (input.isLive()) {
        throw input.source().error("is a pipe or a device; a matrix needs an ordinary file");
      }
      Input text = input.asText(null);
      return text.startsWith(MatrixMarket.BANNER)
              || text.startsWith(MatrixMarket.BANNER.toLowerCase(Locale.ROOT))
              || text.hasExtension(".mtx")
          ? new MatrixFile(path, new double[0][], new MatrixMarket(text))
          : new MatrixFile(path, MatrixCells.read(file), null);
    } catch (IOException e) {
      throw new UncheckedIOException(path + ": reading failed: " + e.getMessage(), e);
    }
  }

  public int rows() {
    return entries == null ? dense.length : entries.rows;
  }

  public int columns() {
    return entries == null ? dense[0].length : entries.columns;
  }

  /** Whether the file lists its entries by row and column. Repeated entries add. */
  public boolean isSparse() {
    return entries != null && entries.sparse;
  }

  public double[][] toArray() {
    if (entries == null) {
      return dense;
    }
    if (!Limits.fitsHeap(rows() * (8.0 * columns() + 24))) {
      throw new InvalidFileException(
          path + ": " + shape() + " is too large to hold as a dense matrix; check its size");
    }
    double[][] array = new double[rows()][columns()];
    for (int k = 0; k < entries.values.length; k++) {
      array[entries.rowIndices[k]][entries.columnIndices[k]] += entries.values[k];
    }
    return array;
  }

  /** The numbers of a single row or column. */
  public double[] toList() {
    if (rows() > 1 && columns() > 1) {
      throw new InvalidFileException(
          path + ": is a " + shape() + " matrix where a list is needed; keep one row or column");
    }
    return Arrays.stream(toArray()).flatMapToDouble(Arrays::stream).toArray();
  }

  /** The row from 0 of each entry of a sparse matrix. */
  public int[] rowIndices() {
    return sparse().rowIndices;
  }

  /** The column from 0 of each entry of a sparse matrix. */
  public int[] columnIndices() {
    return sparse().columnIndices;
  }

  /** The entries of a sparse matrix. */
  public double[] values() {
    return sparse().values;
  }

  private MatrixMarket sparse() {
    if (entries == null) {
      throw new IllegalStateException(path + " is dense");
    }
    return entries;
  }

  private String shape() {
    return rows() + " by " + columns();
  }
}
