package org.wonham.internal.integrating.density;

/**
 * A reading x in a {@link UnitInterval}'s units, with the scale against which its log densities are
 * given. Far from every level they share a term −x²/2, whose rounding would swamp the differences
 * between them, so there the scale is the exponent of the best-fitting state. Elsewhere it is zero.
 */
public final class ScaledReading {
  /** The distance from the levels, in deviations, beyond which a reading is far. */
  static final double FAR = 100;

  final double x;
  public final double scale;
  private final double bestMean;
  private final double bestDeviation;

  ScaledReading(UnitInterval problem, double x) {
    this.x = x;
    int best = 0;
    double score = 0;
    if (problem.excess(x) > FAR) {
      score = Double.POSITIVE_INFINITY;
      for (int k = 0; k < problem.states; k++) {
        double distance = Math.abs(x - problem.means[k]) / Math.sqrt(problem.variances[k]);
        if (distance < score) {
          score = distance;
          best = k;
        }
      }
    }
    scale = -0.5 * score * score;
    bestMean = problem.means[best];
    bestDeviation = Math.sqrt(problem.variances[best]);
  }

  /** Returns −(x − mean)² / (2 variance), less the scale. */
  double exponent(double mean, double variance) {
    if (scale == 0) {
      return -0.5 * (x - mean) * (x - mean) / variance;
    }
    double deviation = Math.sqrt(variance);
    double difference =
        x * (1 / bestDeviation - 1 / deviation) + (mean / deviation - bestMean / bestDeviation);
    return 0.5 * difference * ((x - bestMean) / bestDeviation + (x - mean) / deviation);
  }

  /** Returns θ (mean − x) + θ² variance / 2, less the scale. */
  double tiltedExponent(double mean, double variance, double theta) {
    if (scale == 0) {
      return theta * (mean - x + 0.5 * theta * variance);
    }
    double fromSaddle = theta - (x - mean) / variance;
    return exponent(mean, variance) + 0.5 * variance * fromSaddle * fromSaddle;
  }
}
