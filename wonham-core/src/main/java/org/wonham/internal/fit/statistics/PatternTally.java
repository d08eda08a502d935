package org.wonham.internal.fit.statistics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.wonham.Recording;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.Cursor;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.moves.VaryingDynamics;
import org.wonham.internal.sensor.PointLaw;
import org.wonham.internal.sensor.RowLaw;
import org.wonham.internal.sensor.StateSums;
import org.wonham.internal.stretch.Tally;
import org.wonham.internal.stretch.TermSums;

/** What the stretches of one recording say, when its rows have a few matrices between them. */
final class PatternTally implements Tally {
  private final PointLaw sensor;
  private final StateSums readings;
  private final TermSums termSums = new TermSums();
  private final double[] starts;
  private final List<PatternTally> parts = new ArrayList<>();

  PatternTally(PointLaw sensor) {
    this.sensor = sensor;
    readings = new StateSums(sensor);
    starts = new double[sensor.chain().states()];
  }

  @Override
  public Tally fork() {
    return new PatternTally(sensor);
  }

  @Override
  public void join(Tally forked) {
    parts.add((PatternTally) forked);
  }

  @Override
  public void addReadings(double[] rows, int count, double[] weights, int at, int stride) {
    readings.add(rows, count, weights, at, stride);
  }

  @Override
  public void addStarts(int state, double expected) {
    starts[state] += expected;
  }

  @Override
  public TermSums termSums() {
    return termSums;
  }

  @Override
  public void addMoves(double[] expected) {
    throw new UnsupportedOperationException("the rows share no one matrix");
  }

  @Override
  public void addRow(double interval, double[] derivative) {
    throw new UnsupportedOperationException("every row is in a pattern");
  }

  /** Hands on each pattern's rows as if they were its example. */
  void finish(Recording recording, RowLaw.Receiver receiver) {
    VaryingDynamics moves = (VaryingDynamics) sensor.newDynamics();
    int[] examples = sensor.patterns(recording).examples();
    double[][] derivatives = new double[examples.length][starts.length * starts.length];
    for (PatternTally part : parts) {
      part.readings.finish(receiver);
      Arrays.setAll(starts, state -> starts[state] + part.starts[state]);
      double[][] own = part.termSums.byTerm();
      for (int k = 0; k < Math.min(own.length, examples.length); k++) {
        derivatives[k] = Expectation.sum(derivatives[k], own[k]);
      }
    }
    moves.addStart(Cursor.ending(sensor, recording, 0), starts);
    for (int k = 0; k < examples.length; k++) {
      Block block = Cursor.ending(sensor, recording, examples[k]);
      double[] pairs = derivatives[k];
      Kernels.scalar()
          .multiply(
              pairs,
              0,
              moves.into(block, block.count - 1).matrix().entries(),
              0,
              pairs,
              0,
              pairs.length);
      moves.addMove(block, block.count - 1, pairs);
    }
    moves.finish().forEach(receiver::addRegression);
  }
}
