package org.wonham.io.internal.format.numpy;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.wonham.io.internal.array.ArrayChoice;
import org.wonham.io.internal.array.BinaryRows;
import org.wonham.io.internal.array.FileBlocks;
import org.wonham.io.internal.array.StoredArray;
import org.wonham.io.internal.table.Bundle;
import org.wonham.io.internal.table.Input;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.InputTable;
import org.wonham.io.internal.table.Lookahead;
import org.wonham.io.internal.table.RowSource;
import org.wonham.io.internal.table.Settings;
import org.wonham.io.internal.table.ZipParts;
import org.wonham.io.internal.text.Text;

/** The array of a .npy file, and those of a .npz archive. */
public final class NumpyFile {
  public static final String SIGNATURE = "\223NUMPY";

  private NumpyFile() {}

  /** A vector, a matrix in either order, or a structured array, which alone names its columns. */
  public static InputTable table(Input input) throws IOException {
    InputName source = input.source().part("", "row");
    NpyHeader header = new NpyHeader(input, source);
    List<String> fields = header.layout.fields();
    if (header.unread != null) {
      throw source.error(whyNot(header.unread));
    }
    if (header.shape.size() > (fields.isEmpty() ? 2 : 1)) {
      throw source.error(
          "has shape " + header.shape + "; save a vector, or a matrix with a row a time");
    }
    BinaryRows.Grid grid = BinaryRows.Grid.of(header.shape, false, header.itemBytes, source);
    return new InputTable(
        source,
        new Lookahead(rows(input, header, grid, header.columnMajor, source)),
        InputTable.Layout.TYPED,
        fields.isEmpty() ? Collections.nCopies(grid.columns(), "") : fields);
  }

  /** Whether an archive is what numpy.savez writes. One that is named .zip holds recordings. */
  public static boolean isArchive(ZipParts zip) {
    return !zip.isNamed(".zip")
        && !zip.names().isEmpty()
        && zip.names().stream().allMatch(name -> name.endsWith(".npy"));
  }

  public static Bundle archive(ZipParts zip, Settings settings) throws IOException {
    List<StoredArray> arrays = new ArrayList<>();
    for (String part : zip.names()) {
      arrays.add(array(zip, part));
    }
    return ArrayChoice.of(arrays, zip.source, settings, zip);
  }

  private static StoredArray array(ZipParts zip, String part) throws IOException {
    String path = part.substring(0, part.length() - ".npy".length());
    String group = StoredArray.groupOf(path);
    String name = Text.tidy(StoredArray.nameOf(path));
    InputName source = zip.source.part(", " + Text.quotePath(path), "row");
    NpyHeader header;
    try (InputStream in = zip.read(part)) {
      header = new NpyHeader(in, source);
    }
    if (header.unread != null) {
      return StoredArray.unreadable(group, name, header.shape, zip.source, whyNot(header.unread));
    }
    List<Long> shape = StoredArray.squeezed(header.shape);
    return StoredArray.of(
        group,
        name,
        shape,
        header.layout.fields(),
        zip.source,
        transposed -> {
          BinaryRows.Grid grid = BinaryRows.Grid.of(shape, transposed, header.itemBytes, source);
          Input input = Input.of(zip.read(part), source);
          try {
            return rows(
                input,
                new NpyHeader(input, source),
                grid,
                header.columnMajor != transposed,
                source);
          } catch (IOException | RuntimeException e) {
            input.close();
            throw e;
          }
        });
  }

  private static RowSource rows(
      Input input, NpyHeader header, BinaryRows.Grid grid, boolean byColumn, InputName source)
      throws IOException {
    BinaryRows.Blocks blocks =
        byColumn && grid.columns() > 1
            ? new FileBlocks(input.asFile(), input.offsetInFile(), grid, true, input)
            : BinaryRows.inOrder(input, grid);
    return new BinaryRows(blocks, grid, header.layout, source);
  }

  private static String whyNot(String type) {
    return "holds elements of type "
        + Text.quote(type)
        + (type.contains("O") ? " (pickled objects)" : "")
        + ", which are not read; save it again after .astype(float)";
  }
}
