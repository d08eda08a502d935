package org.wonham.internal.family;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.kernel.Vectors;
import org.wonham.internal.sensor.PointLaw;
import org.wonham.internal.sensor.StateParameters;

/** Several jointly Gaussian values, tuned: rows are turned into columns once for all states. */
final class MultivariateLaw extends PointLaw {
  /** As many rows as stay in the nearest cache. */
  private static final int ROWS_AT_ONCE = 64;

  private final MultivariateNormal[] laws;
  private double[] columns = {};
  private double[] room = {};
  private final double[] logs = new double[ROWS_AT_ONCE];

  MultivariateLaw(StateParameters parameters) {
    this(parameters, null, state -> (MultivariateNormal) parameters.distribution(state));
  }

  private MultivariateLaw(
      StateParameters parameters,
      @Nullable PointLaw origin,
      IntFunction<MultivariateNormal> source) {
    super(parameters, origin);
    laws = new MultivariateNormal[states];
    Arrays.setAll(laws, source);
  }

  @Override
  public MultivariateNormal distribution(int state) {
    return laws[state].forThread();
  }

  @Override
  public PointLaw workspace() {
    return new MultivariateLaw(parameters, this, this::distribution);
  }

  @Override
  public void logDensities(Block block, double[] out, int rowStride, int stateStride) {
    int width = width();
    if (columns.length == 0) {
      columns = new double[ROWS_AT_ONCE * width];
      room = new double[columns.length];
    }
    for (int from = 0; from < block.count; from += ROWS_AT_ONCE) {
      int count = Math.min(ROWS_AT_ONCE, block.count - from);
      Vectors.transpose(block.readings, from * width, count, width, columns, 0, count);
      for (int i = 0; i < states; i++) {
        int at = from * rowStride + i * stateStride;
        boolean direct = rowStride == 1;
        laws[i].logDensities(
            block.readings, from, count, columns, room, direct ? out : logs, direct ? at : 0);
        for (int r = 0; r < count && !direct; r++) {
          out[at + r * rowStride] = logs[r];
        }
      }
    }
  }
}
