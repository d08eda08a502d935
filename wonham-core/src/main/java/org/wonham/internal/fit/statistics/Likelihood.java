package org.wonham.internal.fit.statistics;

import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidModelException;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.internal.fit.optimiser.Coordinates;
import org.wonham.internal.fit.optimiser.Objective;
import org.wonham.internal.fit.parameters.Layout;
import org.wonham.internal.fit.parameters.ParameterMap;

/**
 * The log-likelihood of some data as a function of a model's free coordinates.
 *
 * @param pass gives the flat {@link Totals} of all the data under a model
 */
public record Likelihood(ParameterMap map, Function<Model, double[]> pass, BooleanSupplier stop)
    implements Objective<Evaluation> {
  @Override
  public Coordinates coordinates() {
    return map.coordinates;
  }

  @Override
  public boolean stopRequested() {
    return stop.getAsBoolean();
  }

  /** The starting model's point. Whatever is wrong with it or with the data is thrown. */
  public Evaluation start() {
    Evaluation start = at(map.start());
    if (!start.isFinite()) {
      throw new InvalidModelException(
          "the likelihood of the starting model or its gradient is beyond the range of a double;"
              + " start closer to the data, or rescale the readings");
    }
    return start;
  }

  @Override
  public @Nullable Evaluation tryAt(double[] x) {
    try {
      Evaluation point = at(x);
      return point.isFinite() ? point : null;
    } catch (InvalidModelException | InvalidReadingException outOfRange) {
      return null;
    }
  }

  private Evaluation at(double[] x) {
    double[] numbers = map.numbers(x);
    Model model = map.layout.build(numbers);
    Layout layout = new Layout(model);
    if (layout.size() != numbers.length) {
      throw new InvalidModelException("a rate is too small for a double; use a longer time unit");
    }
    Totals totals = Totals.complete(layout, pass.apply(model));
    map.pullBack(layout, totals.slope, totals.weight);
    return new Evaluation(map, x, numbers, model, totals);
  }
}
