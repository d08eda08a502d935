package org.wonham;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.RowArrays;
import org.wonham.internal.engine.step.RowRules;
import org.wonham.internal.kernel.Kernels;
import org.wonham.sensor.Support;

/**
 * One sequence of readings with their times, and any named columns. Immutable.
 *
 * <p>It has at least one row. Times are finite and never decrease. A reading is finite, or NaN if
 * it is missing; a categorical sensor's reading is the index of its symbol. A factory throws {@link
 * InvalidReadingException} at the first row that breaks these rules.
 */
public final class Recording {
  static {
    // A lambda would slow the start of every program that reads a file.
    RowArrays.lendBy(
        new Function<>() {
          @Override
          public RowArrays apply(Recording one) {
            return new RowArrays(one.readings, one.times, one.offset, one.step, one.kept);
          }
        });
  }

  private final double @Nullable [] times;
  private final double[] readings;
  private final Map<String, Column> columns;
  private final Names names;
  private final AtomicReference<@Nullable Object> kept = new AtomicReference<>();
  private final int width;
  private final int offset;
  private final int rows;

  /** The common interval, or NaN if there is none. */
  private final double step;

  private final double firstInterval;

  /** A column's values, from the offset of the slice that was given them. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Column(double[] values, int origin, List<String> labels) {}

  /** What the sequence and its columns of readings are called. */
  private record Names(String sequence, List<String> readings) {
    static final Names NONE = new Names("", List.of());
  }

  private Recording(double @Nullable [] times, double step, double[] readings, int width) {
    if (readings.length == 0) {
      throw new IllegalArgumentException("a recording needs at least one row");
    }
    this.rows = readings.length / width;
    if (times != null && times.length != rows) {
      throw new IllegalArgumentException(
          "there are " + times.length + " times for " + rows + " readings; give one for each");
    }
    // A finite sum rules out an infinite reading, and is several times quicker to find.
    if (!Double.isFinite(Kernels.forLength(readings.length).sum(readings, 0, readings.length))) {
      for (int i = 0; i < readings.length; i++) {
        RowRules.checkReading(i / width, readings[i]);
      }
    }
    this.times = times;
    this.readings = readings;
    this.columns = Map.of();
    this.names = Names.NONE;
    this.width = width;
    this.offset = 0;
    this.step = times == null ? step : RowRules.commonInterval(times, 0, rows);
    this.firstInterval = Double.NaN;
  }

  private Recording(Recording other, double[] readings) {
    boolean counted = other.times == null && other.offset == 0;
    boolean whole = other.times != null && other.times.length == other.rows;
    times = counted ? null : whole ? other.times : other.times();
    this.readings = readings;
    columns = new LinkedHashMap<>(other.columns);
    columns.replaceAll(
        (name, old) -> new Column(old.values, old.origin - other.offset, old.labels));
    names = other.names;
    width = other.width;
    offset = 0;
    rows = other.rows;
    step = other.step;
    firstInterval = other.firstInterval;
  }

  private Recording(
      Recording whole, int from, int to, Map<String, Column> columns, double firstInterval) {
    this(whole, from, to, columns, firstInterval, whole.names);
  }

  private Recording(
      Recording whole,
      int from,
      int to,
      Map<String, Column> columns,
      double firstInterval,
      Names names) {
    this.names = names;
    this.times = whole.times;
    this.readings = whole.readings;
    this.columns = columns;
    this.width = whole.width;
    this.offset = whole.offset + from;
    this.rows = to - from;
    this.step =
        times == null || rows == whole.rows
            ? whole.step
            : RowRules.commonInterval(times, offset, rows);
    this.firstInterval = firstInterval;
  }

  /**
   * {@return readings at the given times}
   *
   * @param times one for each reading, in the unit that the chain's rates are per
   * @param readings the readings
   */
  public static Recording of(double[] times, double[] readings) {
    return new Recording(times.clone(), Double.NaN, readings.clone(), 1);
  }

  /**
   * {@return readings at the times 0, 1, 2, …}
   *
   * @param readings the readings
   */
  public static Recording of(double... readings) {
    return evenlySpaced(1, readings);
  }

  /**
   * {@return readings at the times 0, step, 2 step, …}
   *
   * @param step the time between rows, positive
   * @param readings the readings
   */
  public static Recording evenlySpaced(double step, double[] readings) {
    return new Recording(null, RowRules.checkInterval("the step", step), readings.clone(), 1);
  }

  /**
   * {@return evenly spaced rows, copied from a buffer, such as a mapped file}
   *
   * @param step the time between rows
   * @param readings what remains in it is the rows, one after another; its position does not move
   * @param width the number of values in a reading
   */
  public static Recording evenlySpaced(double step, DoubleBuffer readings, int width) {
    if (width < 1 || readings.remaining() % width != 0) {
      throw new IllegalArgumentException(
          readings.remaining() + " numbers do not make whole rows of " + width);
    }
    double[] copy = new double[readings.remaining()];
    readings.get(readings.position(), copy);
    return new Recording(null, RowRules.checkInterval("the step", step), copy, width);
  }

  /**
   * {@return readings of several values each}
   *
   * @param times one for each reading, or null for 0, 1, 2, …
   * @param readings a row for each reading, all of one length; any of the values may be missing
   */
  public static Recording multivariate(double @Nullable [] times, double[][] readings) {
    int width = readings.length == 0 ? 1 : readings[0].length;
    double[] flat = new double[Math.multiplyExact(readings.length, width)];
    for (int row = 0; row < readings.length; row++) {
      if (readings[row].length != width) {
        throw new InvalidReadingException(
            row, "the reading has " + readings[row].length + " values, and the first has " + width);
      }
      System.arraycopy(readings[row], 0, flat, row * width, width);
    }
    return new Recording(times == null ? null : times.clone(), 1, flat, width);
  }

  /**
   * {@return these rows with other readings, and their times, columns and names as they are}
   *
   * @param values laid out as {@link #readings()} gives them
   */
  public Recording withReadings(double[] values) {
    if (values.length != rows * width) {
      throw new IllegalArgumentException(
          "there are "
              + values.length
              + " readings in place of "
              + rows * width
              + "; give as many");
    }
    double[] copy = values.clone();
    for (int i = 0; i < copy.length; i++) {
      RowRules.checkReading(i / width, copy[i]);
    }
    return new Recording(this, copy);
  }

  /**
   * {@return these rows, each with a noise level that replaces an integrating sensor's sigma}
   *
   * @param sigma a positive number for each row
   */
  public Recording withNoise(double[] sigma) {
    return withColumn(Block.NOISE, sigma);
  }

  /**
   * {@return these rows with a named column, in place of any that has its name}
   *
   * <p>A model reads the columns that it names and ignores the rest, but for {@code "sigma"}, which
   * holds the {@linkplain #withNoise noise levels}.
   *
   * @param name not blank
   * @param values one for each row: finite, or NaN if it is missing
   */
  public Recording withColumn(String name, double[] values) {
    return withColumn(name, values, List.of());
  }

  /**
   * {@return these rows with a named column of text, in place of any that has its name}
   *
   * @param name not blank
   * @param texts one for each row; null or empty if it is missing
   */
  public Recording withColumn(String name, List<? extends @Nullable String> texts) {
    Map<String, Integer> places = new LinkedHashMap<>();
    double[] indices = new double[texts.size()];
    int row = 0;
    for (String text : texts) {
      indices[row++] =
          text == null || text.isEmpty()
              ? Double.NaN
              : places.computeIfAbsent(text, unseen -> places.size());
    }
    return withColumn(name, indices, List.copyOf(places.keySet()));
  }

  /**
   * {@return these rows with a named column of text, given by its labels}
   *
   * @param name not blank
   * @param values for each row the index of its label, or NaN if it is missing
   * @param labels the texts; none if the values are numbers
   */
  public Recording withColumn(String name, double[] values, List<String> labels) {
    boolean isNoise = name.equals(Block.NOISE) && labels.isEmpty();
    if (name.isBlank()) {
      throw new IllegalArgumentException("a column needs a name");
    }
    if (values.length != rows) {
      String what = isNoise ? " noise levels" : " values of '" + name + "'";
      throw new IllegalArgumentException(
          "there are " + values.length + what + " for " + rows + " rows; give one for each");
    }
    double[] copy = values.clone();
    for (int row = 0; row < rows; row++) {
      if (!labels.isEmpty()
          && !Double.isNaN(copy[row])
          && !(Support.SYMBOL.contains(copy[row]) && copy[row] < labels.size())) {
        throw new InvalidReadingException(
            row, name + " is " + copy[row] + "; give the index of a label");
      }
      if (Double.isInfinite(copy[row]) || (isNoise && !(copy[row] > 0))) {
        String rule =
            isNoise
                ? ", but a noise level must be a positive number"
                : "; give a finite number, or mark it as missing";
        throw new InvalidReadingException(row, name + " is " + copy[row] + rule);
      }
    }
    Map<String, Column> more = new LinkedHashMap<>(columns);
    more.put(name, new Column(copy, offset, List.copyOf(labels)));
    return new Recording(this, 0, rows, more, firstInterval);
  }

  /**
   * {@return these rows, with the time that the first reading covers if a sensor integrates}
   *
   * @param interval positive; without it, the first interval is as long as the second
   */
  public Recording withFirstInterval(double interval) {
    return new Recording(this, 0, rows, columns, RowRules.checkInterval("the interval", interval));
  }

  /**
   * {@return some of the rows, with their times and columns, sharing this recording's storage}
   *
   * @param from the first row
   * @param to one past the last row
   */
  public Recording slice(int from, int to) {
    Objects.checkFromToIndex(from, to, rows);
    if (from == to) {
      throw new IllegalArgumentException("a recording needs at least one row");
    }
    double before = from == 0 ? firstInterval().orElse(Double.NaN) : time(from) - time(from - 1);
    return new Recording(this, from, to, columns, times == null && from > 0 ? step : before);
  }

  /**
   * {@return these rows under a name, by which a model finds the sequence's own numbers}
   *
   * @param name the sequence's id
   */
  public Recording withName(String name) {
    return new Recording(this, 0, rows, columns, firstInterval, new Names(name, names.readings));
  }

  /**
   * {@return these rows, with names by which terms may call the readings}
   *
   * @param readingNames one for each value in a reading
   */
  public Recording withReadingNames(List<String> readingNames) {
    if (readingNames.size() != width) {
      throw new IllegalArgumentException(
          "there are "
              + readingNames.size()
              + " names for "
              + width
              + " values; give one for each");
    }
    return new Recording(
        this,
        0,
        rows,
        columns,
        firstInterval,
        new Names(names.sequence, List.copyOf(readingNames)));
  }

  /** {@return the sequence's name, which is empty unless it was given one} */
  public String name() {
    return names.sequence;
  }

  /** {@return the names of the columns of readings; none unless they were given} */
  public List<String> readingNames() {
    return names.readings;
  }

  /**
   * {@return whether there is a named column}
   *
   * @param name its name
   */
  public boolean hasColumn(String name) {
    return columns.containsKey(name);
  }

  /**
   * {@return the texts of which a column's values are the indices; none if it holds numbers}
   *
   * @param name one of {@link #columnNames()}
   */
  public List<String> labels(String name) {
    return named(name).labels;
  }

  /** {@return the number of rows} */
  public int rows() {
    return rows;
  }

  /** {@return the number of values in a reading} */
  public int width() {
    return width;
  }

  /** {@return whether the rows came with times, rather than with a step} */
  public boolean hasTimes() {
    return times != null;
  }

  /** {@return whether the rows have noise levels of their own} */
  public boolean hasNoise() {
    return columns.containsKey(Block.NOISE);
  }

  /**
   * {@return the time between rows, if it is the same throughout but for floating-point rounding}
   */
  public OptionalDouble evenStep() {
    return step > 0 ? OptionalDouble.of(step) : OptionalDouble.empty();
  }

  /** {@return the time that the first reading covers: empty for a lone row with a time} */
  public OptionalDouble firstInterval() {
    if (!Double.isNaN(firstInterval)) {
      return OptionalDouble.of(firstInterval);
    }
    return times == null || rows == 1 ? evenStep() : OptionalDouble.of(time(1) - time(0));
  }

  /**
   * {@return a row's time}
   *
   * @param row from 0
   */
  public double time(int row) {
    int at = offset + Objects.checkIndex(row, rows);
    return times == null ? at * step : times[at];
  }

  /**
   * {@return a row's reading, or its first value if it has several}
   *
   * @param row from 0
   */
  public double reading(int row) {
    return reading(row, 0);
  }

  /**
   * {@return one value of a row's reading}
   *
   * @param row from 0
   * @param column from 0
   */
  public double reading(int row, int column) {
    return readings[
        (offset + Objects.checkIndex(row, rows)) * width + Objects.checkIndex(column, width)];
  }

  /**
   * {@return a row's own noise level, or NaN if the rows have none}
   *
   * @param row from 0
   */
  public double noise(int row) {
    return hasNoise() ? column(Block.NOISE, row) : Double.NaN;
  }

  /** {@return the names of the columns, in the order that they were added} */
  public List<String> columnNames() {
    return List.copyOf(columns.keySet());
  }

  /**
   * {@return a row's value in a named column, which is NaN if it is missing}
   *
   * @param name one of {@link #columnNames()}
   * @param row from 0
   */
  public double column(String name, int row) {
    Column column = named(name);
    return column.values[offset - column.origin + Objects.checkIndex(row, rows)];
  }

  /**
   * Copies a named column's values in some rows to the start of an array.
   *
   * @param name one of {@link #columnNames()}
   * @param from the first row
   * @param count the number of rows
   * @param target at least that long
   */
  public void copyColumn(String name, int from, int count, double[] target) {
    Objects.checkFromIndexSize(from, count, rows);
    Column column = named(name);
    System.arraycopy(column.values, offset - column.origin + from, target, 0, count);
  }

  private Column named(String name) {
    Column column = columns.get(name);
    if (column == null) {
      throw new IllegalArgumentException(
          "the rows have no column '" + name + "'; they have " + columnNames());
    }
    return column;
  }

  /** {@return a copy of the times} */
  public double[] times() {
    double[] copy = new double[rows];
    Arrays.setAll(copy, this::time);
    return copy;
  }

  /** {@return a copy of the readings, row after row} */
  public double[] readings() {
    return Arrays.copyOfRange(readings, offset * width, (offset + rows) * width);
  }

  /**
   * Copies the readings of some rows, row after row, to the start of an array.
   *
   * @param from the first row
   * @param count the number of rows
   * @param target at least count × width long
   */
  public void copyReadings(int from, int count, double[] target) {
    Objects.checkFromIndexSize(from, count, rows);
    System.arraycopy(readings, (offset + from) * width, target, 0, count * width);
  }

  @Override
  public String toString() {
    return "Recording of " + rows + " rows from time " + time(0) + " to " + time(rows - 1);
  }
}
