package org.wonham.simulate;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.wonham.internal.correlated.CorrelatedLaw;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.integrating.IntegratingLaw;
import org.wonham.internal.sensor.PointLaw;
import org.wonham.sensor.Reads;

/** A sensor at work on a moving chain. */
interface Instrument {
  /** Moves the chain over the interval that ends at a time, and writes the reading. */
  void read(Walker walker, double time, double interval, double[] out, int at);

  static Instrument of(BoundSensor sensor, UniformRandomProvider random) {
    if (sensor instanceof IntegratingLaw law) {
      return new Integrating(law, random);
    }
    if (sensor instanceof CorrelatedLaw law) {
      return new Correlated(law, random);
    }
    PointLaw law = ((PointLaw) sensor).workspace();
    return (walker, time, interval, out, at) -> {
      walker.advance(interval);
      law.draw(walker.state(), random, out, at);
    };
  }

  /** Given the path, an increment is normal about ∫ mean dt with variance ∫ sigma² dt. */
  final class Integrating implements Instrument {
    private final IntegratingLaw law;
    private final ZigguratSampler.NormalizedGaussian normal;
    private double drift;
    private double variance;
    private double total;
    private long row;

    Integrating(IntegratingLaw law, UniformRandomProvider random) {
      this.law = law;
      normal = ZigguratSampler.NormalizedGaussian.of(random);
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

  /** The standardised noise starts from its stationary law. */
  final class Correlated implements Instrument {
    private final CorrelatedLaw law;
    private final ZigguratSampler.NormalizedGaussian normal;
    private double noise;

    Correlated(CorrelatedLaw law, UniformRandomProvider random) {
      this.law = law;
      normal = ZigguratSampler.NormalizedGaussian.of(random);
      noise = normal.sample();
    }

    @Override
    public void read(Walker walker, double time, double interval, double[] out, int at) {
      walker.advance(interval);
      int state = walker.state();
      double r = law.correlation[state];
      noise = r * noise + Math.sqrt((1 - r) * (1 + r)) * normal.sample();
      out[at] = law.mean[state] + law.sd[state] * noise;
    }
  }
}
