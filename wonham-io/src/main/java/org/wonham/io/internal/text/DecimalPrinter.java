package org.wonham.io.internal.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** Prints doubles as C's {@code %g} does, correctly rounded and with no allocation. */
public final class DecimalPrinter {
  /** The most bytes that one number takes. */
  public static final int MAX_LENGTH = 32;

  /** The digits that tell any two doubles apart. */
  public static final int MAX_DIGITS = 17;

  private static final long[] TENS = new long[19];
  private static final byte[] PAIRS = new byte[200];

  static {
    TENS[0] = 1;
    for (int i = 1; i < TENS.length; i++) {
      TENS[i] = 10 * TENS[i - 1];
    }
    for (int i = 0; i < 100; i++) {
      PAIRS[2 * i] = (byte) ('0' + i / 10);
      PAIRS[2 * i + 1] = (byte) ('0' + i % 10);
    }
  }

  private DecimalPrinter() {}

  /** The value to so many significant digits. */
  public static String format(double value, int digits) {
    byte[] bytes = new byte[MAX_LENGTH];
    return new String(bytes, 0, print(value, digits, bytes, 0), ISO_8859_1);
  }

  /** Prints the fewest digits that read back as the value, in single or double precision. */
  public static int printExactly(double value, boolean single, byte[] out, int at) {
    if (Math.abs(value) < 1e18 && value == Math.rint(value)) {
      return print((long) value, out, at);
    }
    for (int digits = single ? 6 : 15; ; digits++) {
      int end = print(value, digits, out, at);
      double back = DecimalParser.parse(out, at, end, '.');
      if (digits == MAX_DIGITS || (single ? (double) (float) back : back) == value) {
        return end;
      }
    }
  }

  /** Prints a whole number, and returns where it ends. */
  public static int print(long value, byte[] out, int at) {
    if (value == Long.MIN_VALUE) {
      return copy(Long.toString(value), out, at);
    }
    int start = at;
    if (value < 0) {
      out[start++] = '-';
    }
    long magnitude = Math.abs(value);
    int length = 1;
    while (length < TENS.length && magnitude >= TENS[length]) {
      length++;
    }
    fill(magnitude, out, start, length);
    return start + length;
  }

  /** Prints 1 to 17 significant digits without trailing zeros, and returns where they end. */
  public static int print(double value, int digits, byte[] out, int at) {
    int whole = (int) value;
    if (whole == value && Math.abs((long) whole) < TENS[digits]) {
      return print(whole, out, at);
    }
    if (!Double.isFinite(value)) {
      return copy(Double.toString(value), out, at);
    }
    long bits = Double.doubleToRawLongBits(value);
    int biased = (int) (bits >>> 52) & 0x7ff;
    long significand = (bits & ((1L << 52) - 1)) | (biased == 0 ? 0 : 1L << 52);
    int zeros = Long.numberOfLeadingZeros(significand);
    int binary = Math.max(biased, 1) - 1075 - zeros;
    // floor((binary + 63) log10 2) is the leading digit's place, or one less than it.
    int place = ((binary + 63) * 315653) >> 20;
    long scaled = round(significand << zeros, binary, digits - 1 - place, value);
    if (scaled > TENS[digits]) {
      place++;
      scaled = round(significand << zeros, binary, digits - 1 - place, value);
    }
    if (scaled == TENS[digits]) {
      place++;
      scaled = TENS[digits - 1];
    }
    out[at] = '-';
    return layOut(scaled, digits, place, out, value < 0 ? at + 1 : at);
  }

  /** The whole number nearest to significand × 2^binary × 10^decimal; ties go to the even one. */
  private static long round(long significand, int binary, int decimal, double value) {
    PowerOfTen power = PowerOfTen.of(decimal);
    long upper = PowerOfTen.upperProduct(significand, power.high);
    long partial = significand * power.high;
    long lower = partial + PowerOfTen.upperProduct(significand, power.low);
    upper += ((partial & ~lower) | ((partial | ~lower) & (lower - partial))) >>> 63;
    int point = -(binary + power.shift) - 64;
    long fraction = (upper << (64 - point)) | (lower >>> point);
    // The fraction is short by under two units. Read as signed, it is negative from a half on.
    if (point > 63 || fraction == Long.MIN_VALUE || fraction >= Long.MAX_VALUE - 1) {
      return new BigDecimal(Math.abs(value))
          .scaleByPowerOfTen(decimal)
          .setScale(0, RoundingMode.HALF_EVEN)
          .longValue();
    }
    return (upper >>> point) + (fraction >>> 63);
  }

  private static int layOut(long scaled, int digits, int place, byte[] out, int at) {
    boolean scientific = place < -4 || place >= digits;
    int point = scientific || place < 0 ? at + 1 : at + place + 1;
    int first = at + 1;
    if (place < 0 && !scientific) {
      first -= place;
      for (int i = at; i < first; i++) {
        out[i] = '0';
      }
    }
    fill(scaled, out, first, digits);
    for (int i = at; i < point; i++) {
      out[i] = out[i + 1];
    }
    out[point] = '.';
    int end = first + digits;
    while (out[end - 1] == '0') {
      end--;
    }
    if (end == point + 1) {
      end = point;
    }
    if (!scientific) {
      return end;
    }
    out[end] = 'e';
    out[end + 1] = (byte) (place < 0 ? '-' : '+');
    int length = Math.abs(place) < 100 ? 2 : 3;
    fill(Math.abs(place), out, end + 2, length);
    return end + 2 + length;
  }

  private static void fill(long value, byte[] out, int at, int length) {
    long rest = value;
    int i = at + length;
    for (; i >= at + 8; i -= 8) {
      long next = rest / 100_000_000;
      int eight = (int) (rest - 100_000_000 * next);
      fillFour(eight / 10_000, out, i - 8);
      fillFour(eight % 10_000, out, i - 4);
      rest = next;
    }
    for (int few = (int) rest; i > at; few /= 10) {
      out[--i] = (byte) ('0' + few % 10);
    }
  }

  private static void fillFour(int value, byte[] out, int at) {
    int first = value / 100 * 2;
    int second = value % 100 * 2;
    out[at] = PAIRS[first];
    out[at + 1] = PAIRS[first + 1];
    out[at + 2] = PAIRS[second];
    out[at + 3] = PAIRS[second + 1];
  }

  private static int copy(String text, byte[] out, int at) {
    System.arraycopy(text.getBytes(ISO_8859_1), 0, out, at, text.length());
    return at + text.length();
  }
}
