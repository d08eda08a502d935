package org.wonham.internal.fit.statistics;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.wonham.Model;
import org.wonham.chain.Chain;
import org.wonham.internal.covariate.Link;
import org.wonham.internal.covariate.Target;
import org.wonham.internal.fit.parameters.Layout;
import org.wonham.internal.fit.parameters.StationaryStart;

/** One sequence's likelihood at some departures from a shared model. Never changed. */
final class Departed {
  final double[] offsets;
  final double logLikelihood;
  final double[] gradient;

  /** The information on each offset if the states were known. */
  final double[] weights;

  private final Departures departures;
  private final Totals totals;

  /** For each key that may depart, its slopes and weights on its link's scale. */
  private final double[][][] tables;

  Departed(Departures departures, Model shared, Expectation sequence, double[] offsets) {
    this.departures = departures;
    this.offsets = offsets;
    Model own = departures.apply(shared, offsets);
    Layout layout = new Layout(own);
    totals = Totals.read(layout, sequence.apply(own));
    logLikelihood = totals.logLikelihood();
    tables = new double[departures.keys.size()][][];
    for (int key = 0; key < tables.length; key++) {
      Target target = Target.of(own, departures.keys.get(key));
      if (target.isMatrix() && target.chain().start() == Chain.Start.STATIONARY) {
        // The start is stationary for the sequence's own matrix, and not for the shared one.
        new StationaryStart(target.factor()).pullBack(layout, totals.slope, totals.weight);
        Arrays.fill(
            totals.slope,
            layout.initial(target.factor()).offset(),
            layout.initial(target.factor()).end(),
            0);
      }
      tables[key] = totals.takeOnLink(layout, target, target.numbers());
    }
    gradient = departures.along(key -> tables[key][0]);
    weights = departures.along(key -> tables[key][1]);
  }

  /** Returns the log-likelihood plus the offsets' log density, less its constant. */
  double height(double[] variances) {
    return logLikelihood
        - IntStream.range(0, offsets.length)
                .mapToDouble(d -> offsets[d] * offsets[d] / variances[d])
                .sum()
            / 2;
  }

  double[] slope(double[] variances) {
    return IntStream.range(0, offsets.length)
        .mapToDouble(d -> gradient[d] - offsets[d] / variances[d])
        .toArray();
  }

  /**
   * Returns the flat totals by the shared numbers. At the best offsets their own change adds
   * nothing to the slopes, but it takes up most of the information.
   */
  double[] byShared(Layout shared, double[] variances) {
    Totals moved = Totals.read(shared, totals.toArray());
    for (int key = 0; key < tables.length; key++) {
      Target target = Target.of(shared.model, departures.keys.get(key));
      double[] weight = tables[key][1].clone();
      for (int d = 0; d < offsets.length && target.link() != Link.SOFTMAX; d++) {
        for (int cell : departures.cells(d, key)) {
          weight[cell] /= 1 + weights[d] * variances[d];
        }
      }
      moved.addOnLink(shared, target, target.numbers(), tables[key][0].clone(), weight);
    }
    double[] flat = moved.toArray();
    flat[Totals.LOG_LIKELIHOOD] = height(variances);
    return flat;
  }
}
