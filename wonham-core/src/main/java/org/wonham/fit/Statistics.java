package org.wonham.fit;

import java.util.List;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.internal.fit.statistics.Expectation;
import org.wonham.internal.fit.statistics.Totals;

/**
 * Everything that a fit needs from some sequences under one model: the result of the expectation
 * step of EM, which also holds the exact gradient of the log-likelihood. Its size does not depend
 * on the data, and the statistics of different sequences merge, so a pass can be spread over
 * machines.
 */
public final class Statistics {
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
    return new Statistics(Expectation.of(model, recordings));
  }

  /**
   * Reads what {@link #toArray} wrote in the same version of the library.
   *
   * @param sums such an array, or the sum of several, entry by entry
   * @return the statistics
   */
  public static Statistics fromArray(double[] sums) {
    if (sums.length < Totals.HEADER) {
      throw new IllegalArgumentException("the array is too short to have come from toArray");
    }
    return new Statistics(sums.clone());
  }

  /**
   * Combines the statistics of different sequences under the same model. Statistics do not record
   * their model, so only a difference in shape is refused.
   *
   * @param other the statistics of other sequences
   * @return the statistics of both
   */
  public Statistics merge(Statistics other) {
    if (other.sums.length != sums.length) {
      throw new IllegalArgumentException("statistics of different models cannot be merged");
    }
    return new Statistics(Expectation.sum(sums, other.sums));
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
