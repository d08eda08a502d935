package org.wonham.internal.integrating.table;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.integrating.density.Density;
import org.wonham.internal.integrating.density.Passage;
import org.wonham.internal.integrating.density.SoftCache;
import org.wonham.internal.integrating.density.UnitInterval;
import org.wonham.internal.integrating.occupation.OccupationTable;
import org.wonham.internal.integrating.occupation.UniformisedChain;

/**
 * G(i, j), the joint density of an interval's average reading and its end state j, given its start
 * state i. Threads share one kernel, and each reads it through its own {@link KernelReader}.
 */
public final class ExactKernel {
  /** From this size on, one table can take seconds, and much memory. */
  public static final int MANY_STATES = 8;

  private record Setting(double interval, double noise) {}

  /** Means are measured from {@link #origin}, and variances in units of the least. */
  public final UnitInterval model;

  /** The middle of the levels, so that a large offset costs no digits. */
  final double origin;

  /** The least sigma. */
  public final double noise;

  /** Whether rows bring a sigma of their own, which takes the place of the least. */
  public final boolean noiseVaries;

  /** The recursion's table, if it can take the noise and the chain is not too large. */
  final @Nullable OccupationTable occupation;

  private final SoftCache<Setting, Density> densities;
  private volatile TableStore store;

  public ExactKernel(double[][] generator, double[] means, double[] sigmas, boolean noiseVaries) {
    this.noiseVaries = noiseVaries;
    origin = 0.5 * UnitInterval.min(means) + 0.5 * UnitInterval.max(means);
    noise = UnitInterval.min(sigmas);
    double[] levels = Arrays.stream(means).map(mean -> mean - origin).toArray();

    model =
        UnitInterval.of(
            generator, levels, Arrays.stream(sigmas).map(sigma -> sigma / noise).toArray());

    UniformisedChain chain = UniformisedChain.of(generator, levels, model.variances);
    occupation = chain == null ? null : OccupationTable.of(chain);
    List<Passage> passages = Passage.of(model);
    densities = new SoftCache<>(1024, at -> new Density(model, passages, at.interval, at.noise));
    store = new TableStore(this);
  }

  /** Returns whether the recursion serves an interval, so that a row needs no table to be quick. */
  public boolean sums(double interval) {
    return occupation != null && occupation.serves(interval);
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
