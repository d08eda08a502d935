package org.wonham.internal.kernel;

/** Sums of numbers that are held as logarithms, with −∞ for zero. */
public final class LogSum {
  /** A term this far below the largest is lost in the rounding of the sum. */
  public static final double NEGLIGIBLE = -40;

  private LogSum() {}

  /** log(eᵃ + eᵇ). */
  public static double of(double a, double b) {
    double top = Math.max(a, b);
    double gap = Math.min(a, b) - top;
    return gap > NEGLIGIBLE ? top + Elementary.log(1 + Elementary.exp(gap)) : top;
  }

  /** The log of Σ exp(a + b) over some entries of two arrays, each read at its own stride. */
  public static double ofProducts(
      int count, double[] a, int atA, int strideA, double[] b, int atB, int strideB) {
    double top = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < count; k++) {
      top = Math.max(top, a[atA + k * strideA] + b[atB + k * strideB]);
    }
    double sum = 0;
    for (int k = 0; k < count; k++) {
      sum += share(a[atA + k * strideA] + b[atB + k * strideB] - top);
    }
    return total(top, sum);
  }

  /** A term over the largest, from the gap between their logarithms, which is NaN for two zeros. */
  public static double share(double gap) {
    return gap == 0 ? 1 : gap > NEGLIGIBLE ? Elementary.exp(gap) : 0;
  }

  /** The logarithm of a sum, from that of its largest term and the sum of the shares. */
  public static double total(double top, double shares) {
    return shares > 1 ? top + Elementary.log(shares) : top;
  }
}
