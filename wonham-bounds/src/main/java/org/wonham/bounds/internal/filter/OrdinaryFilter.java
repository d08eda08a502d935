package org.wonham.bounds.internal.filter;

import java.util.Arrays;
import org.wonham.ImpossibleReadingException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.inference.Filter;

/**
 * The ordinary filter of a model with bounding matrices. It serves matrices and factors with no
 * negative entry, in whose sums nothing cancels.
 */
final class OrdinaryFilter extends BoundingFilter {
  private final double[] belief;
  private Filter filter;

  OrdinaryFilter(ReducedModel.Bound bound) {
    super(bound);
    filter = bound.model().filter();
    belief = new double[bound.model().states()];
  }

  /** Starts in the middle of a sequence, from the next row's prediction. */
  OrdinaryFilter(ReducedModel.Bound bound, double[] prediction) {
    super(bound);
    filter = startingFrom(bound.model(), prediction);
    belief = new double[prediction.length];
    distance = 2;
  }

  @Override
  boolean update(Recording rows, int row, Likelihoods likelihoods) {
    Recording one = rows.slice(row, row + 1);
    boolean first = filter.rows() == 0;
    double before = filter.logLikelihood();
    try {
      filter.update(one, block -> block.copyRow(0, belief));
    } catch (ImpossibleReadingException outsideTheBound) {
      Arrays.fill(belief, 0);
      belief[outermost(likelihoods.byState().logs)] = 1;
      filter = startingFrom(bound.model(), belief);
      filter.update(one);
      distance = 2;
      return false;
    }
    if (!first) {
      ReadingWeights reading = likelihoods.byLaw();
      carry(Math.exp(filter.logLikelihood() - before - reading.peak), 0, reading);
    }
    return true;
  }

  @Override
  double[] belief() {
    return belief;
  }

  private static Filter startingFrom(Model model, double[] law) {
    return Model.of(model.chain().withInitial(law), model.sensor()).filter();
  }
}
