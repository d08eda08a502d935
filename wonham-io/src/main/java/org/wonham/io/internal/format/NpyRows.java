package org.wonham.io.internal.format;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.io.InvalidFileException;
import org.wonham.io.internal.table.Input;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.InputTable;
import org.wonham.io.internal.table.Limits;
import org.wonham.io.internal.table.Lookahead;
import org.wonham.io.internal.table.Row;
import org.wonham.io.internal.table.RowSource;

/** The rows of a NumPy array: a vector, a matrix in either order, or a structured array. */
final class NpyRows implements RowSource {
  private static final int BLOCK_BYTES = 1 << 18;

  private final Input input;
  private final InputName source;
  private final List<String> names;
  private final NpyType[] types;
  private final long rows;
  private final int rowBytes;
  private final int blockRows;
  private final ByteBuffer block;
  private final Row row = new Row();
  private @Nullable RandomAccessFile byColumn;
  private long dataStart;
  private long done;
  private int inBlock;
  private int held;

  private NpyRows(Input input) throws IOException {
    this.input = input;
    this.source = input.source().part("", "row");
    NpyHeader header = new NpyHeader(input, source);
    List<Long> shape = header.shape;
    boolean structured = header.types.size() > 1 || !header.names.get(0).isEmpty();
    if (shape.size() > (structured ? 1 : 2)) {
      throw source.error("has shape " + shape + "; save a vector, or a matrix with a row a time");
    }
    long columns = shape.size() == 2 ? shape.get(1) : header.types.size();
    rows = columns == 0 ? 0 : shape.isEmpty() ? 1 : shape.get(0);
    if (columns > Limits.COLUMNS) {
      throw source.error("has more than the limit of " + Limits.COLUMNS + " columns; transpose it");
    }
    names = structured ? header.names : Collections.nCopies((int) columns, "");
    types = new NpyType[(int) columns];
    long bytes = 0;
    for (int i = 0; i < types.length; i++) {
      types[i] = header.types.get(structured ? i : 0);
      bytes += types[i].bytes();
    }
    if (bytes > Limits.LINE_BYTES) {
      throw source.error(
          "has rows of over " + (Limits.LINE_BYTES >> 20) + " MB; save fewer fields");
    }
    rowBytes = (int) bytes;
    blockRows = Math.max(1, BLOCK_BYTES / Math.max(1, rowBytes));
    block = ByteBuffer.allocate(blockRows * rowBytes);
    if (header.columnMajor && !structured && columns > 1) {
      openByColumn();
    }
  }

  /** The array as a table; its columns have names only if it is structured. */
  static InputTable table(Input input) throws IOException {
    NpyRows rows = new NpyRows(input);
    return new InputTable(rows.source, new Lookahead(rows), InputTable.Layout.TYPED, rows.names);
  }

  private void openByColumn() throws IOException {
    Path file = input.asFile();
    dataStart = input.offsetInFile();
    if ((Files.size(file) - dataStart) / rowBytes < rows) {
      throw cutShort();
    }
    byColumn = new RandomAccessFile(file.toFile(), "r");
  }

  @Override
  public @Nullable Row next(boolean wait) throws IOException {
    if (done == rows) {
      return null;
    }
    if (inBlock == held) {
      fill();
    }
    row.clear();
    int at = byColumn == null ? inBlock * rowBytes : inBlock * types[0].bytes();
    for (NpyType type : types) {
      type.read(block, at, row);
      at += byColumn == null ? type.bytes() : held * type.bytes();
    }
    inBlock++;
    row.line = ++done;
    return row;
  }

  private void fill() throws IOException {
    int count = (int) Math.min(blockRows, rows - done);
    if (byColumn == null) {
      if (input.readNBytes(block.array(), 0, count * rowBytes) < count * rowBytes) {
        throw cutShort();
      }
    } else {
      int size = types[0].bytes();
      for (int column = 0; column < types.length; column++) {
        byColumn.seek(dataStart + (column * rows + done) * size);
        byColumn.readFully(block.array(), column * count * size, count * size);
      }
    }
    held = count;
    inBlock = 0;
  }

  private InvalidFileException cutShort() {
    return source.error("is cut short of its " + rows + " rows; copy or save it again");
  }

  @Override
  public void close() throws IOException {
    if (byColumn != null) {
      byColumn.close();
    }
    input.close();
  }
}
