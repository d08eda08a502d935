package org.wonham.internal.engine.step;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.wonham.InvalidReadingException;
import org.wonham.Recording;

/** A place in a sequence: what the rows so far imply for the layout of the next block. */
public final class Cursor {
  public static final int BYTES = 9 * Long.BYTES;

  private static final List<String> ONLY_NOISE = List.of(Block.NOISE);

  /** The number of rows so far. */
  public long rows;

  /** The time of the last row. */
  public double time = Double.NEGATIVE_INFINITY;

  /** The last positive time between rows; before there is one, the first interval or NaN. */
  public double spacing = Double.NaN;

  /** As {@link Block#lastReading}. */
  public double lastReading = Double.NaN;

  /** As {@link Block#sinceLastReading}. */
  public double sinceLastReading;

  /** As {@link Block#varianceSinceLastReading}. */
  public double varianceSinceLastReading;

  /** As {@link Block#rowsSinceLastReading}. */
  public long rowsSinceLastReading;

  /** The time that the first reading covers, or NaN if that is not known. */
  public double firstInterval = Double.NaN;

  /** The greatest absolute time so far, which sets the rounding error of an interval. */
  private double magnitude;

  /** The last row's value in each column that the sensor needs. */
  public final double[] lastColumns;

  private final BoundSensor sensor;
  private final List<String> needed;
  private final boolean continuous;

  public Cursor(BoundSensor sensor) {
    this.sensor = sensor;
    this.continuous = sensor.chain().isContinuous();
    needed = sensor.columns();
    lastColumns = new double[needed.size()];
    Arrays.fill(lastColumns, Double.NaN);
  }

  public Cursor copy() {
    Cursor copy = new Cursor(sensor);
    copy.set(this);
    return copy;
  }

  public void set(Cursor other) {
    rows = other.rows;
    time = other.time;
    spacing = other.spacing;
    lastReading = other.lastReading;
    sinceLastReading = other.sinceLastReading;
    varianceSinceLastReading = other.varianceSinceLastReading;
    rowsSinceLastReading = other.rowsSinceLastReading;
    firstInterval = other.firstInterval;
    magnitude = other.magnitude;
    if (lastColumns.length > 0) {
      System.arraycopy(other.lastColumns, 0, lastColumns, 0, lastColumns.length);
    }
  }

  /** Lays out some rows of a recording as the next block, and moves past them. */
  public void fill(Block block, Recording recording, int from, int count) {
    check(recording.width());
    List<String> names = columnsOf(recording);
    if (rows == 0 && Double.isNaN(firstInterval)) {
      firstInterval = recording.firstInterval().orElse(Double.NaN);
    }
    open(block, count, names);
    recording.copyReadings(from, count, block.readings);
    for (int k = 0; k < names.size(); k++) {
      recording.copyColumn(names.get(k), from, count, block.column(names.get(k)));
    }
    if (lastColumns.length > 0) {
      passColumns(block);
    }
    if (recording.hasTimes()) {
      RowArrays arrays = RowArrays.of(recording);
      System.arraycopy(arrays.times(), arrays.offset() + from, block.times, 0, count);
      place(block);
    } else {
      placeEvenly(block, recording.time(from), recording.evenStep().orElseThrow());
    }
    close(block);
  }

  /** Lays out as many of a recording's next rows as fit the block, and moves past them. */
  public void fill(Block block, Recording recording) {
    fill(block, recording, (int) rows, Math.min(block.times.length, recording.rows() - (int) rows));
  }

  /** Lays out one row as the next block, and moves past it. */
  public void fill(Block block, double rowTime, double[] reading) {
    check(reading.length);
    if (lastColumns.length > 0) {
      throw lacking(needed.get(0));
    }
    open(block, 1, needed);
    for (int i = 0; i < reading.length; i++) {
      RowRules.checkReading(rows, reading[i]);
      block.readings[i] = reading[i];
    }
    block.times[0] = rowTime;
    place(block);
    close(block);
  }

  /** Lays out the move out of the last row, over some interval, and stays where it is. */
  public Block lookAhead(double interval) {
    Block block = new Block(1, 0);
    open(block, 1, needed);
    block.setRowBefore(lastColumns);
    block.intervals[0] = interval;
    return block;
  }

  private void check(int width) {
    if (width != sensor.width()) {
      throw new InvalidReadingException(
          rows, "the sensor reads " + sensor.width() + " value(s) a row, but the row has " + width);
    }
  }

  /** Returns the columns to lay out: those that the sensor needs, and then any noise levels. */
  private List<String> columnsOf(Recording recording) {
    for (int k = 0; k < lastColumns.length; k++) {
      if (!recording.columnNames().contains(needed.get(k))) {
        throw lacking(needed.get(k));
      }
    }
    if (!recording.hasNoise() || needed.contains(Block.NOISE)) {
      return needed;
    }
    if (!sensor.takesNoise()) {
      throw new IllegalArgumentException(
          "the rows have noise levels of their own, which only an integrating sensor takes");
    }
    return needed.isEmpty()
        ? ONLY_NOISE
        : Stream.concat(needed.stream(), ONLY_NOISE.stream()).toList();
  }

  private InvalidReadingException lacking(String column) {
    return new InvalidReadingException(
        rows, "the model needs the column '" + column + "'; give it with Recording.withColumn");
  }

  private void passColumns(Block block) {
    block.setRowBefore(lastColumns);
    for (int k = 0; k < lastColumns.length; k++) {
      double[] values = block.column(needed.get(k));
      for (int r = 0; r < block.count; r++) {
        if (Double.isNaN(values[r])) {
          throw new InvalidReadingException(
              rows + r, "the column '" + needed.get(k) + "' is empty, and the model needs it");
        }
      }
      lastColumns[k] = values[block.count - 1];
    }
  }

  private void open(Block block, int count, List<String> columns) {
    block.count = count;
    block.firstRow = rows;
    block.setColumns(columns);
    block.lastInterval = spacing;
    block.lastReading = lastReading;
    block.rowsSinceLastReading = rowsSinceLastReading;
    block.sinceLastReading = sinceLastReading;
    block.varianceSinceLastReading = varianceSinceLastReading;
  }

  /** Finds the intervals between a block's times, which are in order among themselves. */
  private void place(Block block) {
    double[] times = block.times;
    double[] intervals = block.intervals;
    RowRules.checkTime(rows, time, times[0]);
    if (rows == 0) {
      intervals[0] = opening();
      time = times[0];
      magnitude = Math.abs(time);
    }
    double usual = spacing;
    for (int r = rows == 0 ? 1 : 0; r < block.count; r++) {
      double interval = times[r] - time;
      time = times[r];
      if (Math.abs(time) > magnitude) {
        magnitude = Math.abs(time);
      }
      if (interval != usual && interval > 0) {
        usual = RowRules.same(interval, usual, magnitude) ? usual : interval;
        interval = usual;
      }
      intervals[r] = continuous ? interval : 1;
    }
    spacing = usual;
  }

  /** Rows that have a step and no times follow on from the last row. */
  private void placeEvenly(Block block, double start, double step) {
    double origin = rows == 0 ? start : time - (double) (rows - 1) * step;
    double first = (double) rows;
    for (int r = 0; r < block.count; r++) {
      block.times[r] = origin + (first + r) * step;
    }
    Arrays.fill(block.intervals, 0, block.count, continuous ? step : 1);
    if (rows == 0) {
      block.intervals[0] = opening();
    }
    time = block.times[block.count - 1];
    spacing = step;
  }

  private double opening() {
    spacing = firstInterval > 0 ? firstInterval : Double.NaN;
    if (!sensor.coversFirstInterval()) {
      return 0;
    }
    if (Double.isNaN(firstInterval)) {
      throw new InvalidReadingException(
          0,
          "the first reading covers an interval as long as the second's, and there is no second"
              + " row; give the interval (--dt, or setFirstInterval in Java)");
    }
    return firstInterval;
  }

  private void close(Block block) {
    int width = sensor.width();
    int last = block.count - 1;
    while (last >= 0 && Double.isNaN(block.readings[last * width])) {
      last--;
    }
    if (last >= 0) {
      lastReading = block.readings[last * width];
      rowsSinceLastReading = 0;
      sinceLastReading = 0;
      varianceSinceLastReading = 0;
    }
    for (int r = last + 1; r < block.count; r++) {
      rowsSinceLastReading++;
      sinceLastReading += block.intervals[r];
      if (block.hasNoise()) {
        varianceSinceLastReading += block.noise(r) * block.noise(r) * block.intervals[r];
      }
    }
    rows += block.count;
  }

  public void write(ByteBuffer out) {
    out.putLong(rows).putDouble(time).putDouble(spacing).putDouble(lastReading);
    out.putDouble(sinceLastReading).putDouble(varianceSinceLastReading);
    out.putDouble(firstInterval).putDouble(magnitude).putLong(rowsSinceLastReading);
  }

  public void read(ByteBuffer in) {
    rows = in.getLong();
    time = in.getDouble();
    spacing = in.getDouble();
    lastReading = in.getDouble();
    sinceLastReading = in.getDouble();
    varianceSinceLastReading = in.getDouble();
    firstInterval = in.getDouble();
    magnitude = in.getDouble();
    rowsSinceLastReading = in.getLong();
  }
}
