package org.wonham.internal.sensor;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidModelException;
import org.wonham.internal.kernel.Cholesky;
import org.wonham.sensor.Family;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;

/** Checks a sensor's numbers against their specs. */
final class RangeChecks {
  private RangeChecks() {}

  static void check(Family family, ParameterSpec spec, double[] numbers, int dimension) {
    String key = "sensor." + spec.name();
    int size = spec.size(dimension);
    if (numbers.length == 0 && !spec.defaultsToValues()) {
      throw new InvalidModelException(key + " is empty; give a number");
    }
    if (numbers.length % size != 0) {
      throw new InvalidModelException(
          key + " has " + numbers.length + " numbers; give " + size + " for each state");
    }
    for (double number : numbers) {
      String wanted =
          Double.isFinite(number) ? fault(family, spec.range(), number) : "a finite number";
      if (wanted == null && spec.role() == Role.GIVEN && number != Math.rint(number)) {
        wanted = "a whole number";
      }
      if (wanted != null) {
        throw new InvalidModelException(key + " is " + number + ", but must be " + wanted);
      }
    }
    for (int at = 0; at < numbers.length && spec.range() == Range.SIMPLEX; at += size) {
      checkSum(key, Arrays.copyOfRange(numbers, at, at + size), at / size);
    }
    for (int at = 0; at < numbers.length && spec.range() == Range.COVARIANCE; at += size) {
      checkCovariance(
          key, Arrays.copyOfRange(numbers, at, at + size), (int) Math.round(Math.sqrt(size)));
    }
  }

  /** Returns what the number should have been, or null if it is in range. */
  private static @Nullable String fault(Family family, Range range, double number) {
    return switch (range) {
      case REAL, ANGLE, COVARIANCE -> null;
      // It must be large enough to divide by.
      case POSITIVE -> number < Double.MIN_NORMAL ? "positive" : null;
      case RATE -> number < 0 ? "at least 0 for " + family.title() : null;
      case SIMPLEX -> number < 0 ? "at least 0" : null;
      case PROBABILITY -> number < 0 || number > 1 ? "from 0 to 1" : null;
      case CORRELATION -> Math.abs(number) >= 1 ? "strictly between -1 and 1" : null;
    };
  }

  private static void checkSum(String key, double[] law, int row) {
    double total = Arrays.stream(law).reduce(0, Double::sum);
    if (Math.abs(total - 1) > 1e-9) {
      throw new InvalidModelException(
          (key + ": row " + (row + 1) + " sums to " + total)
              + ("; a row is a state's law"
                  + (key.endsWith("weights") ? "" : " over the symbols")
                  + ", and must sum to 1"));
    }
  }

  private static void checkCovariance(String key, double[] c, int width) {
    for (int i = 0; i < width; i++) {
      for (int j = 0; j < i; j++) {
        double size = Math.sqrt(c[i * width + i]) * Math.sqrt(c[j * width + j]);
        if (Math.abs(c[i * width + j] - c[j * width + i]) > 1e-9 * size) {
          throw new InvalidModelException(
              (key + " is not symmetric: make row " + (i + 1) + ", column " + (j + 1))
                  + " equal its mirror image");
        }
      }
    }
    double[] root = Cholesky.factor(c, new double[width]);
    for (int k = 0; k < c.length; k += width + 1) {
      if (!(root[k] * root[k] > 1e-15 * Math.abs(c[k]))) {
        throw new InvalidModelException(
            (key + " is not positive definite; variances must be positive, and no value may be a")
                + " combination of the others");
      }
    }
  }
}
