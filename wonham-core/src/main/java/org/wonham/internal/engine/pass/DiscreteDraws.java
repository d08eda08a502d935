package org.wonham.internal.engine.pass;

/** Draws from a finite law. */
public final class DiscreteDraws {
  private DiscreteDraws() {}

  /**
   * Returns the index, from 0, at which the running sum of some weights passes a target between 0
   * and their total. Rounding never selects a weight of zero.
   */
  public static int index(double[] weights, int at, int n, double target) {
    int chosen = 0;
    double left = target;
    for (int i = 0; i < n && left >= 0; i++) {
      if (weights[at + i] > 0) {
        chosen = i;
        left -= weights[at + i];
      }
    }
    return chosen;
  }
}
