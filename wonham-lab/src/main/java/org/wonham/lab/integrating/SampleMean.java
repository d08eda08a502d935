package org.wonham.lab.integrating;

import java.util.Arrays;

/** The mean of independent results, and its standard error. */
record SampleMean(double mean, double standardError) {
  static SampleMean of(double[] results) {
    double mean = Arrays.stream(results).average().orElseThrow();
    double squares = Arrays.stream(results).map(x -> (x - mean) * (x - mean)).sum();
    return new SampleMean(mean, Math.sqrt(squares / (results.length - 1) / results.length));
  }

  /** Returns the mean of each row of results. */
  static double[] means(double[][] results) {
    return Arrays.stream(results).mapToDouble(row -> of(row).mean).toArray();
  }

  /** Returns half the width of the 95% interval for the mean of each row of results. */
  static double[] margins(double[][] results) {
    return Arrays.stream(results).mapToDouble(row -> 1.96 * of(row).standardError).toArray();
  }

  /** Returns the least-squares slope of log y on log x. */
  static double order(double[] x, double[] y) {
    double centre = Arrays.stream(x).map(Math::log).average().orElseThrow();
    double products = 0;
    double squares = 0;
    for (int k = 0; k < x.length; k++) {
      double offset = Math.log(x[k]) - centre;
      products += offset * Math.log(y[k]);
      squares += offset * offset;
    }
    return products / squares;
  }
}
