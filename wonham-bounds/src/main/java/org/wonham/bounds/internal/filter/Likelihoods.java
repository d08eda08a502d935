package org.wonham.bounds.internal.filter;

import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.wonham.ImpossibleReadingException;
import org.wonham.InvalidModelException;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.engine.step.Cursor;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.sensor.PointLaw;
import org.wonham.internal.sensor.SensorLaw;

/** Checks the rows of one sequence in turn, and gives each one's log-likelihood in every state. */
public final class Likelihoods {
  private final @Nullable PointLaw law;
  private final OptionalDouble interval;
  private final Cursor cursor;
  private final Cursor trial;
  private final Block block;
  private final double[] logs;
  private double peak;
  private double latest;

  /**
   * @param interval the time that must lie between rows, if any
   */
  public Likelihoods(Model model, OptionalDouble interval) {
    BoundSensor sensor = SensorLaw.of(model);
    law = sensor instanceof PointLaw pointwise ? pointwise.workspace() : null;
    this.interval = interval;
    cursor = new Cursor(sensor);
    trial = new Cursor(sensor);
    block = new Block(1, sensor.width());
    logs = new double[model.states()];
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
    return law != null;
  }

  /** The number of rows accepted. */
  public long rows() {
    return cursor.rows;
  }

  /** The largest of the last row's log-likelihoods, which is finite. */
  double peak() {
    return peak;
  }

  /**
   * Accepts a row, or throws and stays where it was.
   *
   * @param prior states that it rules out get −∞ at the first row
   * @return the log-likelihoods, valid until the next call
   */
  public double[] next(Kernels kernels, Recording rows, int row, double[] prior) {
    trial.set(cursor);
    trial.fill(block, rows, row, 1);
    latest = Math.max(latest, Math.abs(block.times[0]));
    if (cursor.rows > 0 && interval.isPresent()) {
      requireInterval(block.intervals[0], interval.getAsDouble());
    }
    if (law != null) {
      law.logDensities(block, logs);
      for (int j = 0; cursor.rows == 0 && j < logs.length; j++) {
        logs[j] = prior[j] > 0 ? logs[j] : Double.NEGATIVE_INFINITY;
      }
      peak = kernels.max(logs, 0, logs.length);
      if (peak == Double.NEGATIVE_INFINITY) {
        throw new ImpossibleReadingException(cursor.rows);
      }
    }
    cursor.set(trial);
    return logs;
  }

  /** Allows what the exact filter does: the rounding of the time stamps, if that is slight. */
  private void requireInterval(double actual, double promised) {
    double allowed = Math.max(1e-12 * promised, Math.min(0x1p-49 * latest, 1e-8 * promised));
    if (Math.abs(actual - promised) > allowed) {
      throw new InvalidReadingException(
          cursor.rows,
          ("this row is " + actual + " after the one before, but the bounds are for rows ")
              + (promised
                  + " apart; give skipped rows as missing readings, or use the exact filter"));
    }
  }

  /** Throws for a model whose moves or readings differ by row or by sequence. */
  public static void requireOneLaw(Model model) {
    if (SensorLaw.of(model).varies() || !model.sequences().isEmpty()) {
      throw new InvalidModelException(
          "bounds need one matrix and one law for every row, so they cannot go with effects, exact_times, autoregression, a column of trials, or sequences");
    }
  }
}
