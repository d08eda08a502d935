package org.wonham.internal.fit.starts;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.wonham.Model;
import org.wonham.internal.fit.parameters.DataSummary;
import org.wonham.internal.sensor.FamilySensor;
import org.wonham.internal.sensor.Means;
import org.wonham.internal.sensor.StateParameters;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Family;
import org.wonham.sensor.Family.Timing;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ParameterSpec.Unit;
import org.wonham.sensor.Sensor;
import org.wonham.sensor.Support;

/** Each state's mean and deviation in each column, or for each symbol, on the data's own scale. */
public final class StateLevels {
  private final double[][] means;
  private final double[][] deviations;

  /** Where each column's mean is among a state's; −1 for one of symbols. */
  private final int[] entries;

  public StateLevels(Model model, DataSummary data) {
    StateParameters parameters = new StateParameters(model);
    FamilySensor sensor = parameters.sensor();
    // A rate of events comes after any colours.
    boolean hasRate = hasRate(sensor);
    int size = hasRate ? sensor.symbols().size() + 1 : sensor.means();
    means = new double[model.states()][size];
    deviations = new double[model.states()][size];
    entries =
        IntStream.range(0, sensor.width())
            .map(c -> sensor.readingColumns().get(c).symbols().isEmpty() ? sensor.firstMean(c) : -1)
            .toArray();
    for (int state = 0; state < means.length; state++) {
      Distribution law = parameters.distribution(state);
      for (int i = 0; i < means[state].length; i++) {
        boolean isRate = hasRate && i == size - 1;
        means[state][i] = isRate ? parameters.of(state)[0] : law.mean(i);
        deviations[state][i] =
            isRate
                ? SplitAndPermute.rateNoise(parameters, state, data.interval)
                : deviation(parameters, law, state, i, data.interval);
      }
    }
  }

  /** Whether a sensor's first parameter is a rate of events. */
  static boolean hasRate(Sensor sensor) {
    Family family = sensor.family();
    return family.timing() != Timing.INSTANT && family.support() != Support.INTEGRAL;
  }

  /** The spread stands in where a law has no variance, or has one for a unit of time. */
  private static double deviation(
      StateParameters parameters, Distribution law, int state, int column, double interval) {
    for (ParameterSpec spec : parameters.sensor().specs()) {
      if (spec.role() == Role.SPREAD
          && spec.unit() != Unit.NONE
          && parameters.sensor().family().parts() == Family.Parts.NONE) {
        return SplitAndPermute.spread(parameters, spec, state, column, interval);
      }
    }
    double variance = law.variance(column);
    // A count or a symbol that almost never comes is no great surprise when it does.
    Support support = Means.supports(parameters.sensor()).get(column);
    return Double.isFinite(variance)
        ? Math.sqrt(
            variance + (support == Support.COUNT ? 0.25 : support == Support.SYMBOL ? 0.01 : 0))
        : Math.abs(law.mean(column)) + 1;
  }

  public double mean(int state, int column) {
    return means[state][column];
  }

  public double deviation(int state, int column) {
    return deviations[state][column];
  }

  double residual(int state, int column, double level) {
    int entry = entries[column];
    return entry < 0 ? 0 : (level - means[state][entry]) / deviations[state][entry];
  }

  /**
   * Whether, in a later model, some mean has moved by more than its noise and by half the gap
   * between levels, so that it may have taken another's place.
   *
   * @param gaps how many gaps the range of these levels has
   */
  public boolean movedFar(StateLevels later, int gaps) {
    for (int i = 0; i < means[0].length && gaps > 0; i++) {
      int column = i;
      DoubleSummaryStatistics range =
          Arrays.stream(means).mapToDouble(own -> own[column]).summaryStatistics();
      double half = (range.getMax() - range.getMin()) / gaps / 2;
      for (int state = 0; state < means.length; state++) {
        double moved = Math.abs(later.means[state][i] - means[state][i]);
        if (moved > half && moved > later.deviations[state][i]) {
          return true;
        }
      }
    }
    return false;
  }

  /** How far one of these states is from one of those: about the gap in deviations. */
  public double distance(int state, StateLevels those, int other) {
    double sum = 0;
    for (int i = 0; i < means[state].length; i++) {
      double a = deviations[state][i];
      double b = those.deviations[other][i];
      double gap = (means[state][i] - those.means[other][i]) / Math.hypot(a, b);
      sum += 2 * gap * gap + 2 * Math.log(a / b) * Math.log(a / b);
    }
    return Math.sqrt(sum);
  }
}
