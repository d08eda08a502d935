package org.wonham.internal.matrixstep;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.wonham.Recording;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.engine.step.Cursor;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.transition.Transition;

/**
 * The backward recursion β ← K (likelihood ∘ β) in logarithms, which gives the joint law of the
 * states on the two sides of a gap. It is asked for falling rows, and makes one pass.
 */
final class BackwardMessages {
  private final Recording recording;
  private final int n;
  private final int capacity;
  private final Step step;
  private final Block block;
  private final List<Cursor> starts = new ArrayList<>();
  private final double[] scratch;

  /** The log-likelihood of the rows after {@link #position} by state. */
  private final double[] logBeta;

  private int position;
  private int loaded = -1;

  BackwardMessages(BoundSensor sensor, Recording recording) {
    this.recording = recording;
    n = sensor.chain().states();
    capacity = Math.min(recording.rows(), Block.capacityFor(n));
    step = sensor.newStep(capacity);
    block = new Block(capacity, sensor.width());
    scratch = new double[n];
    logBeta = new double[n];
    position = recording.rows() - 1;
    for (Cursor cursor = new Cursor(sensor);
        cursor.rows < recording.rows();
        cursor.fill(block, recording)) {
      starts.add(cursor.copy());
    }
  }

  /**
   * Returns the joint law of the states before and at a row, given all the rows.
   *
   * @param laws holds, from index {@code at}, the law of the state before the row given all the
   *     rows
   */
  double[] pairs(int row, double[] laws, int at) {

    for (; position > row; position--) {
      weigh(position).logBackward(scratch, logBeta);
    }
    Transition matrix = weigh(row);
    double[] totals = new double[n];
    matrix.logBackward(scratch, totals);
    double[] column = new double[n];
    double[] pairs = new double[n * n];
    for (int j = 0; j < n; j++) {
      matrix.logColumn(j, column);
      for (int i = 0; i < n; i++) {
        if (totals[i] > Double.NEGATIVE_INFINITY) {
          pairs[i * n + j] = laws[at + i] * Math.exp(column[i] + scratch[j] - totals[i]);
        }
      }
    }
    return pairs;
  }

  /** Leaves log(likelihood ∘ β) in the scratch, up to a constant, and returns the row's matrix. */
  private Transition weigh(int row) {
    if (row / capacity != loaded) {
      loaded = row / capacity;
      starts.get(loaded).copy().fill(block, recording);
      step.load(block);
    }
    step.logLikelihoods(row % capacity, scratch);
    double peak = Arrays.stream(scratch).max().orElseThrow();
    double top = Arrays.stream(logBeta).max().orElseThrow();
    Arrays.setAll(scratch, i -> (scratch[i] - peak) + (logBeta[i] - top));
    return step.matrix(row % capacity);
  }
}
