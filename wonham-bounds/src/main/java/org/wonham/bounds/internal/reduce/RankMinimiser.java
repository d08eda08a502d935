package org.wonham.bounds.internal.reduce;

import java.util.Arrays;
import java.util.Optional;
import org.wonham.bounds.internal.order.Exact;
import org.wonham.bounds.internal.order.Matrices;
import org.wonham.internal.kernel.Vectors;

/**
 * Finds a lower bound of low rank within ε of P.
 *
 * <p>The nuclear-norm problem is solved to an absolute tolerance, while the order binds the
 * smallest probabilities relatively, so its solution is no bound and truncating it makes none.
 * Factors of each rank tried are fitted instead, starting from P and from that solution. Every loop
 * has a fixed budget, so the time is bounded and the result repeats.
 */
public final class RankMinimiser {
  private static final double OPTIMUM_TOLERANCE = 1e-7;

  /** An optimum is reported if the iterations ran out this near it. */
  private static final double REPORTABLE = 1e-5;

  /** The reweighted problems only have to give a start. */
  private static final double START_TOLERANCE = 1e-4;

  /** An inequality this close to its floor counts as binding. */
  private static final double BINDING = 1e-5;

  private static final int MAX_ITERATIONS = 20_000;
  private static final int MAX_ITERATIONS_TIMES_ENTRIES = 2_000_000;

  private static final int MAX_FURTHER_RANKS = 4;

  /** The share of ε that repeated rows may use. */
  private static final double ROOM_TO_TILT = 1 - 1e-6;

  /** Below this, an entry of the solution says little: it is within the solver's tolerance. */
  private static final double RESOLVED = 1e-3;

  private final double[][] p;
  private final double epsilon;
  private final NuclearNormProblem problem;
  private final FactorSearch search;
  private final int iterations;
  private Dominance order;
  private int[][] splits = {};

  /** Solves the unweighted problem on the whole simplex. */
  public RankMinimiser(double[][] p, double epsilon, boolean firstOrder) {
    this.p = p;
    this.epsilon = epsilon;
    order = firstOrder ? new FirstOrderDominance(p) : new CopositiveDominance(p);
    iterations = Math.min(MAX_ITERATIONS, MAX_ITERATIONS_TIMES_ENTRIES / (p.length * p.length));
    search = new FactorSearch(p, epsilon, order);
    problem = new NuclearNormProblem(p);
    problem.solve(order, epsilon, OPTIMUM_TOLERANCE, iterations);
  }

  /** Bisects the longest edge that has a binding constraint, and solves again, so many times. */
  public void refine(int bisections) {
    for (int k = 1; k <= bisections && order instanceof CopositiveDominance copositive; k++) {
      int[] edge = copositive.longestBindingEdge(problem.solution(), BINDING);
      if (edge.length == 0) {
        break;
      }
      splits = Arrays.copyOf(splits, splits.length + 1);
      splits[splits.length - 1] = edge;
      order = new CopositiveDominance(p, splits);
      problem.relax();
      problem.solve(order, epsilon, OPTIMUM_TOLERANCE, iterations / bisections);
    }
    if (splits.length > 0) {
      problem.solve(order, epsilon, OPTIMUM_TOLERANCE, iterations);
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
    Optional<Factors> repeated = repeatedRows();
    int rank = repeated.map(Factors::rank).orElse(p.length);
    if (rank == 1) {
      return repeated.or(this::itself);
    }
    return leastRank(rank, reweightings)
        .or(() -> rank < p.length ? repeated : itself())
        .or(() -> repeated);
  }

  /**
   * The search runs on the whole simplex, where fits converge best. The solution and the bisections
   * then have their chance at the next few ranks, so neither can make the result worse.
   */
  private Optional<Factors> leastRank(int limit, int reweightings) {
    Optional<Factors> best = search.leastRank(limit);
    int highest = best.map(Factors::rank).orElse(limit) - 1;
    if (highest < 2) {
      return best;
    }
    FactorSearch refined = new FactorSearch(p, epsilon, order);
    double[][] solution = reweighted(reweightings);
    for (int rank = highest; rank > Math.max(1, highest - MAX_FURTHER_RANKS); rank--) {
      Optional<Factors> fit = refined.fitted(solution, rank);
      if (fit.isEmpty() && splits.length > 0) {
        fit = refined.fitted(p, rank);
      }
      if (fit.isEmpty()) {
        break;
      }
      best = fit.map(factors -> new Factors(factors.left(), factors.right(), splits));
    }
    return best;
  }

  /** The reweighted problem's solution, with the small entries and the zeros of P. */
  private double[][] reweighted(int reweightings) {
    for (int k = 0; k < reweightings; k++) {
      problem.reweight();
      problem.solve(order, epsilon, START_TOLERANCE, iterations / 2 / reweightings);
    }
    double[][] solution = Matrices.rows(problem.solution(), p.length);
    int[] live = Matrices.liveColumns(p);
    for (int i = 0; i < p.length; i++) {
      for (int j = 0; j < p.length; j++) {
        boolean open = j <= order.reach(i) && Arrays.binarySearch(live, j) >= 0;
        double floor = Math.min(p[i][j], RESOLVED) / 2;
        solution[i][j] = open ? Math.max(solution[i][j], floor) : floor;
      }
      Vectors.normalise(solution[i]);
    }
    return solution;
  }

  /** A bound that needs no search. In the copositive order only one row can be repeated. */
  private Optional<Factors> repeatedRows() {
    if (order instanceof FirstOrderDominance firstOrder) {
      return search.proved(firstOrder.repeatedRows(epsilon < 2 ? ROOM_TO_TILT * epsilon : 2));
    }
    return Optional.of(RowBounds.rankOne(p)).filter(factors -> factors.distance(p) <= epsilon);
  }

  /** P bounds its own filter. It bounds its own predictions row by row only if it is monotone. */
  private Optional<Factors> itself() {
    return Optional.of(Factors.whole(p)).filter(whole -> order.proves(Exact.of(p)));
  }
}
