package org.wonham.fit;

import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/**
 * The likelihood-ratio test of a model against a larger one that contains it, on the same data.
 *
 * @param statistic twice the log-likelihood that the larger model gains
 * @param degreesOfFreedom the parameters that it adds, at least 1
 */
public record LikelihoodRatioTest(double statistic, int degreesOfFreedom) {
  /** {@return the chance of so large a gain if the smaller model is true, by Wilks's theorem} */
  public double pValue() {
    return ChiSquaredDistribution.of(degreesOfFreedom).survivalProbability(statistic);
  }
}
