package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.StretchKernels.WAYS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.Recording;
import org.wonham.internal.chain.exponential.Generator;
import org.wonham.internal.chain.exponential.TickSeries;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.engine.step.Cursor;
import org.wonham.internal.engine.step.PointwiseSensor;
import org.wonham.internal.engine.step.RowRules;
import org.wonham.internal.transition.DenseMatrices;
import org.wonham.internal.transition.DenseTransition;
import org.wonham.internal.transition.Dynamics;

/** Decides which recordings go by stretches, and with what moves. A workspace for one thread. */
public final class Jobs {
  /** A choice of predecessor fits a byte, and past this a sharp belief is quicker row by row. */
  private static final int MOST_STATES = 256;

  /** Where each row has its own matrix. */
  private static final int MOST_UNEVEN_STATES = 16;

  /** A recording with more rows joins no group, since cut up it fills the lanes alone. */
  private static final int MOST_ROWS_IN_GROUP = 16_384;

  /** A rarer move has lost digits to underflow, or soon would. */
  private static final double LEAST_MOVE = 1e-250;

  private final PointwiseSensor sensor;
  private final int n;
  private final Dynamics dynamics;

  /** The moves of the last job with one matrix, and their key. */
  private @Nullable FixedMoves fixed;

  private double fixedKey = Double.NaN;
  private @Nullable UnevenMoves uneven;

  private Jobs(PointwiseSensor sensor) {
    this.sensor = sensor;
    n = sensor.chain().states();
    dynamics = sensor.newDynamics();
  }

  /** Returns null if no job of the model goes by stretches. */
  static @Nullable Jobs of(BoundSensor sensor) {
    return suits(sensor) ? new Jobs((PointwiseSensor) sensor) : null;
  }

  private static boolean suits(BoundSensor sensor) {
    int n = sensor.chain().states();
    return sensor instanceof PointwiseSensor law
        && !law.densitiesNeedColumns()
        && n >= 2
        && n <= MOST_STATES;
  }

  /**
   * Divides recordings into groups of like length that may run side by side, and lone ones.
   *
   * @return each group's places in the list, the longest recordings first
   */
  public static List<int[]> groups(BoundSensor sensor, List<Recording> recordings) {
    long[] order = new long[recordings.size()];
    Arrays.setAll(order, k -> (long) -recordings.get(k).rows() << Integer.SIZE | k);
    Arrays.sort(order);
    List<int[]> groups = new ArrayList<>();
    int enough = suits(sensor) ? enoughToCut(sensor.chain().states()) : 0;
    for (int from = 0; from < order.length; from += groups.get(groups.size() - 1).length) {
      int[] next = new int[Math.min(WAYS, order.length - from)];
      long total = 0;
      for (int k = 0; k < next.length; k++) {
        next[k] = (int) order[from + k];
        total -= order[from + k] >> Integer.SIZE;
      }
      int most = recordings.get(next[0]).rows();
      double filled = total / (WAYS * (most + 2.0));
      boolean worthIt = most <= MOST_ROWS_IN_GROUP && filled >= (most < enough ? 1 / 3.0 : 0.75);
      groups.add(enough > 0 && worthIt ? next : new int[] {next[0]});
    }
    return groups;
  }

  /** Returns the recordings at some places. */
  public static List<Recording> members(List<Recording> recordings, int[] group) {
    Recording[] members = new Recording[group.length];
    Arrays.setAll(members, k -> recordings.get(group[k]));
    return Arrays.asList(members);
  }

  /** Returns the fewest rows at which stretches are long enough to forget their starts. */
  private static int enoughToCut(int states) {
    return WAYS * (states > 64 ? 512 : Math.min(256, 32 * (states + 1)));
  }

  /** Returns whether a group or a lone recording is worth trying. */
  static boolean isWorthTrying(BoundSensor sensor, List<Recording> group) {
    int rows = group.get(0).rows();
    return suits(sensor)
        && (group.size() > 1
            || (rows >= enoughToCut(sensor.chain().states()) && rows < Integer.MAX_VALUE / 2));
  }

  /**
   * Returns the job for a group or a lone recording, or null if it must go row by row.
   *
   * @param bytes what the job keeps for each row and state
   */
  @Nullable Job jobFor(List<Recording> group, int bytes) {
    long rows = 0;
    Recording longest = group.get(0);
    double key = 0;
    for (Recording recording : group) {
      if (recording.width() != sensor.width() || recording.hasNoise() || !isComplete(recording)) {
        return null;
      }
      double own = commonKey(recording);
      key = rows == 0 || own == key ? own : Double.NaN;
      rows += recording.rows();
      longest = recording.rows() > longest.rows() ? recording : longest;
    }
    if (rows * n * bytes > Runtime.getRuntime().maxMemory() / 8 || longest.rows() < 2) {
      return null;
    }
    return Double.isNaN(key) ? unevenJob(group) : evenJob(group, key, longest);
  }

  private double commonKey(Recording recording) {
    return dynamics.commonKey(recording, RowRules.commonInterval(sensor.chain(), recording));
  }

  /** Returns whether no row lacks a column; the row-by-row algorithm names one that does. */
  private boolean isComplete(Recording recording) {
    for (String name : sensor.columns()) {
      if (!recording.columnNames().contains(name)
          || IntStream.range(0, recording.rows())
              .anyMatch(row -> Double.isNaN(recording.column(name, row)))) {
        return false;
      }
    }
    return true;
  }

  private @Nullable Job evenJob(List<Recording> group, double key, Recording longest) {
    if (fixed == null || key != fixedKey) {
      Block opening = new Block(2, sensor.width());
      new Cursor(sensor).fill(opening, longest, 0, 2);
      if (!(dynamics.into(opening, 1) instanceof DenseTransition dense)) {
        return null;
      }
      // The dynamics write over a matrix only when they are asked for another.
      fixed = new FixedMoves(dense.matrix());
      fixedKey = key;
    }
    DenseMatrices matrix = fixed.matrix;
    double least = FixedMoves.leastPositive(matrix);
    double leaving = 1;
    for (int i = 0; i < n; i++) {
      double own = 1 - matrix.entries()[i * n + i];
      leaving = own > 0 ? Math.min(leaving, own) : leaving;
    }
    boolean isFull = matrix.least() >= Job.RAREST;
    return least < LEAST_MOVE ? null : new Job(sensor, group, fixed, least, isFull, leaving);
  }

  private @Nullable Job unevenJob(List<Recording> group) {
    UnevenMoves moves = unevenMoves();
    if (moves == null) {
      return null;
    }
    double shortest = Double.POSITIVE_INFINITY;
    double longest = 0;
    double elapsed = 0;
    long rows = 0;
    long far = 0;
    long repeats = 0;
    boolean anyStill = false;
    for (Recording recording : group) {
      double last = 0;
      for (int row = 1; row < recording.rows(); row++) {
        double interval = ReadingWindow.interval(recording, row);
        if (interval == 0) {
          anyStill = true;
        } else if (interval < shortest) {
          shortest = interval;
        }
        longest = interval > longest ? interval : longest;
        far += moves.isFar(interval) ? 1 : 0;
        repeats += Math.abs(interval - last) <= 1e-8 * last ? 1 : 0;
        last = interval;
      }
      rows += recording.rows();
      elapsed += recording.time(recording.rows() - 1) - recording.time(0);
    }
    double least = moves.series.leastEntry(shortest, longest);
    // A far row costs a matrix here and a vector there; a repeated one costs nothing there.
    if (least < LEAST_MOVE || far * n > rows || (n > 4 && repeats > 0.9 * rows)) {
      return null;
    }
    boolean isFull = !anyStill && moves.cells.length == n * n && least >= Job.RAREST;
    return new Job(sensor, group, moves, least, isFull, moves.series.clock * elapsed / rows);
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
