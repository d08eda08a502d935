package org.wonham.io;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.simulate.Simulator;

/** Models that differ from row to row, and rows with the columns that they name. */
final class Studies {
  static final String STEPS = "transitions: [[0.8, 0.15, 0.05], [0.1, 0.7, 0.2], [0.3, 0, 0.7]]\n";
  static final String RATES = "rates: [[-0.5, 0.3, 0.2], [0.4, -0.9, 0.5], [0, 0.6, -0.6]]\n";
  static final String ILLNESS =
      "states: [well, ill, dead]\nrates: [[-0.12, 0.1, 0.02], [0.1, -0.2, 0.1], [0, 0, 0]]\ninitial: [0.7, 0.3, 0]\n";
  static final String LEVELS = "sensor: {kind: gaussian, mean: [0, 2, 4], sd: 0.8}\n";
  static final String ON_STEPS = "{x: [[0, 0.5, -0.3], [0.2, 0, 0.4], [-0.6, 0, 0]], g=b: 0.7}";
  static final String ON_RATES = "{x: [[0, 0.5, -0.3], [0.2, 0, 0.4], [0, -0.6, 0]], g=b: 0.7}";

  private Studies() {}

  static Stream<String> all() {
    return Stream.of(
        STEPS + LEVELS + "effects: {transitions: " + ON_STEPS + "}",
        RATES + LEVELS + "effects: {rates: " + ON_RATES + "}",
        RATES
            + LEVELS
            + "effects: {rates.1.2: {lead(x): 0.4, 'lag(x, 2)': 0.2, 'sin(time, 7)': 1}}",
        STEPS
            + LEVELS
            + "initial: [0.2, 0.3, 0.5]\neffects: {initial: {x: [0, 1, -1]}, sensor.sd: {log(n): 0.2}}",
        STEPS
            + LEVELS
            + "effects: {sensor.mean: {lag(y): [0.3, -0.2, 0.1], g=b: 1}, transitions: {y: 0.1}}\ninitial: uniform",
        STEPS
            + "sensor: {kind: gaussian, mean: [0, 2, 4], sd: [1, 0.5, 0.8], autoregression: [0.5, -0.3]}\neffects: {sensor.mean: {x: 0.5}, sensor.autoregression: {x: 0.1}, transitions: "
            + ON_STEPS
            + "}",
        RATES
            + "sensor: {kind: binomial, probability: [0.1, 0.5, 0.8], trials: n}\neffects: {sensor.probability: {x: [0.3, 0.2, -0.5]}}",
        STEPS
            + "sensor: {kind: negative-binomial, mean: [1, 5, 20], size: 4, zero: 0.2}\neffects: {sensor.mean: {x: 0.2}, sensor.zero: {g=b: 1}}",
        STEPS
            + "sensor: {kind: categorical, symbols: [p, q], probabilities: [[0.9, 0.1], [0.2, 0.8], [0.5, 0.5]]}\neffects: {sensor.probabilities: {x: [[0, 1], [0.5, 0], [0, -1]]}}",
        STEPS
            + "sensor: {kind: columns, columns: {a: {kind: gamma, mean: [1, 3, 9], sd: 1}, b: {kind: von-mises, mean: [0, 1, 3], concentration: 3}}}\neffects: {sensor.columns.b.mean: {lag(a): 0.1}}",
        ILLNESS + "exact_times: [dead]\nsensor: {kind: observed}\neffects: {rates: {x: 0.3}}",
        ILLNESS + "exact_times: all\nsensor: {kind: observed}\neffects: {rates.well: {g=b: 0.5}}",
        ILLNESS
            + "exact_times: [dead]\nsensor: {kind: gaussian, mean: [90, 60, 0], sd: 12, codes: {999: dead}}\neffects: {sensor.mean: {x: -5}}",
        "chains:\n- {name: a, values: [0, 1], rates: [[-1, 1], [2, -2]]}\n- {name: b, values: [0, 3], rates: [[-0.3, 0.3], [0.2, -0.2]]}\nsensor: {kind: gaussian, sd: 0.5}\neffects: {chains.b.rates: {x: [[0, 0.5], [-0.2, 0]]}}",
        STEPS
            + LEVELS
            + "fixed: [transitions.1.3, sensor.mean.2]\ntied: [[transitions.1.2, transitions.2.1]]",
        RATES
            + "sensor: {kind: poisson, mean: [1, 4, 8]}\ntied: [[rates.1.2, rates.3.2], [sensor.mean.2, sensor.mean.3]]\neffects: {rates: {x: [[0, 0.2, 0], [0, 0, 0], [0, 0.2, 0]]}}");
  }

  /** Uneven times, a Gaussian column x, a text g and a count n. */
  static Recording schedule(int rows, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] times = new double[rows];
    for (int row = 1; row < rows; row++) {
      times[row] = times[row - 1] + random.nextDouble(0.1, 2);
    }
    return Recording.of(times, new double[rows])
        .withName("s" + seed)
        .withColumn(
            "x", IntStream.range(0, rows).mapToDouble(row -> random.nextGaussian()).toArray())
        .withColumn(
            "g",
            IntStream.range(0, rows).mapToObj(row -> random.nextBoolean() ? "a" : "b").toList())
        .withColumn("n", random.ints(rows, 1, 12).asDoubleStream().toArray());
  }

  static List<Recording> simulate(Model model, int sequences, int rows) {
    return IntStream.range(0, sequences)
        .mapToObj(
            seed ->
                Simulator.of(model.forSequence("s" + seed), seed)
                    .next(schedule(rows, seed))
                    .recording()
                    .withName("s" + seed))
        .toList();
  }

  static Model parse(String text) {
    return ModelFile.parse(text).model();
  }
}
