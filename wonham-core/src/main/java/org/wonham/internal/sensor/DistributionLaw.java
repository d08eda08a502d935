package org.wonham.internal.sensor;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidReadingException;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.kernel.Kernels;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Family;
import org.wonham.sensor.Support;

/** The bound form of any family: it asks each state's distribution, and checks both ends. */
public final class DistributionLaw extends PointLaw {
  private static final int FEWEST_ROWS_FOR_TABLE = 32;

  private final Family family;
  private final ReadingChecks checks;
  private final Distribution[] laws;
  private double[] scratch = {};
  private @Nullable DensityTable table;
  private double ceiling = Double.NaN;

  DistributionLaw(StateParameters parameters) {
    this(parameters, null, parameters::distribution);
  }

  private DistributionLaw(
      StateParameters parameters, @Nullable PointLaw origin, IntFunction<Distribution> source) {
    super(parameters, origin);
    family = parameters.sensor().family();
    checks = new ReadingChecks(parameters.sensor());
    laws = new Distribution[states];
    Arrays.setAll(laws, source);
  }

  @Override
  public Distribution distribution(int state) {
    return laws[state].forThread();
  }

  @Override
  public PointLaw workspace() {
    return new DistributionLaw(parameters, this, this::distribution);
  }

  @Override
  public void logDensities(Block block, double[] out, int rowStride, int stateStride) {
    DensityTable found = tableOf(block);
    ceiling = found == null ? Double.NaN : found.ceiling();
    if (found == null) {
      ask(block, out, rowStride, stateStride);
    } else {
      found.logDensities(block.count, out, rowStride, stateStride);
    }
  }

  @Override
  public double densitiesUnderCeiling(Block block, double[] out, double[] peaks) {
    DensityTable found = tableOf(block);
    return found == null ? Double.NaN : found.densities(block.count, out, peaks);
  }

  @Override
  public double logCeiling() {
    return ceiling;
  }

  /** Returns the table, with the block's readings found in it; or null if they cannot be. */
  private @Nullable DensityTable tableOf(Block block) {
    boolean whole = family.support() == Support.COUNT || family.support() == Support.SYMBOL;
    if (!whole || block.count < FEWEST_ROWS_FOR_TABLE) {
      return null;
    }
    table =
        table == null ? new DensityTable(states, (row, out) -> ask(row, out, states, 1)) : table;
    return table.find(block) ? table : null;
  }

  private void ask(Block block, double[] out, int rowStride, int stateStride) {
    int count = block.count;
    boolean anyMissing = checks.check(block);
    boolean direct = rowStride == 1 || count == 1;
    if (!direct && scratch.length < count) {
      scratch = new double[block.times.length];
    }
    for (int i = 0; i < states; i++) {
      int at = i * stateStride;
      laws[i].logDensities(block.readings, count, direct ? out : scratch, direct ? at : 0);
      if (direct && !anyMissing && isBelowInfinity(out, at, count)) {
        continue;
      }
      for (int r = 0; r < count; r++, at += rowStride) {
        double log =
            anyMissing && !Composite.isRead(block.readings, r, width())
                ? 0
                : direct ? out[at] : scratch[r];
        out[at] = log < Double.POSITIVE_INFINITY ? log : refuse(block, r, i, log);
      }
    }
  }

  /** The sum is NaN or +∞ if any term is. */
  private static boolean isBelowInfinity(double[] logs, int at, int count) {
    return Kernels.get().sum(logs, at, count) < Double.POSITIVE_INFINITY;
  }

  /** Throws for a log density that is NaN or +∞. */
  public static double refuse(Block block, int row, int state, double log) {
    int width = block.readings.length / block.times.length;
    throw new InvalidReadingException(
        block.firstRow + row,
        ("the sensor's log density of " + block.readings[row * width] + " in state " + state)
            + (" is " + log + "; it must be finite, or -Infinity for an impossible reading"));
  }
}
