package org.wonham.io.internal.format.numpy;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.wonham.io.internal.array.Element;
import org.wonham.io.internal.text.Text;
import org.wonham.io.internal.text.TimeText;

/** One of NumPy's element types, such as {@code <f8}; padding has no element. */
record NpyType(long bytes, @Nullable Element element) {
  private static final List<String> INTEGERS =
      List.of("i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "b1");
  private static final Map<String, String> LETTERS =
      Map.of("d", "f8", "f", "f4", "q", "i8", "?", "b1");
  private static final Map<String, Integer> SECONDS =
      Map.of("W", 604_800, "D", 86_400, "h", 3600, "m", 60, "s", 1);
  private static final Map<String, Integer> PER_SECOND =
      Map.of("ms", 1000, "us", 1_000_000, "ns", 1_000_000_000);

  /** The type that is spelt so; null if it is not read. */
  static @Nullable NpyType of(String spelling) {
    String bare = spelling.replaceFirst("^[<>|=]", "");
    String type = LETTERS.getOrDefault(bare, bare);
    ByteOrder order = spelling.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    int size = type.isEmpty() ? -1 : Text.wholeNumber(type.substring(1));
    if (List.of("f2", "f4", "f8").contains(type)) {
      return new NpyType(size, Element.real(size, order));
    }
    if (INTEGERS.contains(type)) {
      return new NpyType(size, Element.integer(size, type.startsWith("i"), order));
    }
    if (size < 0) {
      return time(type, order);
    }
    return switch (type.charAt(0)) {
      case 'V' -> new NpyType(size, null);
      case 'S' -> new NpyType(size, Element.text(size));
      case 'U' ->
          new NpyType(
              4L * size, (buffer, at, row) -> row.add(utf32(buffer.order(order), at, size)));
      default -> null;
    };
  }

  private static String utf32(ByteBuffer buffer, int at, int length) {
    StringBuilder text = new StringBuilder();
    for (int i = at; i < at + 4 * length && buffer.getInt(i) != 0; i += 4) {
      text.appendCodePoint(
          Character.isValidCodePoint(buffer.getInt(i)) ? buffer.getInt(i) : 0xfffd);
    }
    return text.toString();
  }

  /** datetime64 or timedelta64, in a unit such as ms or 10us. */
  private static @Nullable NpyType time(String type, ByteOrder order) {
    Matcher parts = Pattern.compile("([Mm])8\\[(\\d{0,9})([YMWDhms]|[mun]s)]").matcher(type);
    if (!parts.matches()) {
      return null;
    }
    boolean isDate = parts.group(1).equals("M");
    long multiple = parts.group(2).isEmpty() ? 1 : Long.parseLong(parts.group(2));
    String unit = parts.group(3);
    if (!isDate && (unit.equals("Y") || unit.equals("M"))) {
      // Months and years have no one length, so they stay counts.
      return new NpyType(
          8, spelt(order, count -> Long.toString(Math.multiplyExact(count, multiple))));
    }
    return new NpyType(
        8, spelt(order, count -> spell(Math.multiplyExact(count, multiple), unit, isDate)));
  }

  private static Element spelt(ByteOrder order, LongFunction<String> spelling) {
    return (buffer, at, row) -> {
      long count = buffer.order(order).getLong(at);
      try {
        row.add(count == Long.MIN_VALUE ? "" : spelling.apply(count));
      } catch (ArithmeticException | DateTimeException e) {
        row.add(TimeText.outOfRange(count));
      }
    };
  }

  private static String spell(long count, String unit, boolean isDate) {
    if (unit.equals("Y") || unit.equals("M")) {
      return LocalDate.EPOCH
          .plusMonths(Math.multiplyExact(count, unit.equals("Y") ? 12 : 1))
          .toString();
    }
    int seconds = SECONDS.getOrDefault(unit, 1);
    long ticks = Math.multiplyExact(count, seconds);
    int perSecond = PER_SECOND.getOrDefault(unit, 1);
    if (!isDate) {
      return TimeText.duration(ticks, perSecond);
    }
    return seconds >= 86_400 ? TimeText.day(ticks / 86_400) : TimeText.instant(ticks, perSecond);
  }
}
