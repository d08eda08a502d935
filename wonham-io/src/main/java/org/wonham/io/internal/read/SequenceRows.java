package org.wonham.io.internal.read;

import java.util.Arrays;
import org.wonham.Recording;
import org.wonham.io.internal.text.DecimalPrinter;
import org.wonham.io.internal.text.Text;

/** Consecutive rows of one sequence: gathered one by one, then finished and never changed. */
public final class SequenceRows {
  private static final double[] NOTHING = {};

  /** Doubling copies less; beyond this many rows the spare room matters more. */
  private static final int MOST_DOUBLED = 1 << 20;

  public final SequenceState track;
  public final long firstRow;
  private final int width;
  private final Places places = new Places();
  private int rows;
  private double[] times;
  private double[] readings;
  private double[] sigmas;
  private final NamedCells named;
  private double[] cells;
  private int[] textEnds;
  private byte[] text;

  SequenceRows(SequenceState track, TableReader reader, int capacity) {
    this(
        track,
        track.rows,
        reader.readings.length,
        reader.named,
        reader.columns.sigma >= 0,
        reader.times != null,
        capacity);
  }

  private SequenceRows(
      SequenceState track,
      long firstRow,
      int width,
      NamedCells named,
      boolean hasSigmas,
      boolean hasText,
      int capacity) {
    this.track = track;
    this.firstRow = firstRow;
    this.width = width;
    this.named = named;
    times = new double[capacity];
    readings = new double[capacity * width];
    sigmas = hasSigmas ? new double[capacity] : NOTHING;
    cells = new double[capacity * named.values.length];
    textEnds = new int[hasText ? capacity : 0];
    text = new byte[8 * textEnds.length];
  }

  /** Appends the reader's current row. */
  void add(TableReader reader, double time) {
    if (rows == times.length) {
      grow();
    }
    times[rows] = time;
    for (int i = 0; i < width; i++) {
      readings[rows * width + i] = reader.readings[i];
    }
    if (sigmas.length > 0) {
      sigmas[rows] = reader.sigma;
    }
    if (cells.length > 0) {
      System.arraycopy(
          reader.named.values, 0, cells, rows * named.values.length, named.values.length);
    }
    TimeColumn column = reader.times;
    if (column != null) {
      addText(column.text, 0, column.length);
    }
    places.add(rows++, reader.source, reader.line);
    track.rows++;
  }

  private void addText(byte[] bytes, int from, int size) {
    int start = textStart(rows);
    if (size > text.length - start) {
      text = Arrays.copyOf(text, length(2L * start + size));
    }
    System.arraycopy(bytes, from, text, start, size);
    textEnds[rows] = start + size;
  }

  /** Appends a range of the rows of another block of this sequence. */
  void append(SequenceRows other, int from, int to) {
    int count = named.values.length;
    for (int row = from; row < to; row++) {
      if (rows == times.length) {
        grow();
      }
      times[rows] = other.times[row];
      System.arraycopy(other.readings, row * other.width, readings, rows * width, width);
      System.arraycopy(other.cells, row * count, cells, rows * count, count);
      if (sigmas.length > 0) {
        sigmas[rows] = other.sigmas[row];
      }
      if (hasText()) {
        addText(other.text, other.textStart(row), other.textEnd(row) - other.textStart(row));
      }
      places.add(rows++, other.places, row);
    }
  }

  /** Some of these rows, in any order, as the block that comes after so many of them. */
  SequenceRows select(int[] chosen, int passed) {
    SequenceRows block =
        new SequenceRows(
            track, firstRow + passed, width, named, sigmas.length > 0, hasText(), chosen.length);
    for (int row : chosen) {
      block.append(this, row, row + 1);
    }
    return block;
  }

  /** One column of the readings. */
  double[] readings(int column) {
    double[] own = new double[rows];
    Arrays.setAll(own, row -> readings[row * width + column]);
    return own;
  }

  /** A range of these rows, with one new reading each, as the whole of the sequence of an index. */
  SequenceRows withReadings(int index, double[] replaced, int from, int to) {
    SequenceState whole = new SequenceState(track.id, index, track.axis, to - from);
    SequenceRows range =
        new SequenceRows(whole, 0, 1, named, sigmas.length > 0, hasText(), to - from);
    range.append(this, from, to);
    range.readings = Arrays.copyOfRange(replaced, from, to);
    return range;
  }

  /** The name of the file that holds the first row. */
  public String source() {
    return places.source(0);
  }

  /** The times so far, with room after them; not to be changed. */
  double[] times() {
    return times;
  }

  /** Roughly the bytes of heap that it takes. */
  long footprint() {
    return 400L
        + 8L * (times.length + readings.length + sigmas.length + cells.length)
        + 4L * textEnds.length
        + text.length;
  }

  int width() {
    return width;
  }

  private void grow() {
    int capacity = length(rows + 4L + (rows < MOST_DOUBLED ? rows : rows / 2));
    times = Arrays.copyOf(times, capacity);
    readings = Arrays.copyOf(readings, length((long) capacity * width));
    sigmas = sigmas.length == 0 ? sigmas : Arrays.copyOf(sigmas, capacity);
    cells = Arrays.copyOf(cells, length((long) capacity * named.values.length));
    textEnds = textEnds.length == 0 ? textEnds : Arrays.copyOf(textEnds, capacity);
  }

  private static int length(long wanted) {
    if (wanted > Integer.MAX_VALUE - 8) {
      throw new OutOfMemoryError("a sequence is longer than an array");
    }
    return (int) wanted;
  }

  /** Replaces each symbol's index by a new one. */
  void renumber(int column, int[] indices) {
    for (int i = column; i < rows * width; i += width) {
      readings[i] = Double.isNaN(readings[i]) ? Double.NaN : indices[(int) readings[i]];
    }
  }

  /** Hands the numbers over to a recording; {@code step} is NaN unless one was given. */
  public Recording finish(double step) {
    times = fit(times);
    Recording recording;
    if (width == 1) {
      readings = fit(readings);
      recording = Recording.of(times, readings);
    } else {
      double[][] vectors = new double[rows][];
      for (int row = 0; row < rows; row++) {
        vectors[row] = Arrays.copyOfRange(readings, row * width, (row + 1) * width);
      }
      recording = Recording.multivariate(times, vectors);
    }
    if (sigmas.length > 0) {
      recording = recording.withNoise(fit(sigmas));
    }
    recording = cells.length == 0 ? recording : named.addTo(recording, cells, track.axis);
    recording = track.id.isEmpty() ? recording : recording.withName(track.id);
    cells = NOTHING;
    times = NOTHING;
    readings = NOTHING;
    sigmas = NOTHING;
    return Double.isNaN(step) ? recording : recording.withFirstInterval(step);
  }

  /** Returns rows at other times of this sequence, with the columns that follow from those. */
  public Recording at(double[] later) {
    return named.withTimes(
        Recording.multivariate(later, new double[later.length][width]), track.axis);
  }

  private double[] fit(double[] values) {
    return values.length == rows ? values : Arrays.copyOf(values, rows);
  }

  public int rows() {
    return rows;
  }

  public String where(int row) {
    return places.where(row);
  }

  /** The number in {@link #where}. */
  public long line(int row) {
    return places.line(row);
  }

  /** Whether the times came from the file, and so have a text. */
  public boolean hasText() {
    return textEnds.length > 0;
  }

  /** The bytes in which each time's text lies; not to be changed. */
  public byte[] text() {
    return text;
  }

  public int textStart(int row) {
    return row == 0 ? 0 : textEnds[row - 1];
  }

  public int textEnd(int row) {
    return textEnds[row];
  }

  /** A row's time as it was read or, if it was counted, as it is. */
  public String timeText(int row, double time) {
    return hasText()
        ? Text.decode(text, textStart(row), textEnd(row))
        : DecimalPrinter.format(time, TimeAxis.DIGITS);
  }
}
