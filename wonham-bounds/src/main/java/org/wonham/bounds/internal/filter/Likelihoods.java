package org.wonham.bounds.internal.filter;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.ImpossibleReadingException;
import org.wonham.InvalidModelException;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.engine.step.Cursor;
import org.wonham.internal.engine.step.Emission;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.sensor.PointLaw;
import org.wonham.internal.sensor.SensorLaw;

/**
 * Checks the rows of one sequence in turn, and gives each one's likelihoods. They are worked out a
 * block at a time, and once for all the states that share a law.
 */
public final class Likelihoods {
  private final @Nullable Emission emission;
  private final int @Nullable [] lawOfState;
  private final OptionalDouble interval;
  private final int width;
  private final Cursor cursor;
  private final Cursor trial;
  private final ReadingWeights byLaw;
  private final ReadingWeights byState;
  private Block block = new Block(0, 0);
  private double[] blockLogs = {};
  private boolean isSpread;
  private long accepted;
  private double latest;

  /**
   * @param interval the time that must lie between rows, if any
   */
  public Likelihoods(Model model, OptionalDouble interval) {
    BoundSensor sensor = SensorLaw.of(model);
    Emission.Shared shared = shared(model);
    if (shared != null) {
      emission = shared.laws();
    } else {
      emission = sensor instanceof PointLaw pointwise ? pointwise.workspace() : null;
    }
    lawOfState = shared == null ? null : shared.places();
    this.interval = interval;
    width = sensor.width();
    cursor = new Cursor(sensor);
    trial = new Cursor(sensor);
    byState = new ReadingWeights(model.states());
    byLaw = shared == null ? byState : new ReadingWeights(shared.count());
  }

  private static Emission.@Nullable Shared shared(Model model) {
    return SensorLaw.of(model) instanceof PointLaw pointwise ? pointwise.shared() : null;
  }

  /** Each state's place in {@link #byLaw}. */
  static int[] lawOfState(Model model) {
    Emission.Shared shared = shared(model);
    return shared == null ? IntStream.range(0, model.states()).toArray() : shared.places();
  }

  /** Why a reading does not just weigh each state by a likelihood, as every bound assumes. */
  public static Optional<String> whyNotPointwise(Model model) {
    if (SensorLaw.of(model) instanceof PointLaw) {
      return Optional.empty();
    }
    return Optional.of(
        model.sensor().reads().isPresent()
            ? "an integrating sensor reads the path between rows, not one state"
            : "with correlated noise a reading depends on the state before as well");
  }

  /** If not, every row's log-likelihoods are given as zero. */
  boolean isPointwise() {
    return emission != null;
  }

  /** The number of rows accepted. */
  public long rows() {
    return accepted;
  }

  /** Whether the last row accepted was the first. */
  boolean isFirst() {
    return accepted == 1;
  }

  /** The last row's likelihoods; at the first row, {@link #byState} has more to say. */
  ReadingWeights byLaw() {
    return byLaw;
  }

  /** The last row's likelihoods, whose peak is finite. */
  ReadingWeights byState() {
    if (lawOfState != null && !isSpread) {
      byState.spread(byLaw, lawOfState);
      isSpread = true;
    }
    return byState;
  }

  /**
   * Accepts a row, or throws and stays where it was.
   *
   * @param prior states that it rules out get −∞ at the first row
   * @return the log-likelihoods, valid until the next call
   */
  public double[] next(Kernels kernels, Recording rows, int row, double[] prior) {
    take(kernels, rows, row, 1, prior, taken -> {});
    return byState().logs;
  }

  /** Accepts rows as {@link #next} does, and hands over the number of each while it is the last. */
  void forEach(Recording rows, double[] prior, IntConsumer taker) {
    int capacity = Block.capacityFor(byLaw.logs.length);
    for (int from = 0; from < rows.rows(); from += capacity) {
      take(Kernels.get(), rows, from, Math.min(capacity, rows.rows() - from), prior, taker);
    }
  }

  private void take(
      Kernels kernels, Recording rows, int from, int count, double[] prior, IntConsumer taker) {
    try {
      load(rows, from, count);
    } catch (InvalidReadingException fault) {
      if (count == 1) {
        throw fault;
      }
      // The rows before the faulty one are to be taken.
      for (int row = from; row < from + count; row++) {
        take(kernels, rows, row, 1, prior, taker);
      }
      return;
    }
    int done = 0;
    try {
      while (done < count) {
        accept(kernels, done, prior);
        taker.accept(from + done++);
      }
    } finally {
      if (done == count) {
        cursor.set(trial);
      } else if (done > 0) {
        cursor.fill(block, rows, from, done);
      }
    }
  }

  private void load(Recording rows, int from, int count) {
    if (block.times.length < count) {
      block = new Block(count, width);
      blockLogs = new double[count * byLaw.logs.length];
    }
    trial.set(cursor);
    trial.fill(block, rows, from, count);
    if (emission != null) {
      emission.logDensities(block, blockLogs);
    }
  }

  private void accept(Kernels kernels, int row, double[] prior) {
    latest = Math.max(latest, Math.abs(block.times[row]));
    if (accepted > 0 && interval.isPresent()) {
      requireInterval(block.intervals[row], interval.getAsDouble());
    }
    if (emission != null) {
      System.arraycopy(blockLogs, row * byLaw.logs.length, byLaw.logs, 0, byLaw.logs.length);
      isSpread = false;
      if (!byLaw.scale(kernels) || (accepted == 0 && !fits(kernels, prior))) {
        throw new ImpossibleReadingException(accepted);
      }
    }
    accepted++;
  }

  private boolean fits(Kernels kernels, double[] prior) {
    double[] logs = byState().logs;
    Arrays.setAll(logs, j -> prior[j] > 0 ? logs[j] : Double.NEGATIVE_INFINITY);
    return byState.scale(kernels);
  }

  /** Allows what the exact filter does: the rounding of the time stamps, if that is slight. */
  private void requireInterval(double actual, double promised) {
    double allowed = Math.max(1e-12 * promised, Math.min(0x1p-49 * latest, 1e-8 * promised));
    if (Math.abs(actual - promised) > allowed) {
      throw new InvalidReadingException(
          accepted,
          ("this row is " + actual + " after the one before, but the bounds are for rows ")
              + (promised
                  + " apart; give skipped rows as missing readings, or use the exact filter"));
    }
  }

  /** Throws for a model whose moves or readings differ by row or by sequence. */
  public static void requireOneLaw(Model model) {
    if (SensorLaw.of(model).varies()
        || !model.sequences().isEmpty()
        || !model.baseline().isNone()) {
      throw new InvalidModelException(
          "bounds need one matrix and one law for every row, so they cannot go with effects, exact_times, autoregression, a response, a baseline, a column of trials, or sequences");
    }
  }
}
