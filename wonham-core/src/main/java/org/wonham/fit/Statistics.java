package org.wonham.fit;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.internal.engine.Fingerprint;
import org.wonham.internal.fit.parameters.Layout;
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
    return new Statistics(marked(sums, model));
  }

  private static double[] marked(double[] sums, Model model) {
    ByteBuffer print = ByteBuffer.wrap(Fingerprint.of(SensorLaw.of(model), model.sensor()));
    for (int k = sums.length - MARKS; k < sums.length; k++) {
      sums[k] = (print.getInt() >>> 12) * sums[Totals.ROWS];
    }
    return sums;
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

  /**
   * {@return the expected number of readings from each state}
   *
   * @param model the model of the pass
   */
  public double[] occupancy(Model model) {
    return totals(model, new Layout(model)).occupancy;
  }

  /**
   * Gives what a maximisation step of your own needs, by a model file's keys. For {@code initial}
   * it is the expected starts, and for {@code transitions} or {@code rates} the expected moves by
   * each entry above 0, row after row. A key of the sensor has a {@linkplain
   * org.wonham.sensor.Distribution.Score#finish score} for each state in turn, even if they share
   * the parameter.
   *
   * @param model the model of the pass
   * @return the sums
   * @throws ArithmeticException if the data need a move so rare that its derivative overflows
   */
  public Map<String, double[]> scores(Model model) {
    Layout layout = new Layout(model);
    double[] slopes = totals(model, layout).slope;
    if (Arrays.stream(slopes).anyMatch(Double::isNaN)) {
      throw new ArithmeticException(
          "the data are too unlikely under the model for its derivatives to be found");
    }
    Map<String, double[]> byKey = new LinkedHashMap<>();
    layout.sections.forEach(section -> byKey.put(section.key(), section.of(slopes)));
    return byKey;
  }

  private Totals totals(Model model, Layout layout) {
    if (!hasMarksOf(new Statistics(marked(sums.clone(), model)))) {
      throw new IllegalArgumentException("these are the statistics of another model");
    }
    return Totals.read(layout, totals());
  }

  /** {@return a flat copy for sending elsewhere; merging is adding such arrays entry by entry} */
  public double[] toArray() {
    return sums.clone();
  }
}
