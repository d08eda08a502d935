package org.wonham.internal.fit.optimiser;

import java.util.Arrays;

/** One {@link Transform} at work: where its coordinates are, and where its numbers go. */
public final class Slot {
  public final Transform transform;

  /** The index of its first coordinate. */
  public final int at;

  /** The index of each of its numbers. */
  public final int[] places;

  /** Whether the gradient jumps as its coordinates pass each reading. */
  final boolean kinked;

  public Slot(Transform transform, int at, int[] places, boolean kinked) {
    this.transform = transform;
    this.at = at;
    this.places = places;
    this.kinked = kinked;
  }

  public int end() {
    return at + transform.size();
  }

  public double[] own(double[] x) {
    return Arrays.copyOfRange(x, at, end());
  }

  void put(double[] own, double[] x) {
    System.arraycopy(own, 0, x, at, own.length);
  }

  double[] gather(double[] byNumber) {
    double[] own = new double[places.length];
    Arrays.setAll(own, k -> byNumber[places[k]]);
    return own;
  }
}
