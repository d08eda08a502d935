package org.wonham.bounds.internal.order;

import static java.lang.Math.getExponent;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;

/** Sums and products of doubles with no rounding. */
public final class Exact {
  /** Above this, the rounding error of a product is itself a double. */
  private static final double NO_UNDERFLOW = 0x1p-900;

  private Exact() {}

  /** The sign of a·b − c·d, for finite arguments that are not negative. */
  public static int compareProducts(double a, double b, double c, double d) {
    double first = a * b;
    double second = c * d;
    if (first != second) {
      // Rounding is monotone, so it can merge two products but never swap them.
      return first < second ? -1 : 1;
    }
    boolean firstIsZero = a == 0 || b == 0;
    boolean secondIsZero = c == 0 || d == 0;
    if (firstIsZero || secondIsZero) {
      return Boolean.compare(secondIsZero, firstIsZero);
    }
    if (first > NO_UNDERFLOW && first < Double.POSITIVE_INFINITY) {
      return (int) Math.signum(Math.fma(a, b, -first) - Math.fma(c, d, -second));
    }
    int shift = getExponent(a) + getExponent(b) - getExponent(c) - getExponent(d);
    if (Math.abs(shift) > 200) {
      return Integer.signum(shift);
    }
    return compareProducts(Math.scalb(mantissa(a), shift), mantissa(b), mantissa(c), mantissa(d));
  }

  private static double mantissa(double x) {
    return Math.scalb(x, -getExponent(x));
  }

  public static BigDecimal[] of(double[] vector) {
    return Arrays.stream(vector).mapToObj(BigDecimal::new).toArray(BigDecimal[]::new);
  }

  public static BigDecimal[][] of(double[][] matrix) {
    return Arrays.stream(matrix).map(Exact::of).toArray(BigDecimal[][]::new);
  }

  /** The row vector times the matrix. */
  public static BigDecimal[] times(BigDecimal[] row, BigDecimal[][] matrix) {
    return times(new BigDecimal[][] {row}, matrix)[0];
  }

  public static BigDecimal[][] times(BigDecimal[][] left, BigDecimal[][] right) {
    BigDecimal[][] rows = Arrays.stream(left).map(Exact::aligned).toArray(BigDecimal[][]::new);
    BigDecimal[][] product = new BigDecimal[left.length][right[0].length];
    for (int j = 0; j < right[0].length; j++) {
      int at = j;
      BigDecimal[] column =
          aligned(Arrays.stream(right).map(row -> row[at]).toArray(BigDecimal[]::new));
      for (int i = 0; i < rows.length; i++) {
        BigDecimal sum = BigDecimal.ZERO;
        for (int k = 0; k < column.length; k++) {
          if (rows[i][k].signum() != 0 && column[k].signum() != 0) {
            sum = sum.add(rows[i][k].multiply(column[k]));
          }
        }
        product[i][j] = sum;
      }
    }
    return product;
  }

  /** The same numbers at one scale: a sum of unlike scales costs a power of ten for each term. */
  private static BigDecimal[] aligned(BigDecimal[] vector) {
    int scale = Arrays.stream(vector).mapToInt(BigDecimal::scale).max().orElse(0);
    return Arrays.stream(vector).map(entry -> entry.setScale(scale)).toArray(BigDecimal[]::new);
  }

  public static boolean isNonNegative(BigDecimal[][] matrix) {
    return Arrays.stream(matrix).flatMap(Arrays::stream).allMatch(entry -> entry.signum() >= 0);
  }

  /** Each entry rounded to the nearest double. */
  public static double[] rounded(BigDecimal[] vector) {
    return Arrays.stream(vector).mapToDouble(Exact::rounded).toArray();
  }

  /** As {@link BigDecimal#doubleValue}, which prints and parses hundreds of digits to get there. */
  private static double rounded(BigDecimal x) {
    if (x.signum() <= 0 || x.scale() <= 0) {
      return x.doubleValue();
    }
    BigInteger fives = BigInteger.valueOf(5).pow(x.scale());
    // The quotient has 56 or 57 bits, and its last one stands for any remainder.
    int shift = 56 + fives.bitLength() - x.unscaledValue().bitLength();
    BigInteger[] parts =
        x.unscaledValue()
            .shiftLeft(Math.max(0, shift))
            .divideAndRemainder(fives.shiftLeft(Math.max(0, -shift)));
    double nearest =
        Math.scalb((double) (parts[0].longValue() | parts[1].signum()), -shift - x.scale());
    // A subnormal number would be rounded twice.
    return nearest > Double.MIN_NORMAL ? nearest : x.doubleValue();
  }

  /** Whether a ≤ b in the first-order sense, once each is divided by its sum. */
  public static boolean firstOrderBelow(BigDecimal[] a, BigDecimal[] b) {
    return firstOrderBelow(new BigDecimal[][] {a}, new BigDecimal[][] {b});
  }

  /** Whether each row of a is below the same and all later rows of b, in the first-order sense. */
  public static boolean firstOrderBelow(BigDecimal[][] a, BigDecimal[][] b) {
    BigDecimal[][] below = Arrays.stream(a).map(Exact::tails).toArray(BigDecimal[][]::new);
    BigDecimal[][] above = Arrays.stream(b).map(Exact::tails).toArray(BigDecimal[][]::new);
    for (int j = 1; j < a[0].length; j++) {
      BigDecimal[] least = above[a.length - 1];
      for (int i = a.length - 1; i >= 0; i--) {
        least = hasLargerTail(least, above[i], j) ? above[i] : least;
        if (hasLargerTail(below[i], least, j)) {
          return false;
        }
      }
    }
    return true;
  }

  private static BigDecimal[] tails(BigDecimal[] row) {
    BigDecimal[] tails = aligned(row);
    for (int j = tails.length - 2; j >= 0; j--) {
      tails[j] = tails[j].add(tails[j + 1]);
    }
    return tails;
  }

  private static boolean hasLargerTail(BigDecimal[] tails, BigDecimal[] others, int j) {
    return tails[j].multiply(others[0]).compareTo(others[j].multiply(tails[0])) > 0;
  }
}
