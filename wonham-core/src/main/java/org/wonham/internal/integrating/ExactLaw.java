package org.wonham.internal.integrating;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidModelException;
import org.wonham.internal.engine.step.Step;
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
  /** Setting up costs the cube of the number of states, hundreds of times over. */
  private static final int MOST_STATES = 64;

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
    if (states > MOST_STATES) {
      throw new InvalidModelException(
          "the exact integrating filter takes at most "
              + MOST_STATES
              + " states, and the chain has "
              + states
              + ("; use the proximal method, or a "
                  + Family.forReadings(Support.REAL)
                  + " sensor"));
    }
    return new MatrixStep(states, capacity, new ExactRows(this, capacity));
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
