package org.wonham.io.internal.array;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.Limits;
import org.wonham.io.internal.table.Row;
import org.wonham.io.internal.table.RowSource;

/** The rows of a vector or a matrix whose items all take the same number of bytes. */
public final class BinaryRows implements RowSource {
  private static final int BLOCK_BYTES = 1 << 16;

  /** Where the bytes come from. Blocks are asked for in order. */
  public interface Blocks extends Closeable {
    /** Puts so many rows one after another; throws {@link EOFException} if there are fewer. */
    void fill(long firstRow, int count, byte[] into) throws IOException;
  }

  /** The rows to be read, the items in each, and the bytes in an item. */
  public record Grid(long rows, int columns, int itemBytes) {
    /** The grid of an array of up to two axes, if its rows are within the limits. */
    public static Grid of(List<Long> shape, boolean transposed, long itemBytes, InputName source) {
      long first = shape.isEmpty() ? 1 : shape.get(0);
      long second = shape.size() < 2 ? 1 : shape.get(1);
      long columns = transposed ? first : second;
      if (columns > Limits.COLUMNS) {
        throw source.error(Limits.TOO_WIDE);
      }
      if (itemBytes > Limits.LINE_BYTES || columns * itemBytes > Limits.LINE_BYTES) {
        throw source.error(
            "has rows of over " + (Limits.LINE_BYTES >> 20) + " MB; save fewer fields");
      }
      long rows = columns == 0 || itemBytes == 0 ? 0 : transposed ? second : first;
      return new Grid(rows, (int) columns, (int) itemBytes);
    }

    public int rowBytes() {
      return columns * itemBytes;
    }
  }

  private final Blocks blocks;
  private final Grid grid;
  private final InputName source;
  private final Element[] elements;
  private final int[] offsets;
  private final int blockRows;
  private final ByteBuffer block;
  private final Row row = new Row();
  private long done;
  private int inBlock;
  private int held;

  public BinaryRows(Blocks blocks, Grid grid, RecordLayout layout, InputName source) {
    this.blocks = blocks;
    this.grid = grid;
    this.source = source;
    elements = layout.elements.toArray(new Element[0]);
    offsets = layout.offsets.stream().mapToInt(Integer::intValue).toArray();
    int fitting = BLOCK_BYTES / Math.max(1, grid.rowBytes());
    blockRows = (int) Math.max(1, Math.min(grid.rows(), fitting));
    block = ByteBuffer.allocate(blockRows * grid.rowBytes());
  }

  /** Rows that follow one another in a stream. */
  public static Blocks inOrder(InputStream in, Grid grid) {
    return new Blocks() {
      @Override
      public void fill(long firstRow, int count, byte[] into) throws IOException {
        if (in.readNBytes(into, 0, count * grid.rowBytes()) < count * grid.rowBytes()) {
          throw new EOFException();
        }
      }

      @Override
      public void close() throws IOException {
        in.close();
      }
    };
  }

  @Override
  public @Nullable Row next(boolean wait) throws IOException {
    if (done == grid.rows()) {
      return null;
    }
    if (inBlock == held) {
      held = (int) Math.min(blockRows, grid.rows() - done);
      inBlock = 0;
      try {
        blocks.fill(done, held, block.array());
      } catch (EOFException e) {
        throw source.error(
            "is cut short of its " + grid.rows() + " rows; copy or save it again", e);
      }
    }
    row.clear();
    for (int item = 0, at = inBlock * grid.rowBytes(); item < grid.columns(); item++) {
      for (int i = 0; i < elements.length; i++) {
        elements[i].read(block, at + offsets[i], row);
      }
      at += grid.itemBytes();
    }
    inBlock++;
    row.line = ++done;
    return row;
  }

  @Override
  public void close() throws IOException {
    blocks.close();
  }
}
