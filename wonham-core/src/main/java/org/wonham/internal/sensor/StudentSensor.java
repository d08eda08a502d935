package org.wonham.internal.sensor;

import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.TSampler;
import org.wonham.chain.Chain;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.kernel.Kernels;
import org.wonham.sensor.Sensor;

/** A level in Student-t noise. */
public final class StudentSensor extends BaseSensor {
  public StudentSensor(Parameters parameters) {
    super("student-t", parameters.positive("scale").positive("df"));
  }

  @Override
  protected Sensor with(Parameters changed) {
    return new StudentSensor(changed);
  }

  @Override
  public PointLaw bind(Chain chain) {
    return new Law(
        this,
        chain,
        parameters.byState("mean", chain),
        parameters.byState("scale", chain),
        parameters.byState("df", chain));
  }

  private static final class Law extends LevelLaw {
    /** Past this, the rounding of 1 + z² times df is more than a log density should carry. */
    private static final double NEARLY_GAUSSIAN = 1e3;

    /** Stands for 1 + z² where that would overflow. */
    private static final double HUGE = 1e300;

    private static final double LOG_HUGE = 690;

    private final double[] scale;
    private final double[] df;
    private final double[] inverseWidth;
    private final double[] peak;

    Law(BaseSensor sensor, Chain chain, double[] mean, double[] scale, double[] df) {
      super(sensor, chain, mean);
      this.scale = scale;
      this.df = df;
      inverseWidth = new double[states];
      peak = new double[states];
      double logBeta = 0;
      for (int i = 0; i < states; i++) {
        if (i == 0 || df[i] != df[i - 1]) {
          logBeta = LogBeta.value(df[i] / 2, 0.5);
        }
        inverseWidth[i] = 1 / scale[i] / Math.sqrt(df[i]);
        peak[i] = Math.log(inverseWidth[i]) - logBeta;
      }
    }

    @Override
    public void logDensities(Block block, double[] out, int rowStride, int stateStride) {
      int length = block.count * states;
      for (int r = 0; r < block.count; r++) {
        for (int i = 0; i < states; i++) {
          double z = (block.readings[r] - means[i]) * inverseWidth[i];
          out[r * rowStride + i * stateStride] = z * z < HUGE ? 1 + z * z : HUGE;
        }
      }
      Kernels.forWork(20L * length).log(out, 0, out, 0, length);
      for (int r = 0; r < block.count; r++) {
        double y = block.readings[r];
        for (int i = 0; i < states; i++) {
          int at = r * rowStride + i * stateStride;
          double log = out[at] > LOG_HUGE || df[i] > NEARLY_GAUSSIAN ? carefully(y, i) : out[at];
          out[at] = Double.isNaN(y) ? 0 : peak[i] - (df[i] + 1) / 2 * log;
        }
      }
    }

    /** Returns log(1 + z²) for a z that is very small or very large. */
    private double carefully(double y, int i) {
      double distance = Math.abs(y - means[i]);
      double z = distance * inverseWidth[i];
      return z < 1e100 ? Math.log1p(z * z) : 2 * (Math.log(distance) + Math.log(inverseWidth[i]));
    }

    @Override
    public void draw(int state, UniformRandomProvider random, double[] out, int at) {
      out[at] = means[state] + scale[state] * TSampler.of(random, df[state]).sample();
    }
  }
}
