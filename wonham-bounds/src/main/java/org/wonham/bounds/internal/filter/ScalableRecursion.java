package org.wonham.bounds.internal.filter;

import java.util.Arrays;
import java.util.function.Consumer;
import org.wonham.Recording;
import org.wonham.bounds.Bounds;
import org.wonham.bounds.Side;
import org.wonham.internal.kernel.FourProducts;
import org.wonham.internal.kernel.Kernels;

/**
 * The intersection of ratio bounds and an envelope, in 8XR multiplications a row. The ratio bounds
 * recover from an outlier but widen on a belief with two peaks; the envelope does the reverse.
 */
public final class ScalableRecursion implements Recursion {
  private final Elimination factors;
  private final Likelihoods likelihoods;
  private final double[] prior;
  private final MeanBounds values;
  private final RatioBound lower;
  private final RatioBound upper;
  private final Envelope envelope;
  private final double[][] weights;
  private final double[][] inner;
  private final double[][] products;

  public ScalableRecursion(
      Elimination factors,
      ColumnRanges columns,
      Likelihoods likelihoods,
      double[] prior,
      MeanBounds values) {
    this.factors = factors;
    this.likelihoods = likelihoods;
    this.prior = prior;
    this.values = values;
    lower = new RatioBound(Side.LOWER, factors, columns);
    upper = new RatioBound(Side.UPPER, factors, columns);
    envelope = new Envelope(factors, columns);
    weights = new double[][] {lower.lifted, upper.lifted, envelope.low, envelope.high};
    inner = new double[weights.length][FourProducts.padded(factors.rank())];
    products = new double[weights.length][FourProducts.padded(factors.states)];
  }

  @Override
  public void update(Recording rows, Consumer<Bounds> sink) {
    for (int row = 0; row < rows.rows(); row++) {
      Kernels kernels = Kernels.get();
      boolean first = likelihoods.rows() == 0;
      double[] logs = likelihoods.next(kernels, rows, row, prior);
      double peak = likelihoods.peak();
      if (first) {
        lower.start(prior);
        upper.start(prior);
      } else {
        factors.predict(kernels, weights, inner, products);
        envelope.predict(products[2], products[3]);
        lower.predict(kernels, products[0], envelope.low);
        upper.predict(kernels, products[1], envelope.low);
        envelope.weigh(kernels, logs, peak);
      }
      lower.weigh(kernels, logs, peak);
      upper.weigh(kernels, logs, peak);
      envelope.tighten(kernels, lower, upper);
      sink.accept(intersection(kernels));
    }
  }

  private Bounds intersection(Kernels kernels) {
    double doubt = values.doubt(lower.error() + upper.error());
    double least = values.between(lower.weights, lower.sum(), upper.weights, upper.sum()) - doubt;
    double most = values.between(upper.weights, upper.sum(), lower.weights, lower.sum()) + doubt;
    double moment = values.moment(envelope.low);
    // A state that is surely less likely than some other is not the likeliest.
    double rival = kernels.max(envelope.low, 0, factors.states);
    int first = lower.mode();
    while (envelope.high[first] < rival) {
      first++;
    }
    int last = upper.mode();
    while (envelope.high[last] < rival) {
      last--;
    }
    return values.bounds(
        Math.max(least, values.extreme(envelope, moment, 1)),
        Math.min(most, values.extreme(envelope, moment, -1)),
        first,
        last,
        true);
  }

  @Override
  public double[] belief(Side side) {
    RatioBound bound = side == Side.LOWER ? lower : upper;
    return Arrays.stream(bound.weights).map(weight -> weight / bound.sum()).toArray();
  }

  @Override
  public double[] probabilities(Side side) {
    return side == Side.LOWER ? envelope.leastProbabilities() : envelope.greatestProbabilities();
  }

  @Override
  public double distance(Side side) {
    double[] belief = belief(side);
    double[] least = envelope.leastProbabilities();
    double excess = (belief.length + 4) * Precision.ULP;
    for (int j = 0; j < belief.length; j++) {
      excess += Math.max(0, belief[j] - least[j]);
    }
    return Math.min(2, 2 * excess);
  }
}
