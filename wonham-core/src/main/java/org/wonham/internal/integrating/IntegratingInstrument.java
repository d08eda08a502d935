package org.wonham.internal.integrating;

import java.util.random.RandomGenerator;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.wonham.internal.simulation.Instrument;
import org.wonham.internal.simulation.Walker;
import org.wonham.sensor.Reads;

/** Given the path, an increment is normal about ∫ mean dt with variance ∫ sigma² dt. */
final class IntegratingInstrument implements Instrument {
  private final IntegratingLaw law;
  private final ZigguratSampler.NormalizedGaussian normal;
  private double drift;
  private double variance;
  private double total;
  private long row;

  IntegratingInstrument(IntegratingLaw law, RandomGenerator random) {
    this.law = law;
    normal = ZigguratSampler.NormalizedGaussian.of(random::nextLong);
  }

  @Override
  public void read(Walker walker, double time, double interval, double[] out, int at) {
    drift = 0;
    variance = 0;
    walker.trace(interval, this::stay);
    double deviation =
        law.curve == null
            ? Math.sqrt(variance)
            : law.curve.over(time - interval, time, row) * Math.sqrt(interval);
    double increment = drift + deviation * normal.sample();
    total += increment;
    row++;
    out[at] =
        law.reads == Reads.CUMULATIVE
            ? total
            : law.reads == Reads.AVERAGE ? increment / interval : increment;
  }

  private void stay(int state, double duration) {
    drift += law.mean[state] * duration;
    variance += law.sigma[state] * law.sigma[state] * duration;
  }
}
