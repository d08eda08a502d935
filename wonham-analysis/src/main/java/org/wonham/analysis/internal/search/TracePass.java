package org.wonham.analysis.internal.search;

/**
 * One forward and backward pass over a trace in white Gaussian noise, with rare wild readings. The
 * search makes thousands, each under other numbers, so it builds no model for them.
 */
final class TracePass {
  /** The density of a wild reading, in units in which the usual noise is 1. */
  private static final double WILD = 2e-5;

  final double logLikelihood;

  /** By state: its expected rows, and the sums of their residuals and of the squares of those. */
  final double[] rows;

  final double[] sums;
  final double[] squares;
  final double[] first;
  final double[][] moves;

  /** Of the one-step forecast errors, standardised: the squares, and products of neighbours. */
  final double errors;

  final double products;

  /** The lag-one correlation of the readings about their smoothed levels. */
  final double colour;

  TracePass(
      double[] y, double[] initial, double[][] transitions, double[] levels, double[] variances) {
    int n = levels.length;
    double[] heights = new double[n];
    double[] widths = new double[n];
    for (int k = 0; k < n; k++) {
      heights[k] = 1 / Math.sqrt(2 * Math.PI * variances[k]);
      widths[k] = -0.5 / variances[k];
    }
    double[] filtered = new double[y.length * n];
    double[] predicted = new double[y.length * n];
    double[] tame = new double[y.length * n];
    System.arraycopy(initial, 0, predicted, 0, n);
    double log = 0;
    double product = 1;
    double before = 0;
    double squared = 0;
    double lagged = 0;
    for (int t = 0, at = 0; t < y.length; t++, at += n) {
      boolean missing = Double.isNaN(y[t]);
      double evidence = 0;
      double miss = 0;
      double spread = 0;
      for (int k = 0; k < n; k++) {
        double p = predicted[at + k];
        for (int i = 0; t > 0 && i < n; i++) {
          p += filtered[at - n + i] * transitions[i][k];
        }
        predicted[at + k] = p;
        double d = missing ? 0 : y[t] - levels[k];
        double power = widths[k] * d * d;
        double density = missing || power < -30 ? 0 : heights[k] * Math.exp(power);
        tame[at + k] = density / (density + WILD);
        filtered[at + k] = missing ? p : p * (density + WILD);
        evidence += filtered[at + k];
        miss += p * d;
        spread += p * (d * d + variances[k]);
      }
      for (int k = 0; k < n; k++) {
        filtered[at + k] /= evidence;
      }
      double error = Math.max(-3, Math.min(3, miss / Math.sqrt(spread - miss * miss)));
      squared += error * error;
      lagged += error * before;
      before = error;
      product *= evidence;
      if (t % 16 == 15) {
        log += Math.log(product);
        product = 1;
      }
    }
    logLikelihood = log + Math.log(product);
    errors = squared;
    products = lagged;
    rows = new double[n];
    sums = new double[n];
    squares = new double[n];
    moves = new double[n][n];
    first = new double[n];
    colour = goBack(y, transitions, levels, filtered, predicted, tame);
  }

  /**
   * Turns each filtered belief into the smoothed one, adds up what that expects, and returns the
   * colour.
   */
  private double goBack(
      double[] y,
      double[][] transitions,
      double[] levels,
      double[] beliefs,
      double[] predicted,
      double[] tame) {
    int n = levels.length;
    double[] ratios = new double[n];
    double later = 0;
    double squared = 1e-9;
    double lagged = 0;
    for (int t = y.length - 1, at = t * n; t >= 0; t--, at -= n) {
      for (int i = 0; i < n && t < y.length - 1; i++) {
        double smoothed = 0;
        for (int j = 0; j < n; j++) {
          double move = beliefs[at + i] * transitions[i][j] * ratios[j];
          moves[i][j] += move;
          smoothed += move;
        }
        beliefs[at + i] = smoothed;
      }
      double residual = 0;
      for (int k = 0; k < n; k++) {
        ratios[k] = beliefs[at + k] / predicted[at + k];
        double weight = beliefs[at + k] * tame[at + k];
        if (weight > 0) {
          double d = y[t] - levels[k];
          rows[k] += weight;
          sums[k] += weight * d;
          squares[k] += weight * d * d;
          residual += weight * d;
        }
      }
      squared += residual * residual;
      lagged += residual * later;
      later = residual;
    }
    System.arraycopy(beliefs, 0, first, 0, n);
    return lagged / squared;
  }
}
