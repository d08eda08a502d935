package org.wonham.internal.photon;

import org.wonham.internal.engine.step.Block;
import org.wonham.internal.matrixstep.Derivatives;
import org.wonham.internal.matrixstep.StepGradient;

/**
 * The gradient from what the paths are expected to do. By a rate, of jumps or of events, it is
 * their expected number over that rate, less the expected time in their state.
 */
abstract class PhotonGradient extends StepGradient {
  /** The events in each state that no {@link CountLaw} holds. */
  final double[] events;

  private final PhotonLaw law;
  private final CountLaws laws;
  private double[] exposure = {};

  PhotonGradient(PhotonLaw law, CountLaws laws) {
    super(law.states);
    this.law = law;
    this.laws = laws;
    events = new double[law.states];
  }

  @Override
  protected final void open(Block block) {}

  /** Adds the spans to some derivatives by the chain's rates, and puts the sensor's rate first. */
  final Derivatives finish(double[] byJumps, double[]... others) {
    int n = law.states;
    Uniformisation.ExpectedPath path = laws.finish();
    exposure = path.time();
    double[][] sensor = new double[1 + others.length][n];
    System.arraycopy(others, 0, sensor, 1, others.length);
    for (int i = 0; i < n; i++) {
      sensor[0][i] = over(events[i] + path.events()[i], law.rates[i]) - exposure[i];
      for (int j = 0; j < n; j++) {
        byJumps[i * n + j] +=
            i == j ? 0 : over(path.jumps()[i * n + j], law.generator[i][j]) - exposure[i];
      }
    }
    return new Derivatives(byJumps, sensor, initial);
  }

  static double over(double count, double rate) {
    return rate > 0 ? count / rate : 0;
  }

  @Override
  public final double[] information(int state, double rows, double time) {
    return new double[] {exposure[state]};
  }
}
