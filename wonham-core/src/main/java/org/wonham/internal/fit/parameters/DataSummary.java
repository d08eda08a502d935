package org.wonham.internal.fit.parameters;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.internal.covariate.Regression;
import org.wonham.internal.covariate.Target;
import org.wonham.internal.covariate.TermSurvey;
import org.wonham.internal.engine.step.RowArrays;
import org.wonham.sensor.Family;
import org.wonham.sensor.ReadingColumn;
import org.wonham.sensor.Reads;
import org.wonham.sensor.Sensor;
import org.wonham.sensor.Support;

/** What a fit needs to know about the data before it has a model. Nothing here depends on units. */
public final class DataSummary {

  /** Medians and gaps are taken over about this many rows. */
  private static final int SURVEYED = 20_000;

  private static final int FEW_VALUES = 4;

  public final long rows;
  public final int width;

  /** The median time between rows. */
  public final double interval;

  /** For each column, the least noise that the readings could show. Zero if it never varies. */
  public final double[] floor;

  final boolean hasNoise;
  final @Nullable Reads reads;
  private final List<Recording> recordings;

  /** What each column may hold; none if the sensor is not known. */
  public final List<ReadingColumn> columns;

  private final boolean hasCodes;

  /** Whether the rows are events that have only their times. Their levels are then the waits. */
  private final boolean onlyTimes;

  private final Map<List<String>, TermSurvey> surveys = new ConcurrentHashMap<>();

  public DataSummary(List<Recording> recordings, Sensor sensor) {
    this(recordings, sensor.width(), sensor.reads().orElse(null), sensor.readingColumns());
  }

  public DataSummary(
      List<Recording> recordings, int width, @Nullable Reads reads, List<ReadingColumn> columns) {
    this.recordings = recordings;
    this.width = width;
    this.reads = reads;
    this.columns = columns;
    onlyTimes = columns.stream().anyMatch(column -> column.support() == Support.EVENT);
    hasCodes = columns.stream().anyMatch(column -> !column.codes().isEmpty());
    for (Recording recording : recordings) {
      if (recording.width() != width) {
        throw new IllegalArgumentException(
            ("the sensor takes " + width + " values a row and a recording has ")
                + (recording.width() + "; use a " + Family.forReadings(Support.VECTOR))
                + " sensor for several columns");
      }
    }
    rows = recordings.stream().mapToLong(Recording::rows).sum();
    hasNoise = recordings.stream().anyMatch(Recording::hasNoise);
    int stride = (int) (1 + rows / SURVEYED);
    interval = medianInterval(stride);
    floor = new double[width];
    Arrays.setAll(floor, column -> floor(column, stride));
  }

  /** The row's reading on the scale of the sensor's means; NaN if there is none. */
  public double level(Recording recording, int row, int column) {
    if (onlyTimes) {
      return row == 0 ? Double.NaN : recording.time(row) - recording.time(row - 1);
    }
    double reading = recording.reading(row, column);
    if (reads == null || reads == Reads.AVERAGE) {
      return hasCodes && columns.get(column).isCode(reading) ? Double.NaN : reading;
    }
    if (row == 0) {
      return reads == Reads.INCREMENT ? reading / interval : Double.NaN;
    }
    double before = reads == Reads.CUMULATIVE ? recording.reading(row - 1, column) : 0;
    double elapsed = recording.time(row) - recording.time(row - 1);
    return elapsed > 0 ? (reading - before) / elapsed : Double.NaN;
  }

  /** How much a {@link #level}'s deviation counts: less for an average over a short interval. */
  public double sharpness(Recording recording, int row) {
    return reads == null || row == 0
        ? 1
        : Math.sqrt(Math.min(1, (recording.time(row) - recording.time(row - 1)) / interval));
  }

  /** The {@link #level}s of some rows. */
  public double[] levels(Recording recording, int from, int to, int column) {
    double[] levels = new double[to - from];
    if (width == 1 && !hasCodes && !onlyTimes && (reads == null || reads == Reads.AVERAGE)) {
      recording.copyReadings(from, levels.length, levels);
    } else {
      Arrays.setAll(levels, row -> level(recording, from + row, column));
    }
    return levels;
  }

  /** The terms of the effects on one of a model's parameters. */
  public TermSurvey terms(Model model, Target target) {
    Regression regression = Regression.of(model, target);
    return surveys.computeIfAbsent(
        regression.effects.stream().map(Layout::keyOf).toList(),
        key -> new TermSurvey(model, regression, recordings));
  }

  /** About the range of a column's readings; 1 if they have none. */
  double spread(int column) {
    DoubleSummaryStatistics range =
        recordings.stream()
            .limit(100)
            .flatMapToDouble(
                one -> Arrays.stream(levels(one, 0, Math.min(one.rows(), 200), column)))
            .filter(Double::isFinite)
            .summaryStatistics();
    return range.getMax() > range.getMin()
        ? range.getMax() - range.getMin()
        : floor[column] > 0 ? floor[column] : 1;
  }

  /** The mean of a named column, or 1. */
  public double meanOf(String column) {
    return recordings.stream()
        .filter(one -> one.hasColumn(column))
        .flatMapToDouble(
            one -> IntStream.range(0, one.rows()).mapToDouble(row -> one.column(column, row)))
        .filter(Double::isFinite)
        .average()
        .orElse(1);
  }

  /** The number of values that are not missing. */
  public long readings() {
    if (onlyTimes) {
      return rows;
    }
    long count = 0;
    for (Recording recording : recordings) {
      RowArrays arrays = RowArrays.of(recording);
      double[] readings = arrays.readings();
      for (int k = arrays.offset() * width, end = k + recording.rows() * width; k < end; k++) {
        count += Double.isNaN(readings[k]) ? 0 : 1;
      }
    }
    return count;
  }

  public int width() {
    return width;
  }

  public long rows() {
    return rows;
  }

  /** The first column that never varies, or -1. */
  public int constantColumn() {
    for (int column = 0; column < width; column++) {
      if (floor[column] == 0) {
        return column;
      }
    }
    return -1;
  }

  private double medianInterval(int stride) {
    DoubleStream.Builder intervals = DoubleStream.builder();
    for (Recording recording : recordings) {
      for (int row = 1; row < recording.rows(); row += stride) {
        intervals.add(recording.time(row) - recording.time(row - 1));
      }
    }
    double[] sorted = intervals.build().filter(interval -> interval > 0).sorted().toArray();
    return sorted.length == 0 ? 1 : sorted[sorted.length / 2];
  }

  /**
   * Readings rounded to a step carry noise of step / √12 at least, and without that floor a state
   * could gain without limit by shrinking onto one repeated value. Unrounded readings get a floor
   * far below the changes between rows, which outliers and drift leave alone.
   */
  private double floor(int column, int stride) {
    Survey survey = new Survey(stride);
    for (Recording recording : recordings) {
      for (int from = 0, to; from < recording.rows(); from = to) {
        to = from + Math.min(Survey.AT_ONCE, recording.rows() - from);
        survey.add(levels(recording, from, to, column));
      }
    }
    double[] sortedChanges = survey.changes.build().sorted().toArray();
    if (sortedChanges.length == 0) {
      return 0;
    }
    double small = sortedChanges[sortedChanges.length / 10];
    return Math.max(
        1e-3 * small,
        roundingStep(column, survey.levels.build().sorted().toArray()) / Math.sqrt(12));
  }

  /** Every so many of a column's levels, and of the changes from one to the next. */
  private static final class Survey {
    static final int AT_ONCE = 256;

    /** So many changes are taken whatever the stride, since a signal may have few. */
    private static final int FIRST_CHANGES = 1000;

    final DoubleStream.Builder levels = DoubleStream.builder();
    final DoubleStream.Builder changes = DoubleStream.builder();
    private final int stride;
    private double previous = Double.NaN;
    private long seen;
    private long nextLevel;
    private long changed;
    private long nextChange = 1;

    Survey(int stride) {
      this.stride = stride;
    }

    void add(double[] next) {
      for (double level : next) {
        if (Double.isNaN(level)) {
          continue;
        }
        if (seen++ == nextLevel) {
          levels.add(level);
          nextLevel += stride;
        }
        double change = Math.abs(level - previous);
        if (change > 1e-14 * Math.abs(level) && ++changed == nextChange) {
          changes.add(change);
          nextChange += changed < FIRST_CHANGES ? 1 : stride - changed % stride;
        }
        previous = level;
      }
    }
  }

  /** The least gap between sorted readings if they repeat as rounded ones do, or else zero. */
  private double roundingStep(int column, double[] sorted) {
    double step = Double.POSITIVE_INFINITY;
    int distinct = 1;
    for (int k = 1; k < sorted.length; k++) {
      if (sorted[k] > sorted[k - 1]) {
        step = Math.min(step, sorted[k] - sorted[k - 1]);
        distinct++;
      }
    }
    if (distinct > FEW_VALUES) {
      return distinct < 0.9 * sorted.length ? step : 0;
    }
    // A handful of values are the levels of a signal without noise, unless they are the
    // neighbouring codes of a converter and noise reaches the outermost.
    if (distinct < 3) {
      return 0;
    }
    double lowest = sorted[0];
    double highest = sorted[sorted.length - 1];
    boolean neighbours = highest - lowest < (distinct - 0.9) * step;
    return neighbours && (isTail(column, lowest) || isTail(column, highest)) ? step : 0;
  }

  /** Whether a value is rare, recurs, and seldom lasts beyond one row. */
  private boolean isTail(int column, double value) {
    long held = 0;
    long visits = 0;
    for (Recording recording : recordings) {
      boolean was = false;
      for (int row = 0; row < recording.rows(); row++) {
        boolean is = level(recording, row, column) == value;
        held += is ? 1 : 0;
        visits += is && !was ? 1 : 0;
        was = is;
      }
    }
    return visits > 1 && held < 1.5 * visits && held < 0.1 * rows;
  }
}
