package org.wonham.internal.diagnostics;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.LaplaceDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.internal.transition.Semigroup;

/** A reading that depends only on the state at its row: a mixture over the predicted belief. */
final class PointForecaster implements Forecaster {
  /** One state's law for one column. */
  private interface Law {
    /**
     * @param tie the part of the probability at the reading itself that counts as below it
     */
    double tail(double reading, Tail tail, double tie);
  }

  private final Semigroup dynamics;
  private final boolean continuous;
  private final int width;
  private final Law[] laws;
  private final double[] predicted;
  private final double[] reading;
  private final SplittableRandom random = new SplittableRandom(0);
  private double tie;

  PointForecaster(Model model) {
    dynamics = Semigroup.of(model.chain());
    continuous = model.chain().isContinuous();
    width = model.sensor().width();
    laws = laws(model);
    predicted = new double[model.states()];
    reading = new double[width];
  }

  private static Law[] laws(Model model) {
    int width = model.sensor().width();
    double[] mean = ByState.of(model, "mean", width);
    IntStream places = IntStream.range(0, mean.length);
    String kind = model.sensor().kind();
    if (kind.equals("poisson")) {
      return places.mapToObj(i -> poisson(mean[i])).toArray(Law[]::new);
    }
    double[] scale =
        switch (kind) {
          case "gaussian" -> ByState.of(model, "sd");
          case "multivariate-gaussian" -> {
            double[] covariance = ByState.of(model, "covariance", width * width);
            yield IntStream.range(0, mean.length)
                .mapToDouble(i -> Math.sqrt(covariance[i * width + i % width]))
                .toArray();
          }
          default -> ByState.of(model, "scale");
        };
    double[] df = kind.equals("student-t") ? ByState.of(model, "df") : new double[0];
    return places
        .mapToObj(
            i -> {
              DoubleUnaryOperator standard =
                  switch (kind) {
                    case "student-t" -> TDistribution.of(df[i])::cumulativeProbability;
                    case "laplace" -> LaplaceDistribution.of(0, 1)::cumulativeProbability;
                    default -> Residuals.NORMAL::cumulativeProbability;
                  };
              return symmetric(standard, mean[i], scale[i]);
            })
        .toArray(Law[]::new);
  }

  private static Law symmetric(DoubleUnaryOperator standard, double centre, double scale) {
    return (reading, tail, tie) -> standard.applyAsDouble(tail.sign * (reading - centre) / scale);
  }

  private static Law poisson(double mean) {
    PoissonDistribution law = PoissonDistribution.of(Math.max(mean, Double.MIN_NORMAL));
    return (reading, tail, tie) -> {
      int count = (int) Math.max(-1, Math.floor(reading));
      double at = law.probability(count);
      return tail == Tail.BELOW
          ? law.cumulativeProbability(count - 1) + tie * at
          : law.survivalProbability(count) + (1 - tie) * at;
    };
  }

  @Override
  public void advance(Recording recording, int row, double[] before) {
    double interval = row == 0 ? 0 : continuous ? Residuals.interval(recording, row) : 1;
    if (interval == 0) {
      System.arraycopy(before, 0, predicted, 0, predicted.length);
    } else {
      dynamics.over(interval).forward(before, 0, predicted, 0);
    }
    Arrays.setAll(reading, column -> recording.reading(row, column));
    tie = random.nextDouble();
  }

  @Override
  public double tail(int column, Tail tail) {
    if (Double.isNaN(reading[column])) {
      return Double.NaN;
    }
    double sum = 0;
    for (int state = 0; state < predicted.length; state++) {
      if (predicted[state] > 0) {
        sum += predicted[state] * laws[state * width + column].tail(reading[column], tail, tie);
      }
    }
    return sum;
  }

  @Override
  public double share(int state, int column, double amplitude, double interval) {
    return laws[state * width + column].tail(amplitude, Tail.BELOW, 1);
  }
}
