package org.wonham.internal.kernel;

/**
 * Non-negative numbers of any size: each is a mantissa times two to a whole exponent. Zero has a
 * mantissa like any other, and an exponent of {@link #ZERO} or less.
 *
 * <p>{@link #set} makes mantissas from 2¹⁰ to 2¹¹. Every probability then has a negative exponent,
 * and such doubles can be compared by their bits, which is quicker.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record WideArray(double[] mantissas, double[] exponents) {
  /** It absorbs any real exponent that is added to it, and unlike −∞ can be taken from itself. */
  public static final double ZERO = -0x1p900;

  /** The binary exponent of a mantissa. */
  public static final int LIFT = 10;

  /** A whole number plus this has, in its low bits, the exponent field of two to that number. */
  public static final double BIAS = Elementary.ROUNDER + Double.MAX_EXPONENT;

  public static final long FRACTION_BITS = (1L << 52) - 1;
  public static final long LIFT_BITS = (long) (Double.MAX_EXPONENT + LIFT) << 52;

  public static WideArray of(int length) {
    return new WideArray(new double[length], new double[length]);
  }

  /** Returns two to a whole power up to 1023, or zero where that is not a normal number. */
  public static double twoTo(double power) {
    return power < Double.MIN_EXPONENT
        ? 0
        : Double.longBitsToDouble(Double.doubleToRawLongBits(power + BIAS) << 52);
  }

  /** Stores a positive normal number times a power of two. */
  public void set(int at, double value, double power) {
    long bits = Double.doubleToRawLongBits(value);
    mantissas[at] = Double.longBitsToDouble((bits & FRACTION_BITS) | LIFT_BITS);
    exponents[at] =
        Double.longBitsToDouble((bits >>> 52) | Elementary.ROUNDER_BITS) - (BIAS + LIFT) + power;
  }

  /** Stores a non-negative number, which counts as zero if it is subnormal. */
  public void set(int at, double value) {
    boolean zero = value < Double.MIN_NORMAL;
    set(at, zero ? 1 : value, zero ? ZERO : 0);
  }

  public static boolean isZero(double exponent) {
    return exponent < ZERO / 2;
  }
}
