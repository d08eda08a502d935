package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.StretchKernels.WAYS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidReadingException;
import org.wonham.Recording;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.engine.step.Cursor;
import org.wonham.internal.engine.step.PointwiseSensor;
import org.wonham.internal.engine.step.RowRules;
import org.wonham.internal.kernel.Elementary;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.StretchKernels;
import org.wonham.internal.transition.DenseMatrices;
import org.wonham.internal.transition.DenseTransition;
import org.wonham.internal.transition.Dynamics;

/**
 * One long recording cut into stretches, or a group of short ones that are a stretch each, read a
 * few steps of each at a time. First rows are in no stretch. Places past either end of a recording
 * count as missing readings.
 */
public final class Stretches {
  /** Beyond this many states, one row fills vectors well enough. */
  private static final int MOST_STATES = 16;

  /** With no transition rarer than this, no prediction or evidence can leave the scaled range. */
  static final double RAREST = 1e-30;

  final int n;
  final DenseMatrices matrix;
  final PointwiseSensor law;

  /** Recording k starts in stretch k. */
  final List<Recording> recordings;

  /** The steps in a block, and its entries for one state. */
  final int steps;

  final int count;

  /** The entries for one state in an array of beliefs. */
  final int stride;

  /** The rows in a stretch, a multiple of {@link #steps}. */
  final int length;

  final Block block;

  /** The block's log densities, or what has since been made of them. */
  final double[] likelihoods;

  /** What has been taken from each row's log densities. */
  final double[] peaks;

  /** The block's beliefs or scores, after the ones that enter it. */
  final double[] beliefs;

  /** The kernels chosen for the block. */
  Kernels kernels = Kernels.scalar();

  private final int shortest;
  private final Recording[] sources = new Recording[WAYS];
  private final int[] starts = new int[WAYS];
  private final ReadingWindow readings;

  private Stretches(PointwiseSensor law, List<Recording> recordings, DenseMatrices matrix) {
    this.law = law;
    this.recordings = recordings;
    this.matrix = matrix;
    n = matrix.size();
    steps = n <= 4 && isCut() ? 16 : 8;
    count = steps * WAYS;
    stride = count + WAYS;
    int most = 2;
    for (Recording recording : recordings) {
      most = Math.max(most, recording.rows());
    }
    length = ((most - 2) / (isCut() ? count : steps) + 1) * steps;
    int least = length;
    for (int way = 0; way < WAYS; way++) {
      sources[way] = recordings.get(source(way));
      starts[way] = isCut() ? 1 + way * length : way < recordings.size() ? 1 : most;
      least = Math.min(least, sources[way].rows() - starts[way]);
    }
    shortest = least;
    readings = new ReadingWindow(sources, starts, length);
    block = new Block(count, 1);
    likelihoods = new double[n * count];
    peaks = new double[count];
    beliefs = new double[n * stride];
  }

  /** Divides recordings, in order, into groups that may run side by side and lone ones. */
  public static List<List<Recording>> groups(BoundSensor sensor, List<Recording> recordings) {
    List<List<Recording>> groups = new ArrayList<>();
    for (int from = 0; from < recordings.size(); from += WAYS) {
      List<Recording> next = recordings.subList(from, Math.min(recordings.size(), from + WAYS));
      if (sensor instanceof PointwiseSensor law && suit(law, next)) {
        groups.add(next);
      } else {
        next.forEach(one -> groups.add(List.of(one)));
      }
    }
    return groups;
  }

  /** Lays out a group or a lone recording, or returns null if it or the model does not suit. */
  static @Nullable Stretches of(BoundSensor sensor, List<Recording> group) {
    if (!(sensor instanceof PointwiseSensor law) || !suit(law, group)) {
      return null;
    }
    Block opening = new Block(2, 1);
    Recording longest = Collections.max(group, Comparator.comparingInt(Recording::rows));
    new Cursor(sensor).fill(opening, longest, 0, 2);
    return sensor.newDynamics().into(opening, 1) instanceof DenseTransition dense
            && dense.matrix().least() >= RAREST
        ? new Stretches(law.workspace(), group, dense.matrix())
        : null;
  }

  /** Returns whether some recordings can and should run together. */
  private static boolean suit(PointwiseSensor sensor, List<Recording> group) {
    int n = sensor.chain().states();
    if (n < 2 || n > MOST_STATES || sensor.width() > 1 || sensor.densitiesNeedColumns()) {
      return false;
    }
    long total = 0;
    long most = 0;
    for (Recording recording : group) {
      if (recording.width() > 1
          || recording.hasNoise()
          || !isComplete(recording, sensor.columns())) {
        return false;
      }
      total += recording.rows();
      most = Math.max(most, recording.rows());
    }
    boolean isLong = most >= 1024L * (n + 1);
    boolean worthIt =
        group.size() == 1
            ? isLong && most < Integer.MAX_VALUE / 2
            : !isLong && 3 * total >= WAYS * Math.max(most, 16);
    return worthIt && shareOneTransition(sensor, group);
  }

  /** Returns whether no row lacks a column; the row-by-row algorithm names one that does. */
  private static boolean isComplete(Recording recording, List<String> columns) {
    for (String name : columns) {
      if (!recording.columnNames().contains(name)
          || IntStream.range(0, recording.rows())
              .anyMatch(row -> Double.isNaN(recording.column(name, row)))) {
        return false;
      }
    }
    return true;
  }

  private static boolean shareOneTransition(BoundSensor sensor, List<Recording> group) {
    Dynamics dynamics = sensor.newDynamics();
    double[] keys = new double[group.size()];
    for (int k = 0; k < keys.length; k++) {
      Recording recording = group.get(k);
      keys[k] = dynamics.commonKey(recording, RowRules.commonInterval(sensor.chain(), recording));
      if (keys[k] != keys[0]) {
        return false;
      }
    }
    return true;
  }

  /** Returns whether the stretches are parts of one recording. */
  boolean isCut() {
    return recordings.size() == 1;
  }

  /** Returns the recording that a stretch belongs to; an unused one holds padding of the first. */
  int source(int way) {
    return way < recordings.size() ? way : 0;
  }

  /** Returns the row at an offset from a stretch's start. */
  int row(int way, int offset) {
    return starts[way] + offset;
  }

  /** Returns whether some stretch has padding in the block at an offset. */
  boolean isPadded(int offset) {
    return offset + steps > shortest;
  }

  /** Returns how many of a block's steps, from an offset into a stretch, are in its recording. */
  int present(int way, int offset) {
    return Math.max(0, Math.min(steps, sources[way].rows() - row(way, offset)));
  }

  /**
   * Reads the block at an offset into each stretch, and leaves its log densities less each row's
   * peak.
   *
   * @return false if a reading is invalid
   */
  boolean load(int offset, boolean reversed) {
    read(offset, reversed);
    return relativeDensities();
  }

  /** The same, but where the sensor has a ceiling, that stands in for every row's peak. */
  boolean loadRoughly(int offset) {
    read(offset, false);
    block.count = count;
    return law.logDensitiesUnderCeiling(block, likelihoods, peaks) || relativeDensities();
  }

  /** The same, and then exponentiates. */
  boolean weighRoughly(int offset) {
    read(offset, false);
    block.count = count;
    if (law.densitiesUnderCeiling(block, likelihoods, peaks)) {
      return true;
    }
    if (!relativeDensities()) {
      return false;
    }
    exponentiate();
    return true;
  }

  private boolean relativeDensities() {
    if (!densities(count)) {
      return false;
    }
    kernels.stretches().relate(likelihoods, n, count, peaks);
    return true;
  }

  private void read(int offset, boolean reversed) {
    kernels = Kernels.forWork((30L + n) * n * count);
    readings.copy(offset, steps, reversed, block.readings);
  }

  void exponentiate() {
    kernels.exp(likelihoods, 0, 0, likelihoods, 0, n * count);
  }

  /** Puts messages, stored by state and then by stretch from an index, before the first step. */
  void enter(double[] messages, int at) {
    for (int i = 0; i < n; i++) {
      System.arraycopy(messages, at + i * WAYS, beliefs, i * stride, WAYS);
    }
  }

  /** Takes such messages from after the last step. */
  void leave(double[] messages, int at) {
    for (int i = 0; i < n; i++) {
      System.arraycopy(beliefs, i * stride + count, messages, at + i * WAYS, WAYS);
    }
  }

  /** Filters some steps, and normalises only the last, whose totals it gives. */
  void advance(double[] moves, int from, int to, double[] totals) {
    StretchKernels stretches = kernels.stretches();
    for (int at = from * WAYS; at < to * WAYS; at += WAYS) {
      stretches.forward(moves, n, count, at, likelihoods, beliefs);
    }
    stretches.total(beliefs, to * WAYS, stride, n, totals);
    stretches.normalise(beliefs, to * WAYS, stride, n, totals);
  }

  /** Finds the best scores at every step, and the predecessors that give them. */
  void maximise(long[] choices) {
    double[] logMoves = matrix.transposedLogs();
    for (int at = 0; at < count; at += WAYS) {
      kernels.stretches().best(logMoves, n, count, at, likelihoods, beliefs, choices);
    }
  }

  /**
   * Starts each recording's stretch from its first row: with the log of each state's joint density
   * with the reading, less the greatest, which goes to that stretch's total.
   *
   * @return false if a reading is invalid
   */
  boolean open(double[] scores, double[] totals) {
    kernels = Kernels.forWork(30L * n * WAYS);
    int size = recordings.size();
    for (int way = 0; way < WAYS; way++) {
      block.readings[way] = way < size ? sources[way].reading(0) : Double.NaN;
    }
    if (!densities(WAYS)) {
      return false;
    }
    double[] initial = law.chain().initial();
    for (int i = 0; i < n; i++) {
      if (initial[i] == 0) {
        Arrays.fill(likelihoods, i * WAYS, (i + 1) * WAYS, Double.NEGATIVE_INFINITY);
      }
    }
    // The peak goes first, or a far outlier's huge logarithm would round the initial law away.
    kernels.stretches().relate(likelihoods, n, WAYS, peaks);
    System.arraycopy(peaks, 0, totals, 0, size);
    for (int i = 0; i < n; i++) {
      double log = Elementary.log(initial[i]);
      for (int k = i * WAYS; k < (i + 1) * WAYS; k++) {
        likelihoods[k] += log;
      }
    }
    kernels.stretches().relate(likelihoods, n, WAYS, peaks);
    kernels.add(totals, 0, peaks, 0, 0, totals, 0, size);
    for (int i = 0; i < n; i++) {
      System.arraycopy(likelihoods, i * WAYS, scores, i * WAYS, size);
    }
    return true;
  }

  private boolean densities(int size) {
    block.count = size;
    try {
      law.logDensities(block, likelihoods, 1, size);
      return true;
    } catch (InvalidReadingException outOfOrder) {
      // The row-by-row algorithm will meet the fault, and knows which row it is in.
      return false;
    }
  }

  /** Adds the block's peaks to each stretch's total, and writes over them. */
  void addPeaks(double[] totals) {
    for (int half = count / 2; half >= WAYS; half /= 2) {
      kernels.add(peaks, 0, peaks, half, 0, peaks, 0, half);
    }
    kernels.add(totals, 0, peaks, 0, 0, totals, 0, WAYS);
  }

  /** Returns each recording's total, or null if one has an impossible reading. */
  double @Nullable [] byRecording(double[] totals) {
    double all = kernels.sum(totals, 0, isCut() ? WAYS : recordings.size());
    if (!Double.isFinite(all)) {
      return null;
    }
    return isCut() ? new double[] {all} : Arrays.copyOf(totals, recordings.size());
  }
}
