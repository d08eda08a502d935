package org.wonham.analysis.internal.search;

import java.util.Arrays;
import org.apache.commons.statistics.distribution.TDistribution;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Noise with no states: each value is a linear forecast from the last few values and from running
 * means of several lengths, plus a Student-t error. That covers colour, drift and heavy tails.
 */
record ColouredNoise(double score, boolean white) {
  /** The length of each running mean, most useful first; -n stands for the value n rows back. */
  private static final int[] PAST = {-1, 16, -2, 4, 64, -3, 256, 1024};

  private static final int TERMS = 1 + PAST.length;
  private static final int[] TERMS_TRIED = {1, 2, 3, 5, TERMS};
  private static final double[] DEGREES_OF_FREEDOM = {2.5, 5, 12};

  /**
   * Fits a series of about unit size. The score is the log-likelihood less BIC's charge for all but
   * the mean and the sd; the noise is white if the past does not help.
   */
  static ColouredNoise of(double[] series) {
    int count = series.length - 1;
    double charge = Math.log(count) / 2;
    DMatrixRMaj products = products(series);
    double normal = Double.NEGATIVE_INFINITY;
    double[] best = new double[1];
    for (int terms : TERMS_TRIED) {
      DMatrixRMaj targets = CommonOps_DDRM.extract(products, 0, terms, TERMS, TERMS + 1);
      DMatrixRMaj weights = new DMatrixRMaj(terms, 1);
      CommonOps_DDRM.solve(CommonOps_DDRM.extract(products, 0, terms, 0, terms), targets, weights);
      double squares = products.get(TERMS, TERMS) - CommonOps_DDRM.dot(weights, targets);
      double score =
          -0.5 * count * Math.log(2 * Math.PI * Math.E * squares / count) - (terms - 1) * charge;
      if (score > normal) {
        normal = score;
        best = weights.data;
      }
    }
    double[] errors = errors(series, best);
    double student =
        Arrays.stream(DEGREES_OF_FREEDOM)
            .map(df -> studentLikelihood(errors, df))
            .max()
            .orElseThrow();
    return new ColouredNoise(Math.max(normal, student - best.length * charge), best.length == 1);
  }

  /** The sums of products of the terms and, last, the value that they forecast. */
  private static DMatrixRMaj products(double[] series) {
    DMatrixRMaj products = new DMatrixRMaj(TERMS + 1, TERMS + 1);
    double[] terms = new double[TERMS + 1];
    for (int t = 1; t < series.length; t++) {
      advance(terms, series, t);
      terms[TERMS] = series[t];
      for (int i = 0; i <= TERMS; i++) {
        for (int j = 0; j <= TERMS; j++) {
          products.data[i * (TERMS + 1) + j] += terms[i] * terms[j];
        }
      }
    }
    for (int i = 0; i <= TERMS; i++) {
      products.add(i, i, 1e-10 * series.length); // the long running means are nearly collinear
    }
    return products;
  }

  private static double[] errors(double[] series, double[] weights) {
    double[] errors = new double[series.length - 1];
    double[] terms = new double[TERMS];
    for (int t = 1; t < series.length; t++) {
      advance(terms, series, t);
      errors[t - 1] = series[t];
      for (int i = 0; i < weights.length; i++) {
        errors[t - 1] -= weights[i] * terms[i];
      }
    }
    return errors;
  }

  /** Brings the terms up to the rows before t. */
  private static void advance(double[] terms, double[] series, int t) {
    terms[0] = 1;
    for (int k = 0; k < PAST.length; k++) {
      terms[k + 1] =
          PAST[k] < 0
              ? series[Math.max(0, t + PAST[k])]
              : terms[k + 1] + (series[t - 1] - terms[k + 1]) / Math.min(t, PAST[k]);
    }
  }

  private static double studentLikelihood(double[] errors, double df) {
    double variance = Arrays.stream(errors).map(e -> e * e).sum() / errors.length + 1e-24;
    double squaredScale = variance;
    for (int iteration = 0; iteration < 8; iteration++) {
      double squares = 0;
      double weights = 0;
      for (double error : errors) {
        double weight = 1 / (df + error * error / squaredScale);
        squares += weight * error * error;
        weights += weight;
      }
      squaredScale = squares / weights + 1e-12 * variance;
    }
    double sum = 0;
    for (double error : errors) {
      sum += Math.log(1 + error * error / (df * squaredScale));
    }
    double atCentre = TDistribution.of(df).logDensity(0) - 0.5 * Math.log(squaredScale);
    return errors.length * atCentre - 0.5 * (df + 1) * sum;
  }
}
