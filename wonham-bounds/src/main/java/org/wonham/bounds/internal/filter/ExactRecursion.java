package org.wonham.bounds.internal.filter;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.bounds.Bounds;
import org.wonham.bounds.Side;
import org.wonham.inference.Filter;
import org.wonham.inference.Forecast;

/** The exact filter, as bounds that differ only by an allowance for its rounding. */
public final class ExactRecursion implements Recursion {
  private final Filter filter;
  private final MeanBounds values;
  private final Drift drift;
  private final @Nullable Predictions predictions;
  private final double[] belief;
  private double logLikelihood;

  public ExactRecursion(Model model) {
    this(model, null);
  }

  /**
   * @param predictions bounding matrices that make the forecasts, if any
   */
  public ExactRecursion(Model model, @Nullable Predictions predictions) {
    this.predictions = predictions;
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
            sink.accept(bounds(belief, drift));
          }
        });
  }

  @Override
  public List<Bounds> forecast(int steps, OptionalDouble interval) {
    if (predictions != null) {
      return predictions.from(belief, belief, drift.total(), Predictions.Order.FIRST, steps);
    }
    Drift ahead = drift.copy();
    List<Bounds> bounds = new ArrayList<>();
    for (Forecast forecast :
        interval.isPresent()
            ? filter.forecast(steps, interval.getAsDouble())
            : filter.forecast(steps)) {
      ahead.add(0, 0);
      bounds.add(bounds(forecast.belief().probabilities(), ahead));
    }
    return bounds;
  }

  private Bounds bounds(double[] probabilities, Drift rounding) {
    double mean = values.moment(probabilities);
    double doubt = values.doubt(rounding.total());
    return values.bounds(
        mean - doubt,
        mean + doubt,
        rounding.firstMode(probabilities),
        rounding.lastMode(probabilities),
        true);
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
