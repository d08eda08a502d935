package org.wonham.internal.engine.step;

import org.jspecify.annotations.Nullable;
import org.wonham.internal.covariate.Design;
import org.wonham.internal.covariate.TermValues;
import org.wonham.internal.transition.Intervals;

/** Some consecutive rows of one sequence, as a {@link Cursor} lays them out for a {@link Step}. */
public final class Block implements Intervals {
  /** The column of noise levels, which replace an integrating sensor's own. */
  public static final String NOISE = "sigma";

  private static final TermValues NO_TERMS = new TermValues(Design.NONE, 0);

  /** The number of rows. */
  public int count;

  /** The place of row 0 in its sequence. */
  public long firstRow;

  public final double[] times;

  /**
   * The time since the row before; 1 for a discrete-time chain. For the first row of a sequence it
   * is 0, or the first interval if the sensor {@linkplain BoundSensor#coversFirstInterval() covers
   * one}. Intervals that differ only by the rounding of their time stamps are made equal.
   */
  public final double[] intervals;

  /** The readings, row after row; NaN where one is missing. */
  public final double[] readings;

  /** The values of the terms that the model needs. */
  public TermValues terms = NO_TERMS;

  /**
   * Whether the rows are yet to come, so that their readings are unknown and their times chosen.
   */
  public boolean ahead;

  /** It changes whenever other rows are laid out. */
  public long serial;

  /** The time from the sequence's first row to its second, or NaN if that is not known. */
  public double firstInterval;

  /** The time of the row before this block. */
  public double lastTime;

  /** What a tracker has taken off each reading; empty unless one has. */
  public double[] baseline = {};

  private @Nullable Lattice lattice;
  private Design design = Design.NONE;
  private double[] noise = {};
  private boolean hasNoise;

  /** The last positive interval before this block, or NaN if there is none. */
  public double lastInterval;

  /** The last reading before this block that was not missing, or NaN if there is none. */
  public double lastReading;

  /**
   * The sum, added in order, of the intervals of the rows after that reading (or of all rows, if
   * there is none) and before this block.
   */
  public double sinceLastReading;

  /** The sum of noise² × interval over the same rows. */
  public double varianceSinceLastReading;

  /** The number of those rows. */
  public long rowsSinceLastReading;

  public Block(int capacity, int width) {
    times = new double[capacity];
    intervals = new double[capacity];
    readings = new double[capacity * width];
  }

  /** Makes room for a design's terms, and perhaps for noise levels. */
  public void prepare(Design wanted, boolean withNoise) {
    serial++;
    hasNoise = withNoise;
    noise = withNoise && noise.length == 0 ? new double[times.length] : noise;
    if (!wanted.isEmpty() && !wanted.equals(design)) {
      design = wanted;
      terms = new TermValues(wanted, times.length);
    }
  }

  /** Returns the lattice that a tracker has laid over the rows. */
  public Lattice lattice() {
    lattice = lattice == null ? new Lattice() : lattice;
    return lattice;
  }

  /** Returns each row's noise level, if the rows have any. */
  public double[] noise() {
    return noise;
  }

  public boolean hasNoise() {
    return hasNoise;
  }

  public double noise(int row) {
    return noise[row];
  }

  @Override
  public int count() {
    return count;
  }

  @Override
  public double[] lengths() {
    return intervals;
  }

  /** Returns how many rows a block should have, so that its arrays stay in the cache. */
  public static int capacityFor(int states) {
    return states > 16_384 ? 1 : Math.max(8, Math.min(256, 2048 / states));
  }
}
