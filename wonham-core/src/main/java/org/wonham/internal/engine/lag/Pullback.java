package org.wonham.internal.engine.lag;

import org.wonham.internal.engine.pass.Backward;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.engine.step.Trellis;

/** Pulls the belief at the latest row back to an earlier one, through the rows between. */
interface Pullback {
  /** One row, and the forward pass over it. */
  record Row(Block block, Trellis trellis) {
    static Row of(BoundSensor sensor) {
      return new Row(new Block(1, sensor.width()), new Trellis(1, sensor.chain().states()));
    }

    /**
     * Writes the matrix whose row j is the law of the state before this row, given j at it. The
     * step must hold the row.
     */
    void pullUnits(Backward backward, double[] matrix) {
      int n = trellis.states;
      for (int j = 0; j < n; j++) {
        backward.pullUnit(trellis, 0, j, matrix, j * n);
      }
    }
  }

  /** Returns room for the next row. */
  Row next();

  /** Takes that row, once it is filtered and while the step holds it. */
  void push(Backward backward);

  /** Writes a row's law given all rows so far. No earlier row may be asked for afterwards. */
  void lawAt(long row, Step step, Backward backward, double[] out, int at);
}
