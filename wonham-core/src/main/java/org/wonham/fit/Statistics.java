package org.wonham.fit;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.internal.engine.Fingerprint;
import org.wonham.internal.fit.statistics.Expectation;
import org.wonham.internal.fit.statistics.Totals;
import org.wonham.internal.sensor.SensorLaw;

/**
 * Everything that a fit needs from some sequences under one model: the result of the expectation
 * step of EM, which also holds the exact gradient of the log-likelihood. Its size does not depend
 * on the data, and the statistics of different sequences merge, so a pass can be spread over
 * machines.
 */
public final class Statistics {
  /**
   * The array ends in so many marks of the model: each is 20 bits of its fingerprint times the
   * number of rows, so that arrays still merge by adding.
   */
  private static final int MARKS = 3;

  private final double[] sums;

  private Statistics(double[] sums) {
    this.sums = sums;
  }

  /**
   * Makes one pass over a sequence, on the calling thread.
   *
   * @param model the model to judge
   * @param recording the sequence
   * @return its statistics
   * @throws org.wonham.InvalidReadingException if the model cannot take a row or makes it
   *     impossible
   */
  public static Statistics of(Model model, Recording recording) {
    return of(model, List.of(recording));
  }

  /**
   * Makes one pass over independent sequences, on all cores. The result is the same at any number
   * of threads.
   *
   * @param model the model to judge
   * @param recordings the sequences, which may be none
   * @return their statistics, merged
   * @throws org.wonham.InvalidReadingException if the model cannot take a row or makes it
   *     impossible
   */
  public static Statistics of(Model model, List<Recording> recordings) {
    double[] totals = Expectation.of(model, recordings);
    double[] sums = Arrays.copyOf(totals, totals.length + MARKS);
    ByteBuffer print = ByteBuffer.wrap(Fingerprint.of(SensorLaw.of(model), model.sensor()));
    for (int k = totals.length; k < sums.length; k++) {
      sums[k] = (print.getInt() >>> 12) * totals[Totals.ROWS];
    }
    return new Statistics(sums);
  }

  /**
   * Reads what {@link #toArray} wrote in the same version of the library.
   *
   * @param sums such an array, or the sum of several, entry by entry
   * @return the statistics
   */
  public static Statistics fromArray(double[] sums) {
    if (sums.length < Totals.HEADER + MARKS) {
      throw new IllegalArgumentException("the array is too short to have come from toArray");
    }
    return new Statistics(sums.clone());
  }

  /**
   * Combines the statistics of different sequences under the same model.
   *
   * @param other the statistics of other sequences
   * @return the statistics of both
   * @throws IllegalArgumentException if the models differ in any number. Functions given in Java
   *     cannot be compared, so those are taken on trust
   */
  public Statistics merge(Statistics other) {
    if (other.sums.length != sums.length || !hasMarksOf(other)) {
      throw new IllegalArgumentException("statistics of different models cannot be merged");
    }
    return new Statistics(Expectation.sum(sums, other.sums));
  }

  /** Statistics of no rows have marks of zero, which go with any. */
  private boolean hasMarksOf(Statistics other) {
    for (int k = sums.length - MARKS; k < sums.length; k++) {
      if (Math.abs(sums[k] / sums[Totals.ROWS] - other.sums[k] / other.sums[Totals.ROWS]) > 1e-3) {
        return false;
      }
    }
    return true;
  }

  /** The flat {@link Totals}. */
  double[] totals() {
    return Arrays.copyOf(sums, sums.length - MARKS);
  }

  /** {@return the log-likelihood of the sequences} */
  public double logLikelihood() {
    return sums[Totals.LOG_LIKELIHOOD];
  }

  /** {@return a flat copy for sending elsewhere; merging is adding such arrays entry by entry} */
  public double[] toArray() {
    return sums.clone();
  }
}
