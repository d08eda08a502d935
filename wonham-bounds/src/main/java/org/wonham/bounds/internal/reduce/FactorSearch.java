package org.wonham.bounds.internal.reduce;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.wonham.bounds.internal.order.Exact;
import org.wonham.bounds.internal.order.Matrices;

/**
 * Finds factors whose product is within ε of P and proved to be below it. A tilt toward the first
 * state removes the violations that an approximation leaves, and an exact check has the last word.
 */
final class FactorSearch {
  /** Relative room left in each inequality for rounding, tried in turn. */
  private static final double[] MARGINS = {1e-13, 1e-10, 1e-7};

  /** A fit by gradients comes no nearer than this. */
  private static final double LEAST_FITTED_DISTANCE = 1e-6;

  /** A heavier penalty moves a fit away from P, so one that is this many ε away is given up. */
  private static final double HOPELESS = 1.2;

  private final double[][] p;
  private final double epsilon;
  private final Dominance order;

  FactorSearch(double[][] p, double epsilon, Dominance order) {
    this.p = p;
    this.epsilon = epsilon;
    this.order = order;
  }

  /**
   * The least rank found between 1 and a limit. At one rank, non-negative factors are preferred.
   */
  Optional<Factors> leastRank(int limit) {
    Optional<Factors> best = eliminated().filter(factors -> factors.rank() < limit);
    int failed = 1;
    int found = best.map(factors -> factors.rank() + 1).orElse(limit);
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
    return best;
  }

  private Optional<Factors> eliminated() {
    CrossApproximation cross = new CrossApproximation(p);
    Optional<Factors> factors = Optional.empty();
    while (factors.isEmpty() && cross.advance()) {
      factors = proved(cross.factors());
    }
    return factors;
  }

  /** Non-negative factors of one rank, from a start at those of a matrix like P or its bound. */
  Optional<Factors> fitted(double[][] start, int rank) {
    if (epsilon < LEAST_FITTED_DISTANCE) {
      return Optional.empty();
    }
    NonNegativeFit fit =
        new NonNegativeFit(p, order, epsilon, NonNegativeFactoring.of(start, rank, order));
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

  /** The factors, tilted until they meet the order exactly, if that leaves them within ε. */
  Optional<Factors> proved(Factors factors) {
    for (double margin : MARGINS) {
      Factors tilted = tilted(factors, margin);
      if (!(tilted.distance(p) <= epsilon) || !tilted.looksStochastic()) {
        break;
      }
      BigDecimal[][] product = Exact.times(Exact.of(tilted.left()), Exact.of(tilted.right()));
      if (Exact.isNonNegative(product) && order.proves(product)) {
        return Optional.of(tilted);
      }
    }
    return Optional.empty();
  }

  private Factors tilted(Factors factors, double margin) {
    return factors.tilted(order.tilt(factors.product(), margin), Matrices.liveColumns(p)[0]);
  }
}
