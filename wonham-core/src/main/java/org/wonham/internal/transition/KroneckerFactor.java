package org.wonham.internal.transition;

import java.util.Arrays;
import org.wonham.internal.kernel.LogSum;

/**
 * One factor of a Kronecker product at work on a joint vector, seen as an array
 * [before][size][after]. Any transition can serve, one line of the array at a time.
 */
final class KroneckerFactor {
  /** Up to this size a dense factor's lines are too short to be worth copying out. */
  private static final int SHORT = 16;

  /** The products that a transition offers. */
  enum Operation {
    FORWARD,
    BACKWARD,
    LOG_FORWARD,
    LOG_BACKWARD,
    MAX_FORWARD
  }

  final int size;
  final int after;
  private final int states;
  private final Semigroup dynamics;
  private final double[] line;
  private final double[] image;
  private Transition transition;

  KroneckerFactor(Semigroup dynamics, int size, int after, int states) {
    this.dynamics = dynamics;
    this.size = size;
    this.after = after;
    this.states = states;
    line = new double[size];
    image = new double[size];
    transition = new IdentityTransition(size);
  }

  /** Moves to another interval, and returns the factor's own transition over it. */
  Transition over(double interval) {
    transition = dynamics.over(interval);
    return transition;
  }

  /** The logarithms of a column of the factor, valid until the next call. */
  double[] logColumn(int to) {
    transition.logColumn(to, line);
    return line;
  }

  void apply(Operation operation, double[] in, int inAt, double[] out, int outAt) {
    boolean plain = operation == Operation.FORWARD || operation == Operation.BACKWARD;
    if (plain || size > SHORT || !(transition instanceof DenseTransition dense)) {
      byLines(operation, in, inAt, out, outAt);
      return;
    }
    DenseMatrices matrix = dense.matrix();
    double[] logs = operation == Operation.LOG_BACKWARD ? matrix.logs() : matrix.transposedLogs();
    for (int slab = 0; slab < states; slab += size * after) {
      for (int j = 0; j < size; j++) {
        int target = outAt + slab + j * after;
        if (operation == Operation.MAX_FORWARD) {
          maximise(logs, j * size, in, inAt + slab, out, target);
          continue;
        }
        for (int s = 0; s < after; s++) {
          out[target + s] = LogSum.ofProducts(size, logs, j * size, 1, in, inAt + slab + s, after);
        }
      }
    }
  }

  private void maximise(double[] logs, int row, double[] in, int inAt, double[] out, int outAt) {
    Arrays.fill(out, outAt, outAt + after, Double.NEGATIVE_INFINITY);
    for (int i = 0; i < size; i++) {
      double log = logs[row + i];
      for (int s = 0, at = inAt + i * after; s < after; s++) {
        out[outAt + s] = Math.max(out[outAt + s], log + in[at + s]);
      }
    }
  }

  private void byLines(Operation operation, double[] in, int inAt, double[] out, int outAt) {
    for (int slab = 0; slab < states; slab += size * after) {
      for (int start = slab; start < slab + after; start++) {
        for (int i = 0; i < size; i++) {
          line[i] = in[inAt + start + i * after];
        }
        switch (operation) {
          case FORWARD -> transition.forward(line, 0, image, 0);
          case BACKWARD -> transition.backward(line, 0, image, 0);
          case LOG_FORWARD -> transition.logForward(line, image);
          case LOG_BACKWARD -> transition.logBackward(line, image);
          case MAX_FORWARD -> transition.maxForward(line, 0, image, 0);
        }
        for (int i = 0; i < size; i++) {
          out[outAt + start + i * after] = image[i];
        }
      }
    }
  }
}
