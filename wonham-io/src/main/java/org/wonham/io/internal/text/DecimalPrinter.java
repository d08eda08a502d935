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

  /** With one digit more than this, a product of doubles is still right to a thousandth. */
  private static final int PLAIN_DIGITS = 11;

  private static final long[] TENS = new long[19];

  static {
    TENS[0] = 1;
    for (int i = 1; i < TENS.length; i++) {
      TENS[i] = 10 * TENS[i - 1];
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
    if (value >= 0 && value < 10) {
      out[at] = (byte) ('0' + value);
      return at + 1;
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
    double size = Math.abs(value);
    int binary =
        size < Double.MIN_NORMAL ? Math.getExponent(size * 0x1p60) - 60 : Math.getExponent(size);
    // floor(binary log10 2) is the leading digit's place, or one less than it.
    int place = (binary * 315653) >> 20;
    long scaled = round(size, digits, digits - 1 - place);
    if (scaled > TENS[digits]) {
      place++;
      scaled = round(size, digits, digits - 1 - place);
    }
    if (scaled == TENS[digits]) {
      place++;
      scaled = TENS[digits - 1];
    }
    out[at] = '-';
    return layOut(scaled, digits, place, out, value < 0 ? at + 1 : at);
  }

  /** The whole number nearest to size × 10^decimal, which has at most one digit too many. */
  private static long round(double size, int digits, int decimal) {
    if (digits <= PLAIN_DIGITS && decimal >= 0 && decimal < TENS.length) {
      double product = size * (double) TENS[decimal];
      double nearest = Math.rint(product);
      if (Math.abs(product - nearest) < 0.499) {
        return (long) nearest;
      }
    }
    return roundExactly(size, decimal);
  }

  /** The same for any number of digits. Ties go to the even one. */
  private static long roundExactly(double size, int decimal) {
    long bits = Double.doubleToRawLongBits(size);
    int biased = (int) (bits >>> 52);
    long significand = (bits & ((1L << 52) - 1)) | (biased == 0 ? 0 : 1L << 52);
    int zeros = Long.numberOfLeadingZeros(significand);
    int binary = Math.max(biased, 1) - 1075 - zeros;
    significand <<= zeros;
    PowerOfTen power = PowerOfTen.of(decimal);
    long upper = PowerOfTen.upperProduct(significand, power.high);
    long partial = significand * power.high;
    long lower = partial + PowerOfTen.upperProduct(significand, power.low);
    upper += ((partial & ~lower) | ((partial | ~lower) & (lower - partial))) >>> 63;
    int point = -(binary + power.shift) - 64;
    long fraction = (upper << (64 - point)) | (lower >>> point);
    // The fraction is short by under two units. Read as signed, it is negative from a half on.
    if (point > 63 || fraction == Long.MIN_VALUE || fraction >= Long.MAX_VALUE - 1) {
      return new BigDecimal(size)
          .scaleByPowerOfTen(decimal)
          .setScale(0, RoundingMode.HALF_EVEN)
          .longValue();
    }
    return (upper >>> point) + (fraction >>> 63);
  }

  private static int layOut(long scaled, int digits, int place, byte[] out, int at) {
    boolean scientific = place < -4 || place >= digits;
    int point = scientific || place < 0 ? at + 1 : at + place + 1;
    int first = at + 1 - (scientific ? 0 : Math.min(0, place));
    // Whichever of these leading zeros are not needed are written over.
    out[at + 1] = '0';
    out[at + 2] = '0';
    out[at + 3] = '0';
    out[at + 4] = '0';
    fill(scaled, out, first, digits);
    out[at] = out[at + 1];
    for (int i = at + 1; i < point; i++) {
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
    while (i - at >= 8) {
      i -= 8;
      long next = rest / 100_000_000;
      fillEight((int) (rest - 100_000_000 * next), out, i);
      rest = next;
    }
    for (int few = (int) rest; i > at; few /= 10) {
      out[--i] = (byte) ('0' + few % 10);
    }
  }

  /** Splits the digits in halves three times over, with all the parts in one word. */
  private static void fillEight(int value, byte[] out, int at) {
    long fours = value / 10_000 | (long) (value % 10_000) << 32;
    long hundreds = ((fours * 10_486) >>> 20) & 0x7f_0000_007fL;
    long twos = hundreds | (fours - 100 * hundreds) << 16;
    long tens = ((twos * 103) >>> 10) & 0xf_000f_000f_000fL;
    long text = (tens | (twos - 10 * tens) << 8) + 0x3030_3030_3030_3030L;
    out[at] = (byte) text;
    out[at + 1] = (byte) (text >>> 8);
    out[at + 2] = (byte) (text >>> 16);
    out[at + 3] = (byte) (text >>> 24);
    out[at + 4] = (byte) (text >>> 32);
    out[at + 5] = (byte) (text >>> 40);
    out[at + 6] = (byte) (text >>> 48);
    out[at + 7] = (byte) (text >>> 56);
  }

  private static int copy(String text, byte[] out, int at) {
    System.arraycopy(text.getBytes(ISO_8859_1), 0, out, at, text.length());
    return at + text.length();
  }
}
