package org.wonham.formats.internal.hdf5;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.wonham.io.internal.array.BinaryRows;
import org.wonham.io.internal.table.Guard;

/** The rows of a data set that is stored in tiles. One band of tiles is unpacked at a time. */
final class ChunkBlocks implements BinaryRows.Blocks {
  /** The axis of the file along which rows or columns run; -1 where there is only one of them. */
  private record Axis(int index, int tile, int stride) {
    static Axis of(int index, int[] tile) {
      return index < 0
          ? new Axis(index, 1, 0)
          : new Axis(
              index,
              tile[index],
              Arrays.stream(tile, index + 1, tile.length).reduce(1, Math::multiplyExact));
    }
  }

  private final BinaryRows.Grid grid;
  private final Function<int[], byte[]> tiles;
  private final int rank;
  private final Axis down;
  private final Axis across;
  private final double tileBytes;
  private final byte[][] band;
  private long bandStart = -1;

  /** The function gives the bytes of the tile that has a corner. */
  ChunkBlocks(
      long[] extents,
      int[] tile,
      BinaryRows.Grid grid,
      boolean transposed,
      Guard guard,
      Function<int[], byte[]> tiles) {
    this.grid = grid;
    this.tiles = tiles;
    rank = extents.length;
    Guard.require(
        tile.length == rank && Arrays.stream(tile).allMatch(size -> size > 0), "a chunk's size");
    int[] axes = IntStream.range(0, rank).filter(axis -> extents[axis] != 1).toArray();
    int first = axes.length > 0 ? axes[0] : -1;
    int second = axes.length > 1 ? axes[1] : -1;
    down = Axis.of(transposed ? second : first, tile);
    across = Axis.of(transposed ? first : second, tile);
    tileBytes = Arrays.stream(tile).asDoubleStream().reduce(grid.itemBytes(), (a, b) -> a * b);
    band = new byte[(grid.columns() - 1) / across.tile + 1][];
    guard.requireRoom(tileBytes * band.length);
  }

  @Override
  public void fill(long firstRow, int count, byte[] into) {
    int size = grid.itemBytes();
    for (int row = 0, at = 0; row < count; row++) {
      int inTile = (int) ((firstRow + row) % down.tile);
      if (firstRow + row - inTile != bandStart) {
        load(firstRow + row - inTile);
      }
      for (int column = 0; column < grid.columns(); column++, at += size) {
        int item = inTile * down.stride + column % across.tile * across.stride;
        System.arraycopy(band[column / across.tile], item * size, into, at, size);
      }
    }
  }

  private void load(long start) {
    for (int k = 0; k < band.length; k++) {
      int[] corner = new int[rank];
      if (down.index >= 0) {
        corner[down.index] = Math.toIntExact(start);
      }
      if (across.index >= 0) {
        corner[across.index] = k * across.tile;
      }
      band[k] = tiles.apply(corner);
      Guard.require(band[k].length == tileBytes, "a chunk to unpack to its size");
    }
    bandStart = start;
  }

  @Override
  public void close() {}
}
