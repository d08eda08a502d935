package org.wonham.internal.engine.step;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.wonham.InvalidReadingException;
import org.wonham.Recording;
import org.wonham.internal.covariate.Design;
import org.wonham.internal.covariate.TermValues;

/** A place in a sequence: what the rows so far imply for the layout of the next block. */
public final class Cursor {
  public static final int BYTES = 9 * Long.BYTES;

  private static final Recording NO_COLUMNS = Recording.of(0);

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

  /**
   * What later rows need of those so far: first the terms' {@linkplain Design#newMemory memory},
   * and then each tracker's.
   */
  public final double[] memory;

  private final BoundSensor sensor;
  private final Design design;
  private final boolean continuous;
  private final List<Tracker> trackers;

  /** The trackers' workspaces, which most copies of a cursor never need. */
  private Tracker[] workspaces = {};

  public Cursor(BoundSensor sensor) {
    this(sensor, sensor.trackers());
  }

  /** Makes one that runs only some of the sensor's trackers. */
  public Cursor(BoundSensor sensor, List<Tracker> trackers) {
    this.trackers = trackers;
    this.sensor = sensor;
    this.continuous = sensor.chain().isContinuous();
    design = sensor.design();
    double[] ofTerms = design.newMemory();
    int size = ofTerms.length;
    for (Tracker tracker : trackers) {
      size += tracker.size();
    }
    memory = Arrays.copyOf(ofTerms, size);
  }

  public Cursor copy() {
    Cursor copy = new Cursor(sensor, trackers);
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
    if (memory.length > 0) {
      System.arraycopy(other.memory, 0, memory, 0, memory.length);
    }
  }

  /** Lays out some rows of a recording as the next block, and moves past them. */
  public void fill(Block block, Recording recording, int from, int count) {
    fill(block, recording, from, count, false);
  }

  /** Lays out one row that is yet to come, and moves past it. */
  public void fillAhead(Block block, Recording future, int row) {
    fill(block, future, row, 1, true);
  }

  private void fill(Block block, Recording recording, int from, int count, boolean ahead) {
    if (rows == 0 && Double.isNaN(firstInterval)) {
      firstInterval = recording.firstInterval().orElse(Double.NaN);
    }
    open(block, count, !ahead && takesNoise(recording), ahead);
    if (ahead) {
      Arrays.fill(block.readings, Double.NaN);
    } else {
      check(recording.width());
      recording.copyReadings(from, count, block.readings);
    }
    if (block.hasNoise()) {
      recording.copyColumn(Block.NOISE, from, count, block.noise());
    }
    if (recording.hasTimes()) {
      RowArrays arrays = RowArrays.of(recording);
      System.arraycopy(arrays.times(), arrays.offset() + from, block.times, 0, count);
      place(block);
    } else {
      placeEvenly(block, recording.time(from), recording.evenStep().orElseThrow());
    }
    findTerms(block, recording, from);
    close(block);
  }

  private void findTerms(Block block, Recording recording, int from) {
    block.firstInterval = firstInterval;
    track(block, true);
    if (!design.isEmpty()) {
      block.terms.fill(
          new TermValues.Rows(
              recording, from, block.count, rows, block.times, block.readings, block.ahead),
          memory);
    }
    track(block, false);
  }

  /** Runs the trackers that change the readings, or the others. */
  private void track(Block block, boolean changing) {
    for (int k = 0; k < trackers.size() && !block.ahead; k++) {
      if (trackers.get(k).changesReadings() == changing) {
        if (workspaces.length == 0) {
          workspaces = trackers.stream().map(Tracker::workspace).toArray(Tracker[]::new);
        }
        workspaces[k].advance(block, memory, start(k));
      }
    }
  }

  /** Returns where a tracker's numbers start in the {@link #memory}. */
  public int start(int tracker) {
    int at = memory.length;
    for (int k = trackers.size() - 1; k >= tracker; k--) {
      at -= trackers.get(k).size();
    }
    return at;
  }

  /** Returns what the trackers expect to take off the reading at a later time. */
  public double offsetAt(double later) {
    double sum = 0;
    for (int k = 0; k < trackers.size(); k++) {
      sum += trackers.get(k).offsetAt(later, memory, start(k));
    }
    return sum;
  }

  /** Lays out as many of a recording's next rows as fit the block, and moves past them. */
  public void fill(Block block, Recording recording) {
    fill(block, recording, (int) rows, Math.min(block.times.length, recording.rows() - (int) rows));
  }

  /** Lays out one row as the next block, and moves past it. */
  public void fill(Block block, double rowTime, double[] reading) {
    check(reading.length);
    open(block, 1, false, false);
    for (int i = 0; i < reading.length; i++) {
      RowRules.checkReading(rows, reading[i]);
      block.readings[i] = reading[i];
    }
    block.times[0] = rowTime;
    place(block);
    findTerms(block, NO_COLUMNS, 0);
    close(block);
  }

  private void check(int width) {
    if (width != sensor.width()) {
      throw new InvalidReadingException(
          rows, "the sensor reads " + sensor.width() + " value(s) a row, but the row has " + width);
    }
  }

  private boolean takesNoise(Recording recording) {
    if (recording.hasNoise() && !sensor.takesNoise() && !design.reads(Block.NOISE)) {
      throw new IllegalArgumentException(
          "the rows have noise levels of their own, which only an integrating sensor takes");
    }
    return recording.hasNoise() && sensor.takesNoise();
  }

  private void open(Block block, int count, boolean withNoise, boolean ahead) {
    block.count = count;
    block.firstRow = rows;
    block.ahead = ahead;
    block.prepare(design, withNoise);
    block.lastInterval = spacing;
    block.lastTime = time;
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

  /**
   * Returns a block whose last row is a recording's row, with all that its terms need before it.
   */
  public static Block ending(BoundSensor sensor, Recording recording, int row) {
    Recording rows =
        recording.slice(Math.max(0, row - Math.max(1, sensor.design().depth())), row + 1);
    Block block = new Block(rows.rows(), sensor.width());
    new Cursor(sensor, List.of()).fill(block, rows);
    return block;
  }
}
