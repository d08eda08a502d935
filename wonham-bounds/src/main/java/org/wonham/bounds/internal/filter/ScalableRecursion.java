package org.wonham.bounds.internal.filter;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.wonham.Recording;
import org.wonham.bounds.Bounds;
import org.wonham.bounds.Side;
import org.wonham.internal.kernel.Kernels;

/**
 * The intersection of ratio bounds and an envelope, each in 4XR multiplications a row. The ratio
 * bounds recover from an outlier but widen on a belief with two peaks; the envelope does the
 * reverse. It may rest while the ratio bounds are about as close as the factors' error allows, and
 * takes up from their row before as soon as they are not.
 */
public final class ScalableRecursion implements Recursion {
  /** Ratio bounds are that close if their gap is within so many times the factors' error. */
  private static final double CLOSE = 1000;

  private final Elimination factors;
  private final ColumnRanges columns;
  private final Likelihoods likelihoods;
  private final double[] prior;
  private final MeanBounds values;
  private final RatioBound lower;
  private final RatioBound upper;
  private final Envelope envelope;
  private final Elimination.Room products;
  private final double restingGap;
  private final RatioBound.Known known = this::isSubstantial;

  /** What stands for the envelope while it rests; null while it runs. */
  private @Nullable Anchored resting;

  /**
   * @param mayRest false to run the envelope at every row, for the narrowest bounds that the
   *     factors give; it must be false unless their error is far below 1/1000
   */
  public ScalableRecursion(
      Elimination factors,
      ColumnRanges columns,
      Likelihoods likelihoods,
      double[] prior,
      MeanBounds values,
      boolean mayRest) {
    this.factors = factors;
    this.columns = columns;
    this.likelihoods = likelihoods;
    this.prior = prior;
    this.values = values;
    lower = new RatioBound(Side.LOWER, factors.error, columns.ratios(Side.LOWER));
    upper = new RatioBound(Side.UPPER, factors.error, columns.ratios(Side.UPPER));
    envelope = new Envelope(factors, columns);
    products = factors.new Room();
    // Ratio bounds on the mean of values that fall somewhere are wider than their gap.
    restingGap = mayRest ? CLOSE * factors.error() * values.efficiency() : 0;
  }

  @Override
  public void update(Recording rows, Consumer<Bounds> sink) {
    likelihoods.forEach(
        rows, prior, row -> sink.accept(take(likelihoods.byState(), likelihoods.isFirst())));
  }

  @Override
  public List<Bounds> forecast(int steps, OptionalDouble interval) {
    ScalableRecursion ahead =
        new ScalableRecursion(factors, columns, likelihoods, prior, values, restingGap > 0);
    ahead.lower.set(lower);
    ahead.upper.set(upper);
    ahead.envelope.set(Kernels.get(), envelope);
    ahead.resting = resting;
    ReadingWeights missing = new ReadingWeights(prior.length);
    List<Bounds> bounds = new ArrayList<>();
    while (bounds.size() < steps) {
      bounds.add(ahead.take(missing, false));
    }
    return bounds;
  }

  private Bounds take(ReadingWeights row, boolean first) {
    Kernels kernels = Kernels.get();
    Anchored before = resting;
    if (first) {
      lower.start(kernels, prior, row);
      upper.start(kernels, prior, row);
    } else {
      if (before == null) {
        predictEnvelope(kernels);
      }
      products.multiply(kernels, lower.lifted, upper.lifted);
      lower.advance(kernels, products.first, known, row);
      upper.advance(kernels, products.second, known, row);
    }
    Anchored ratios = Anchored.of(kernels, lower, upper);
    if (before != null && ratios != null && ratios.gap() <= restingGap) {
      resting = ratios;
      return intersection(kernels, false);
    }
    if (before != null) {
      envelope.set(kernels, before);
      predictEnvelope(kernels);
    }
    if (!first) {
      envelope.weigh(kernels, row.scaled);
    }
    if (ratios != null) {
      envelope.tighten(kernels, ratios);
    }
    resting = ratios != null && ratios.gap() <= restingGap ? ratios : null;
    return intersection(kernels, true);
  }

  private void predictEnvelope(Kernels kernels) {
    products.multiply(kernels, envelope.low, envelope.high);
    envelope.predict(products.first, products.second);
  }

  /** Close ratio bounds show that the true belief had nearly 1/X or more at their anchor. */
  private boolean isSubstantial(int state) {
    return resting == null
        ? envelope.low[state] >= Precision.SUBSTANTIAL
        : columns.reaches(resting.anchor(), state);
  }

  private Bounds intersection(Kernels kernels, boolean withEnvelope) {
    double doubt = values.doubt(lower.weightError + upper.weightError);
    double least = values.between(lower.weights, lower.sum, upper.weights, upper.sum) - doubt;
    double most = values.between(upper.weights, upper.sum, lower.weights, lower.sum) + doubt;
    int first = lower.mode;
    int last = upper.mode;
    if (withEnvelope) {
      double moment = values.moment(envelope.low);
      least = Math.max(least, values.extreme(envelope, moment, 1));
      most = Math.min(most, values.extreme(envelope, moment, -1));
      // A state that is surely less likely than some other is not the likeliest.
      double rival = kernels.max(envelope.low, 0, factors.states);
      while (envelope.high[first] < rival) {
        first++;
      }
      while (envelope.high[last] < rival) {
        last--;
      }
    }
    return values.bounds(least, most, first, last, true);
  }

  @Override
  public double[] belief(Side side) {
    return (side == Side.LOWER ? lower : upper).belief();
  }

  @Override
  public double[] probabilities(Side side) {
    if (resting != null) {
      envelope.set(Kernels.get(), resting);
    }
    return side == Side.LOWER ? envelope.leastProbabilities() : envelope.greatestProbabilities();
  }

  @Override
  public double distance(Side side) {
    double[] belief = belief(side);
    double[] least = probabilities(Side.LOWER);
    double excess = (belief.length + 4) * Precision.ULP;
    for (int j = 0; j < belief.length; j++) {
      excess += Math.max(0, belief[j] - least[j]);
    }
    return Math.min(2, 2 * excess);
  }
}
