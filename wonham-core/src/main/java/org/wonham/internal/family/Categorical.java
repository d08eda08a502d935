package org.wonham.internal.family;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.wonham.internal.engine.pass.DiscreteDraws;
import org.wonham.internal.kernel.Vectors;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Family;
import org.wonham.sensor.Moments;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ParameterSpec.Unit;
import org.wonham.sensor.Support;

/** A reading that is one of a few symbols. */
final class Categorical extends Family {
  Categorical() {
    super(
        "categorical",
        "categorical sensor",
        Support.SYMBOL,
        ParameterSpec.of("probabilities", Role.LEVEL, Range.SIMPLEX, Unit.NONE));
  }

  @Override
  public Distribution distribution(double[] parameters, int dimension) {
    return new Law(parameters);
  }

  /** The shares of the symbols, drawn toward equal ones. */
  @Override
  public double[] start(Moments moments) {
    double[] law = new double[moments.dimension()];
    double total = moments.weight();
    double prior = (1 + 0.1 * total) / law.length;
    Arrays.setAll(law, k -> (moments.count(k) + prior) / (total + prior * law.length));
    return law;
  }

  static class Law implements Distribution {
    private final double[] probabilities;
    private final double[] logs;

    Law(double[] probabilities) {
      this.probabilities = probabilities;
      logs = new double[probabilities.length];
      Arrays.setAll(logs, k -> Math.log(probabilities[k]));
    }

    @Override
    public void logDensities(double[] readings, int count, double[] out, int at) {
      for (int r = 0; r < count; r++) {
        out[at + r] = logs[(int) readings[r]];
      }
    }

    @Override
    public Score newScore() {
      // Rows add to four sets of counts in turn, so that a run of one symbol need not wait on
      // itself.
      double[] counts = new double[4 * logs.length];
      return new Score() {
        @Override
        public void add(double[] readings, int count, double[] weights, int at) {
          for (int row = 0; row < count; row++) {
            double reading = readings[row];
            if (!Double.isNaN(reading)) {
              counts[4 * (int) reading + (row & 3)] += weights[at + row];
            }
          }
        }

        @Override
        public double finish(double[] score, double[] information) {
          for (int k = 0; k < logs.length; k++) {
            score[k] = counts[4 * k] + counts[4 * k + 1] + counts[4 * k + 2] + counts[4 * k + 3];
          }
          Arrays.fill(information, 0, logs.length, 0);
          return Vectors.sum(counts);
        }
      };
    }

    @Override
    public double cumulative(int column, double x) {
      return IntStream.range(0, logs.length).filter(k -> k <= x).mapToDouble(this::mean).sum();
    }

    @Override
    public double survival(int column, double x) {
      return IntStream.range(0, logs.length).filter(k -> k > x).mapToDouble(this::mean).sum();
    }

    @Override
    public double mean(int symbol) {
      return probabilities[symbol];
    }

    @Override
    public double variance(int symbol) {
      return probabilities[symbol] * (1 - probabilities[symbol]);
    }

    @Override
    public void draw(RandomGenerator random, double[] out, int at) {
      out[at] = DiscreteDraws.index(probabilities, 0, logs.length, random.nextDouble());
    }
  }
}
