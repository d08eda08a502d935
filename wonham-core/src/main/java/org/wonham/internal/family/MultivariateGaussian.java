package org.wonham.internal.family;

import java.util.Arrays;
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
  public SensorLaw bind(StateParameters parameters) {
    return new MultivariateLaw(parameters);
  }
}
