package org.wonham.bounds.internal.reduce;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.wonham.bounds.internal.order.Exact;
import org.wonham.bounds.internal.order.Matrices;
import org.wonham.internal.kernel.Vectors;

/**
 * Finds a lower bound of low rank within ε of P.
 *
 * <p>The nuclear-norm problem is solved to an absolute tolerance, while the order binds the
 * smallest probabilities relatively, so its solution is no bound and truncating it makes none.
 * Factors of each rank tried are fitted instead, starting from P and from that solution. A tilt
 * toward the first state removes the violations that a fit leaves, and an exact check has the last
 * word. Every loop has a fixed budget, so the time is bounded and the result repeats.
 */
public final class RankMinimiser {
  private static final double OPTIMUM_TOLERANCE = 1e-7;

  /** An optimum is reported if the iterations ran out this near it. */
  private static final double REPORTABLE = 1e-5;

  /** The reweighted problems only have to give a start. */
  private static final double START_TOLERANCE = 1e-4;

  /** An inequality this close to its floor counts as binding. */
  private static final double BINDING = 1e-5;

  /** Relative room left in each inequality for rounding, tried in turn. */
  private static final double[] MARGINS = {1e-13, 1e-10, 1e-7};

  private static final int MAX_ITERATIONS = 20_000;
  private static final int MAX_ITERATIONS_TIMES_ENTRIES = 2_000_000;

  /** A fit by gradients comes no nearer than this. */
  private static final double LEAST_FITTED_DISTANCE = 1e-6;

  /** A heavier penalty moves a fit away from P, so one that is this many ε away is given up. */
  private static final double HOPELESS = 1.2;

  /** Below this, an entry of the solution says little: it is within the solver's tolerance. */
  private static final double RESOLVED = 1e-3;

  private final double[][] p;
  private final double epsilon;
  private final NuclearNormProblem problem;
  private final int iterations;
  private Dominance order;
  private int[][] splits = {};

  /** Solves the unweighted problem on the whole simplex. */
  public RankMinimiser(double[][] p, double epsilon, boolean firstOrder) {
    this.p = p;
    this.epsilon = epsilon;
    order = firstOrder ? new FirstOrderDominance(p) : new CopositiveDominance(p);
    iterations = Math.min(MAX_ITERATIONS, MAX_ITERATIONS_TIMES_ENTRIES / (p.length * p.length));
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
    return rankOne().or(() -> leastRank(reweightings)).or(this::fullRank);
  }

  /** Of two bounds of one rank, that with non-negative factors is kept. */
  private Optional<Factors> leastRank(int reweightings) {
    Optional<Factors> best = eliminated();
    if (epsilon < LEAST_FITTED_DISTANCE) {
      return best;
    }
    int failed = 1;
    int found = best.map(factors -> factors.rank() + 1).orElse(p.length);
    while (failed + 1 < found) {
      // Low ranks are cheaper to try, so the bisection leans toward them.
      int rank = Math.min(2 * failed + 6, (failed + found) / 2);
      Optional<Factors> fit = fitted(p, rank);
      if (fit.isPresent()) {
        best = fit;
        found = rank;
      } else {
        failed = rank;
      }
    }
    int rank = best.map(Factors::rank).orElse(p.length) - 1;
    double[][] solution = rank > 1 ? reweighted(reweightings) : p;
    for (; rank > 1; rank--) {
      Optional<Factors> fit = fitted(solution, rank);
      if (fit.isEmpty()) {
        break;
      }
      best = fit;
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

  /** The greatest law below every row is the nearest bound of rank 1. */
  private Optional<Factors> rankOne() {
    if (order instanceof FirstOrderDominance firstOrder) {
      return proved(Factors.repeating(firstOrder.greatest()[0]));
    }
    return Optional.of(RowBounds.rankOne(p)).filter(factors -> factors.distance(p) <= epsilon);
  }

  private Optional<Factors> eliminated() {
    for (CrossApproximation cross = new CrossApproximation(p); cross.advance(); ) {
      Optional<Factors> factors = proved(cross.factors());
      if (factors.isPresent()) {
        return factors;
      }
    }
    return Optional.empty();
  }

  private Optional<Factors> fitted(double[][] target, int rank) {
    NonNegativeFit fit =
        new NonNegativeFit(p, order, epsilon, NonNegativeFactoring.of(target, rank, order));
    List<Factors> stages = new ArrayList<>();
    for (int stage = 0; stage < NonNegativeFit.STAGES; stage++) {
      stages.add(fit.after(stage));
      if (stage > 0 && !(stages.get(stage).distance(p) < HOPELESS * epsilon)) {
        break;
      }
    }
    return stages.stream()
        .min(Comparator.comparingDouble(factors -> tilted(factors, MARGINS[0]).distance(p)))
        .flatMap(this::proved);
  }

  private Factors tilted(Factors factors, double margin) {
    return factors.tilted(order.tilt(factors.product(), margin), Matrices.liveColumns(p)[0]);
  }

  /** The factors, tilted until they meet the order exactly, if that leaves them within ε. */
  private Optional<Factors> proved(Factors factors) {
    for (double margin : MARGINS) {
      Factors tilted = tilted(factors, margin);
      if (!(tilted.distance(p) <= epsilon) || !tilted.looksStochastic()) {
        break;
      }
      BigDecimal[][] product = Exact.times(Exact.of(tilted.left()), Exact.of(tilted.right()));
      if (Exact.isNonNegative(product) && order.proves(product)) {
        return Optional.of(new Factors(tilted.left(), tilted.right(), splits));
      }
    }
    return Optional.empty();
  }

  /** P bounds its own filter. It bounds its own predictions row by row only if it is monotone. */
  private Optional<Factors> fullRank() {
    if (order instanceof FirstOrderDominance firstOrder && !order.proves(Exact.of(p))) {
      return proved(Factors.whole(firstOrder.greatest()));
    }
    return Optional.of(Factors.whole(p));
  }
}
