package org.wonham.bounds;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.OptionalDouble;
import org.wonham.bounds.internal.order.CopositiveOrder;
import org.wonham.bounds.internal.order.Exact;
import org.wonham.bounds.internal.order.LikelihoodRatio;
import org.wonham.bounds.internal.order.Matrices;
import org.wonham.bounds.internal.order.Partition;

/**
 * A transition matrix held as the exact product of two thin factors, and meant to lie on one side
 * of another. It carries no claim: {@link #boundsFilter} and {@link #boundsPredictor} check that in
 * exact arithmetic. Immutable.
 */
public final class BoundingMatrix {
  private final Side side;
  private final double[][] left;
  private final double[][] right;
  private final int[][] splits;
  private final double optimum;

  /** The product, rounded once. A matrix whose rows are all alike shares one array among them. */
  private final double[][] rows;

  BoundingMatrix(Side side, double[][] left, double[][] right, int[][] splits, double optimum) {
    this.side = side;
    this.left = Matrices.copy(left);
    this.right = Matrices.copy(right);
    this.splits = splits;
    this.optimum = optimum;
    rows = new double[left.length][];
    if (isMemoryless()) {
      Matrices.requireLaw(right[0], "the row of the bounding matrix");
      Arrays.fill(rows, this.right[0]);
      return;
    }
    Copositivity.requireSmall(left.length);
    BigDecimal[][] product = exact();
    if (!Exact.isNonNegative(product)) {
      throw new IllegalArgumentException("the product of the factors has a negative entry");
    }
    Arrays.setAll(rows, i -> Exact.rounded(product[i]));
    Matrices.requireStochastic(rows, "the product of the factors");
  }

  /**
   * Makes the matrix {@code left × right}.
   *
   * @param side the side it is meant to lie on
   * @param left X×R; unless it is one column of ones, X is at most {@link Copositivity#MAX_SIZE}
   * @param right R×X
   * @param splits bisections of the simplex of beliefs that help to prove the order, as {@link
   *     #splits()} gives them; a wrong hint can cost a proof but cannot make a false one
   * @return the matrix
   * @throws IllegalArgumentException unless the product is a transition matrix
   */
  public static BoundingMatrix of(Side side, double[][] left, double[][] right, int[]... splits) {
    int rank = Matrices.requireFinite(left, "the left factor");
    int states = Matrices.requireFinite(right, "the right factor");
    if (rank != right.length || states != left.length) {
      throw new IllegalArgumentException(
          "factors of %d by %d and %d by %d do not make a square matrix"
              .formatted(left.length, rank, right.length, states));
    }
    if (splits.length == 0) {
      return new BoundingMatrix(side, left, right, new int[0][], Double.NaN);
    }
    Copositivity.requireSmall(states);
    return new BoundingMatrix(
        side, left, right, new Partition(states, splits).splits(), Double.NaN);
  }

  /** {@return the side that the matrix is meant to lie on} */
  public Side side() {
    return side;
  }

  /** {@return X, the number of states} */
  public int states() {
    return left.length;
  }

  /** {@return R, the inner size of the factors, which the rank of the product cannot exceed} */
  public int rank() {
    return right.length;
  }

  /** {@return a copy of the left factor, X×R} */
  public double[][] left() {
    return Matrices.copy(left);
  }

  /** {@return a copy of the right factor, R×X} */
  public double[][] right() {
    return Matrices.copy(right);
  }

  /**
   * {@return the bisected edges as pairs of vertices, in order} Vertices 0 to X − 1 are the states,
   * and each bisection adds the next.
   */
  public int[][] splits() {
    return Arrays.stream(splits).map(int[]::clone).toArray(int[][]::new);
  }

  /**
   * Returns the optimum of the unweighted problem that this matrix was derived from.
   *
   * @return the least nuclear norm under the constraints; empty if the matrix was made another way,
   *     or if the solver did not converge
   */
  public OptionalDouble leastNuclearNorm() {
    return Double.isNaN(optimum) ? OptionalDouble.empty() : OptionalDouble.of(optimum);
  }

  /** {@return the product, X×X, each entry correctly rounded} */
  public double[][] toArray() {
    return Matrices.copy(rows);
  }

  /**
   * Returns ε, the most by which one prediction can differ from the true one.
   *
   * @param transitions the true matrix
   * @return the largest l1 distance between a row of this matrix and the same row of that
   */
  public double distance(double[][] transitions) {
    requireComparable(transitions);
    double distance = 0;
    for (int i = 0; i < rows.length; i++) {
      distance = Math.max(distance, Matrices.distance(rows[i], transitions[i]));
    }
    return distance;
  }

  /**
   * Moves a belief on with no readings, in 2XR multiplications a step.
   *
   * @param belief a probability for each state
   * @param steps zero or more
   * @return the belief after that many steps of this matrix
   */
  public double[] predict(double[] belief, int steps) {
    if (belief.length != states() || steps < 0) {
      throw new IllegalArgumentException(
          "a prediction needs a belief on %d states and steps >= 0, not %d states and %d steps"
              .formatted(states(), belief.length, steps));
    }
    Matrices.requireLaw(belief, "the belief");
    double[] next = belief.clone();
    for (int step = 0; step < steps; step++) {
      next = step(next);
    }
    return next;
  }

  /**
   * Checks the copositive order, under which one step of the filter with this matrix stays on its
   * side of the true step, in MLR order, from any belief and for any reading.
   *
   * @param transitions the true matrix
   * @return true if proved; false if disproved or undecided
   */
  public boolean boundsFilter(double[][] transitions) {
    requireComparable(transitions);
    if (isMemoryless()) {
      return Arrays.stream(transitions)
          .allMatch(
              row ->
                  side == Side.LOWER
                      ? LikelihoodRatio.below(right[0], row)
                      : LikelihoodRatio.below(row, right[0]));
    }
    CopositiveOrder order =
        side == Side.LOWER
            ? new CopositiveOrder(exact(), Exact.of(transitions))
            : new CopositiveOrder(Exact.of(transitions), exact());
    return order.holdsOn(new Partition(states(), splits))
        || Copositivity.ofAll(order.forms()).answer() == Copositivity.Answer.YES;
  }

  /**
   * Checks that {@linkplain #predict predictions} from any belief stay on their side of the true
   * ones in first-order dominance, over any number of steps. The condition is that row i of a lower
   * bound is below true rows i and later; of an upper bound, above true rows i and earlier.
   * Readings do not preserve this order.
   *
   * @param transitions the true matrix
   * @return whether the condition holds
   */
  public boolean boundsPredictor(double[][] transitions) {
    requireComparable(transitions);
    Copositivity.requireSmall(states());
    BigDecimal[][] truth = Exact.of(transitions);
    return side == Side.LOWER
        ? Exact.firstOrderBelow(exact(), truth)
        : Exact.firstOrderBelow(truth, exact());
  }

  @Override
  public String toString() {
    return side + " bounding matrix of " + states() + " states and rank " + rank();
  }

  /** {@return whether the left factor is one column of ones, so that all beliefs predict alike} */
  public boolean isMemoryless() {
    return rank() == 1 && Arrays.stream(left).allMatch(row -> row[0] == 1);
  }

  /** The weights times the factors; what cancellation leaves below zero is set to zero. */
  double[] step(double[] weights) {
    double[] next = Matrices.times(Matrices.times(weights, left), right);
    Arrays.setAll(next, j -> Math.max(0, next[j]));
    return next;
  }

  /** The rows themselves, which must not be changed. */
  double[][] rows() {
    return rows;
  }

  private BigDecimal[][] exact() {
    return Exact.times(Exact.of(left), Exact.of(right));
  }

  private void requireComparable(double[][] transitions) {
    if (transitions.length != states()) {
      throw new IllegalArgumentException(
          "the bounding matrix has " + states() + " states, but the chain " + transitions.length);
    }
    Matrices.requireStochastic(transitions, "the transition matrix");
  }
}
