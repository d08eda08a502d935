package org.wonham.internal.chain.structure;

import org.wonham.internal.kernel.Vectors;

/**
 * Non-negative numbers, each with an exponent of its own. The unnormalised stationary law of a long
 * chain spans far more than a double's range, and logarithms would cost it digits.
 */
final class WideVector {
  private final double[] mantissas;
  private final long[] exponents;

  WideVector(int size) {
    mantissas = new double[size];
    exponents = new long[size];
  }

  boolean isZero(int i) {
    return mantissas[i] == 0;
  }

  void setOne(int i) {
    mantissas[i] = 1;
    exponents[i] = 0;
  }

  /** Entry i gains entry j times a positive factor. */
  void addMultiple(int i, int j, double factor) {
    if (isZero(j)) {
      return;
    }
    double term = mantissas[j] * mantissa(factor);
    long exponent = exponents[j] + Math.getExponent(factor);
    if (isZero(i)) {
      set(i, term, exponent);
    } else if (exponent > exponents[i]) {
      set(i, term + scale(mantissas[i], exponents[i] - exponent), exponent);
    } else {
      set(i, mantissas[i] + scale(term, exponent - exponents[i]), exponents[i]);
    }
  }

  void divide(int i, double divisor) {
    set(i, mantissas[i] / mantissa(divisor), exponents[i] - Math.getExponent(divisor));
  }

  /** Entry i times a factor, over entry j. */
  double ratio(int i, double factor, int j) {
    return scale(
        mantissas[i] * mantissa(factor) / mantissas[j],
        exponents[i] + Math.getExponent(factor) - exponents[j]);
  }

  /** The entries over their sum. */
  double[] normalised() {
    long top = Long.MIN_VALUE;
    for (int i = 0; i < mantissas.length; i++) {
      top = isZero(i) ? top : Math.max(top, exponents[i]);
    }
    double[] law = new double[mantissas.length];
    for (int i = 0; i < law.length; i++) {
      law[i] = scale(mantissas[i], exponents[i] - top);
    }
    return Vectors.normalise(law);
  }

  private void set(int i, double value, long exponent) {
    mantissas[i] = mantissa(value);
    exponents[i] = exponent + Math.getExponent(value);
  }

  private static double mantissa(double value) {
    return Math.scalb(value, -Math.getExponent(value));
  }

  private static double scale(double value, long exponent) {
    return Math.scalb(value, (int) Math.max(-4096, Math.min(4096, exponent)));
  }
}
