package org.wonham.internal.fit;

import java.util.function.Function;
import org.wonham.Model;
import org.wonham.internal.fit.optimiser.Optimiser;
import org.wonham.internal.fit.parameters.ParameterMap;
import org.wonham.internal.fit.statistics.Evaluation;
import org.wonham.internal.fit.statistics.Likelihood;

/** The optimiser at work on one model's likelihood. */
record Climb(Likelihood likelihood, Optimiser<Evaluation> optimiser) {
  /** Makes the first pass. */
  static Climb of(ParameterMap map, Function<Model, double[]> pass, Effort effort) {
    Likelihood likelihood = new Likelihood(map, pass, effort.stop());
    return new Climb(likelihood, new Optimiser<>(likelihood, likelihood.start()));
  }

  Model model() {
    return optimiser.point().model;
  }

  double logLikelihood() {
    return optimiser.logLikelihood();
  }
}
