package org.wonham.internal.integrating.table;

import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.integrating.density.UnitInterval;

/**
 * A lazy table of log G over readings, at one interval or over an octave of intervals. A place in
 * it is (u, octave), where u is the reading in noise deviations and octave runs from −1 to 1.
 *
 * <p>Threads share it without locks. A patch's fields are final, and two threads that race to build
 * one build the same.
 */
final class KernelTable {
  private static final Chebyshev ONE_NODE = new Chebyshev(1);
  private static final Chebyshev OCTAVE_NODES = new Chebyshev(Patch.MOST_LAYERS);

  /**
   * Readings are tabulated this many deviations beyond the levels; less than {@link
   * ScaledReading#FAR}.
   */
  private static final double MARGIN = 48;

  private static final int MOST_ROOTS = 1 << 16;

  final ExactKernel kernel;

  /** The interval, or the power of two at which the octave starts. */
  final double start;

  final int entries;
  final Chebyshev layers;

  /** The u of a reading of 1. */
  final double resolution;

  /** The range of u that holds nearly all readings. */
  final double usualFrom;

  final double usualTo;

  private final AtomicLong bytes;
  private final double first;
  private final @Nullable Patch[] roots;

  /**
   * @param bytes counts the memory that the patches take
   */
  KernelTable(ExactKernel kernel, double start, boolean overOctave, AtomicLong bytes) {
    this.kernel = kernel;
    this.start = start;
    UnitInterval model = kernel.model;
    this.bytes = bytes;
    entries = model.states * model.states;
    layers = overOctave ? OCTAVE_NODES : ONE_NODE;
    resolution = Math.sqrt(intervalAt(0)) / kernel.noise;
    double widest = model.widestDeviation();
    usualFrom = Math.floor(model.lowestMean() * resolution - 8 * widest);
    usualTo = Math.ceil(model.highestMean() * resolution + 8 * widest);
    first = Math.floor(model.lowestMean() * resolution - MARGIN * widest);
    double count = model.highestMean() * resolution + MARGIN * widest - first;
    roots = new Patch[count <= MOST_ROOTS ? (int) count : 0];
    charge(4L * roots.length);
  }

  double intervalAt(double octave) {
    return layers.size == 1 ? start : start * Math.pow(2, 0.5 * (octave + 1));
  }

  double octaveOf(double interval) {
    return layers.size == 1 ? 0 : 2 * Math.log(interval / start) / Math.log(2) - 1;
  }

  void charge(long size) {
    bytes.addAndGet(size);
  }

  /** Returns the patch that holds a place, or null if the place must be evaluated directly. */
  @Nullable Patch find(double u, double octave) {
    double index = Math.floor(u) - first;
    if (!(index >= 0 && index < roots.length)) {
      return null;
    }
    Patch root = roots[(int) index];
    if (root == null) {
      root = Patch.fit(this, new Patch.Box(Math.floor(u) + 0.5, 0.5, 0, 1));
      roots[(int) index] = root;
    }
    return root.find(u, octave);
  }
}
