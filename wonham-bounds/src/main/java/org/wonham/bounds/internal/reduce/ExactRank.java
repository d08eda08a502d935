package org.wonham.bounds.internal.reduce;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.wonham.bounds.internal.order.Exact;
import org.wonham.bounds.internal.order.Matrices;
import org.wonham.bounds.internal.reduce.OrderConstraints.Inequality;
import org.wonham.internal.kernel.Vectors;

/**
 * Turns a nearly feasible matrix of nearly low rank into factors UV that are exactly feasible.
 * Truncating its singular values would not do: that breaks the order, whose constraints are tight.
 *
 * <p>U is a column of ones beside the leading left singular vectors of the matrix less its column
 * means. A linear programme finds the V nearest to P that meets the constraints. What the solver's
 * tolerance leaves is cured by mixing in a law that meets them with room to spare.
 */
final class ExactRank {
  private final double[][] p;
  private final int states;
  private final List<Inequality> inequalities;
  private final double[] interior;
  private final Predicate<BigDecimal[][]> proof;

  /**
   * @param interior a law that, as every row, meets the inequalities strictly where any does
   * @param proof the order that the inequalities stand for, checked exactly
   */
  ExactRank(
      double[][] p,
      List<Inequality> inequalities,
      double[] interior,
      Predicate<BigDecimal[][]> proof) {
    this.p = p;
    this.inequalities = inequalities;
    this.interior = interior;
    this.proof = proof;
    states = p.length;
  }

  /** The proved factors of least rank, below X, that are within ε of P. */
  Optional<Factors> leastRank(double[] solution, double epsilon) {
    double[][] centred = new double[states][states];
    for (int j = 0; j < states; j++) {
      double mean = 0;
      for (int i = 0; i < states; i++) {
        mean += solution[i * states + j] / states;
      }
      for (int i = 0; i < states; i++) {
        centred[i][j] = solution[i * states + j] - mean;
      }
    }
    Svd svd = new Svd(centred);
    for (int rank = 1; rank < states; rank++) {
      double[][] left = new double[states][rank];
      for (int i = 0; i < states; i++) {
        int row = i;
        Arrays.setAll(left[i], r -> r == 0 ? 1 : svd.left(row, r - 1));
      }
      Optional<Factors> factors = nearest(left).flatMap(right -> proved(left, right, epsilon));
      if (factors.isPresent()) {
        return factors;
      }
    }
    return Optional.empty();
  }

  /** The variables are V, the excess of each entry of UV over P's, and half the distance. */
  private Optional<double[][]> nearest(double[][] left) {
    int rank = left[0].length;
    int free = rank * states;
    int half = free + states * states;
    LinearProgramme programme = new LinearProgramme(half + 1, free);
    for (Inequality inequality : inequalities) {
      double[] row = programme.row();
      for (int k = 0; k < inequality.entries.length; k++) {
        addEntry(row, left, inequality.entries[k], inequality.weights[k]);
      }
      programme.atLeast(row, inequality.floor);
    }
    for (int i = 0; i < states; i++) {
      double[] distance = programme.row();
      distance[half] = 1;
      for (int j = 0; j < states; j++) {
        int entry = i * states + j;
        programme.atLeast(addEntry(programme.row(), left, entry, 1), 0);
        double[] excess = addEntry(programme.row(), left, entry, -1);
        excess[free + entry] = 1;
        programme.atLeast(excess, -p[i][j]);
        distance[free + entry] = -1;
      }
      programme.atLeast(distance, 0);
    }
    for (int r = 0; r < rank; r++) {
      double[] total = programme.row();
      Arrays.fill(total, r * states, (r + 1) * states, 1);
      programme.equalTo(total, r == 0 ? 1 : 0);
    }
    double[] cost = programme.row();
    cost[half] = 1;
    return programme.minimise(cost).map(flat -> rightFactor(flat, rank));
  }

  private double[] addEntry(double[] row, double[][] left, int entry, double weight) {
    double[] coordinates = left[entry / states];
    for (int r = 0; r < coordinates.length; r++) {
      row[r * states + entry % states] += weight * coordinates[r];
    }
    return row;
  }

  private double[][] rightFactor(double[] flat, int rank) {
    double[][] right = new double[rank][states];
    int[] live = Matrices.liveColumns(p);
    for (int r = 0; r < rank; r++) {
      for (int j = 0; j < states; j++) {
        boolean open = interior[j] > 0 || Arrays.binarySearch(live, j) >= 0;
        // What is zero to the solver must be exactly zero where P leaves no room.
        right[r][j] = open && Math.abs(flat[r * states + j]) > 1e-13 ? flat[r * states + j] : 0;
      }
      right[r][live[0]] += (r == 0 ? 1 : 0) - Vectors.sum(right[r]);
    }
    return right;
  }

  private Optional<Factors> proved(double[][] left, double[][] right, double epsilon) {
    BigDecimal[][] exactLeft = Exact.of(left);
    for (double share = 0; share < 0.5; share = Math.max(0x1p-48, 4 * share)) {
      double[][] mixed = new double[right.length][states];
      for (int r = 0; r < right.length; r++) {
        for (int j = 0; j < states; j++) {
          mixed[r][j] = (1 - share) * right[r][j] + (r == 0 ? share * interior[j] : 0);
        }
      }
      Factors factors = new Factors(left, mixed);
      if (factors.distance(p) > epsilon) {
        break;
      }
      BigDecimal[][] product = Exact.times(exactLeft, Exact.of(mixed));
      if (Exact.isNonNegative(product) && proof.test(product)) {
        return Optional.of(factors);
      }
    }
    return Optional.empty();
  }
}
