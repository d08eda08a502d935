package org.wonham.formats.internal.hdf5;

import io.jhdf.GlobalHeap;
import io.jhdf.Utils;
import io.jhdf.dataset.DatasetReader;
import io.jhdf.object.datatype.ArrayDataType;
import io.jhdf.object.datatype.BitField;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.EnumDataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.StringData;
import io.jhdf.object.datatype.VariableLength;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.io.internal.array.Element;
import org.wonham.io.internal.array.RecordLayout;
import org.wonham.io.internal.table.Guard;
import org.wonham.io.internal.table.Row;
import org.wonham.io.internal.text.Text;

/** Lays out the cells of HDF5's types. */
record Hdf5Types(HdfBackingStorage storage, RecordLayout layout) {
  /** Adds a type, and the members or items of one that has them; false if it is not read. */
  boolean add(String name, DataType type, long offset) {
    if (type instanceof CompoundDataType compound) {
      return !compound.getMembers().isEmpty()
          && compound.getMembers().stream()
              .allMatch(
                  member ->
                      add(
                          name.isEmpty() ? member.getName() : name + "." + member.getName(),
                          member.getDataType(),
                          offset + member.getOffset()));
    }
    if (type instanceof ArrayDataType array) {
      int size = array.getBaseType().getSize();
      return size > 0
          && type.getSize() >= size
          && IntStream.range(0, type.getSize() / size)
              .allMatch(
                  k ->
                      add(
                          RecordLayout.item(name, k),
                          array.getBaseType(),
                          offset + (long) k * size));
    }
    Element element = element(type);
    return element != null && layout.add(name, element, offset);
  }

  private @Nullable Element element(DataType type) {
    int size = type.getSize();
    boolean usual = size == 1 || size == 2 || size == 4 || size == 8;
    if (type instanceof FixedPoint whole && usual && whole.getBitPrecision() == 8 * size) {
      return Element.integer(size, whole.isSigned(), whole.getByteOrder());
    }
    if (type instanceof FloatingPoint real && usual && isIeee(real)) {
      return Element.real(size, real.getByteOrder());
    }
    if (type instanceof BitField bits && usual) {
      return Element.integer(size, false, bits.getByteOrder());
    }
    if (type instanceof EnumDataType words) {
      boolean flag = words.getEnumMapping().equals(Map.of(0, "FALSE", 1, "TRUE"));
      return flag
          ? element(words.getBaseType())
          : (buffer, at, row) -> row.add(word(words, buffer, at));
    }
    if (type instanceof VariableLength text && text.isVariableLengthString()) {
      return new HeapText(storage);
    }
    return type instanceof StringData ? Element.text(size) : null;
  }

  private static boolean isIeee(FloatingPoint type) {
    return type.getMantissaSize() == (type.getSize() == 8 ? 52 : type.getSize() == 4 ? 23 : 10)
        && type.getSize() > 1;
  }

  private String word(EnumDataType type, ByteBuffer buffer, int at) {
    String[] words =
        (String[]) DatasetReader.readDataset(type, buffer.slice(at, type.getSize()), 1, storage);
    return Objects.requireNonNull(words[0]);
  }

  /** A text of any length: that length, the address of a heap, and a place in it. */
  private static final class HeapText implements Element {
    private final HdfBackingStorage storage;
    private @Nullable GlobalHeap heap;
    private long heapAddress;

    HeapText(HdfBackingStorage storage) {
      this.storage = storage;
    }

    @Override
    public void read(ByteBuffer buffer, int at, Row row) {
      int width = storage.getSizeOfOffsets();
      ByteBuffer id = buffer.slice(at, 8 + width).order(ByteOrder.LITTLE_ENDIAN);
      int length = id.getInt();
      long address = Utils.readBytesAsUnsignedLong(id, width);
      if (length == 0) {
        row.add("");
        return;
      }
      if (heap == null || address != heapAddress) {
        heap = new GlobalHeap(storage, address);
        heapAddress = address;
      }
      ByteBuffer stored = heap.getObjectData(id.getInt());
      Guard.require(length > 0 && length <= stored.limit(), "a text's length");
      byte[] bytes = new byte[length];
      stored.get(0, bytes);
      row.add(Text.decode(bytes, 0, length).trim());
    }
  }
}
