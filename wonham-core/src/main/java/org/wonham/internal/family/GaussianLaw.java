package org.wonham.internal.family;

import static org.wonham.internal.kernel.StretchKernels.DEEPEST_BELL;
import static org.wonham.internal.kernel.StretchKernels.WAYS;

import java.util.Arrays;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.kernel.Elementary;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.sensor.PointLaw;
import org.wonham.internal.sensor.StateParameters;

/** White Gaussian noise, tuned: it gives the densities of all states at once, with no checks. */
final class GaussianLaw extends PointLaw {
  private static final double ROOT_LOG2_E = Math.sqrt(Elementary.LOG2_E);

  private final double[] means;
  private final double[] inverseWidth;
  private final double[] peak;
  private final double ceiling;

  GaussianLaw(StateParameters parameters) {
    super(parameters, null);
    means = parameters.byState(0);
    double[] sd = parameters.byState(1);
    inverseWidth = new double[states];
    peak = new double[states];
    for (int i = 0; i < states; i++) {
      inverseWidth[i] = Math.sqrt(0.5) / sd[i];
      peak[i] = -Math.log(sd[i]) - Elementary.LOG_ROOT_TWO_PI;
    }
    ceiling = Kernels.scalar().max(peak, 0, states);
  }

  @Override
  public void logDensities(Block block, double[] out, int rowStride, int stateStride) {
    int count = block.count;
    Kernels kernels = Kernels.get();
    if (rowStride == 1) {
      for (int i = 0; i < states; i++) {
        kernels.parabola(
            block.readings, count, means[i], inverseWidth[i], peak[i], out, i * stateStride);
      }
      return;
    }
    if (states < 16) {
      for (int i = 0; i < states; i++) {
        for (int r = 0; r < count; r++) {
          double z = (block.readings[r] - means[i]) * inverseWidth[i];
          out[r * states + i] = Double.isNaN(z) ? 0 : peak[i] - z * z;
        }
      }
      return;
    }
    for (int r = 0; r < count; r++) {
      double reading = block.readings[r];
      if (Double.isNaN(reading)) {
        Arrays.fill(out, r * states, (r + 1) * states, 0);
      } else {
        kernels.parabolas(reading, means, inverseWidth, peak, out, r * states);
      }
    }
  }

  @Override
  public double logCeiling() {
    return ceiling;
  }

  @Override
  public double densitiesUnderCeiling(Block block, double[] out, double[] peaks) {
    int count = block.count;
    Kernels kernels = Kernels.get();
    // The peaks' room first holds the bells' limits: a flat parabola, zero for a missing reading.
    kernels.parabola(block.readings, count, 0, 0, DEEPEST_BELL, peaks, 0);
    for (int i = 0; i < states; i++) {
      double steepness = inverseWidth[i] * ROOT_LOG2_E;
      double depth = (ceiling - peak[i]) * Elementary.LOG2_E;
      kernels
          .stretches()
          .bell(block.readings, peaks, count, means[i], steepness, depth, out, i * count);
    }
    kernels.stretches().addSteps(peaks, count, peaks);
    for (int way = 0; way < WAYS; way++) {
      peaks[way] = Math.rint(peaks[way] * (1 / DEEPEST_BELL)) * ceiling;
    }
    return 0;
  }
}
