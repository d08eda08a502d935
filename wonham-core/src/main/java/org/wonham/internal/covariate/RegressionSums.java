package org.wonham.internal.covariate;

/**
 * Sums the log-likelihood's derivatives by a {@link Regression}'s numbers, and rough information on
 * them, all on the link's scale. One thread's workspace.
 */
public final class RegressionSums {
  public final Regression regression;

  /** By the base and then by each term, as whole tables. */
  public final double[][] slopes;

  public final double[][] weights;

  public RegressionSums(Regression regression) {
    this.regression = regression;
    slopes = new double[1 + regression.centres.length][regression.base.length];
    weights = new double[slopes.length][regression.base.length];
  }

  /** Adds rows whose terms have the same values, given their sums on the link's scale. */
  public void add(double[] terms, double[] slope, double[] weight) {
    for (int t = 0; t < slopes.length; t++) {
      double x = t == 0 ? 1 : terms[t - 1] - regression.centres[t - 1];
      double[] own = slopes[t];
      double[] ownWeights = weights[t];
      for (int k = 0; k < own.length && !Double.isNaN(x); k++) {
        own[k] += x * slope[k];
        ownWeights[k] += x * x * weight[k];
      }
    }
  }
}
