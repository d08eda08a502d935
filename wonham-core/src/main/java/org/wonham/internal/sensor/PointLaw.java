package org.wonham.internal.sensor;

import org.apache.commons.rng.UniformRandomProvider;
import org.wonham.chain.Chain;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.Cursor;
import org.wonham.internal.engine.step.DiagonalStep;
import org.wonham.internal.engine.step.Emission;
import org.wonham.internal.engine.step.PointwiseSensor;
import org.wonham.internal.engine.step.Step;

/** A bound sensor whose reading depends on the state at the row's own time, and nothing else. */
public abstract class PointLaw implements PointwiseSensor, Emission {
  protected final int states;

  /** The expected reading in each state, state after state. */
  protected final double[] means;

  private final Chain chain;

  PointLaw(Chain chain, double[] means) {
    this.chain = chain;
    this.states = chain.states();
    this.means = means;
  }

  /** Draws a reading, and writes its values from an index on. */
  public abstract void draw(int state, UniformRandomProvider random, double[] out, int at);

  @Override
  public final void logDensities(Block block, double[] out) {
    logDensities(block, out, states, 1);
  }

  @Override
  public PointLaw workspace() {
    return this;
  }

  @Override
  public final Chain chain() {
    return chain;
  }

  @Override
  public final Step newStep(int capacity) {
    return new DiagonalStep(states, capacity, newDynamics(), workspace());
  }

  @Override
  public final double[] expectedReading(
      Cursor cursor, double[] held, double ahead, double interval, double[] belief) {
    double[] expected = new double[means.length / states];
    for (int i = 0; i < states; i++) {
      for (int k = 0; k < expected.length; k++) {
        expected[k] += belief[i] * means[i * expected.length + k];
      }
    }
    return expected;
  }
}
