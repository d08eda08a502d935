package org.wonham.internal.fit.uncertainty;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.fit.optimiser.Point;
import org.wonham.internal.fit.parameters.Layout;
import org.wonham.internal.sensor.RowScore;
import org.wonham.sensor.ParameterSpec.Range;

/**
 * How some numbers that follow from the coordinates move with them, and so how well each is known.
 */
final class DeltaMethod {
  private final Layout layout;
  private final @Nullable ObservedInformation information;
  private final int size;

  /** Each number's derivatives by the coordinates, if it has any, by its place in the layout. */
  private final Map<Integer, double[]> jacobian = new HashMap<>();

  /**
   * Differences the whole map, which is cheap and smooth.
   *
   * @param byLogs whether to difference the logarithms of positive numbers, which a change of
   *     centre multiplies by large factors
   */
  DeltaMethod(
      Layout layout,
      Point point,
      @Nullable ObservedInformation information,
      UnaryOperator<double[]> numbers,
      boolean byLogs) {
    this.layout = layout;
    this.information = information;
    size = point.x.length;
    double[] middle = numbers.apply(point.x);
    for (int c = 0; information != null && c < size; c++) {
      double[] above = point.x.clone();
      double[] below = point.x.clone();
      double step =
          Math.max((byLogs ? 1e-6 : 1e-4) / Math.sqrt(point.curvature[c]), 4 * Math.ulp(above[c]));
      above[c] += step;
      below[c] -= step;
      double[] high = numbers.apply(above);
      double[] low = numbers.apply(below);
      for (int place = 0; place < high.length; place++) {
        if (high[place] != low[place]) {
          Range range = layout.sectionAt(place).range();
          double rise =
              byLogs && RowScore.isByLogarithm(range) && high[place] > 0 && low[place] > 0
                  ? middle[place] * Math.log(high[place] / low[place])
                  : high[place] - low[place];
          jacobian.computeIfAbsent(place, unused -> new double[size])[c] =
              (range == Range.ANGLE ? Math.IEEEremainder(rise, 2 * Math.PI) : rise)
                  / (above[c] - below[c]);
        }
      }
    }
  }

  /** The standard error of a sum of numbers, whatever it is worth. */
  double error(int from, int to) {
    double[] gradient = new double[size];
    for (int place = from; place < to; place++) {
      double[] row = jacobian.get(place);
      for (int c = 0; row != null && c < size; c++) {
        gradient[c] += row[c];
      }
    }
    return information == null ? Double.NaN : Math.sqrt(information.variance(gradient));
  }

  /** The lower triangle of some numbers' covariance, with those that are positive in logarithms. */
  List<List<Double>> covariance(int[] places, double[] numbers) {
    double[][] roots =
        Arrays.stream(places)
            .mapToObj(
                place -> {
                  double scale =
                      RowScore.isByLogarithm(layout.sectionAt(place).range()) ? numbers[place] : 1;
                  return Objects.requireNonNull(information)
                      .whiten(
                          Arrays.stream(jacobian.getOrDefault(place, new double[size]))
                              .map(slope -> slope / scale)
                              .toArray());
                })
            .toArray(double[][]::new);
    return IntStream.range(0, places.length)
        .mapToObj(
            i ->
                IntStream.rangeClosed(0, i)
                    .mapToObj(
                        j ->
                            IntStream.range(0, roots[i].length)
                                .mapToDouble(m -> roots[i][m] * roots[j][m])
                                .sum())
                    .toList())
        .toList();
  }
}
