package org.wonham.bounds.internal.filter;

import java.util.Arrays;
import java.util.function.Consumer;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.bounds.Bounds;
import org.wonham.bounds.Side;
import org.wonham.inference.Filter;

/** The exact filter, as bounds that differ only by an allowance for its rounding. */
public final class ExactRecursion implements Recursion {
  private final Filter filter;
  private final MeanBounds values;
  private final Drift drift;
  private final double[] belief;
  private double logLikelihood;

  public ExactRecursion(Model model) {
    filter = model.filter();
    values = MeanBounds.alongThemselves(model.chain().values());
    drift = new Drift(model.chain());
    belief = new double[model.states()];
  }

  @Override
  public void update(Recording rows, Consumer<Bounds> sink) {
    filter.update(
        rows,
        block -> {
          for (int row = 0; row < block.rows(); row++) {
            block.copyRow(row, belief);
            drift.add(block.logLikelihood(row) - logLikelihood, 0);
            logLikelihood = block.logLikelihood(row);
            double mean = values.moment(belief);
            double doubt = values.doubt(drift.total());
            sink.accept(
                values.bounds(
                    mean - doubt,
                    mean + doubt,
                    drift.firstMode(belief),
                    drift.lastMode(belief),
                    true));
          }
        });
  }

  @Override
  public double[] belief(Side side) {
    return belief.clone();
  }

  @Override
  public double[] probabilities(Side side) {
    double factor = Math.exp((side == Side.LOWER ? -2 : 2) * drift.total());
    double underflow = side == Side.LOWER ? 0 : Precision.TINY;
    return Arrays.stream(belief).map(p -> Math.min(1, p * factor + underflow)).toArray();
  }

  @Override
  public double distance(Side side) {
    return Math.min(2, 2 * drift.total());
  }
}
