package org.wonham.formats.internal.hdf5;

import io.jhdf.filter.Filter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.wonham.io.internal.table.Guard;

/** Checks and removes a chunk's checksum. The library's own filter does neither. */
final class Fletcher32 implements Filter {
  private static final int MODULUS = 65_535;

  @Override
  public int getId() {
    return 3;
  }

  @Override
  public String getName() {
    return "fletcher32";
  }

  @Override
  public byte[] decode(byte[] encoded, int[] settings) {
    int length = encoded.length - Integer.BYTES;
    int sum = 0;
    int sumOfSums = 0;
    for (int at = 0; at < length; at += 2) {
      int word = (encoded[at] & 0xff) << 8 | (at + 1 < length ? encoded[at + 1] & 0xff : 0);
      sum = (sum + word) % MODULUS;
      sumOfSums = (sumOfSums + sum) % MODULUS;
    }
    int stored = ByteBuffer.wrap(encoded).order(ByteOrder.LITTLE_ENDIAN).getInt(length);
    Guard.require(
        (stored & 0xffff) % MODULUS == sum && (stored >>> 16) % MODULUS == sumOfSums,
        "a chunk to match its checksum");
    return Arrays.copyOf(encoded, length);
  }
}
