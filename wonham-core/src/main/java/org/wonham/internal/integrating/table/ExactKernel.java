package org.wonham.internal.integrating.table;

import java.util.Arrays;
import java.util.List;
import org.wonham.internal.integrating.density.Density;
import org.wonham.internal.integrating.density.Passage;
import org.wonham.internal.integrating.density.SoftCache;
import org.wonham.internal.integrating.density.UnitInterval;

/**
 * G(i, j), the joint density of an interval's average reading and its end state j, given its start
 * state i. Threads share one kernel, and each reads it through its own {@link KernelReader}.
 */
public final class ExactKernel {
  private record Setting(double interval, double noise) {}

  /** Means are measured from {@link #origin}, and variances in units of the least. */
  public final UnitInterval model;

  /** The middle of the levels, so that a large offset costs no digits. */
  final double origin;

  /** The least sigma. */
  public final double noise;

  /** Whether rows bring a sigma of their own, which takes the place of the least. */
  public final boolean noiseVaries;

  private final SoftCache<Setting, Density> densities;
  private volatile TableStore store;

  public ExactKernel(double[][] generator, double[] means, double[] sigmas, boolean noiseVaries) {
    this.noiseVaries = noiseVaries;
    origin = 0.5 * UnitInterval.min(means) + 0.5 * UnitInterval.max(means);
    noise = UnitInterval.min(sigmas);
    model =
        UnitInterval.of(
            generator,
            Arrays.stream(means).map(mean -> mean - origin).toArray(),
            Arrays.stream(sigmas).map(sigma -> sigma / noise).toArray());
    List<Passage> passages = Passage.of(model);
    densities = new SoftCache<>(1024, at -> new Density(model, passages, at.interval, at.noise));
    store = new TableStore(this);
  }

  Density density(double interval, double noise) {
    return densities.get(new Setting(interval, noise));
  }

  /** Returns the tables, which start afresh when they outgrow their share of memory. */
  TableStore store() {
    TableStore current = store;
    if (current.isFull()) {
      current = new TableStore(this);
      store = current;
    }
    return current;
  }
}
