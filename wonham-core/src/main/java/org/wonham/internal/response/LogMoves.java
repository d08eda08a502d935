package org.wonham.internal.response;

import java.util.Arrays;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.matrixstep.RowMatrices;
import org.wonham.internal.transition.Dynamics;
import org.wonham.internal.transition.Transition;

/** The logarithms of a chain's moves into a row. One thread's workspace. */
final class LogMoves {
  private final ResponseLaw law;
  private final Dynamics dynamics;
  private final int n;
  private final double[] logs;
  private final double[] column;
  private final double[] still;
  private final Block earlier = new Block(1, 1);
  private double key = Double.NaN;

  LogMoves(ResponseLaw law) {
    this.law = law;
    dynamics = law.newDynamics();
    n = law.states;
    logs = new double[n * n];
    column = new double[n];
    still = new double[n * n];
    RowMatrices.hold(n, still, 0);
  }

  /** Returns the law of the oldest state that a sequence's first reading sees. */
  double[] initial(Block block) {
    return law.movesVary()
        ? Arrays.copyOf(into(block, 0), n)
        : Arrays.stream(law.shownChain().initial()).map(Math::log).toArray();
  }

  double[] still() {
    return still;
  }

  /**
   * Returns a row like those before a sequence's first: with its terms, and the next's interval.
   */
  Block before(Block block) {
    double interval = law.shownChain().isContinuous() ? ResponseLaw.interval(block) : 1;
    earlier.serial++;
    earlier.count = 1;
    earlier.firstRow = 1;
    earlier.intervals[0] = interval;
    earlier.terms = block.terms;
    return earlier;
  }

  /** Returns them by rows, valid until the next call. */
  double[] into(Block block, int row) {
    if (block.intervals[row] == 0 && dynamics.restsInNoTime()) {
      return still;
    }
    double next = dynamics.keys(block)[row];
    if (next != key) {
      key = next;
      Transition move = dynamics.into(block, row);
      for (int to = 0; to < n; to++) {
        move.logColumn(to, column);
        for (int from = 0; from < n; from++) {
          logs[from * n + to] = column[from];
        }
      }
    }
    return logs;
  }
}
