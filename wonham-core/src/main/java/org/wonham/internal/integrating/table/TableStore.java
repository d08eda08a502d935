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

  private record NoiseOctave(double interval, int power) {}

  private final ExactKernel kernel;
  private final AtomicLong bytes = new AtomicLong();
  private final @Nullable KernelTable[] overIntervals = new KernelTable[OCTAVES];
  private final SoftCache<Double, KernelTable> atIntervals =
      new SoftCache<>(1024, this::newTableAt);
  private final SoftCache<NoiseOctave, KernelTable> overNoise =
      new SoftCache<>(1024, this::newTableOverNoise);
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
   * Returns the table for an interval and noise level, or null if there is none.
   *
   * @param own whether the interval gets a table of its own even if it is not a round number
   */
  @Nullable KernelTable table(double interval, double noise, boolean own) {
    double round = RoundNumbers.near(interval);
    round = own && Double.isNaN(round) ? interval : round;
    if (kernel.noiseVaries) {
      return Double.isNaN(round)
          ? null
          : overNoise.get(new NoiseOctave(round, Math.getExponent(noise)));
    }
    if (!Double.isNaN(round)) {
      return atIntervals.get(round);
    }
    int power = Math.getExponent(interval);
    KernelTable table = overIntervals[power & (OCTAVES - 1)];
    if (table == null || table.power != power) {
      table = newTableOverIntervals(power);
      overIntervals[power & (OCTAVES - 1)] = table;
    }
    return table;
  }

  /** Returns where an interval and noise level lie in their table's octave. */
  double octave(KernelTable table, double interval, double noise) {
    double parameter = Math.scalb(kernel.noiseVaries ? noise : interval, -table.power);
    return table.layers.size == 1 ? 0 : 2 * Math.log(parameter) / Math.log(2) - 1;
  }

  private static double parameter(int power, double octave) {
    return Math.scalb(Math.pow(2, 0.5 * (octave + 1)), power);
  }

  private KernelTable newTableAt(double interval) {
    double resolution = Math.sqrt(interval) / kernel.noise;
    return new KernelTable(
        kernel.model, resolution, 0, false, at -> kernel.density(interval, kernel.noise), bytes);
  }

  private KernelTable newTableOverIntervals(int power) {
    return new KernelTable(
        kernel.model,
        Math.sqrt(parameter(power, 0)) / kernel.noise,
        power,
        true,
        octave -> kernel.density(parameter(power, octave), kernel.noise),
        bytes);
  }

  private KernelTable newTableOverNoise(NoiseOctave key) {
    return new KernelTable(
        kernel.model,
        Math.sqrt(key.interval) / parameter(key.power, 0),
        key.power,
        true,
        octave -> kernel.density(key.interval, parameter(key.power, octave)),
        bytes);
  }

  /** Returns the slice for an interval and noise level, or null if they have seldom been seen. */
  @Nullable Slice slice(double interval, double noise, boolean own) {
    long key =
        Double.doubleToRawLongBits(interval)
            + 31 * Double.doubleToRawLongBits(noise)
            + (own ? 1 : 0);
    int home = (int) (((key ^ (key >>> 29)) * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - SLOT_BITS));
    for (int slot = home; slot < home + PROBES; slot++) {
      Slice slice = slices[slot];
      if (slice == null) {
        return sight(key, home, slot, interval, noise, own);
      }
      if (slice.serves(interval, noise, own)) {
        return slice;
      }
    }
    return sight(key, home, home + (int) (key >>> 8 & (PROBES - 1)), interval, noise, own);
  }

  /** Takes a majority vote among the keys that miss one slot, and gives the winner a slice. */
  private @Nullable Slice sight(
      long key, int home, int free, double interval, double noise, boolean own) {
    if (candidates[home] != key && --sightings[home] < 0) {
      candidates[home] = key;
      sightings[home] = 0;
    }
    if (candidates[home] != key || ++sightings[home] < SIGHTINGS_FOR_SLICE) {
      return null;
    }
    sightings[home] = 0;
    KernelTable table = table(interval, noise, own);
    if (table == null) {
      return null;
    }
    Slice slice = new Slice(interval, noise, own, table, octave(table, interval, noise));
    slices[free] = slice;
    return slice;
  }
}
