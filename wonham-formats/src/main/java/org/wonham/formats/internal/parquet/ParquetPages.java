package org.wonham.formats.internal.parquet;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.Objects;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.Util;
import org.brotli.dec.BrotliInputStream;
import org.jspecify.annotations.Nullable;
import org.wonham.io.internal.table.Guard;

/** The pages of one column in one group of rows, checked and unpacked. */
final class ParquetPages implements PageReader {
  private final ColumnMetaData column;
  private final Guard guard;
  private final InputStream in;
  private @Nullable PageHeader pending;

  ParquetPages(FileChannel file, ColumnMetaData column, Guard guard) throws IOException {
    this.column = column;
    this.guard = guard;
    long data = column.getData_page_offset();
    long dictionary = column.getDictionary_page_offset();
    long start = dictionary > 0 && dictionary < data ? dictionary : data;
    in =
        new BufferedInputStream(new FileRange(file, start, column.getTotal_compressed_size()), 512);
  }

  @Override
  public long getTotalValueCount() {
    return column.getNum_values();
  }

  @Override
  public @Nullable DictionaryPage readDictionaryPage() {
    PageHeader header = guard.run(this::header);
    DictionaryPageHeader page = header.getDictionary_page_header();
    if (page == null) {
      pending = header;
      return null;
    }
    byte[] bytes = guard.run(() -> unpack(body(header), 0, header.getUncompressed_page_size()));
    Guard.require(page.getNum_values() <= 8L * bytes.length, "a dictionary's size");
    return new DictionaryPage(
        BytesInput.from(bytes), page.getNum_values(), encoding(page.getEncoding()));
  }

  @Override
  public DataPage readPage() {
    return guard.run(this::dataPage);
  }

  private DataPage dataPage() throws IOException {
    PageHeader header = header();
    byte[] body = body(header);
    int size = header.getUncompressed_page_size();
    DataPageHeader first = header.getData_page_header();
    if (first != null) {
      return new DataPageV1(
          BytesInput.from(unpack(body, 0, size)),
          first.getNum_values(),
          size,
          null,
          encoding(first.getRepetition_level_encoding()),
          encoding(first.getDefinition_level_encoding()),
          encoding(first.getEncoding()));
    }
    // The second version leaves its levels unpacked, before the values.
    DataPageHeaderV2 second = Objects.requireNonNull(header.getData_page_header_v2());
    int repetition = second.getRepetition_levels_byte_length();
    int levels = repetition + second.getDefinition_levels_byte_length();
    return DataPageV2.uncompressed(
        second.getNum_rows(),
        second.getNum_nulls(),
        second.getNum_values(),
        BytesInput.from(body, 0, repetition),
        BytesInput.from(body, repetition, levels - repetition),
        encoding(second.getEncoding()),
        second.isIs_compressed()
            ? BytesInput.from(unpack(body, levels, size - levels))
            : BytesInput.from(body, levels, body.length - levels),
        null);
  }

  private PageHeader header() throws IOException {
    PageHeader header = pending != null ? pending : Util.readPageHeader(in);
    pending = null;
    return header;
  }

  private byte[] body(PageHeader header) throws IOException {
    byte[] body = in.readNBytes(header.getCompressed_page_size());
    CRC32 checksum = new CRC32();
    checksum.update(body);
    Guard.require(body.length == header.getCompressed_page_size(), "a whole page");
    Guard.require(
        !header.isSetCrc() || header.getCrc() == (int) checksum.getValue(),
        "a page to match its checksum");
    return body;
  }

  private byte[] unpack(byte[] body, int from, int size) throws IOException {
    guard.requireRoom(size);
    InputStream packed = new ByteArrayInputStream(body, from, body.length - from);
    byte[] bytes =
        size == 0
            ? new byte[0]
            : switch (column.getCodec()) {
              case UNCOMPRESSED -> packed.readAllBytes();
              case GZIP -> drain(new GZIPInputStream(packed), size);
              case BROTLI -> drain(new BrotliInputStream(packed), size);
              case SNAPPY -> unpack(new SnappyDecompressor(), body, from, size);
              case ZSTD -> unpack(new ZstdDecompressor(), body, from, size);
              case LZ4_RAW, LZ4 -> unpack(new Lz4Decompressor(), body, from, size);
              default ->
                  throw guard
                      .source()
                      .error(
                          "is packed with "
                              + column.getCodec()
                              + ", which is not read; save it with snappy or zstd");
            };
    Guard.require(bytes.length == size, "a page to unpack to its size");
    return bytes;
  }

  private static byte[] drain(InputStream unpacked, int size) throws IOException {
    try (unpacked) {
      // The byte that is not there takes the stream to its checksum.
      return unpacked.readNBytes(size + 1);
    }
  }

  private static byte[] unpack(Decompressor codec, byte[] body, int from, int size) {
    byte[] bytes = new byte[size];
    int length = codec.decompress(body, from, body.length - from, bytes, 0, size);
    return length == size ? bytes : Arrays.copyOf(bytes, length);
  }

  private static Encoding encoding(Enum<?> stored) {
    return Encoding.valueOf(stored.name());
  }
}
