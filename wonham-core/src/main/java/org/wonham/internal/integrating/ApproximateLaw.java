package org.wonham.internal.integrating;

import java.util.List;
import java.util.Locale;
import org.wonham.InvalidModelException;
import org.wonham.internal.chain.matrix.SizeLimits;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.integrating.density.UnitInterval;
import org.wonham.internal.matrixstep.Bridge;
import org.wonham.internal.matrixstep.ChainBridge;
import org.wonham.internal.matrixstep.SpanMatrices;
import org.wonham.internal.sensor.StateParameters;
import org.wonham.sensor.Method;

/** A filter for an integrating sensor that is right only as the step shrinks. */
public final class ApproximateLaw extends IntegratingLaw {
  /** Beyond this rate × step, a tenth of the steps from some state hold a jump. */
  private static final double LONG_STEP = 0.1;

  final Method method;
  final double[][] generator;
  final double fastestExit;

  public ApproximateLaw(StateParameters parameters) {
    super(parameters);
    method = parameters.sensor().method();
    if (method == Method.EULER_MARUYAMA
        && curve == null
        && UnitInterval.min(sigma) != UnitInterval.max(sigma)) {
      throw new InvalidModelException(
          "euler-maruyama integrates the Wonham equation, which has one sigma for all states; give"
              + " one number as sensor.sigma, or use another method");
    }
    SizeLimits.requireDense(states);
    generator = SpanMatrices.generator(chain());
    double fastest = 0;
    for (int i = 0; i < states; i++) {
      fastest = Math.max(fastest, -generator[i][i]);
    }
    fastestExit = fastest;
  }

  @Override
  public Step newStep(int capacity) {
    return method == Method.EULER_MARUYAMA
        ? new EulerMaruyamaStep(this, capacity)
        : new ProximalStep(this, capacity);
  }

  @Override
  Bridge newBridge() {
    return new ChainBridge(chain());
  }

  List<String> warningsFor(double longestStep) {
    if (!(fastestExit * longestStep > LONG_STEP * (1 + 1e-6))) {
      return List.of();
    }
    return List.of(
        String.format(
            Locale.ROOT,
            "rate × step reaches %.3g, and %s is accurate only below about %s; use the exact method",
            fastestExit * longestStep,
            method.name().toLowerCase(Locale.ROOT).replace('_', '-'),
            LONG_STEP));
  }
}
