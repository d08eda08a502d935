package org.wonham.formats.internal.parquet;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import org.wonham.io.internal.table.BlockStream;
import org.wonham.io.internal.table.Guard;

/** Some of a file's bytes. Many ranges can be read by turns from one channel. */
final class FileRange extends BlockStream {
  private final FileChannel file;
  private final long end;
  private long at;

  FileRange(FileChannel file, long start, long length) throws IOException {
    Guard.require(
        start >= 0 && length >= 0 && length <= file.size() - start,
        "a part to lie within the file");
    this.file = file;
    at = start;
    end = start + length;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    int read =
        at == end
            ? -1
            : file.read(ByteBuffer.wrap(into, offset, (int) Math.min(length, end - at)), at);
    at += Math.max(read, 0);
    return read;
  }
}
