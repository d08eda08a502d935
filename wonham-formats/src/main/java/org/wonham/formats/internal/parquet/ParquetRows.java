package org.wonham.formats.internal.parquet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.parquet.VersionParser;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Util;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.jspecify.annotations.Nullable;
import org.wonham.io.internal.table.Guard;
import org.wonham.io.internal.table.Input;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.InputTable;
import org.wonham.io.internal.table.Lookahead;
import org.wonham.io.internal.table.Row;
import org.wonham.io.internal.table.RowSource;
import org.wonham.io.internal.table.UnpackedStream;

/** The rows of a Parquet file, with a page of each column in memory at a time. */
public final class ParquetRows implements RowSource {
  static final byte[] SIGNATURE = "PAR1".getBytes(ISO_8859_1);

  private static final PrimitiveConverter NO_CONVERTER = new PrimitiveConverter() {};

  private final Input input;
  private final FileChannel file;
  private final Guard guard;
  private final List<ParquetColumn> columns;
  private final Iterator<RowGroup> groups;
  private final @Nullable ColumnReader[] readers;
  private final VersionParser.@Nullable ParsedVersion writer;
  private final Row row = new Row();
  private long left;

  private ParquetRows(Input input, FileChannel file, Guard guard) throws IOException {
    this.input = input;
    this.file = file;
    this.guard = guard;
    FileMetaData footer = footer();
    long rows = footer.getRow_groups().stream().mapToLong(RowGroup::getNum_rows).sum();
    Guard.require(rows == footer.getNum_rows(), "the groups to hold the file's rows");
    UnpackedStream.check(file.size(), rows, guard.source());
    columns = ParquetColumn.of(footer, guard.source());
    groups = footer.getRow_groups().iterator();
    readers = new ColumnReader[columns.size()];
    writer = writer(footer);
  }

  public static InputTable table(Input input) throws IOException {
    InputName source = input.source().part("", "row");
    Guard guard = new Guard(source, "Parquet");
    FileChannel file = FileChannel.open(input.asFile());
    try {
      ParquetRows rows = guard.run(() -> new ParquetRows(input, file, guard));
      List<String> names = rows.columns.stream().map(ParquetColumn::name).toList();
      return new InputTable(
          source, new Lookahead(guard.rows(() -> rows)), InputTable.Layout.TYPED, names);
    } catch (RuntimeException e) {
      file.close();
      throw e;
    }
  }

  /** The file ends with its footer, the footer's length and the signature. */
  private FileMetaData footer() throws IOException {
    byte[] end = new FileRange(file, file.size() - 8, 8).readAllBytes();
    int length = ByteBuffer.wrap(end).order(ByteOrder.LITTLE_ENDIAN).getInt();
    Guard.require(Arrays.equals(end, 4, 8, SIGNATURE, 0, 4), "the signature");
    guard.requireRoom(10.0 * Math.min(length, file.size()));
    return Util.readFileMetaData(
        new BufferedInputStream(new FileRange(file, file.size() - 8 - length, length)));
  }

  /** The library mends the known faults of some writers. */
  private static VersionParser.@Nullable ParsedVersion writer(FileMetaData footer) {
    try {
      return VersionParser.parse(String.valueOf(footer.getCreated_by()));
    } catch (VersionParser.VersionParseException e) {
      return null;
    }
  }

  @Override
  public @Nullable Row next(boolean wait) throws IOException {
    while (left == 0) {
      if (!groups.hasNext()) {
        return null;
      }
      enter(groups.next());
    }
    row.clear();
    for (int i = 0; i < readers.length; i++) {
      ColumnReader reader = readers[i];
      if (reader == null) {
        row.add("(a list)");
        continue;
      }
      if (reader.getCurrentDefinitionLevel() == reader.getDescriptor().getMaxDefinitionLevel()) {
        columns.get(i).cell().accept(reader, row);
      } else {
        row.add("");
      }
      reader.consume();
    }
    left--;
    row.line++;
    return row;
  }

  private void enter(RowGroup group) throws IOException {
    left = group.getNum_rows();
    Guard.require(left >= 0, "a count of rows");
    for (int i = 0; i < readers.length && left > 0; i++) {
      ParquetColumn column = columns.get(i);
      ColumnChunk chunk = group.getColumns().get(column.place());
      if (column.descriptor().getMaxRepetitionLevel() == 0) {
        Guard.require(
            !chunk.isSetFile_path() && chunk.getMeta_data().getNum_values() == left,
            "a value for each row");
        ParquetPages pages = new ParquetPages(file, chunk.getMeta_data(), guard);
        readers[i] = new ColumnReaderImpl(column.descriptor(), pages, NO_CONVERTER, writer);
      }
    }
  }

  @Override
  public void close() throws IOException {
    file.close();
    input.close();
  }
}
