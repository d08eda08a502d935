package org.wonham.internal.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.jspecify.annotations.Nullable;
import org.wonham.chain.Chain;
import org.wonham.internal.engine.pass.DiscreteDraws;
import org.wonham.internal.transition.Semigroup;

/** One path of a chain. The factors of a product move on their own, and no joint matrix is made. */
public final class Walker {
  /** Receives the parts of an interval that the chain spends in one state. */
  public interface Stays {
    void accept(int state, double duration);
  }

  /** Beyond this many expected jumps, an interval's end is drawn from exp(Qt) instead. */
  private static final double MANY_JUMPS = 100;

  private static final double MOST_TRACED_JUMPS = 1e7;

  private final Chain chain;
  private final UniformRandomProvider random;
  private final ZigguratSampler.Exponential waits;
  private final Successors[] factors;
  private final int[] states;

  /** Each factor's leaving rate from the state that it is in. */
  private final double[] exits;

  private final double fastestExit;
  private @Nullable Semigroup dynamics;

  public Walker(Chain chain, UniformRandomProvider random) {
    this.chain = chain;
    this.random = random;
    waits = ZigguratSampler.Exponential.of(random);
    List<Chain> parts = chain.factors().isEmpty() ? List.of(chain) : chain.factors();
    factors = parts.stream().map(Successors::new).toArray(Successors[]::new);
    states = new int[factors.length];
    exits = new double[factors.length];
    fastestExit = Arrays.stream(factors).mapToDouble(Successors::fastestExit).sum();
    drawFrom(chain.initial());
  }

  public int state() {
    int joint = 0;
    for (int k = 0; k < factors.length; k++) {
      joint = joint * factors[k].size() + states[k];
    }
    return joint;
  }

  /** Moves to the end of an interval, which for a discrete-time chain is one step or none. */
  public void advance(double interval) {
    if (!chain.isContinuous()) {
      for (int k = 0; interval > 0 && k < factors.length; k++) {
        states[k] = factors[k].draw(states[k], random);
      }
    } else if (fastestExit * interval <= Math.max(MANY_JUMPS, chain.states())) {
      trace(interval, (state, duration) -> {});
    } else {
      if (dynamics == null) {
        dynamics = Semigroup.of(chain);
      }
      double[] here = new double[chain.states()];
      double[] law = new double[chain.states()];
      here[state()] = 1;
      dynamics.over(interval).forward(here, 0, law, 0);
      drawFrom(law);
    }
  }

  /** Moves over an interval jump by jump. */
  public void trace(double interval, Stays stays) {
    double left = interval;
    for (long jumps = 0; left > 0; jumps++) {
      limit(jumps, "give a shorter interval");
      double total = leavingRate();
      double stay = total > 0 ? Math.min(left, waits.sample() / total) : left;
      stays.accept(state(), stay);
      left -= stay;
      if (left > 0) {
        jump(total);
      }
    }
  }

  /**
   * Moves to the next of some events, and returns the wait.
   *
   * @param rates of the events, by state
   * @param alive whether any event can follow each state; if not, the wait is infinite
   */
  double untilEvent(double[] rates, boolean[] alive) {
    double wait = 0;
    for (long jumps = 0; alive[state()]; jumps++) {
      limit(jumps, "give slower rates, or brighter states");
      double total = leavingRate();
      double rate = rates[state()];
      wait += waits.sample() / (total + rate);
      if (total == 0 || random.nextDouble() * (total + rate) < rate) {
        return wait;
      }
      jump(total);
    }
    return Double.POSITIVE_INFINITY;
  }

  private void limit(long jumps, String advice) {
    if (jumps > MOST_TRACED_JUMPS && jumps > chain.states()) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "the chain jumps more than %.0e times in one row; %s",
              MOST_TRACED_JUMPS,
              advice));
    }
  }

  private double leavingRate() {
    double total = 0;
    for (int k = 0; k < factors.length; k++) {
      exits[k] = factors[k].total(states[k]);
      total += exits[k];
    }
    return total;
  }

  private void jump(double leavingRate) {
    int k = DiscreteDraws.index(exits, 0, exits.length, random.nextDouble() * leavingRate);
    states[k] = factors[k].draw(states[k], random);
  }

  private void drawFrom(double[] law) {
    int joint = DiscreteDraws.index(law, 0, law.length, random.nextDouble());
    for (int k = factors.length - 1; k >= 0; k--) {
      states[k] = joint % factors[k].size();
      joint /= factors[k].size();
    }
  }
}
