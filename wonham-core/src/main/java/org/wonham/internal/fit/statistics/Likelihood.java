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

  /** The point nearest to a model, finite or not. What is wrong with it or the data is thrown. */
  public Evaluation at(Model start) {
    return at(map.encode(start));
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
    Layout layout = map.layoutOf(model);
    Totals totals = Totals.complete(layout, pass.apply(model));
    map.pullBack(layout, totals.slope, totals.weight);
    return new Evaluation(map, x, numbers, model, totals);
  }
}
