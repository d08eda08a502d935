package org.wonham.internal.fit.statistics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidModelException;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.fit.parameters.Layout;
import org.wonham.internal.response.ResponseLaw;
import org.wonham.internal.sensor.PointLaw;
import org.wonham.internal.sensor.RowLaw;
import org.wonham.internal.sensor.SensorLaw;
import org.wonham.internal.stretch.Grouping;
import org.wonham.internal.stretch.Scratch;
import org.wonham.sensor.Method;

/** Passes over some data, each the expectation step of EM. Threads may share one. */
public final class Expectation implements Function<Model, double[]> {

  /** Sequences are dealt into batches by their lengths alone, so sums keep one order. */
  private static final int MOST_BATCHES = 16;

  /** In rows × states, below which a batch is not worth a thread. */
  private static final long LEAST_BATCH = 50_000;

  /** How much more a row costs when it needs a matrix exponential of its own. */
  private static final long UNEVEN_COST = 16;

  /** Adds sequences to some {@link Totals}, on one thread. */
  interface Collector {
    /** Goes row by row, and returns the sequence's log-likelihood. */
    double add(Recording recording);

    /** Returns the log-likelihoods of one or more taken by stretches, or null if they cannot be. */
    default double @Nullable [] addTogether(List<Recording> group) {
      return null;
    }

    /** Adds whatever has been kept back. Call it once. */
    void finish();
  }

  /** The groups of recordings in each batch, for models of one kind. */
  private record Deal(
      int states, boolean continuous, boolean grouped, List<List<List<Recording>>> batches) {}

  private final List<Recording> recordings;

  /** Those that no batch is using. */
  private final Queue<Scratch> idle = new ConcurrentLinkedQueue<>();

  /** The last one made. */
  private volatile @Nullable Deal deal;

  public Expectation(List<Recording> recordings) {
    this.recordings = List.copyOf(recordings);
  }

  /** Returns the flat {@link Totals} of the recordings under the model. */
  public static double[] of(Model model, List<Recording> recordings) {
    return new Expectation(recordings).apply(model);
  }

  @Override
  public double[] apply(Model model) {
    return apply(new Layout(model), SensorLaw.of(model));
  }

  /** Takes a model that is laid out and bound already. */
  public double[] apply(Layout layout, BoundSensor sensor) {
    Model model = layout.model;
    if (model.sensor().method() != Method.EXACT) {
      throw new InvalidModelException(
          "a fit maximises the exact likelihood; choose an approximate method after fitting");
    }
    if (!model.baseline().isNone()) {
      throw new InvalidModelException(
          "baseline: a pass over the data cannot estimate this; take it out of the readings first");
    }
    try {
      List<double[]> parts =
          batches(sensor).parallelStream()
              .map(batch -> over(layout.joint(), sensor, batch))
              .toList();
      return CopyTotals.of(layout, parts.stream().reduce(Expectation::sum).orElseThrow());
    } catch (InvalidReadingException fault) {
      if (recordings.size() > 1) {
        // Throws the first such fault, marked with its sequence.
        var unused = model.decode(recordings);
      }
      throw fault;
    }
  }

  /** Merges flat totals. */
  public static double[] sum(double[] a, double[] b) {
    double[] sum = new double[a.length];
    Arrays.setAll(sum, k -> a[k] + b[k]);
    return sum;
  }

  public static boolean isUneven(List<Recording> recordings) {
    return recordings.stream().anyMatch(one -> one.rows() > 2 && one.evenStep().isEmpty());
  }

  private List<List<List<Recording>>> batches(BoundSensor sensor) {
    int states = sensor.chain().states();
    boolean continuous = sensor.chain().isContinuous();
    boolean grouped = Grouping.appliesTo(sensor);
    Deal last = deal;
    if (last == null
        || last.states != states
        || last.continuous != continuous
        || last.grouped != grouped) {
      long costOfRow =
          states * (sensor.varies() || (continuous && isUneven(recordings)) ? UNEVEN_COST : 1);
      last =
          new Deal(
              states, continuous, grouped, batches(Grouping.of(sensor, recordings), costOfRow));
      deal = last;
    }
    return last.batches;
  }

  /** Deals the groups, whole, into batches. */
  private List<List<List<Recording>>> batches(List<int[]> places, long costOfRow) {
    List<List<Recording>> groups =
        places.stream().map(group -> Grouping.members(recordings, group)).toList();
    long rows = recordings.stream().mapToLong(Recording::rows).sum();
    long share = Math.max(rows / MOST_BATCHES, LEAST_BATCH / costOfRow);
    List<List<List<Recording>>> batches = new ArrayList<>();
    int first = 0;
    long taken = 0;
    for (int next = 0; next < groups.size(); next++) {
      if (taken > 0 && taken >= share) {
        batches.add(groups.subList(first, next));
        first = next;
        taken = 0;
      }
      for (Recording recording : groups.get(next)) {
        taken += recording.rows();
      }
    }
    batches.add(groups.subList(first, groups.size()));
    return batches;
  }

  private double[] over(Layout layout, BoundSensor sensor, List<List<Recording>> batch) {
    Scratch scratch = Objects.requireNonNullElseGet(idle.poll(), Scratch::new);
    Totals totals = new Totals(layout);
    Collector collector =
        sensor instanceof ResponseLaw filtered
            ? new HistoryCollector(layout, filtered, totals)
            : sensor instanceof RowLaw law && law.movesVary()
                ? new VaryingCollector(layout, law, totals)
                : sensor instanceof PointLaw diagonal
                    ? new PointCollector(layout, diagonal, totals, scratch)
                    : new MatrixCollector(layout, sensor, totals);
    for (List<Recording> group : batch) {
      add(group, collector, totals, layout.model.chain().isContinuous());
    }
    collector.finish();
    idle.add(scratch);
    return totals.toArray();
  }

  private static void add(
      List<Recording> group, Collector collector, Totals totals, boolean continuous) {
    double[] logs = collector.addTogether(group);
    for (int k = 0; k < group.size(); k++) {
      Recording recording = group.get(k);
      if (logs == null && group.size() > 1) {
        add(List.of(recording), collector, totals, continuous);
        continue;
      }
      int rows = recording.rows();
      double duration = continuous ? recording.time(rows - 1) - recording.time(0) : rows - 1;
      totals.addSequence(logs == null ? collector.add(recording) : logs[k], rows, duration);
    }
  }
}
