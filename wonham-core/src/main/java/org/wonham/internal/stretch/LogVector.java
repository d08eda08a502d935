package org.wonham.internal.stretch;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;

/**
 * One stretch's message as logarithms. Each is a whole multiple of log 2 and a remainder, so two of
 * them differ accurately however large they are. The remainder of zero is −∞.
 */
final class LogVector {
  static final double LOG_TWO = 0.6931471805599453;

  final double[] powers;
  final double[] rests;

  /** The logarithm of what {@link #normalise} took out, in the same two parts. */
  double powerOut;

  double restOut;

  /** Makes a vector of ones. */
  LogVector(int size) {
    powers = new double[size];
    rests = new double[size];
  }

  static LogVector of(double[] numbers) {
    LogVector vector = new LogVector(numbers.length);
    Arrays.setAll(vector.rests, i -> Math.log(numbers[i]));
    return vector;
  }

  double log(int i) {
    return powers[i] * LOG_TWO + rests[i];
  }

  /**
   * Divides by the total, unless all are zero.
   *
   * @param total the logarithm of the sum, or the greatest, of logarithms whose greatest is finite
   */
  LogVector normalise(ToDoubleFunction<double[]> total) {
    int best = 0;
    for (int i = 1; i < rests.length; i++) {
      best = log(i) > log(best) ? i : best;
    }
    powerOut = powers[best];
    restOut = rests[best];
    if (restOut > Double.NEGATIVE_INFINITY) {
      double[] logs = new double[rests.length];
      for (int i = 0; i < logs.length; i++) {
        powers[i] -= powerOut;
        logs[i] = log(i);
      }
      restOut = total.applyAsDouble(logs);
      for (int i = 0; i < logs.length; i++) {
        rests[i] -= restOut;
      }
    }
    return this;
  }

  double logOut() {
    return powerOut * LOG_TWO + restOut;
  }

  /**
   * Returns whether two normalised vectors are the same in every entry but for rounding, which
   * grows with the logarithm. No later row can widen such a difference.
   *
   * @param floor entries whose logarithms are both below this do not count
   */
  boolean agrees(LogVector other, double tolerance, double floor) {
    for (int i = 0; i < rests.length; i++) {
      double higher = Math.max(log(i), other.log(i));
      double gap = (powers[i] - other.powers[i]) * LOG_TWO + (rests[i] - other.rests[i]);
      if (!(higher <= floor || Math.abs(gap) <= tolerance * (1 - higher / 10))) {
        return false;
      }
    }
    return true;
  }
}
