package org.wonham.formats.internal.hdf5;

import io.jhdf.checksum.ChecksumUtils;
import io.jhdf.nio.FileChannelFromSeekableByteChannel;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.wonham.io.internal.array.Element;
import org.wonham.io.internal.table.Guard;
import org.wonham.io.internal.table.Limits;

/**
 * A file's bytes, in which version 5 of a data set's layout reads as version 4. HDF5 2.0 writes it
 * for packed data under {@code libver="latest"}, and jHDF 0.13 refuses it. It only widens the size
 * of a chunk in the index, and the library takes that width from the index itself.
 */
final class Layout5Channel extends FileChannelFromSeekableByteChannel {
  private static final int HEADER = 0x4f484452; // OHDR
  private static final int LAYOUT = 8;
  private static final int CONTINUATION = 16;

  /** Where the file's addresses count from. */
  long base;

  /** The bytes that read otherwise than they are stored. */
  private final NavigableMap<Long, Byte> changes = new TreeMap<>();

  Layout5Channel(Path file) throws IOException {
    super(Files.newByteChannel(file));
  }

  @Override
  public int read(ByteBuffer into, long position) throws IOException {
    int start = into.position();
    int read = super.read(into, position);
    // The library asks for a header's first six bytes before it asks for the messages.
    if (read == 6 && into.duplicate().order(ByteOrder.BIG_ENDIAN).getInt(start) == HEADER) {
      inspect(position, into.get(start + 5));
    }
    changes
        .subMap(position, position + Math.max(read, 0))
        .forEach((at, value) -> into.put(start + (int) (at - position), value));
    return read;
  }

  private void inspect(long header, int flags) throws IOException {
    int sizeAt = 6 + ((flags & 0x20) == 0 ? 0 : 16) + ((flags & 0x10) == 0 ? 0 : 4);
    int sizeBytes = 1 << (flags & 3);
    long size =
        Element.bits(stored(header + sizeAt, sizeBytes), 0, sizeBytes)
            & (-1L >>> (64 - 8 * sizeBytes));
    int first = sizeAt + sizeBytes;
    inspect(header, first + size + 4, first, (flags & 4) == 0 ? 4 : 6, 0);
  }

  /** A block of messages ends in its checksum. Each message has a type and a size in its prefix. */
  private void inspect(long start, long length, int first, int prefix, int depth)
      throws IOException {
    Guard.require(depth < Limits.HEAD_ROWS, "a header to end");
    ByteBuffer block = stored(start, length);
    int end = block.limit() - 4;
    for (int at = first; at + prefix < end; at += prefix + block.getChar(at + 1)) {
      int body = at + prefix;
      if (block.get(at) == CONTINUATION && block.getChar(at + 1) == 16) {
        inspect(base + block.getLong(body), block.getLong(body + 8), 4, prefix, depth + 1);
      } else if (block.get(at) == LAYOUT && block.get(body) == 5) {
        ChecksumUtils.validateChecksum(block.duplicate().order(ByteOrder.LITTLE_ENDIAN));
        block.put(body, (byte) 4).putInt(end, ChecksumUtils.checksum(block.slice(0, end)));
        for (int changed : new int[] {body, end, end + 1, end + 2, end + 3}) {
          changes.put(start + changed, block.get(changed));
        }
      }
    }
  }

  private ByteBuffer stored(long position, long length) throws IOException {
    Guard.require(length >= 0 && length <= size() - position, "a header to lie within the file");
    ByteBuffer bytes = ByteBuffer.allocate(Math.toIntExact(length));
    super.read(bytes, position);
    return bytes.clear().order(ByteOrder.LITTLE_ENDIAN);
  }
}
