package org.wonham.internal.moves;

import java.util.Arrays;
import org.wonham.Recording;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.Vectors;
import org.wonham.internal.transition.DenseMatrices;
import org.wonham.internal.transition.Dynamics;
import org.wonham.internal.transition.Intervals;
import org.wonham.internal.transition.Transition;

/**
 * The moves of a chain that remembers its last few states. A hidden state is the number whose
 * digits are those states, the latest first, so a move puts a new digit in front and drops the
 * last.
 */
public final class HistoryDynamics implements Dynamics, Transition {
  public final VaryingDynamics moves;
  private final int n;
  private final int hidden;
  private final int histories;
  private DenseMatrices matrix = new DenseMatrices(0, new double[0]);

  public HistoryDynamics(VaryingDynamics moves, int states, int hiddenStates) {
    this.moves = moves;
    n = states;
    hidden = hiddenStates;
    histories = hidden / n;
  }

  @Override
  public Transition into(Intervals block, int row) {
    matrix = moves.into(block, row).matrix();
    return this;
  }

  @Override
  public boolean restsInNoTime() {
    return false;
  }

  @Override
  public double[] keys(Intervals block) {
    return moves.keys(block);
  }

  @Override
  public double commonKey(Recording recording, double interval) {
    return Double.NaN;
  }

  @Override
  public void multiply(boolean forward, double[] in, int inAt, double[] out, int outAt) {
    double[] entries = matrix.entries();
    // A hidden state's successors do not depend on its last digit.
    for (int kept = 0; kept < histories; kept++) {
      int row = kept * n / histories * n;
      double sum = 0;
      for (int k = 0; k < n; k++) {
        sum +=
            forward ? in[inAt + kept * n + k] : entries[row + k] * in[inAt + k * histories + kept];
      }
      for (int k = 0; k < n; k++) {
        out[outAt + (forward ? k * histories + kept : kept * n + k)] =
            forward ? sum * entries[row + k] : sum;
      }
    }
  }

  @Override
  public void logMultiply(boolean forward, double[] in, double[] out) {
    inLogs(forward, false, in, 0, out, 0);
  }

  @Override
  public void maxForward(double[] in, int inAt, double[] out, int outAt) {
    inLogs(true, true, in, inAt, out, outAt);
  }

  private void inLogs(
      boolean forward, boolean best, double[] in, int inAt, double[] out, int outAt) {
    double[] logs = matrix.logs();
    double[] ways = new double[n];
    for (int kept = 0; kept < histories; kept++) {
      int row = kept * n / histories * n;
      for (int k = 0; k < n; k++) {
        ways[k] =
            forward ? in[inAt + kept * n + k] : logs[row + k] + in[inAt + k * histories + kept];
      }
      double total = Kernels.scalar().max(ways, 0, n);
      if (!best && total > Double.NEGATIVE_INFINITY) {
        Kernels.scalar().exp(ways, 0, -total, ways, 0, n);
        total += Math.log(Vectors.sum(ways));
      }
      for (int k = 0; k < n; k++) {
        out[outAt + (forward ? k * histories + kept : kept * n + k)] =
            forward ? total + logs[row + k] : total;
      }
    }
  }

  @Override
  public void logColumn(int to, double[] out) {
    int first = to % histories * n;
    Arrays.fill(out, 0, hidden, Double.NEGATIVE_INFINITY);
    Arrays.fill(out, first, first + n, matrix.logs()[first / histories * n + to / histories]);
  }
}
