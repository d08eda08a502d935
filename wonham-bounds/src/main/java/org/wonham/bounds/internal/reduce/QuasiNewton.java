package org.wonham.bounds.internal.reduce;

import static org.wonham.bounds.internal.reduce.Dense.add;
import static org.wonham.bounds.internal.reduce.Dense.dot;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;

/** Minimises a function of unconstrained variables by L-BFGS with a backtracking line search. */
final class QuasiNewton {
  private static final int MEMORY = 10;
  private static final int MOST_TRIALS = 30;

  /** The variables are logarithms, so this keeps a step well inside the range of a double. */
  private static final double LONGEST_MOVE = 4;

  /** A function that also writes its gradient. */
  interface Differentiable {
    double at(double[] x, double[] gradient);
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Secant(double[] step, double[] change, double product) {}

  private QuasiNewton() {}

  /** Moves x downhill, until no step helps or the evaluations are spent. */
  static void minimise(Differentiable function, double[] x, int evaluations) {
    Deque<Secant> secants = new ArrayDeque<>();
    double[] gradient = new double[x.length];
    double value = function.at(x, gradient);
    for (int left = evaluations; left > 0; ) {
      double[] direction = direction(secants, gradient);
      double slope = dot(direction, gradient);
      if (!(slope < 0)) {
        return;
      }
      double length = 1;
      for (double move : direction) {
        if (Math.abs(move) * length > LONGEST_MOVE) {
          length = LONGEST_MOVE / Math.abs(move);
        }
      }
      double[] next;
      double[] nextGradient = new double[x.length];
      double nextValue;
      for (int trial = 0; ; trial++, length /= 3) {
        if (trial == MOST_TRIALS) {
          return;
        }
        left--;
        next = add(length, direction, x.clone());
        nextValue = function.at(next, nextGradient);
        if (nextValue < value + 1e-4 * length * slope) {
          break;
        }
      }
      double[] step = add(-1, x, next.clone());
      double[] change = add(-1, gradient, nextGradient.clone());
      double product = dot(step, change);
      if (product > 0) {
        secants.addFirst(new Secant(step, change, product));
        if (secants.size() > MEMORY) {
          secants.removeLast();
        }
      }
      System.arraycopy(next, 0, x, 0, x.length);
      gradient = nextGradient;
      value = nextValue;
    }
  }

  /** The two-loop recursion, over secants held newest first. */
  private static double[] direction(Deque<Secant> secants, double[] gradient) {
    double[] direction = add(-1, gradient, new double[gradient.length]);
    if (secants.isEmpty()) {
      return direction;
    }
    double[] shares = new double[secants.size()];
    int k = 0;
    for (Secant secant : secants) {
      shares[k] = dot(secant.step, direction) / secant.product;
      add(-shares[k++], secant.change, direction);
    }
    Secant newest = secants.getFirst();
    double scale = newest.product / dot(newest.change, newest.change);
    direction = add(scale, direction, new double[direction.length]);
    for (Iterator<Secant> oldest = secants.descendingIterator(); oldest.hasNext(); ) {
      Secant secant = oldest.next();
      add(shares[--k] - dot(secant.change, direction) / secant.product, secant.step, direction);
    }
    return direction;
  }
}
