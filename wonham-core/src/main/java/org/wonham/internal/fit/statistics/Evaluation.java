package org.wonham.internal.fit.statistics;

import org.wonham.Model;
import org.wonham.internal.fit.optimiser.Point;
import org.wonham.internal.fit.parameters.ParameterMap;

/** A point of the likelihood, with its model and what the pass over the data found there. */
public final class Evaluation extends Point {
  public final double[] numbers;
  public final Model model;
  public final Totals totals;

  Evaluation(ParameterMap map, double[] x, double[] numbers, Model model, Totals totals) {
    super(
        map.coordinates,
        x,
        totals.logLikelihood(),
        totals.observations(),
        map.invert(numbers),
        totals.slope,
        totals.weight);
    this.numbers = numbers;
    this.model = model;
    this.totals = totals;
  }
}
