package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.StretchKernels.WAYS;

import java.util.List;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidReadingException;
import org.wonham.Recording;
import org.wonham.internal.chain.exponential.Generator;
import org.wonham.internal.chain.exponential.TickSeries;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.engine.step.Cursor;
import org.wonham.internal.engine.step.FewStates;
import org.wonham.internal.engine.step.PointwiseSensor;
import org.wonham.internal.engine.step.RowRules;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.LogSum;
import org.wonham.internal.transition.DenseMatrices;
import org.wonham.internal.transition.DenseTransition;
import org.wonham.internal.transition.Dynamics;

/**
 * Decides whether a group or a lone recording goes by stretches, and with what moves. A workspace
 * for one thread.
 */
final class Jobs {
  private static final int MOST_STATES = 1024;

  /** A choice of predecessor fits a byte. */
  private static final int MOST_PATH_STATES = 256;

  /** With more states, leaving out those that a reading rules out can beat stretches. */
  private static final int MOST_SHARP_STATES = 128;

  private static final int MOST_SHARP_PATH_STATES = 32;

  /** The best paths into more states than that can take hundreds of rows to merge. */
  private static final int FEWEST_ROWS_FOR_LARGE_PATH = WAYS * 2048;

  /** With fewer states or rows, one reading of the matrix for two rows saves too little. */
  private static final int FEWEST_STATES_FOR_BOTH_ENDS = 24;

  private static final int FEWEST_ROWS_FOR_BOTH_ENDS = 64;

  /** With more states and fewer rows, a smoother's seams cost more than its lanes save. */
  private static final int MOST_SHORT_STATES = 32;

  private static final int MOST_SHORT_ROWS = WAYS * 1024;

  /** The rows that are looked at to tell whether readings are sharp. */
  private static final int SAMPLE = 8;

  /** Where each row has its own matrix. */
  private static final int MOST_UNEVEN_STATES = 16;

  /** A rarer move has lost digits to underflow, or soon would. */
  private static final double LEAST_MOVE = 1e-250;

  private final PointwiseSensor sensor;
  private final int n;
  private final Dynamics dynamics;

  /** The moves of the last job with one matrix, and their key. */
  private @Nullable FixedMoves fixed;

  private double fixedKey = Double.NaN;
  private @Nullable UnevenMoves uneven;

  /** Takes a sensor for which something {@link #isWorthTrying}. */
  Jobs(BoundSensor sensor) {
    this.sensor = (PointwiseSensor) sensor;
    n = sensor.chain().states();
    dynamics = sensor.newDynamics();
  }

  /** Returns whether a group or a lone recording is worth a try by stretches. */
  static boolean isWorthTrying(BoundSensor sensor, List<Recording> group) {
    int rows = group.get(0).rows();
    return (suits(sensor) || (group.size() == 1 && mayHavePatterns(sensor)))
        && (group.size() > 1
            || (rows >= enoughToCut(sensor.chain().states()) && rows < Integer.MAX_VALUE / 2));
  }

  private static boolean mayHavePatterns(BoundSensor sensor) {
    int n = sensor.chain().states();
    return sensor instanceof PointwiseSensor law
        && law.onlyMovesVary()
        && n >= 2
        && n <= MOST_UNEVEN_STATES;
  }

  static boolean suits(BoundSensor sensor) {
    int n = sensor.chain().states();
    return isPointwise(sensor) && n >= 2 && n <= MOST_STATES;
  }

  /** Returns whether so many numbers may be kept only to save working them out again. */
  static boolean hasRoom(long numbers) {
    return numbers * Double.BYTES <= Runtime.getRuntime().maxMemory() / 16;
  }

  private static boolean isPointwise(BoundSensor sensor) {
    return sensor instanceof PointwiseSensor && !sensor.varies();
  }

  /** Returns the fewest rows at which stretches are long enough to forget their starts. */
  static int enoughToCut(int states) {
    return WAYS * (states > 64 ? 512 : Math.min(256, 32 * (states + 1)));
  }

  /** Returns the filter's job for a group or a lone recording, or null if it must go row by row. */
  @Nullable Job forFilter(List<Recording> group, boolean goesBack) {
    // A checkpoint for each block comes to two bytes for each row and state, at most.
    return job(
        group,
        goesBack ? 2 : 0,
        (longest, matrix) -> n > MOST_SHARP_STATES && isSharp(longest, matrix));
  }

  /**
   * Returns whether stretches repay holding all of a recording's beliefs before the first is used.
   * They do not where row by row is quick too: with few states, even rows and no zeros.
   */
  static boolean beatsStreaming(BoundSensor sensor, Recording recording) {
    List<Recording> alone = List.of(recording);
    Job job = isWorthTrying(sensor, alone) ? new Jobs(sensor).forFilter(alone, true) : null;
    return job != null && (job.moves().n > FewStates.MOST || job.moves().isEach() || !job.isFull());
  }

  /** Returns the best path's job. */
  @Nullable Job forPath(List<Recording> group) {
    boolean isShort = group.size() == 1 && group.get(0).rows() < FEWEST_ROWS_FOR_LARGE_PATH;
    BiPredicate<Recording, DenseMatrices> prefersRows =
        (longest, matrix) ->
            n > MOST_SHARP_PATH_STATES
                && matrix.least() >= Double.MIN_NORMAL
                && (isShort || rulesOutHalf(longest, matrix.logSpread()));
    return n > MOST_PATH_STATES ? null : job(group, 1, prefersRows);
  }

  /** Returns whether a recording is smoothed sooner from both ends, even if it can be cut. */
  static boolean prefersBothEnds(BoundSensor sensor, Recording recording) {
    return sensor.chain().states() > MOST_SHORT_STATES && recording.rows() < MOST_SHORT_ROWS;
  }

  /** Returns a run from both ends of a recording, or null if that would gain nothing. */
  static @Nullable BothEnds bothEnds(BoundSensor sensor, Recording recording) {
    long n = sensor.chain().states();
    if (!isPointwise(sensor)
        || n < FEWEST_STATES_FOR_BOTH_ENDS
        || !hasRoom(n * n)
        || recording.rows() < FEWEST_ROWS_FOR_BOTH_ENDS) {
      return null;
    }
    Jobs jobs = new Jobs(sensor);
    boolean even =
        jobs.fits(Group.of(List.of(recording))) && !Double.isNaN(jobs.commonKey(recording));
    DenseMatrices matrix = even ? jobs.matrixOf(recording) : null;
    return matrix == null || matrix.least() < Job.RAREST || jobs.isSharp(recording, matrix)
        ? null
        : new BothEnds(jobs.sensor, recording, matrix);
  }

  /**
   * Lays out a job.
   *
   * @param bytes what it keeps for each row and state
   * @param prefersRows whether row by row is quicker, given the longest recording and the one
   *     matrix
   */
  private @Nullable Job job(
      List<Recording> recordings, int bytes, BiPredicate<Recording, DenseMatrices> prefersRows) {
    Group group = Group.of(recordings);
    Recording longest = group.longest;
    if (!fits(group)
        || group.rows * n * bytes > Runtime.getRuntime().maxMemory() / 8
        || longest.rows() < 2) {
      return null;
    }
    if (sensor.varies()) {
      return patternJob(group);
    }
    double key = commonKey(group.get(0));
    for (int k = 1; k < group.size() && !Double.isNaN(key); k++) {
      key = commonKey(group.get(k)) == key ? key : Double.NaN;
    }
    if (Double.isNaN(key)) {
      return unevenJob(group);
    }
    // The dynamics write over a matrix only when they are asked for another.
    FixedMoves known = key == fixedKey ? fixed : null;
    DenseMatrices matrix = known == null ? matrixOf(longest) : known.matrix;
    fixedKey = Double.NaN;
    if (matrix == null || prefersRows.test(longest, matrix)) {
      return null;
    }
    fixed = known == null ? new FixedMoves(matrix) : known;
    fixedKey = key;
    return evenJob(group, fixed);
  }

  /** Returns the transition that a recording's rows share, or null if it is not a dense one. */
  private @Nullable DenseMatrices matrixOf(Recording recording) {
    Block opening = new Block(2, sensor.width());
    new Cursor(sensor).fill(opening, recording, 0, 2);
    return dynamics.into(opening, 1) instanceof DenseTransition dense ? dense.matrix() : null;
  }

  private boolean isSharp(Recording recording, DenseMatrices matrix) {
    return rulesOutHalf(
        recording, -Math.log(Math.max(matrix.least(), LEAST_MOVE)) - LogSum.NEGLIGIBLE);
  }

  /**
   * Returns whether readings mostly rule out over half the states, which the row-by-row algorithms
   * then leave out. An invalid one counts as such, so that they report it.
   *
   * @param depth how far below the greatest a log density must be for that
   */
  private boolean rulesOutHalf(Recording recording, double depth) {
    Block row = new Block(1, sensor.width());
    row.count = 1;
    double[] logs = new double[n];
    PointwiseSensor law = sensor.workspace();
    Kernels kernels = Kernels.scalar();
    int kept = 0;
    for (int k = 0; k < SAMPLE; k++) {
      recording.copyReadings((int) ((long) k * recording.rows() / SAMPLE), 1, row.readings);
      try {
        law.logDensities(row, logs, n, 1);
      } catch (InvalidReadingException outOfOrder) {
        return true;
      }
      double floor = kernels.max(logs, 0, n) - depth;
      kept += kernels.lastAbove(logs, 0, n, floor) - kernels.firstAbove(logs, 0, n, floor);
    }
    return 2 * kept < SAMPLE * n;
  }

  private double commonKey(Recording recording) {
    return dynamics.commonKey(recording, RowRules.commonInterval(sensor.chain(), recording));
  }

  /** Returns whether the rows have what the sensor needs; if not, going row by row says why. */
  private boolean fits(Group group) {
    return group.width == sensor.width();
  }

  private @Nullable Job evenJob(Group group, FixedMoves moves) {
    DenseMatrices matrix = moves.matrix;
    double least = FixedMoves.leastPositive(matrix);
    double leaving = 1;
    for (int i = 0; i < n; i++) {
      double own = 1 - matrix.entries()[i * n + i];
      leaving = own > 0 ? Math.min(leaving, own) : leaving;
    }
    boolean isFull = matrix.least() >= Job.RAREST;
    return least < LEAST_MOVE ? null : new Job(sensor, group, moves, least, isFull, leaving);
  }

  private @Nullable Job patternJob(Group group) {
    PatternMoves moves =
        Double.isNaN(RowRules.commonInterval(sensor.chain(), group.longest))
            ? null
            : PatternMoves.of(sensor, group.longest);
    return moves == null || moves.least < LEAST_MOVE
        ? null
        : new Job(sensor, group, moves, moves.least, moves.isFull, moves.leaving);
  }

  private @Nullable Job unevenJob(Group group) {
    UnevenMoves moves = unevenMoves();
    if (moves == null) {
      return null;
    }
    Group.Intervals intervals = group.intervals();
    long rows = group.rows;
    double least = moves.series.leastEntry(intervals.shortest(), intervals.longest());
    // A far row costs a matrix here and a vector there; a repeated one costs nothing there.
    if (least < LEAST_MOVE
        || group.intervalsOver(TickSeries.REACH / moves.series.clock) * n > rows
        || (n > 4 && intervals.repeats() > 0.9 * rows)) {
      return null;
    }
    boolean isFull = !intervals.anyZero() && moves.cells.length == n * n && least >= Job.RAREST;
    return new Job(
        sensor, group, moves, least, isFull, moves.series.clock * intervals.total() / rows);
  }

  private @Nullable UnevenMoves unevenMoves() {
    Generator generator = uneven == null ? dynamics.generator() : null;
    if (generator != null
        && n <= MOST_UNEVEN_STATES
        && generator.rates().size() == n
        && generator.fastest() > 0) {
      uneven = new UnevenMoves(generator, TickSeries.of(generator));
    }
    return uneven;
  }
}
