package org.wonham.internal.chain.structure;

import java.util.Optional;
import org.wonham.InvalidModelException;

/** Chooses how to find a stationary law. Every route has small relative error in every entry. */
public final class Stationary {
  /** Multiplications that take too little time to be worth avoiding. */
  private static final double TRIFLE = 5e7;

  private static final double ELIMINATION_LIMIT = 2e11;
  private static final double ITERATION_LIMIT = 1e10;
  private static final double BALANCED = 1e-11;

  private Stationary() {}

  public static double[] of(Graph graph) {
    int[] recurrent = new CommunicatingClasses(graph).recurrent();
    double[] within = irreducible(graph.restrictedTo(recurrent));
    double[] law = new double[graph.size()];
    for (int i = 0; i < recurrent.length; i++) {
      law[recurrent[i]] = within[i];
    }
    return law;
  }

  private static double[] irreducible(Graph graph) {
    GthElimination elimination = GthElimination.plan(graph);
    double work = elimination.work();
    boolean affordable =
        work <= ELIMINATION_LIMIT && elimination.bytes() <= Runtime.getRuntime().maxMemory() / 2.0;
    Optional<double[]> law = affordable && work <= TRIFLE ? elimination.solve() : Optional.empty();
    return law.or(() -> DetailedBalance.law(graph, BALANCED))
        .or(() -> affordable ? GaussSeidel.solve(graph, work / 8) : Optional.empty())
        .or(() -> affordable ? elimination.solve() : Optional.empty())
        .or(() -> GaussSeidel.solve(graph, Math.min(ITERATION_LIMIT, 1e5 * graph.places())))
        .orElseThrow(
            () ->
                new InvalidModelException(
                    ("initial: the stationary law of this chain of " + graph.size() + " states")
                        + " could not be found accurately, because the chain mixes too slowly; set"
                        + " initial to uniform or to a list of probabilities"));
  }
}
