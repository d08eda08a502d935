package org.wonham.io.internal.table;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;

/** The contents of a gzip stream, refused once they outgrow it beyond all reason. */
public final class UnpackedStream extends GZIPInputStream {
  private final Input packed;

  private long unpacked;

  private UnpackedStream(Input packed) throws IOException {
    super(new Packed(packed), 1 << 16);
    this.packed = packed;
  }

  static InputStream of(Input in) {
    try {
      return new UnpackedStream(in);
    } catch (IOException e) {
      throw in.source().error("the gzip header is damaged; compress the file again", e);
    }
  }

  /** Refuses contents that are past the limit for their packed size. */
  public static void check(long packed, long unpacked, InputName source) {
    if (unpacked > Limits.UNPACKED_FREELY && unpacked / Limits.UNPACKED_RATIO > packed) {
      throw source.error(
          "unpacks to over "
              + (Limits.UNPACKED_FREELY >> 20)
              + " MB and over "
              + Limits.UNPACKED_RATIO
              + " times its size, which is the limit; if it is genuine, give it unpacked");
    }
  }

  @Override
  public int read(byte[] bytes, int offset, int length) {
    try {
      int read = super.read(bytes, offset, length);
      unpacked += Math.max(read, 0);
      check(packed.consumed, unpacked, packed.source());
      return read;
    } catch (IOException e) {
      throw packed.source().error("the gzip data are damaged or cut short; copy the file again", e);
    }
  }

  /** Nothing can be promised: the bytes that have arrived may not unpack to any. */
  @Override
  public int available() {
    return 0;
  }

  private static final class Packed extends FilterInputStream {
    Packed(Input in) {
      super(in);
    }

    /** GZIPInputStream looks for a further member only if this is positive, even on a slow pipe. */
    @Override
    public int available() {
      return 1;
    }
  }
}
