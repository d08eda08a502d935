package org.wonham.internal.stretch;

import org.wonham.internal.chain.exponential.Exponential;
import org.wonham.internal.chain.exponential.Generator;
import org.wonham.internal.chain.exponential.TickSeries;
import org.wonham.internal.kernel.Kernels;

/**
 * exp(Qt) for each row's own interval. The rows of a block mix the same powers of one matrix, so
 * one product gives all their transitions. A workspace for one thread.
 */
final class UnevenMoves extends MixedMoves {
  final TickSeries series;

  private final Generator generator;

  /** The series' entries, by entry and then by term, for each number of terms that has served. */
  private final double[][] tables = new double[TickSeries.MOST_TERMS + 1][0];

  private double[] ticks = {};
  private double[][] scratch = {};

  UnevenMoves(Generator generator, TickSeries series) {
    super(generator.states(), series::isPossible);
    this.generator = generator;
    this.series = series;
  }

  UnevenMoves copy() {
    return new UnevenMoves(generator, series);
  }

  /** Returns whether an interval is too long for the series, and so has weights of zero. */
  boolean isFar(double interval) {
    return interval * series.clock > TickSeries.REACH;
  }

  @Override
  void load(Stretches cut, int block, Frame frame) {
    BlockRows.readIntervals(cut, block, frame.rows);
    int count = frame.count();
    double[] intervals = frame.rows.intervals;
    ticks = ticks.length < count ? new double[count] : ticks;
    double most = 0;
    for (int k = 0; k < count; k++) {
      ticks[k] = intervals[k] * series.clock;
      if (ticks[k] > most) {
        most = ticks[k];
      }
    }
    frame.anyFar = most > TickSeries.REACH;
    makeRoom(frame, series.terms(Math.min(most, TickSeries.REACH)));
    weigh(frame);
    mix(table(frame.terms), frame);
    for (int k = 0; frame.anyFar && k < count; k++) {
      if (isFar(intervals[k])) {
        writeFar(frame, k);
      }
    }
  }

  /** Term k of a row with x ticks has the weight e⁻ˣ xᵏ. */
  private void weigh(Frame frame) {
    Kernels kernels = Kernels.get();
    int count = frame.count();
    double[] weights = frame.weights;
    for (int k = 0; k < count; k++) {
      boolean far = ticks[k] > TickSeries.REACH;
      weights[k] = far ? Double.NEGATIVE_INFINITY : -ticks[k];
      ticks[k] = far ? 0 : ticks[k];
    }
    kernels.exp(weights, 0, 0, weights, 0, count);
    for (int at = count; at < frame.terms * count; at += count) {
      kernels.multiply(weights, at - count, ticks, 0, weights, at, count);
    }
  }

  private double[] table(int terms) {
    if (tables[terms].length == 0) {
      tables[terms] = new double[cells.length * terms];
      for (int k = 0; k < tables[terms].length; k++) {
        tables[terms][k] = series.term(k % terms)[cells[k / terms]];
      }
    }
    return tables[terms];
  }

  private void writeFar(Frame frame, int row) {
    Exponential exponential = Exponential.of(generator);
    scratch = scratch.length == 0 ? exponential.newScratch() : scratch;
    double[] matrix = new double[n * n];
    exponential.write(frame.rows.intervals[row], matrix, scratch);
    for (int e = 0; e < cells.length; e++) {
      frame.matrices[e * frame.count() + row] = matrix[cells[e]];
    }
  }
}
