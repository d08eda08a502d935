package org.wonham.bounds.internal.reduce;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.wonham.bounds.internal.order.CopositiveOrder;
import org.wonham.bounds.internal.order.Exact;
import org.wonham.bounds.internal.order.Matrices;
import org.wonham.bounds.internal.order.Partition;
import org.wonham.bounds.internal.reduce.OrderConstraints.Inequality;
import org.wonham.internal.kernel.Vectors;

/** Finds a lower bound of low rank within ε of P by reweighted nuclear-norm minimisation. */
public final class RankMinimiser {
  private static final double OPTIMUM_TOLERANCE = 1e-7;

  /** An optimum is reported if the iterations ran out this near it. */
  private static final double REPORTABLE = 1e-5;

  /** The reweighted problems only have to point out a subspace. */
  private static final double SUBSPACE_TOLERANCE = 1e-6;

  /** They aim this share of ε away, which leaves room to make their answer exact. */
  private static final double AIM = 0.999;

  /** An inequality this close to its floor counts as binding. */
  private static final double BINDING = 1e-5;

  private final double[][] p;
  private final double epsilon;
  private final boolean firstOrder;
  private final Partition partition;
  private NuclearNormProblem problem;

  /** Solves the unweighted problem on the whole simplex. */
  public RankMinimiser(double[][] p, double epsilon, boolean firstOrder) {
    this.p = p;
    this.epsilon = epsilon;
    this.firstOrder = firstOrder;
    partition = new Partition(p.length);
    problem = solved();
  }

  /** Bisects the longest edge that has a binding constraint, and solves again, so many times. */
  public void refine(int bisections) {
    for (int k = 0; k < bisections && !firstOrder; k++) {
      double[] solution = problem.solution();
      int[] longest = null;
      double length = 0;
      for (int[] pair : partition.pairs()) {
        double[] a = partition.vertex(pair[0]);
        double[] b = partition.vertex(pair[1]);
        if (Matrices.distance(a, b) > length
            && OrderConstraints.onPair(p, a, b).stream().anyMatch(c -> c.at(solution) < BINDING)) {
          longest = pair;
          length = Matrices.distance(a, b);
        }
      }
      if (longest == null) {
        return;
      }
      partition.split(longest);
      problem = solved();
    }
  }

  /** The least nuclear norm on the present partition; NaN if the solver did not converge. */
  public double optimum() {
    return problem.residual() < REPORTABLE ? problem.nuclearNorm() : Double.NaN;
  }

  /**
   * Reweights so many times and returns proved factors, of full rank if no lower one is proved.
   * Only first-order bounds can fail to exist.
   */
  public Optional<Factors> factors(int reweightings) {
    Factors rankOne = RowBounds.rankOne(p);
    if (!firstOrder && rankOne.distance(p) <= epsilon) {
      return Optional.of(rankOne);
    }
    problem.solve(AIM * epsilon, SUBSPACE_TOLERANCE);
    for (int k = 0; k < reweightings; k++) {
      problem.reweight();
      problem.solve(AIM * epsilon, SUBSPACE_TOLERANCE);
    }
    return new ExactRank(p, inequalities(), interior(), this::proves)
        .leastRank(problem.solution(), epsilon)
        .map(found -> new Factors(found.left(), found.right(), partition.splits()))
        .or(this::fullRank);
  }

  /** P bounds its own filter. It bounds its own predictions row by row only if it is monotone. */
  private Optional<Factors> fullRank() {
    if (proves(Exact.of(p))) {
      return Optional.of(Factors.whole(p));
    }
    int states = p.length;
    double[][] monotone = new double[states][states];
    double[] tails = new double[states + 1];
    Arrays.fill(tails, 0, states, 1);
    for (int i = states - 1; i >= 0; i--) {
      double tail = 0;
      for (int j = states - 1; j > 0; j--) {
        tail += p[i][j];
        tails[j] = Math.min(tails[j], tail / Vectors.sum(p[i]) * (1 - 1e-12));
      }
      Arrays.setAll(monotone[i], j -> tails[j] - tails[j + 1]);
    }
    return Optional.of(Factors.whole(monotone))
        .filter(whole -> whole.distance(p) <= epsilon && proves(Exact.of(monotone)));
  }

  private NuclearNormProblem solved() {
    NuclearNormProblem unweighted = new NuclearNormProblem(p, inequalities());
    unweighted.solve(epsilon, OPTIMUM_TOLERANCE);
    return unweighted;
  }

  private List<Inequality> inequalities() {
    if (firstOrder) {
      return OrderConstraints.firstOrder(p);
    }
    List<Inequality> all = new ArrayList<>(OrderConstraints.copositive(p, partition));
    all.addAll(OrderConstraints.deadColumns(p));
    return all;
  }

  /** The greatest law below every row, tilted toward the first state by halves. */
  private double[] interior() {
    double[] law = RowBounds.infimum(p);
    Arrays.setAll(law, j -> Math.scalb(law[j], -j));
    return Vectors.normalise(law);
  }

  private boolean proves(BigDecimal[][] bound) {
    BigDecimal[][] truth = Exact.of(p);
    return firstOrder
        ? Exact.firstOrderBelow(bound, truth)
        : new CopositiveOrder(bound, truth).holdsOn(partition);
  }
}
