package org.wonham.internal.simulation;

import java.util.random.RandomGenerator;
import org.wonham.internal.engine.pass.DiscreteDraws;

/** An instrument whose rows are events, and so come at times of its own. */
public final class EventSource implements Instrument {
  private final double[] rates;
  private final double[] probabilities;
  private final RandomGenerator random;

  /** Whether an event can ever follow each state. */
  private final boolean[] alive;

  /**
   * @param probabilities of the colours, by state; empty if there are none
   */
  public EventSource(
      double[][] generator, double[] rates, double[] probabilities, RandomGenerator random) {
    this.rates = rates;
    this.probabilities = probabilities;
    this.random = random;
    int n = rates.length;
    alive = new boolean[n];
    for (int round = 0; round < n; round++) {
      for (int e = 0; e < n * n; e++) {
        alive[e / n] |= rates[e / n] > 0 || (generator[e / n][e % n] > 0 && alive[e % n]);
      }
    }
  }

  /** Moves the chain to the next event, and returns the wait; infinity if none will ever come. */
  public double await(Walker walker) {
    return walker.untilEvent(rates, alive);
  }

  /** Writes the colour of an event in the chain's present state, or 1 if there are no colours. */
  @Override
  public void read(Walker walker, double time, double interval, double[] out, int at) {
    int colours = probabilities.length / rates.length;
    out[at] =
        colours == 0
            ? 1
            : DiscreteDraws.index(
                probabilities, walker.state() * colours, colours, random.nextDouble());
  }
}
