package org.wonham.internal.chain.structure;

import java.util.Optional;
import java.util.SplittableRandom;
import org.wonham.internal.chain.matrix.StoredMatrix;
import org.wonham.internal.kernel.Vectors;

/**
 * The stationary law of an irreducible chain by damped Gauss–Seidel sweeps.
 *
 * <p>A small residual proves nothing: in a chain of barely connected parts, any split of the mass
 * between the parts has one. So two very different starts are iterated side by side, and there is
 * an answer only once they agree, relatively, in every entry.
 */
final class GaussSeidel {
  private static final double AGREEMENT = 1e-12;
  private static final double UNDERFLOW = 1e-290;

  /** Undamped sweeps can cycle for ever. */
  private static final double STEP = 0.9;

  private GaussSeidel() {}

  /** The law, or nothing if it has not converged within about that many multiplications. */
  static Optional<double[]> solve(Graph graph, double work) {
    int n = graph.size();
    double[] leaving = StoredMatrix.leaving(graph.matrix());
    SplittableRandom random = new SplittableRandom(n);
    double[][] laws = new double[2][n];
    double[][] inflows = new double[2][n];
    for (int run = 0; run < 2; run++) {
      for (int i = 0; i < n; i++) {
        double ramp = (run == 0 ? i + 1.0 : n - i) / n;
        laws[run][i] = ramp * Math.pow(1000, -random.nextDouble()) / n;
        spread(graph, i, laws[run][i], inflows[run], true);
      }
    }
    double sweeps = work / (2 * (graph.places() + 4.0 * n));
    for (long sweep = 0; sweep < sweeps; sweep++) {
      sweep(graph, leaving, laws[0], inflows[0]);
      sweep(graph, leaving, laws[1], inflows[1]);
      if (agree(laws[0], laws[1])) {
        return Optional.of(laws[0]);
      }
    }
    return Optional.empty();
  }

  /** Each inflow gathers from later states in one sweep and from earlier ones in the next. */
  private static void sweep(Graph graph, double[] leaving, double[] law, double[] inflow) {

    for (int i = 0; i < law.length; i++) {
      double updated = (1 - STEP) * law[i] + STEP * inflow[i] / leaving[i];
      law[i] = updated < Double.MIN_NORMAL ? 0 : updated;
      spread(graph, i, law[i], inflow, false);
      inflow[i] = 0;
    }
    double sum = Vectors.sum(law);
    Vectors.divide(law, sum);
    Vectors.divide(inflow, sum);
  }

  private static void spread(Graph graph, int i, double mass, double[] inflow, boolean backOnly) {
    int[] targets = graph.targets();
    double[] weights = graph.weights(i);
    int end = graph.to(i);
    for (int k = graph.from(i); k < end && !(backOnly && targets[k] >= i); k++) {
      inflow[targets[k]] += mass * weights[k];
    }
  }

  private static boolean agree(double[] a, double[] b) {
    for (int i = 0; i < a.length; i++) {
      if (!(Math.abs(a[i] - b[i]) <= AGREEMENT * a[i] + UNDERFLOW)) {
        return false;
      }
    }
    return true;
  }
}
