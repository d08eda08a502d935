package org.wonham.internal.integrating.table;

import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.integrating.density.SoftCache;

/**
 * The tables and slices built so far for one kernel. Threads share it without locks: a lost update
 * only means that something is built twice.
 */
final class TableStore {
  private static final long BUDGET = Math.min(256L << 20, Runtime.getRuntime().maxMemory() / 16);

  private static final int OCTAVES = 64;
  private static final int SLOT_BITS = 7;
  private static final int SLOTS = 1 << SLOT_BITS;
  private static final int PROBES = 4;
  private static final int SIGHTINGS_FOR_SLICE = 4;

  private final ExactKernel kernel;
  private final AtomicLong bytes = new AtomicLong();
  private final @Nullable KernelTable[] overIntervals = new KernelTable[OCTAVES];
  private final SoftCache<Double, KernelTable> atIntervals =
      new SoftCache<>(1024, this::newTableAt);
  private final @Nullable Slice[] slices = new Slice[SLOTS + PROBES];
  private final long[] candidates = new long[SLOTS];
  private final int[] sightings = new int[SLOTS];

  TableStore(ExactKernel kernel) {
    this.kernel = kernel;
  }

  boolean isFull() {
    return bytes.get() > BUDGET;
  }

  /**
   * Returns the table for an interval, or null if its rows are better worked out one by one.
   *
   * @param own whether the interval gets a table of its own even if it is not a round number
   */
  @Nullable KernelTable table(double interval, boolean own) {
    boolean sums = kernel.sums(interval);
    boolean many = kernel.model.states >= ExactKernel.MANY_STATES;
    if (kernel.noiseVaries || (sums && many && !own)) {
      return null;
    }
    double round = RoundNumbers.near(interval);
    if (own || !Double.isNaN(round)) {
      return atIntervals.get(Double.isNaN(round) ? interval : round);
    }
    return sums ? null : overOctave(Math.getExponent(interval));
  }

  private KernelTable overOctave(int power) {
    double start = Math.scalb(1.0, power);
    KernelTable table = overIntervals[power & (OCTAVES - 1)];
    if (table == null || table.start != start) {
      table = new KernelTable(kernel, start, true, bytes);
      overIntervals[power & (OCTAVES - 1)] = table;
    }
    return table;
  }

  private KernelTable newTableAt(double interval) {
    return new KernelTable(kernel, interval, false, bytes);
  }

  /** Returns the slice for an interval, or null if it has seldom been seen. */
  @Nullable Slice slice(double interval, boolean own) {
    long key = Double.doubleToRawLongBits(interval) + (own ? 1 : 0);

    int home = (int) (((key ^ (key >>> 29)) * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - SLOT_BITS));
    for (int slot = home; slot < home + PROBES; slot++) {
      Slice slice = slices[slot];
      if (slice == null) {
        return sight(key, home, slot, interval, own);
      }
      if (slice.serves(interval, own)) {
        return slice;
      }
    }
    return sight(key, home, home + (int) (key >>> 8 & (PROBES - 1)), interval, own);
  }

  /** Takes a majority vote among the keys that miss one slot, and gives the winner a slice. */
  private @Nullable Slice sight(long key, int home, int free, double interval, boolean own) {
    if (candidates[home] != key && --sightings[home] < 0) {
      candidates[home] = key;
      sightings[home] = 0;
    }
    if (candidates[home] != key || ++sightings[home] < SIGHTINGS_FOR_SLICE) {
      return null;
    }
    sightings[home] = 0;
    KernelTable table = table(interval, own);
    if (table == null) {
      return null;
    }
    Slice slice = new Slice(interval, own, table);
    slices[free] = slice;
    return slice;
  }
}
