package org.wonham.internal.fit;

import org.jspecify.annotations.Nullable;
import org.wonham.InvalidModelException;
import org.wonham.Model;
import org.wonham.internal.fit.optimiser.Optimiser;
import org.wonham.internal.fit.parameters.ParameterMap;
import org.wonham.internal.fit.statistics.Evaluation;
import org.wonham.internal.fit.statistics.Likelihood;

/** The optimiser at work on one model's likelihood. */
record Climb(Likelihood likelihood, Passes passes, Optimiser<Evaluation> optimiser, Effort effort) {
  /**
   * Makes the first pass, and returns null if the likelihood or its slope is not finite there.
   * Whatever else is wrong with the start or with the data is thrown.
   */
  static @Nullable Climb of(ParameterMap map, Model start, Passes passes, Effort effort) {
    Likelihood likelihood = new Likelihood(map, passes.whole, effort.stop());
    Evaluation point = likelihood.at(start);
    return point.isFinite()
        ? new Climb(
            likelihood,
            passes,
            new Optimiser<>(likelihood, point, SampledCurvature.of(likelihood, passes)),
            effort)
        : null;
  }

  static InvalidModelException outOfRange() {
    return new InvalidModelException(
        "the likelihood of the starting model or its gradient is beyond the range of a double;"
            + " start closer to the data, or rescale the readings");
  }

  /** Climbs up to that many iterations in all, and reports each. */
  Climb run(int iterations, double tolerance) {
    String stage = stage("fitting");
    double[] last = {logLikelihood(), 0};
    optimiser.run(
        Math.min(iterations, effort.maxIterations()),
        tolerance,
        climb -> {
          // Gains shrink about geometrically, so their logarithm measures the way covered.
          double gain = Math.max(tolerance, climb.logLikelihood() - last[0]);
          double covered = Math.log(1e3 / gain) / Math.log(1e3 / Math.min(1, effort.tolerance()));
          last[0] = climb.logLikelihood();
          last[1] = Math.min(1, Math.max(last[1], covered));
          effort.progress().report(stage, last[1], last[0]);
        });
    return this;
  }

  Model model() {
    return optimiser.point().model;
  }

  /** The expected number of readings from each state. */
  double[] occupancy() {
    return optimiser.point().totals.occupancy;
  }

  /** What a progress bar calls a stage of this climb. */
  String stage(String doing) {
    return model().states() + (model().states() == 1 ? " state: " : " states: ") + doing;
  }

  double logLikelihood() {
    return optimiser.logLikelihood();
  }
}
