package org.wonham.internal.kernel;

/**
 * The exponential and the logarithm in plain arithmetic, good to a few units in the last place. The
 * JDK's vector forms change their last bit when they are compiled; these never do.
 */
public final class Elementary {
  /** The logarithm of {@link Kernels#NEGLIGIBLE}. */
  public static final double LEAST_EXPONENT = -644.7238260383328;

  public static final double LOG_ROOT_TWO_PI = 0.9189385332046728;

  public static final double LOG2_E = 1.4426950408889634;

  /** log 2 in two parts. The first ends in 21 zero bits, so its multiples are exact. */
  public static final double LN2_HIGH = 0x1.62e42feep-1;

  public static final double LN2_LOW = 0x1.a39ef35793c76p-33;

  /** Adding this rounds to an integer and leaves that integer in the low bits. */
  public static final double ROUNDER = 0x1.8p52;

  // The Taylor coefficients of exp; on |r| ≤ (log 2) / 2 the first one left out is 2e-16.
  public static final double E3 = 1.0 / 6;
  public static final double E4 = E3 / 4;
  public static final double E5 = E4 / 5;
  public static final double E6 = E5 / 6;
  public static final double E7 = E6 / 7;
  public static final double E8 = E7 / 8;
  public static final double E9 = E8 / 9;
  public static final double E10 = E9 / 10;
  public static final double E11 = E10 / 11;
  public static final double E12 = E11 / 12;

  // A minimax fit to 2ʳ − 1 on |r| ≤ ½, which gives 2ʳ to 3e-16 of itself.
  public static final double P1 = 0.6931471805599492;
  public static final double P2 = 0.24022650695909104;
  public static final double P3 = 0.0555041086644814;
  public static final double P4 = 0.009618129107982583;
  public static final double P5 = 0.001333355822585436;
  public static final double P6 = 0.00015403529994958124;
  public static final double P7 = 1.5252659401149476e-05;
  public static final double P8 = 1.3215653244138618e-06;
  public static final double P9 = 1.0208327443960943e-07;
  public static final double P10 = 7.0382383944387405e-09;

  /** Subtracting these bits, those of √½, puts a number's significand between √½ and √2. */
  public static final long ROOT_HALF_BITS = 0x3fe6a09e667f3bcdL;

  public static final long ROUNDER_BITS = 0x4338000000000000L;

  private Elementary() {}

  /** Returns exp(x) for x ≤ 709, or zero where that is negligible. */
  public static double exp(double x) {
    if (x < LEAST_EXPONENT) {
      return 0;
    }
    double rounded = Fused.add(x, LOG2_E, ROUNDER);
    return timesPower(expOfRemainder(x, rounded - ROUNDER), rounded);
  }

  /** Returns exp(x) / 2ᵏ, where k is the whole number nearest to x / log 2. */
  static double expOfRemainder(double x, double k) {
    double r = Fused.add(k, -LN2_LOW, Fused.add(k, -LN2_HIGH, x));
    double s = r * r;
    double even = Fused.add(Fused.add(Fused.add(s, E12, E10), s, E8), s, E6);
    even = Fused.add(Fused.add(even, s, E4), s, 0.5);
    double odd = Fused.add(Fused.add(Fused.add(Fused.add(s, E11, E9), s, E7), s, E5), s, E3);
    return Fused.add(Fused.add(odd, r, even), s, r) + 1;
  }

  /** Returns 2ˣ for x from −1021 to 1023. It needs no careful reduction. */
  public static double exp2(double x) {
    double rounded = x + ROUNDER;
    double r = x - (rounded - ROUNDER);
    double s = r * r;
    double even = Fused.add(Fused.add(Fused.add(Fused.add(s, P10, P8), s, P6), s, P4), s, P2);
    double odd = Fused.add(Fused.add(Fused.add(Fused.add(s, P9, P7), s, P5), s, P3), s, P1);
    return timesPower(Fused.add(Fused.add(even, r, odd), r, 1), rounded);
  }

  private static double timesPower(double value, double rounded) {
    return Double.longBitsToDouble(
        Double.doubleToRawLongBits(value) + (Double.doubleToRawLongBits(rounded) << 52));
  }

  /** Returns log(x) for finite x ≥ 0. */
  public static double log(double x) {
    if (x < Double.MIN_NORMAL) {
      return StrictMath.log(x);
    }
    long bits = Double.doubleToRawLongBits(x);
    long exponent = (bits - ROOT_HALF_BITS) >> 52;
    double m = Double.longBitsToDouble(bits - (exponent << 52));
    // log m = 2 atanh z, with |z| < 0.172.
    double z = (m - 1) / (m + 1);
    double s = z * z;
    double series = 2.0 / 19;
    series = Fused.add(series, s, 2.0 / 17);
    series = Fused.add(series, s, 2.0 / 15);
    series = Fused.add(series, s, 2.0 / 13);
    series = Fused.add(series, s, 2.0 / 11);
    series = Fused.add(series, s, 2.0 / 9);
    series = Fused.add(series, s, 2.0 / 7);
    series = Fused.add(series, s, 2.0 / 5);
    series = Fused.add(series, s, 2.0 / 3);
    series = Fused.add(series, s, 2);
    double k = (double) exponent;
    return Fused.add(k, LN2_HIGH, Fused.add(k, LN2_LOW, series * z));
  }
}
