package org.wonham.formats.internal.parquet;

import io.airlift.compress.snappy.SnappyCompressor;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.values.ValuesWriter;
import org.apache.parquet.column.values.plain.BooleanPlainValuesWriter;
import org.apache.parquet.column.values.plain.PlainValuesWriter;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridValuesWriter;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;
import org.apache.parquet.io.api.Binary;
import org.wonham.io.internal.write.SpooledEncoder;

/** A Parquet table: for each group of rows, a page of each column, packed with Snappy. */
public final class ParquetEncoder extends SpooledEncoder {
  private static final int GROUP_BYTES = 8 << 20;
  private static final List<Type> STORED =
      List.of(Type.BOOLEAN, Type.INT64, Type.DOUBLE, Type.BYTE_ARRAY);

  private final SnappyCompressor snappy = new SnappyCompressor();
  private long written;

  public ParquetEncoder(OutputStream out, List<String> columns) throws IOException {
    super(out, columns);
  }

  @Override
  protected void write(Replay cells, long rows, OutputStream to) throws IOException {
    to.write(ParquetRows.SIGNATURE);
    written = ParquetRows.SIGNATURE.length;
    List<SchemaElement> schema = new ArrayList<>();
    schema.add(new SchemaElement("schema").setNum_children(types.length));
    long rowBytes = 0;
    for (int column = 0; column < types.length; column++) {
      SchemaElement field = new SchemaElement(names.get(column)).setType(STORED.get(types[column]));
      field.setRepetition_type(FieldRepetitionType.OPTIONAL);
      schema.add(types[column] == TEXT ? field.setConverted_type(ConvertedType.UTF8) : field);
      rowBytes += types[column] == TEXT ? 4L + widths[column] : Long.BYTES;
    }
    List<RowGroup> groups = new ArrayList<>();
    for (long done = 0, most = Math.max(1, GROUP_BYTES / rowBytes); done < rows; done += most) {
      groups.add(group(cells, (int) Math.min(most, rows - done), to));
    }
    ByteArrayOutputStream footer = new ByteArrayOutputStream();
    Util.writeFileMetaData(
        new FileMetaData(1, schema, rows, groups).setCreated_by("wonham"), footer);
    footer.writeTo(to);
    to.write(ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN).putInt(footer.size()).array());
    to.write(ParquetRows.SIGNATURE);
  }

  private RowGroup group(Replay cells, int rows, OutputStream to) throws IOException {
    HeapByteBufferAllocator heap = HeapByteBufferAllocator.getInstance();
    ValuesWriter[] present = new ValuesWriter[types.length];
    ValuesWriter[] values = new ValuesWriter[types.length];
    Arrays.setAll(
        present, column -> new RunLengthBitPackingHybridValuesWriter(1, 64, GROUP_BYTES, heap));
    Arrays.setAll(
        values,
        column ->
            types[column] == FLAG
                ? new BooleanPlainValuesWriter()
                : new PlainValuesWriter(64, 8 * rows + 64, heap));
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < types.length; column++) {
        boolean has = cells.next();
        present[column].writeInteger(has ? 1 : 0);
        if (has) {
          switch (types[column]) {
            case FLAG -> values[column].writeBoolean(cells.integer() == 1);
            case INTEGER -> values[column].writeLong(cells.integer());
            case NUMBER -> values[column].writeDouble(cells.number());
            default -> values[column].writeBytes(Binary.fromString(cells.text()));
          }
        }
      }
    }
    List<ColumnChunk> chunks = new ArrayList<>();
    for (int column = 0; column < types.length; column++) {
      ByteArrayOutputStream page = new ByteArrayOutputStream();
      BytesInput.concat(present[column].getBytes(), values[column].getBytes()).writeAllTo(page);
      chunks.add(chunk(column, rows, page.toByteArray(), to));
    }
    long size =
        chunks.stream().mapToLong(chunk -> chunk.getMeta_data().getTotal_uncompressed_size()).sum();
    return new RowGroup(chunks, size, rows);
  }

  private ColumnChunk chunk(int column, int rows, byte[] page, OutputStream to) throws IOException {
    byte[] packed = new byte[snappy.maxCompressedLength(page.length)];
    int length = snappy.compress(page, 0, page.length, packed, 0, packed.length);
    CRC32 checksum = new CRC32();
    checksum.update(packed, 0, length);
    ByteArrayOutputStream header = new ByteArrayOutputStream();
    Util.writePageHeader(
        new PageHeader(PageType.DATA_PAGE, page.length, length)
            .setCrc((int) checksum.getValue())
            .setData_page_header(
                new DataPageHeader(rows, Encoding.PLAIN, Encoding.RLE, Encoding.RLE)),
        header);
    header.writeTo(to);
    to.write(packed, 0, length);
    long start = written;
    written += (long) header.size() + length;
    return new ColumnChunk(start)
        .setMeta_data(
            new ColumnMetaData(
                STORED.get(types[column]),
                List.of(Encoding.PLAIN, Encoding.RLE),
                List.of(names.get(column)),
                CompressionCodec.SNAPPY,
                rows,
                (long) header.size() + page.length,
                written - start,
                start));
  }
}
