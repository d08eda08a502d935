package org.wonham.analysis.internal.search;

/** A number that is Gaussian over sequences, with this mean and variance. */
record RandomEffect(double mean, double variance) {
  private static final int ROUNDS = 12;
  private static final double LEAST_VARIANCE = 1e-6;

  /**
   * Returns the law that best explains each sequence's estimate, by MacKay's fixed point.
   *
   * @param information the precision of each estimate
   * @param weights how far each sequence counts
   */
  RandomEffect refit(double[] estimates, double[] information, double[] weights, boolean varies) {
    RandomEffect law = new RandomEffect(mean, varies ? Math.max(variance, 1e-3) : 0);
    for (int round = 0; round < ROUNDS; round++) {
      double total = 1e-9;
      double pull = 0;
      double squares = 0;
      double freedom = 1e-9;
      for (int s = 0; s < estimates.length; s++) {
        double precision = information[s] / (1 + information[s] * law.variance);
        double miss = estimates[s] - law.mean;
        total += weights[s] * precision;
        pull += weights[s] * precision * miss;
        squares += weights[s] * Math.pow(precision * law.variance * miss, 2);
        freedom += weights[s] * precision * law.variance;
      }
      law =
          new RandomEffect(
              law.mean + pull / total, varies ? Math.max(LEAST_VARIANCE, squares / freedom) : 0);
    }
    return law;
  }

  /** The likeliest value of a sequence that gives an estimate of some precision. */
  double shrink(double estimate, double information) {
    return mean + (estimate - mean) * information * variance / (1 + information * variance);
  }

  /**
   * What integrating over the law adds to the log-likelihood at the likeliest value, by Laplace.
   */
  double occam(double value, double information) {
    return variance == 0
        ? 0
        : -(Math.pow(value - mean, 2) / variance + Math.log1p(information * variance)) / 2;
  }

  /** The same, to the log-likelihood at the estimate itself. */
  double evidence(double estimate, double information) {
    double precision = information / (1 + information * variance);
    return -(Math.pow(estimate - mean, 2) * precision + Math.log1p(information * variance)) / 2;
  }
}
