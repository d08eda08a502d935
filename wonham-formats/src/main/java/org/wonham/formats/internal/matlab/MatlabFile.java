package org.wonham.formats.internal.matlab;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.InflaterInputStream;
import org.wonham.io.internal.array.ArrayChoice;
import org.wonham.io.internal.array.StoredArray;
import org.wonham.io.internal.table.Contents;
import org.wonham.io.internal.table.Guard;
import org.wonham.io.internal.table.Input;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.Settings;
import org.wonham.io.internal.table.UnpackedStream;
import org.wonham.io.internal.text.Text;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.Char;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Opaque;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;
import us.hebi.matlab.mat.types.Struct;

/** The variables of a MATLAB file of version 5, which is held in memory. */
public final class MatlabFile implements BufferAllocator {
  private static final int HEADER_BYTES = 128;
  private static final int COMPRESSED = 15;

  private final Guard guard;
  private final InputName source;
  private final List<StoredArray> arrays = new ArrayList<>();
  private double heldBytes;

  private MatlabFile(InputName source) {
    this.source = source;
    guard = new Guard(source, "MATLAB");
  }

  public static Contents open(Input input, Settings settings) throws IOException {
    MatlabFile file = new MatlabFile(input.source());
    Path path = input.asFile();
    return ArrayChoice.of(file.guard.run(() -> file.read(path)), file.source, settings, input);
  }

  private List<StoredArray> read(Path path) throws IOException {
    verify(path);
    try (Source bytes = Sources.openStreamingFile(path.toFile())) {
      MatFile variables =
          Mat5.newReader(bytes).setBufferAllocator(this).disableSubsystemProcessing().readMat();
      for (MatFile.Entry variable : variables.getEntries()) {
        add(variable.getValue(), "", variable.getName());
      }
    }
    return arrays;
  }

  /** The library stops short of a variable's checksum, and takes a cut file for a shorter one. */
  private void verify(Path path) throws IOException {
    long size = Files.size(path);
    try (InputStream in = new BufferedInputStream(Files.newInputStream(path))) {
      boolean little = in.readNBytes(HEADER_BYTES)[HEADER_BYTES - 2] == 'I';
      long unpacked = 0;
      for (long at = HEADER_BYTES; at < size; ) {
        ByteBuffer tag =
            ByteBuffer.wrap(in.readNBytes(8))
                .order(little ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        int length = tag.getInt(4);
        at += 8L + length;
        Guard.require(length > 0 && at <= size, "a variable to lie within the file");
        guard.requireRoom(length);
        if (tag.getInt(0) != COMPRESSED) {
          in.skipNBytes(length);
          continue;
        }
        try (InputStream inflated =
            new InflaterInputStream(new ByteArrayInputStream(in.readNBytes(length)))) {
          byte[] block = new byte[1 << 16];
          for (int read = 0; read >= 0; read = inflated.read(block)) {
            unpacked += read;
            UnpackedStream.check(size, unpacked, source);
            guard.requireRoom((double) unpacked);
          }
        }
      }
    }
  }

  private void add(Array array, String group, String name) {
    String path = StoredArray.join(group, name);
    if (array instanceof Struct structure) {
      int count = structure.getFieldNames().isEmpty() ? 0 : structure.getNumElements();
      for (int k = 0; k < count; k++) {
        for (String field : structure.getFieldNames()) {
          add(structure.get(field, k), count == 1 ? path : path + "/" + (k + 1), field);
        }
      }
    } else if (array instanceof Cell cells) {
      List<Array> items =
          IntStream.range(0, cells.getNumElements()).<Array>mapToObj(cells::get).toList();
      if (items.stream().allMatch(item -> item instanceof Char)) {
        List<String> texts =
            items.stream().map(item -> ((Char) item).asCharSequence().toString()).toList();
        arrays.add(texts(group, name, texts, source));
      } else {
        IntStream.range(0, items.size()).forEach(k -> add(items.get(k), path + "/" + (k + 1), ""));
      }
    } else if (array instanceof Char text) {
      int rows = text.getNumElements() == 0 ? 0 : text.getNumRows();
      arrays.add(
          texts(group, name, IntStream.range(0, rows).mapToObj(text::getRow).toList(), source));
    } else if (array instanceof Matrix numbers
        && !numbers.isComplex()
        && !(array instanceof Sparse)) {
      arrays.add(numbers(numbers, group, name));
    } else {
      arrays.add(
          unreadable(
              group, name, array instanceof Opaque object ? object.getClassName() : "", source));
    }
  }

  private StoredArray numbers(Matrix matrix, String group, String name) {
    List<Long> shape = Arrays.stream(matrix.getDimensions()).asLongStream().boxed().toList();
    Guard.require(
        shape.stream().allMatch(extent -> extent >= 0)
            && shape.stream().reduce(1L, Math::multiplyExact) == matrix.getNumElements(),
        "a size");
    long rows = StoredArray.squeezed(shape).stream().findFirst().orElse(1L);
    MatlabType type = matrix.getType();
    return StoredArray.of(
        group,
        name,
        shape,
        source,
        (i, j, row) -> {
          int at = (int) (i + j * rows);
          switch (type) {
            case Double, Single -> row.addBinary(matrix.getDouble(at), type == MatlabType.Single);
            case UInt64 -> row.addUnsigned(matrix.getLong(at));
            default -> row.addInteger(matrix.getLong(at));
          }
        });
  }

  /** A list of texts as a column. One text alone is a setting, and has no rows. */
  public static StoredArray texts(String group, String name, List<String> texts, InputName source) {
    long rows = texts.size() > 1 ? texts.size() : 0;
    return StoredArray.of(
        group, name, List.of(rows), source, (i, j, row) -> row.add(texts.get((int) i).trim()));
  }

  /** A variable of a class that is not read. */
  public static StoredArray unreadable(String group, String name, String type, InputName source) {
    boolean named = !type.isEmpty() && !type.equals("double") && !type.equals("single");
    return StoredArray.unreadable(
        group,
        name,
        List.of(),
        source,
        (named ? "is of the class " + Text.quote(type) : "is complex, sparse or an object")
            + ", which is not read; save it as a full, real array, or with writetable");
  }

  @Override
  public ByteBuffer allocate(int bytes) {
    heldBytes += bytes + 200.0;
    guard.requireRoom(heldBytes);
    return ByteBuffer.allocate(bytes);
  }

  @Override
  public void release(ByteBuffer buffer) {}
}
