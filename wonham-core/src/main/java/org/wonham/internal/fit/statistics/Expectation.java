package org.wonham.internal.fit.statistics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidModelException;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.fit.parameters.Layout;
import org.wonham.internal.sensor.PointLaw;
import org.wonham.internal.sensor.SensorLaw;
import org.wonham.internal.stretch.Grouping;
import org.wonham.sensor.Method;

/** One pass over the data: the expectation step of EM. */
public final class Expectation {

  /** Sequences are dealt into batches by their lengths alone, so sums keep one order. */
  private static final int MOST_BATCHES = 16;

  /** In rows × states, below which a batch is not worth a thread. */
  private static final long LEAST_BATCH = 50_000;

  /** How much more a row costs when it needs a matrix exponential of its own. */
  private static final long UNEVEN_COST = 16;

  /** Adds sequences to some {@link Totals}, on one thread. */
  interface Collector {
    /** Returns the sequence's log-likelihood. */
    double add(Recording recording);

    /** Returns the log-likelihoods of a group taken at once, or null if it must go one by one. */
    default double @Nullable [] addTogether(List<Recording> group) {
      return null;
    }

    /** Adds whatever has been kept back. Call it once. */
    void finish();
  }

  private Expectation() {}

  /** Returns the flat {@link Totals} of the recordings under the model. */
  public static double[] of(Model model, List<Recording> given) {
    List<Recording> recordings = List.copyOf(given);
    Layout layout = new Layout(model);
    if (model.sensor().method() != Method.EXACT) {
      throw new InvalidModelException(
          "a fit maximises the exact likelihood; choose an approximate method after fitting");
    }
    BoundSensor sensor = SensorLaw.of(model);
    try {
      List<double[]> parts =
          batches(Grouping.of(sensor, recordings), recordings, model).parallelStream()
              .map(batch -> over(layout, sensor, batch))
              .toList();
      return parts.stream().reduce(Expectation::sum).orElseThrow();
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

  /** Deals the groups, whole, into batches. */
  private static List<List<List<Recording>>> batches(
      List<int[]> places, List<Recording> recordings, Model model) {
    List<List<Recording>> groups =
        places.stream().map(group -> Grouping.members(recordings, group)).toList();
    long rows = recordings.stream().mapToLong(Recording::rows).sum();
    long costOfRow =
        model.states() * (model.chain().isContinuous() && isUneven(recordings) ? UNEVEN_COST : 1);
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

  private static double[] over(Layout layout, BoundSensor sensor, List<List<Recording>> batch) {
    Totals totals = new Totals(layout);
    Collector collector =
        sensor instanceof PointLaw diagonal
            ? new PointCollector(layout, diagonal, totals)
            : new MatrixCollector(layout, sensor, totals);
    boolean continuous = layout.model.chain().isContinuous();
    for (List<Recording> group : batch) {
      double[] logs = group.size() > 1 ? collector.addTogether(group) : null;
      for (int k = 0; k < group.size(); k++) {
        Recording recording = group.get(k);
        int rows = recording.rows();
        double duration = continuous ? recording.time(rows - 1) - recording.time(0) : rows - 1;
        totals.addSequence(logs == null ? collector.add(recording) : logs[k], rows, duration);
      }
    }
    collector.finish();
    return totals.toArray();
  }
}
