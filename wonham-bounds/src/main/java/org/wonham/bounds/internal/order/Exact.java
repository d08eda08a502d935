package org.wonham.bounds.internal.order;

import static java.lang.Math.getExponent;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.stream.IntStream;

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
    BigDecimal[] product = new BigDecimal[matrix[0].length];
    Arrays.fill(product, BigDecimal.ZERO);
    for (int i = 0; i < row.length; i++) {
      if (row[i].signum() != 0) {
        for (int j = 0; j < product.length; j++) {
          product[j] = product[j].add(row[i].multiply(matrix[i][j]));
        }
      }
    }
    return product;
  }

  public static BigDecimal[][] times(BigDecimal[][] left, BigDecimal[][] right) {
    return Arrays.stream(left).map(row -> times(row, right)).toArray(BigDecimal[][]::new);
  }

  public static boolean isNonNegative(BigDecimal[][] matrix) {
    return Arrays.stream(matrix).flatMap(Arrays::stream).allMatch(entry -> entry.signum() >= 0);
  }

  /** Each entry rounded to the nearest double. */
  public static double[] rounded(BigDecimal[] vector) {
    return Arrays.stream(vector).mapToDouble(BigDecimal::doubleValue).toArray();
  }

  /** Whether a ≤ b in the first-order sense, once each is divided by its sum. */
  public static boolean firstOrderBelow(BigDecimal[] a, BigDecimal[] b) {
    BigDecimal sumA = Arrays.stream(a).reduce(BigDecimal.ZERO, BigDecimal::add);
    BigDecimal sumB = Arrays.stream(b).reduce(BigDecimal.ZERO, BigDecimal::add);
    BigDecimal tailA = BigDecimal.ZERO;
    BigDecimal tailB = BigDecimal.ZERO;
    for (int j = a.length - 1; j > 0; j--) {
      tailA = tailA.add(a[j]);
      tailB = tailB.add(b[j]);
      if (tailA.multiply(sumB).compareTo(tailB.multiply(sumA)) > 0) {
        return false;
      }
    }
    return true;
  }

  /** Whether each row of a is below the same and all later rows of b, in the first-order sense. */
  public static boolean firstOrderBelow(BigDecimal[][] a, BigDecimal[][] b) {
    return IntStream.range(0, a.length)
        .allMatch(i -> Arrays.stream(b, i, b.length).allMatch(row -> firstOrderBelow(a[i], row)));
  }
}
