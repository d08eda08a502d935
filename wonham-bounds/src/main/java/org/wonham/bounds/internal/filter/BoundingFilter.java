package org.wonham.bounds.internal.filter;

import java.util.Arrays;
import org.wonham.ImpossibleReadingException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.bounds.ErrorBounds;
import org.wonham.bounds.Side;
import org.wonham.inference.Filter;

/** The ordinary filter of a model with bounding matrices, and its bound on its own error. */
final class BoundingFilter {
  final double[] belief;
  private final ReducedModel.Bound bound;
  private Filter filter;
  private double distance;

  BoundingFilter(ReducedModel.Bound bound) {
    this.bound = bound;
    filter = bound.model().filter();
    belief = new double[bound.model().states()];
  }

  /**
   * Takes one row.
   *
   * @param logs the row's log-likelihoods
   * @return false if the reading was impossible for the bounding model. The filter then starts
   *     again from the outermost state that the reading allows, which for one chain is still a
   *     bound.
   */
  boolean update(Recording row, double[] logs, double peak) {
    boolean first = filter.rows() == 0;
    double before = filter.logLikelihood();
    try {
      filter.update(row, block -> block.copyRow(0, belief));
    } catch (ImpossibleReadingException outsideTheBound) {
      restart(row, logs);
      return false;
    }
    if (!first) {
      double evidence = Math.min(1, Math.exp(filter.logLikelihood() - before - peak));
      double contrast = Math.exp(Arrays.stream(logs).min().orElseThrow() - peak);
      distance =
          ErrorBounds.nextDistance(
              distance, bound.epsilon(), bound.dobrushin(), evidence, contrast);
    }
    return true;
  }

  private void restart(Recording row, double[] logs) {
    int step = bound.side() == Side.LOWER ? 1 : -1;
    int state = bound.side() == Side.LOWER ? 0 : logs.length - 1;
    while (logs[state] == Double.NEGATIVE_INFINITY) {
      state += step;
    }
    Arrays.fill(belief, 0);
    belief[state] = 1;
    filter = Model.of(bound.model().chain().withInitial(belief), bound.model().sensor()).filter();
    filter.update(row);
    distance = 2;
  }

  double distance() {
    return distance;
  }
}
