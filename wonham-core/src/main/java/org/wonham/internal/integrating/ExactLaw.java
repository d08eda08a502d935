package org.wonham.internal.integrating;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidModelException;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.integrating.density.UnitInterval;
import org.wonham.internal.integrating.occupation.OccupationProduct;
import org.wonham.internal.integrating.occupation.UniformisedChain;
import org.wonham.internal.integrating.table.ExactKernel;
import org.wonham.internal.matrixstep.Bridge;
import org.wonham.internal.matrixstep.MatrixStep;
import org.wonham.internal.matrixstep.SpanMatrices;
import org.wonham.internal.matrixstep.StepGradient;
import org.wonham.internal.sensor.StateParameters;
import org.wonham.sensor.Family;
import org.wonham.sensor.Support;

/** The optimal filter for an integrating sensor. All its steps share its kernels. */
public final class ExactLaw extends IntegratingLaw implements StepGradient.Source {
  /** The inversion's set-up costs the cube of the number of states, hundreds of times over. */
  static final int MOST_INVERTED = 64;

  /** The recursion on a belief keeps some tens of numbers for each state and level. */
  private static final int MOST_STATES = 1024;

  private final @Nullable ExactKernel[] kernels = new ExactKernel[2];

  public ExactLaw(StateParameters parameters) {
    super(parameters);
  }

  /** Returns the kernel for the sensor's own sigma, or for rows that bring one for all states. */
  synchronized ExactKernel kernel(boolean noiseVaries) {
    int which = noiseVaries ? 1 : 0;
    ExactKernel kernel = kernels[which];
    if (kernel == null) {
      double[] sigmas = sigma.clone();
      if (noiseVaries) {
        Arrays.fill(sigmas, 1);
      }
      kernel = new ExactKernel(SpanMatrices.generator(chain()), mean, sigmas, noiseVaries);
      kernels[which] = kernel;
    }
    return kernel;
  }

  @Override
  public Step newStep(int capacity) {
    // Checked here, so that a larger model can still be simulated or given another method.
    boolean oneSigma = leastSigma == UnitInterval.max(sigma);
    if (states > (oneSigma ? MOST_STATES : MOST_INVERTED)) {
      throw new InvalidModelException(
          ("the exact integrating filter takes at most "
                  + MOST_STATES
                  + " states, or "
                  + MOST_INVERTED)
              + (" if sigma differs between them, and the chain has " + states)
              + ("; use the proximal method, or a "
                  + Family.forReadings(Support.REAL)
                  + " sensor"));
    }
    if (states < ExactKernel.MANY_STATES) {
      return new MatrixStep(states, capacity, new ExactRows(this, capacity));
    }
    boolean tooLarge = oneSigma && (states > MOST_INVERTED || !kernel(false).sums(0));
    return new ExactStep(this, capacity, tooLarge ? newProduct() : null);
  }

  private OccupationProduct newProduct() {
    double[][] generator = SpanMatrices.generator(chain());
    return new OccupationProduct(
        UniformisedChain.of(generator, mean), UniformisedChain.reversed(generator, mean));
  }

  @Override
  Bridge newBridge() {
    return new IntegralBridge(this);
  }

  @Override
  public StepGradient newGradient() {
    return new ExactGradient(this);
  }
}
