package org.wonham.internal.fit.online;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.zip.CRC32;

/**
 * Writes a learner's state: big-endian, each array and text after its length, and a CRC-32 last.
 */
final class StateWriter {
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

  StateWriter integer(long value) {
    bytes.writeBytes(ByteBuffer.allocate(Long.BYTES).putLong(value).array());
    return this;
  }

  StateWriter numbers(double... values) {
    ByteBuffer buffer = ByteBuffer.allocate(values.length * Double.BYTES);
    buffer.asDoubleBuffer().put(values);
    return bytes(buffer.array());
  }

  StateWriter bytes(byte[] values) {
    integer(values.length).bytes.writeBytes(values);
    return this;
  }

  StateWriter text(String text) {
    return bytes(text.getBytes(StandardCharsets.UTF_8));
  }

  StateWriter texts(Collection<String> texts) {
    integer(texts.size());
    texts.forEach(this::text);
    return this;
  }

  byte[] finish() {
    return integer(checksum(bytes.toByteArray(), bytes.size())).bytes.toByteArray();
  }

  static long checksum(byte[] bytes, int length) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, length);
    return crc.getValue();
  }
}
