package org.wonham.internal.transition;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.chain.exponential.Exponential;
import org.wonham.internal.chain.exponential.Generator;
import org.wonham.internal.chain.exponential.LogExponential;
import org.wonham.internal.chain.matrix.StoredMatrix;

/**
 * exp(Q·dt) as a dense matrix. The few most recently used intervals are kept, and a new one is
 * written over the stalest, so uneven times allocate nothing.
 */
final class ExponentialDynamics implements Semigroup {
  private static final int MOST_SLOTS = 8;
  private static final int CACHED_ENTRIES = 1 << 19;

  private final Generator generator;
  private final int n;
  private final Exponential exponential;
  private final double[][] scratch;
  private final List<Slot> slots = new ArrayList<>();
  private final int capacity;
  private @Nullable LogExponential logExponential;
  private @Nullable DenseTransition usual;
  private double usualInterval;
  private long clock;

  ExponentialDynamics(Generator generator) {
    this.generator = generator;
    n = generator.states();
    exponential = Exponential.of(generator);
    scratch = exponential.newScratch();
    capacity = Math.max(1, Math.min(MOST_SLOTS, CACHED_ENTRIES / (n * n)));
  }

  @Override
  public Transition over(double interval) {
    if (usual == null && n > LogExponential.MOST_STATES) {
      usual = new DenseTransition(shared(interval));
      usualInterval = interval;
    }
    if (usual != null && interval == usualInterval) {
      return usual;
    }
    int stalest = 0;
    for (int k = 0; k < slots.size(); k++) {
      Slot slot = slots.get(k);
      if (slot.interval == interval) {
        slot.used = ++clock;
        return slot.transition;
      }
      stalest = slot.used < slots.get(stalest).used ? k : stalest;
    }
    if (slots.size() < capacity) {
      stalest = slots.size();
      slots.add(new Slot());
    }
    Slot slot = slots.get(stalest);
    slot.interval = interval;
    slot.used = ++clock;
    exponential.write(interval, slot.transition.matrix().entries(), scratch);
    slot.transition.matrix().changed();
    return slot.transition;
  }

  @Override
  public Generator generator() {
    return generator;
  }

  /** A large matrix for a workspace's first interval, which the next is likely to want as well. */
  private DenseMatrices shared(double interval) {
    Opening opening = StoredMatrix.derived(generator.rates(), Opening.class, same -> new Opening());
    synchronized (opening) {
      if (opening.matrix == null || opening.interval != interval) {
        double[] entries = new double[n * n];
        exponential.write(interval, entries, scratch);
        opening.matrix = new DenseMatrices(n, entries);
        opening.interval = interval;
      }
      return opening.matrix;
    }
  }

  private static final class Opening {
    double interval;
    @Nullable DenseMatrices matrix;
  }

  private final class Slot {
    final DenseTransition transition =
        new DenseTransition(new DenseMatrices(n, new double[n * n], this::mend));
    double interval;
    long used;

    private void mend(double[] logs) {
      if (n <= LogExponential.MOST_STATES && interval > 0) {
        if (logExponential == null) {
          logExponential = new LogExponential(generator);
        }
        logExponential.mend(interval, logs);
      }
    }
  }
}
