package org.wonham.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.internal.fit.parameters.DataSummary;
import org.wonham.internal.fit.parameters.FreeParameters;
import org.wonham.internal.fit.parameters.ParameterMap;
import org.wonham.internal.fit.statistics.Evaluation;
import org.wonham.internal.fit.statistics.Expectation;
import org.wonham.internal.fit.statistics.Likelihood;
import org.wonham.simulate.Simulator;

/** Checks a constrained model's gradient against differences of its likelihood. */
final class Slopes {
  private Slopes() {}

  /** Rows a fifth of a unit apart, with a column x that takes three values. */
  static Recording rows(Model model, int count, long seed) {
    Simulator simulator = Simulator.of(model, seed).every(model.chain().isContinuous() ? 0.2 : 1);
    double[] x = IntStream.range(0, count).mapToDouble(row -> row / 7 % 3 * 0.5).toArray();
    return simulator
        .next(simulator.schedule(count).withColumn("x", x))
        .recording()
        .withColumn("x", x);
  }

  /** Returns the map, once its gradient has passed at the start. */
  static ParameterMap check(ModelFile file) {
    Model model = file.model();
    List<Recording> data = List.of(rows(model, 40, 1), rows(model, 3, 2));
    ParameterMap map =
        FreeParameters.of(model, file.constraints(), new DataSummary(data, model.sensor()));
    Evaluation point =
        new Likelihood(map, near -> Expectation.of(near, data), () -> false).at(model);
    for (int k = 0; k < point.x.length; k++) {
      double[] x = point.x.clone();
      x[k] += 1e-6;
      double above = map.layout.build(map.numbers(x)).logLikelihood(data);
      x[k] -= 2e-6;
      double expected = (above - map.layout.build(map.numbers(x)).logLikelihood(data)) / 2e-6;
      assertThat(point.gradient[k])
          .as("coordinate %d", k)
          .isCloseTo(expected, within(1e-6 * (5 + Math.abs(expected))));
    }
    return map;
  }
}
