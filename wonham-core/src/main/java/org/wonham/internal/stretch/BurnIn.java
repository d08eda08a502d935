package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.StretchKernels.WAYS;

import org.jspecify.annotations.Nullable;

/**
 * Finds the message that enters each stretch, by running up to it from every state until all runs
 * agree. Agreement is relative and in every entry; no later step can widen such a difference.
 */
enum BurnIn {
  /** The filtered belief before each stretch but the first. */
  FORWARD,
  /** The likelihood of the rows after each stretch, by the state at the first of them. */
  BACKWARD,
  /** The best path's scores before each stretch but the first. */
  BEST;

  private static final double AGREEMENT = 1e-13;

  /** So small a probability has lost digits to underflow, and can move no later one. */
  private static final double SLIGHT = 1e-140;

  private static final int SHORTEST = 32;

  /** The evidence of this many steps is above 1e-120. */
  private static final int UNSCALED_STEPS = 4;

  /** Returns the messages, by state and then by stretch, or null if the runs never agree. */
  double @Nullable [] find(Stretches cut) {
    if (!cut.isCut()) {
      return start(cut, 0, 0);
    }
    // Past this length, the runs would cost more than the stretches save.
    int longest = Math.min(cut.length, Math.max(2 * SHORTEST, 2 * cut.length / cut.n));
    for (int rows = SHORTEST; rows <= longest; rows *= 2) {
      double[] messages = agreedAfter(cut, rows);
      if (messages != null) {
        return messages;
      }
    }
    return null;
  }

  private double @Nullable [] agreedAfter(Stretches cut, int rows) {
    double[][] messages = new double[cut.n][];
    for (int state = 0; state < cut.n; state++) {
      messages[state] = start(cut, rows, state);
    }
    double[] totals = new double[WAYS];
    long[] choices = new long[this == BEST ? cut.count : 0];
    for (int left = rows; left > 0; left -= cut.steps) {
      if (!cut.load(this == BACKWARD ? cut.length + left - cut.steps : -left, this == BACKWARD)) {
        return null;
      }
      if (this != BEST) {
        cut.exponentiate();
      }
      for (double[] message : messages) {
        cut.enter(message, 0);
        if (this == BEST) {
          cut.maximise(choices);
          cut.leave(message, 0);
          cut.kernels.stretches().relate(message, cut.n, WAYS, totals);
        } else {
          double[] moves = this == FORWARD ? cut.matrix.transposed() : cut.matrix.entries();
          for (int step = 0; step < cut.steps; step += UNSCALED_STEPS) {
            cut.advance(moves, step, step + UNSCALED_STEPS, totals);
          }
          cut.leave(message, 0);
        }
      }
    }
    for (double[] message : messages) {
      if (!agree(messages[0], message)) {
        return null;
      }
    }
    return messages[0];
  }

  private double[] start(Stretches cut, int rows, int state) {
    double certain = this == BEST ? 0 : 1;
    double impossible = this == BEST ? Double.NEGATIVE_INFINITY : 0;
    double[] message = new double[cut.n * WAYS];
    for (int way = 0; way < WAYS; way++) {
      // Past the last row, every state has likelihood 1. Going forward, the caller starts the
      // stretches that open a recording, and one that holds only padding may start anywhere.
      boolean beyond =
          this == BACKWARD
              ? cut.present(way, cut.length + rows) == 0
              : way == 0 || cut.present(way, 0) == 0;
      for (int i = 0; i < cut.n; i++) {
        message[i * WAYS + way] = beyond || i == state ? certain : impossible;
      }
    }
    return message;
  }

  private boolean agree(double[] a, double[] b) {
    for (int k = 0; k < a.length; k++) {
      // Scores are sums of several rows' logarithms, and carry those sums' rounding.
      double allowed = this == BEST ? AGREEMENT * (10 - a[k]) : AGREEMENT * a[k] + SLIGHT;
      if (a[k] != b[k] && !(Math.abs(a[k] - b[k]) <= allowed)) {
        return false;
      }
    }
    return true;
  }
}
