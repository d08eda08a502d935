package org.wonham.internal.fit;

import org.wonham.internal.engine.result.ExpectedCounts;

/** Adds up what the readings say about a point sensor, given the probability of each state. */
interface SensorScore extends ExpectedCounts.Occupancy {

  static SensorScore of(Layout layout, Totals totals) {
    return switch (layout.model.sensor().kind()) {
      case "gaussian" -> new MomentScores.Gaussian(layout, totals);
      case "poisson" -> new MomentScores.Poisson(layout, totals);
      case "student-t" -> new RowScores.StudentT(layout, totals);
      case "laplace" -> new RowScores.Laplace(layout, totals);
      case "categorical" -> new RowScores.Categorical(layout, totals);
      case "multivariate-gaussian" -> new MultivariateScore(layout, totals);
      default -> new RowScores.Fixed(totals);
    };
  }

  /** Adds whatever has been kept back to the totals. Call it once. */
  default void finish() {}
}
