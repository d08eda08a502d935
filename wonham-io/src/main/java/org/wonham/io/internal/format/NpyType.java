package org.wonham.io.internal.format;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.Limits;
import org.wonham.io.internal.table.Row;
import org.wonham.io.internal.text.Text;

/** One of NumPy's element types, such as {@code <f8}; a date's {@code unit} is as in brackets. */
record NpyType(char kind, int bytes, ByteOrder order, String unit) {
  private static final List<String> NUMBERS =
      List.of("f2", "f4", "f8", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "b1");
  private static final List<String> DATE_UNITS =
      List.of("Y", "M", "D", "h", "m", "s", "ms", "us", "ns");

  static NpyType of(String spelling, InputName source) {
    String type = spelling.replaceFirst("^[<>|=]", "");
    ByteOrder order = spelling.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    int size = type.isEmpty() ? -1 : Text.wholeNumber(type.substring(1));
    if (NUMBERS.contains(type)) {
      return new NpyType(type.charAt(0), size, order, "");
    }
    if (size > 0 && size < Limits.LINE_BYTES && (type.startsWith("U") || type.startsWith("S"))) {
      return new NpyType(type.charAt(0), type.startsWith("U") ? 4 * size : size, order, "");
    }
    for (String unit : DATE_UNITS) {
      if (type.equals("M8[" + unit + "]")) {
        return new NpyType('M', 8, order, unit);
      }
    }
    throw source.error(
        "holds elements of type "
            + Text.quote(spelling)
            + (type.startsWith("O") ? " (pickled objects)" : "")
            + ", which are not read; save it again after .astype(float)");
  }

  /** Adds the element at an offset to a row. */
  void read(ByteBuffer buffer, int at, Row row) {
    buffer.order(order);
    switch (kind) {
      case 'f' -> {
        double value =
            bytes == 8
                ? buffer.getDouble(at)
                : bytes == 4 ? buffer.getFloat(at) : half(buffer.getShort(at));
        row.addBinary(value, bytes < 8);
      }
      case 'U', 'S' -> row.add(text(buffer, at));
      case 'M' -> row.add(date(buffer.getLong(at)));
      default -> addInteger(buffer, at, row);
    }
  }

  private void addInteger(ByteBuffer buffer, int at, Row row) {
    long value =
        switch (bytes) {
          case 1 -> buffer.get(at);
          case 2 -> buffer.getShort(at);
          case 4 -> buffer.getInt(at);
          default -> buffer.getLong(at);
        };
    if (kind == 'u' && bytes == 8 && value < 0) {
      row.add(Long.toUnsignedString(value));
    } else {
      row.addInteger(kind == 'i' ? value : value & (-1L >>> (64 - 8 * bytes)));
    }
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

  private String text(ByteBuffer buffer, int at) {
    if (kind == 'S') {
      byte[] encoded = new byte[bytes];
      buffer.get(at, encoded);
      return Text.decode(encoded, 0, bytes).trim();
    }
    StringBuilder text = new StringBuilder();
    for (int i = at; i < at + bytes && buffer.getInt(i) != 0; i += 4) {
      text.appendCodePoint(
          Character.isValidCodePoint(buffer.getInt(i)) ? buffer.getInt(i) : 0xfffd);
    }
    return text.toString();
  }

  private String date(long count) {
    if (count == Long.MIN_VALUE) {
      return "";
    }
    LocalDate epoch = LocalDate.EPOCH;
    try {
      return switch (unit) {
        case "Y" -> epoch.plusYears(count).toString();
        case "M" -> epoch.plusMonths(count).toString();
        case "D" -> epoch.plusDays(count).toString();
        case "h" -> instant(Math.multiplyExact(count, 3600), 1);
        case "m" -> instant(Math.multiplyExact(count, 60), 1);
        case "s" -> instant(count, 1);
        case "ms" -> instant(count, 1000);
        case "us" -> instant(count, 1_000_000);
        default -> instant(count, 1_000_000_000);
      };
    } catch (ArithmeticException | DateTimeException e) {
      // Not a date of any calendar, and so refused by whichever column reads it.
      return count + " " + unit;
    }
  }

  private static String instant(long count, int perSecond) {
    int nanos = Math.floorMod(count, perSecond) * (1_000_000_000 / perSecond);
    return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(
        LocalDateTime.ofEpochSecond(Math.floorDiv(count, perSecond), nanos, ZoneOffset.UTC));
  }
}
