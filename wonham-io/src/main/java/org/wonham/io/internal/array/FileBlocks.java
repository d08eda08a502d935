package org.wonham.io.internal.array;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;

/** The bytes of an array that lies in one piece in a file, row after row or column after column. */
public final class FileBlocks implements BinaryRows.Blocks {
  private final RandomAccessFile file;
  private final long start;
  private final BinaryRows.Grid grid;
  private final boolean byColumn;
  private final Closeable owner;

  /** The owner is closed with these blocks. */
  public FileBlocks(Path path, long start, BinaryRows.Grid grid, boolean byColumn, Closeable owner)
      throws IOException {
    this.file = new RandomAccessFile(path.toFile(), "r");
    this.start = start;
    this.grid = grid;
    this.byColumn = byColumn;
    this.owner = owner;
  }

  @Override
  public void fill(long firstRow, int count, byte[] into) throws IOException {
    if (start < 0 || (file.length() - start) / grid.rowBytes() < grid.rows()) {
      throw new EOFException();
    }
    if (!byColumn) {
      file.seek(start + firstRow * grid.rowBytes());
      file.readFully(into, 0, count * grid.rowBytes());
      return;
    }
    int size = grid.itemBytes();
    byte[] run = new byte[count * size];
    for (int column = 0; column < grid.columns(); column++) {
      file.seek(start + (column * grid.rows() + firstRow) * size);
      file.readFully(run);
      for (int row = 0; row < count; row++) {
        System.arraycopy(run, row * size, into, row * grid.rowBytes() + column * size, size);
      }
    }
  }

  @Override
  public void close() throws IOException {
    file.close();
    owner.close();
  }
}
