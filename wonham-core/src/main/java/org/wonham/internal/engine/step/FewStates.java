package org.wonham.internal.engine.step;

import static org.wonham.internal.engine.step.Trellis.LEAST_EVIDENCE;
import static org.wonham.internal.engine.step.Trellis.LEAST_PREDICTION;
import static org.wonham.internal.kernel.Kernels.NEGLIGIBLE;

/**
 * A scaled row each way, for a dense matrix with too few states to repay a call to each kernel. The
 * forward forms return the evidence, or NaN if the row must be extended.
 */
public final class FewStates {
  public static final int MOST = 7;

  private FewStates() {}

  static double forward(
      double[] m, int n, int at, double[] likelihoods, double[] beliefs, double[] predictions) {
    return switch (n) {
      case 2 -> forwardTwo(m, at, likelihoods, beliefs, predictions);
      case 3 -> forwardThree(m, at, likelihoods, beliefs, predictions);
      default -> forwardAny(m, n, at, likelihoods, beliefs, predictions);
    };
  }

  private static double forwardTwo(double[] m, int at, double[] b, double[] x, double[] p) {
    double p0 = x[at] * m[0] + x[at + 1] * m[2];
    double p1 = x[at] * m[1] + x[at + 1] * m[3];
    double u0 = p0 * b[at];
    double u1 = p1 * b[at + 1];
    double evidence = u0 + u1;
    double inverse = 1 / evidence;
    p[at] = p0;
    p[at + 1] = p1;
    x[at + 2] = kept(u0 * inverse);
    x[at + 3] = kept(u1 * inverse);
    boolean exact = p0 >= LEAST_PREDICTION && p1 >= LEAST_PREDICTION;
    return exact && evidence >= LEAST_EVIDENCE ? evidence : Double.NaN;
  }

  private static double forwardThree(double[] m, int at, double[] b, double[] x, double[] p) {
    double p0 = x[at] * m[0] + x[at + 1] * m[3] + x[at + 2] * m[6];
    double p1 = x[at] * m[1] + x[at + 1] * m[4] + x[at + 2] * m[7];
    double p2 = x[at] * m[2] + x[at + 1] * m[5] + x[at + 2] * m[8];
    double u0 = p0 * b[at];
    double u1 = p1 * b[at + 1];
    double u2 = p2 * b[at + 2];
    double evidence = u0 + u1 + u2;
    double inverse = 1 / evidence;
    p[at] = p0;
    p[at + 1] = p1;
    p[at + 2] = p2;
    x[at + 3] = kept(u0 * inverse);
    x[at + 4] = kept(u1 * inverse);
    x[at + 5] = kept(u2 * inverse);
    boolean exact = p0 >= LEAST_PREDICTION && p1 >= LEAST_PREDICTION && p2 >= LEAST_PREDICTION;
    return exact && evidence >= LEAST_EVIDENCE ? evidence : Double.NaN;
  }

  private static double forwardAny(double[] m, int n, int at, double[] b, double[] x, double[] p) {
    double evidence = 0;
    for (int j = 0; j < n; j++) {
      double prediction = 0;
      for (int i = 0; i < n; i++) {
        prediction += x[at + i] * m[i * n + j];
      }
      if (!(prediction >= LEAST_PREDICTION)) {
        return Double.NaN;
      }
      p[at + j] = prediction;
      evidence += prediction * b[at + j];
    }
    double inverse = 1 / evidence;
    for (int j = 0; j < n; j++) {
      x[at + n + j] = kept(p[at + j] * b[at + j] * inverse);
    }
    return evidence >= LEAST_EVIDENCE ? evidence : Double.NaN;
  }

  /** Fills a row's ratios, and the smoothed belief before it. */
  public static void backward(double[] m, int n, int at, Trellis trellis, Posterior posterior) {
    double[] smoothed = posterior.smoothed;
    double[] ratios = posterior.ratios;
    if (n == 2) {
      double r0 = smoothed[at + 2] / trellis.predictions[at];
      double r1 = smoothed[at + 3] / trellis.predictions[at + 1];
      ratios[at] = r0;
      ratios[at + 1] = r1;
      smoothed[at] = kept((m[0] * r0 + m[1] * r1) * trellis.beliefs[at]);
      smoothed[at + 1] = kept((m[2] * r0 + m[3] * r1) * trellis.beliefs[at + 1]);
      return;
    }
    backward(m, 0, n, at, trellis, posterior);
  }

  /** The same for any size, with a matrix that starts at an index. */
  public static void backward(
      double[] m, int mAt, int n, int at, Trellis trellis, Posterior posterior) {
    double[] smoothed = posterior.smoothed;
    double[] ratios = posterior.ratios;
    for (int j = 0; j < n; j++) {
      ratios[at + j] = smoothed[at + n + j] / trellis.predictions[at + j];
    }
    for (int i = 0; i < n; i++) {
      double pulled = 0;
      for (int j = 0; j < n; j++) {
        pulled += m[mAt + i * n + j] * ratios[at + j];
      }
      smoothed[at + i] = kept(pulled * trellis.beliefs[at + i]);
    }
  }

  private static double kept(double probability) {
    return probability < NEGLIGIBLE ? 0 : probability;
  }
}
