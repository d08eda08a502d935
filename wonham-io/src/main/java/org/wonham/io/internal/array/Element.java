package org.wonham.io.internal.array;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.wonham.io.internal.table.Row;
import org.wonham.io.internal.text.Text;

/** How a fixed number of bytes becomes a cell. */
public interface Element {
  /** Adds the element at an offset to a row. */
  void read(ByteBuffer buffer, int at, Row row);

  /** A floating-point number of 2, 4 or 8 bytes. */
  static Element real(int bytes, ByteOrder order) {
    return (buffer, at, row) -> {
      buffer.order(order);
      row.addBinary(
          bytes == 8
              ? buffer.getDouble(at)
              : bytes == 4 ? buffer.getFloat(at) : half(buffer.getShort(at)),
          bytes < 8);
    };
  }

  /** A whole number of 1, 2, 4 or 8 bytes. */
  static Element integer(int bytes, boolean signed, ByteOrder order) {
    return (buffer, at, row) -> {
      long value = bits(buffer.order(order), at, bytes);
      if (signed) {
        row.addInteger(value);
      } else {
        row.addUnsigned(value & (-1L >>> (64 - 8 * bytes)));
      }
    };
  }

  /** Text, up to the first zero. */
  static Element text(int bytes) {
    return (buffer, at, row) -> {
      int end = at;
      while (end < at + bytes && buffer.get(end) != 0) {
        end++;
      }
      int base = buffer.arrayOffset();
      row.add(Text.decode(buffer.array(), base + at, base + end).trim());
    };
  }

  /** The signed number in 1, 2, 4 or 8 bytes. */
  static long bits(ByteBuffer buffer, int at, int bytes) {
    return switch (bytes) {
      case 1 -> buffer.get(at);
      case 2 -> buffer.getShort(at);
      case 4 -> buffer.getInt(at);
      default -> buffer.getLong(at);
    };
  }

  private static double half(short bits) {
    int exponent = (bits >> 10) & 0x1f;
    int fraction = bits & 0x3ff;
    double magnitude =
        exponent == 0x1f
            ? (fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN)
            : Math.scalb(fraction + (exponent == 0 ? 0 : 1024.0), Math.max(exponent, 1) - 25);
    return bits < 0 ? -magnitude : magnitude;
  }
}
