package org.wonham.formats.internal.hdf5;

import io.jhdf.AbstractNode;
import io.jhdf.ObjectHeader;
import io.jhdf.Utils;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.exceptions.HdfException;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.FillValueMessage;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Function;
import org.wonham.io.internal.table.InputName;

/** The unpacked chunks of a data set, by their corners. One that was never written is filled in. */
final class Chunks implements Function<int[], byte[]> {
  // The kinds of index that keep chunks in a list.
  private static final int IMPLICIT = 2;
  private static final int EXTENSIBLE = 4;

  private final ChunkedDataset dataset;
  private final InputName source;
  private final ObjectHeader header;
  private final int[] size;
  private final int index;

  Chunks(ChunkedDataset dataset, InputName source) {
    this.dataset = dataset;
    this.source = source;
    header = ((AbstractNode) dataset).getHeader();
    size = dataset.getChunkDimensions();
    index =
        header.getMessageOfType(DataLayoutMessage.class)
                instanceof DataLayoutMessage.ChunkedDataLayoutMessageV4 layout
            ? layout.getIndexingType()
            : 0;
    try {
      dataset.getFilters();
    } catch (HdfException e) {
      throw source.error(
          "is packed with a filter that is not read; save it with gzip, LZF or LZ4", e);
    }
    int[] last = new int[size.length];
    Arrays.setAll(last, axis -> (dataset.getDimensions()[axis] - 1) / size[axis] * size[axis]);
    try {
      // In an extensible list the library closes up any gap, which leaves the last place empty.
      if (!isWritten(listed(last)) && index == EXTENSIBLE) {
        throw new HdfException("a gap in the list of chunks");
      }
    } catch (HdfException e) {
      throw source.error(
          "has an index of chunks that is damaged, or has gaps that are not read; save it again"
              + " whole, and without maxshape",
          e);
    }
  }

  @Override
  public byte[] apply(int[] corner) {
    int[] key = listed(corner);
    if (isWritten(key)) {
      return dataset.getDecompressedChunk(key);
    }
    source.note(0, "has parts that were never written, which were read as its fill value");
    int itemBytes = dataset.getDataType().getSize();
    byte[] bytes = new byte[Arrays.stream(size).reduce(itemBytes, Math::multiplyExact)];
    for (FillValueMessage fill : header.getMessagesOfType(FillValueMessage.class)) {
      ByteBuffer value = fill.isFillValueDefined() ? fill.getFillValue() : null;
      for (int at = 0;
          value != null && value.limit() == itemBytes && at < bytes.length;
          at += itemBytes) {
        value.get(0, bytes, at, itemBytes);
      }
    }
    return bytes;
  }

  /**
   * The corner by which the library knows a chunk. A list is laid out for the data set's greatest
   * size, with the unlimited axis slowest, and the library takes it to be for the present size.
   */
  private int[] listed(int[] corner) {
    if (index < IMPLICIT || index > EXTENSIBLE) {
      return corner;
    }
    long[] greatest = dataset.getMaxSize();
    long place = 0;
    for (int axis = 0; axis < size.length; axis++) {
      place += greatest[axis] < 0 ? corner[axis] / size[axis] : 0;
    }
    for (int axis = 0; axis < size.length; axis++) {
      if (greatest[axis] >= 0) {
        place = place * ((greatest[axis] - 1) / size[axis] + 1) + corner[axis] / size[axis];
      }
    }
    return Utils.chunkIndexToChunkOffset(Math.toIntExact(place), size, dataset.getDimensions());
  }

  private boolean isWritten(int[] key) {
    try {
      dataset.getRawChunkBuffer(key);
      return true;
    } catch (HdfException e) {
      // The library tells an absent chunk from a damaged one by its words alone.
      String message = String.valueOf(e.getMessage());
      if (message.startsWith("No chunk with offset") || message.endsWith("at address -1")) {
        return false;
      }
      throw e;
    }
  }
}
