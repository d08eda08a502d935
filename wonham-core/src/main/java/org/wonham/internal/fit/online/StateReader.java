package org.wonham.internal.fit.online;

import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** Reads what a {@link StateWriter} wrote. */
final class StateReader {
  private final ByteBuffer in;

  StateReader(byte[] bytes) {
    in = ByteBuffer.wrap(bytes);
    int end = bytes.length - Long.BYTES;
    if (end < Long.BYTES || in.getLong(end) != StateWriter.checksum(bytes, end)) {
      throw new IllegalArgumentException(
          "this is not a learner's state, or it is damaged; use an earlier one, or learn from the start");
    }
  }

  long integer() {
    return in.getLong();
  }

  byte[] bytes() {
    byte[] values = new byte[(int) integer()];
    in.get(values);
    return values;
  }

  double[] numbers() {
    DoubleBuffer buffer = ByteBuffer.wrap(bytes()).asDoubleBuffer();
    double[] values = new double[buffer.remaining()];
    buffer.get(values);
    return values;
  }

  String text() {
    return new String(bytes(), StandardCharsets.UTF_8);
  }

  List<String> texts() {
    List<String> texts = new ArrayList<>();
    for (long left = integer(); left > 0; left--) {
      texts.add(text());
    }
    return texts;
  }
}
