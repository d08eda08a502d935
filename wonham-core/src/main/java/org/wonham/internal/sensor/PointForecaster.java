package org.wonham.internal.sensor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.wonham.Recording;
import org.wonham.internal.engine.pass.Forward;
import org.wonham.internal.engine.pass.ForwardState;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.engine.step.Trellis;
import org.wonham.internal.kernel.Vectors;
import org.wonham.internal.sensor.Forecaster.Tail;
import org.wonham.internal.transition.Semigroup;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.ReadingColumn;
import org.wonham.sensor.Support;

/** A reading's law given the rows before it, as a mixture over the predicted hidden state. */
final class PointForecaster implements Forecaster {
  private static final int MOST_SAMPLED = 64;

  private final RowLaw law;
  private final List<ReadingColumn> columns;
  private final Distribution[] laws;
  private final double[] predicted;
  private final double[] reading;
  private final double[] ties;
  private final SplittableRandom random = new SplittableRandom(0);
  private final @Nullable Semigroup moves;

  /** A model that varies is filtered again here, since its beliefs do not give its predictions. */
  private final Block block;

  private final Step step;
  private final Forward forward;
  private final Trellis trellis;
  private ForwardState progress;

  /** For each state, its laws in a sample of the rows at which it was likeliest. */
  private final List<List<Distribution>> sampled = new ArrayList<>();

  private final long[] seen;

  PointForecaster(RowLaw law, List<ReadingColumn> columns) {
    this.law = law;
    this.columns = columns;
    int n = law.chain().states();
    moves = law.varies() ? null : Semigroup.of(law.chain());
    block = new Block(1, law.width());
    step = law.newStep(1);
    forward = new Forward(step, n, 1);
    trellis = new Trellis(1, n);
    progress = new ForwardState(law);
    laws = new Distribution[n];
    predicted = new double[n];
    reading = new double[law.width()];
    ties = new double[law.width()];
    seen = new long[law.shownChain().states()];
    for (int state = 0; state < seen.length; state++) {
      laws[state] = law.parameters.distribution(state);
      sampled.add(new ArrayList<>(List.of(laws[state])));
    }
  }

  /** Returns a reading as the distribution function takes it; NaN for a code among numbers. */
  static double measured(ReadingColumn column, double reading) {
    return column.support() != Support.SYMBOL && column.isCode(reading)
        ? Double.NaN
        : column.support() == Support.ANGLE ? Math.IEEEremainder(reading, 2 * Math.PI) : reading;
  }

  @Override
  public void advance(Recording recording, int row, double[] before) {
    recording.copyReadings(row, 1, reading);
    if (moves == null) {
      filter(recording, row);
    } else {
      double interval =
          row == 0 ? 0 : law.chain().isContinuous() ? Forecaster.interval(recording, row) : 1;
      if (interval == 0) {
        System.arraycopy(before, 0, predicted, 0, predicted.length);
      } else {
        moves.over(interval).forward(before, 0, predicted, 0);
      }
    }
    for (int c = 0; c < reading.length; c++) {
      Support support = columns.get(c).support();
      boolean counts = support != Support.SYMBOL && (moves != null || law.counts(block, 0, c));
      reading[c] = counts ? measured(columns.get(c), reading[c]) : Double.NaN;
      // The part of a value's own probability that is taken to lie below it.
      boolean hasMass = support.isWhole() || (reading[c] == 0 && !support.contains(-1));
      ties[c] = hasMass ? random.nextDouble() : 1;
    }
  }

  @Override
  public boolean filters() {
    return moves == null;
  }

  private void filter(Recording recording, int row) {
    progress = row == 0 ? new ForwardState(law) : progress;
    progress.cursor.fill(block, recording, row, 1);
    step.load(block);
    step.matrix(0).forward(progress.belief, 0, predicted, 0);
    forward.advance(block, trellis, progress);
    Arrays.setAll(laws, hidden -> law.at(block, 0, hidden));
    int state = Vectors.argMax(progress.belief, 0, laws.length);
    if (law.counts(block, 0, 0)) {
      List<Distribution> own = sampled.get(state);
      long place = seen[state] < MOST_SAMPLED ? seen[state] : random.nextLong(seen[state] + 1);
      if (place < own.size()) {
        own.set((int) place, laws[state]);
      } else if (place < MOST_SAMPLED) {
        own.add(laws[state]);
      }
      seen[state]++;
    }
  }

  /** States that give a code have no such probability, and cannot have given this reading. */
  @Override
  public double tail(int column, Tail tail) {
    double y = reading[column];
    if (Double.isNaN(y)) {
      return Double.NaN;
    }
    double tie = ties[column];
    double sum = 0;
    double total = 0;
    for (int state = 0; state < predicted.length; state++) {
      double at = predicted[state] > 0 ? tail(state, column, y, tail) : Double.NaN;
      if (!Double.isNaN(at)) {
        sum +=
            predicted[state]
                * (tie < 1 ? tie * at + (1 - tie) * tail(state, column, y - 1, tail) : at);
        total += predicted[state];
      }
    }
    return sum / total;
  }

  private double tail(int state, int column, double y, Tail tail) {
    return tail == Tail.BELOW ? laws[state].cumulative(column, y) : laws[state].survival(column, y);
  }

  @Override
  public double share(int state, int column, double amplitude, double interval) {
    return sampled.get(state).stream()
        .mapToDouble(own -> own.cumulative(column, amplitude))
        .filter(share -> !Double.isNaN(share))
        .average()
        .orElse(0);
  }
}
