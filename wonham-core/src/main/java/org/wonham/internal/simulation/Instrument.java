package org.wonham.internal.simulation;

/** A sensor at work on a moving chain. */
public interface Instrument {
  /** Moves the chain over the interval that ends at a time, and writes the reading. */
  void read(Walker walker, double time, double interval, double[] out, int at);
}
