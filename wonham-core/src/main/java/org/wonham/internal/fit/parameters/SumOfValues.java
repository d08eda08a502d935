package org.wonham.internal.fit.parameters;

import org.wonham.sensor.ParameterSpec.Range;

/** A joint state's mean is the sum of its chains' values. */
record SumOfValues(Section means, Section values) implements Stage {
  @Override
  public void pullBack(Layout at, double[] slope, double[] weight) {
    double[] slopes = means.of(slope);
    double[] weights = means.of(weight);
    double[] mean = at.contents(means);
    for (int state = 0; state < mean.length; state++) {
      if (means.range() == Range.RATE) {
        slopes[state] = mean[state] > 0 ? slopes[state] / mean[state] : -weights[state];
        weights[state] /= Math.max(mean[state], 1e-3);
      } else if (means.range() == Range.POSITIVE) {
        slopes[state] /= mean[state];
        weights[state] /= mean[state] * mean[state];
      }
    }
    slopes = at.marginal(slopes, values.factor());
    weights = at.marginal(weights, values.factor());
    for (int i = 0; i < slopes.length; i++) {
      slope[values.offset() + i] = slopes[i];
      // All the chains step at once toward the same residuals, so each may take only its share.
      weight[values.offset() + i] = weights[i] * at.factors.size();
    }
  }
}
