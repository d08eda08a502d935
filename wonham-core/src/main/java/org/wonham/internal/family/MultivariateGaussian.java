package org.wonham.internal.family;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.wonham.internal.sensor.SensorLaw;
import org.wonham.internal.sensor.StateParameters;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Family;
import org.wonham.sensor.Moments;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ParameterSpec.Unit;
import org.wonham.sensor.Support;

/** Several jointly Gaussian values, any of which may be missing. */
final class MultivariateGaussian extends Family implements SensorLaw.Source {
  private final Family diagonal = new Diagonal(this);

  MultivariateGaussian() {
    super(
        "multivariate-gaussian",
        "multivariate Gaussian noise",
        Support.VECTOR,
        ParameterSpec.of("mean", Role.LEVEL, Range.REAL, Unit.READING).byColumn(),
        ParameterSpec.of("covariance", Role.SPREAD, Range.COVARIANCE, Unit.READING_SQUARED));
  }

  @Override
  public Distribution distribution(double[] parameters, int width) {
    return new MultivariateNormal(
        Arrays.copyOf(parameters, width), Arrays.copyOfRange(parameters, width, parameters.length));
  }

  @Override
  public double[] start(Moments moments) {
    int width = moments.dimension();
    double[] start = new double[width + width * width];
    for (int i = 0; i < width; i++) {
      start[i] = moments.mean(i);
      start[width + i * width + i] = moments.sd(i) * moments.sd(i);
    }
    return start;
  }

  @Override
  public List<Family> forms() {
    return List.of(this, diagonal);
  }

  /** The same with a diagonal covariance. */
  private static final class Diagonal extends Family {
    Diagonal(Family full) {
      super(
          full.name(),
          full.title(),
          full.support(),
          full.parameters().get(0),
          ParameterSpec.of("sd", Role.SPREAD, Range.POSITIVE, Unit.READING).byColumn());
    }

    @Override
    public double[] start(Moments moments) {
      int width = moments.dimension();
      return IntStream.range(0, 2 * width)
          .mapToDouble(k -> k < width ? moments.mean(k) : moments.sd(k - width))
          .toArray();
    }

    @Override
    public Distribution distribution(double[] parameters, int width) {
      Distribution[] laws = new Distribution[width];
      Arrays.setAll(laws, c -> new Gaussian.Normal(parameters[c], parameters[width + c]));
      return new IndependentColumns(
          laws,
          IntStream.range(0, width).map(c -> 1).toArray(),
          (columns, score, information) -> {
            double[] slope = new double[2];
            double[] weight = new double[2];
            for (int c = 0; c < width; c++) {
              columns[c].finish(slope, weight);
              for (int p = 0; p < 2; p++) {
                score[p * width + c] = slope[p];
                information[p * width + c] = weight[p];
              }
            }
          });
    }
  }

  @Override
  public SensorLaw bind(StateParameters parameters) {
    return new MultivariateLaw(parameters);
  }
}
