package org.wonham.internal.engine.step;

import java.util.Arrays;
import java.util.List;
import org.wonham.internal.transition.Intervals;

/** Some consecutive rows of one sequence, as a {@link Cursor} lays them out for a {@link Step}. */
public final class Block implements Intervals {
  /** The column of noise levels, which replace an integrating sensor's own. */
  public static final String NOISE = "sigma";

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

  private List<String> names = List.of();

  /** The named columns, row after row; and their values in the row before this block. */
  private double[][] columns = {};

  private double[] before = {};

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

  /** Makes room for these columns and no others. */
  public void setColumns(List<String> wanted) {
    if (!names.equals(wanted)) {
      names = wanted;
      columns = new double[wanted.size()][times.length];
      before = new double[wanted.size()];
      Arrays.fill(before, Double.NaN);
    }
  }

  /** Takes the first few columns' values in the row before this block. */
  void setRowBefore(double[] values) {
    System.arraycopy(values, 0, before, 0, values.length);
  }

  /** Returns a column's value in each row. */
  public double[] column(String name) {
    return columns[place(name)];
  }

  public boolean hasNoise() {
    return names.contains(NOISE);
  }

  public double noise(int row) {
    return column(NOISE)[row];
  }

  @Override
  public int count() {
    return count;
  }

  @Override
  public double[] lengths() {
    return intervals;
  }

  @Override
  public double atStart(String column, int row) {
    return row == 0 ? before[place(column)] : column(column)[row - 1];
  }

  private int place(String name) {
    int place = names.indexOf(name);
    if (place < 0) {
      throw new IllegalStateException("the bound sensor did not ask for the column " + name);
    }
    return place;
  }

  /** Returns how many rows a block should have, so that its arrays stay in the cache. */
  public static int capacityFor(int states) {
    return states > 16_384 ? 1 : Math.max(8, Math.min(256, 2048 / states));
  }
}
