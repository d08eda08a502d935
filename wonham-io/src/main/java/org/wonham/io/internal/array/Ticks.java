package org.wonham.io.internal.array;

/** Turns counts of a clock's ticks into times. */
public final class Ticks {
  private Ticks() {}

  /**
   * The ticks in a unit of time. Dividing by this, where it is whole, gives the times that one
   * would type: 0.3, where three times 0.1 is a little more.
   */
  public static double perUnit(double tick) {
    double rate = 1 / tick;
    return Math.abs(rate - Math.rint(rate)) <= 1e-15 * rate ? Math.rint(rate) : rate;
  }
}
