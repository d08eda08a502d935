package org.wonham.formats.internal.hdf5;

import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.wonham.io.internal.array.BinaryRows;
import org.wonham.io.internal.array.FileBlocks;
import org.wonham.io.internal.array.RecordLayout;
import org.wonham.io.internal.array.StoredArray;
import org.wonham.io.internal.table.Guard;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.RowSource;
import org.wonham.io.internal.table.UnpackedStream;
import org.wonham.io.internal.text.Text;

/** A data set as an array whose rows stream, however it is laid out in the file. */
final class Hdf5Array {
  private final Hdf5File file;
  private final Dataset dataset;
  private final InputName source;
  private final RecordLayout layout;
  private final int itemBytes;

  private Hdf5Array(Hdf5File file, Dataset dataset, String path, RecordLayout layout) {
    this.file = file;
    this.dataset = dataset;
    this.source = file.guard.source().part(", " + Text.quotePath(path), "row");
    this.layout = layout;
    itemBytes = dataset.getDataType().getSize();
  }

  static StoredArray of(Hdf5File file, Dataset dataset, String group, String name) {
    InputName source = file.guard.source();
    List<Long> shape = Arrays.stream(dataset.getDimensionsAsLong()).boxed().toList();
    Guard.require(shape.stream().allMatch(extent -> extent >= 0), "a size");
    RecordLayout layout = new RecordLayout();
    if (!new Hdf5Types(file.root.getHdfBackingStorage(), layout)
        .add("", dataset.getDataType(), 0)) {
      // One such value is a setting, and not worth a word.
      return StoredArray.unreadable(
          group,
          name,
          shape.isEmpty() ? List.of(0L) : shape,
          source,
          "holds elements of a type that is not read; save it as plain numbers");
    }
    Hdf5Array array = new Hdf5Array(file, dataset, StoredArray.join(group, name), layout);
    return StoredArray.of(
        group,
        name,
        shape,
        layout.fields(),
        source,
        transposed -> file.guard.rows(() -> array.rows(transposed)));
  }

  private RowSource rows(boolean transposed) throws IOException {
    long[] extents = dataset.getDimensionsAsLong();
    List<Long> shape = StoredArray.squeezed(Arrays.stream(extents).boxed().toList());
    BinaryRows.Grid grid = BinaryRows.Grid.of(shape, transposed, itemBytes, source);
    BinaryRows.Blocks blocks;
    if (dataset instanceof ContiguousDataset contiguous) {
      if (dataset.isEmpty()) {
        throw source.error(
            "was never written, or has its data in other files; save it within this one");
      }
      long start = contiguous.getDataAddress() + file.root.getUserBlockSize();
      blocks = new FileBlocks(file.path, start, grid, transposed, () -> {});
    } else if (dataset instanceof ChunkedDataset chunked) {
      // Chunks that were never written take no room, so a small file can claim any size.
      UnpackedStream.check(
          file.root.size(), (long) ((double) grid.rows() * grid.rowBytes()), source);
      int[] size = chunked.getChunkDimensions();
      blocks =
          new ChunkBlocks(extents, size, grid, transposed, file.guard, new Chunks(chunked, source));
    } else {
      ByteBuffer buffer = ((DatasetBase) dataset).getDataBuffer().duplicate();
      byte[] whole = new byte[buffer.rewind().remaining()];
      buffer.get(whole);
      blocks =
          new ChunkBlocks(
              extents, dataset.getDimensions(), grid, transposed, file.guard, corner -> whole);
    }
    return new BinaryRows(blocks, grid, layout, source);
  }
}
