package org.wonham.bounds;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.IntStream;
import org.wonham.InvalidModelException;
import org.wonham.bounds.internal.order.Matrices;
import org.wonham.bounds.internal.order.Partition;
import org.wonham.bounds.internal.reduce.Factors;
import org.wonham.bounds.internal.reduce.RankMinimiser;
import org.wonham.bounds.internal.reduce.RowBounds;
import org.wonham.chain.Chain;

/**
 * Builds bounding matrices of low rank. Whatever it returns has passed a check in exact arithmetic.
 * The optimisations are for small chains and for the factors of a product; for a large chain use
 * {@link BoundedModel#of(org.wonham.Model)}, which needs no reduction. A chain's two sides are
 * built on two threads. Immutable.
 */
public final class Reducer {
  /** The most states of one chain for {@link #nuclearNorm} and {@link #firstOrder}. */
  public static final int MAX_OPTIMISED_STATES = Copositivity.MAX_SIZE;

  /** The most states of one chain for {@link #rankOne}. */
  public static final int MAX_RANK_ONE_STATES = 8192;

  private static final int MAX_REWEIGHTINGS = 50;

  private enum Method {
    RANK_ONE("the rank-1 bound", MAX_RANK_ONE_STATES),
    LINEAR_PROGRAMME("the linear programme", Copositivity.MAX_SIZE),
    NUCLEAR_NORM("nuclear-norm minimisation", MAX_OPTIMISED_STATES),
    FIRST_ORDER("nuclear-norm minimisation", MAX_OPTIMISED_STATES);

    final String description;
    final int maxStates;

    Method(String description, int maxStates) {
      this.description = description;
      this.maxStates = maxStates;
    }
  }

  private final Method method;
  private final double epsilon;
  private final int reweightings;
  private final int bisections;

  private Reducer(Method method, double epsilon, int reweightings, int bisections) {
    if (!(epsilon >= 0 && epsilon <= 2)) {
      throw new IllegalArgumentException(
          "epsilon is an l1 distance between rows, from 0 to 2, not " + epsilon);
    }
    requireCount("reweightings", reweightings, MAX_REWEIGHTINGS);
    requireCount("bisections", bisections, Partition.MAX_SPLITS);
    this.method = method;
    this.epsilon = epsilon;
    this.reweightings = reweightings;
    this.bisections = bisections;
  }

  /**
   * Bounds by one repeated row: the nearest law on that side of every row in MLR order. For a TP2
   * chain these are its first and its last row.
   *
   * @return the reducer
   */
  public static Reducer rankOne() {
    return new Reducer(Method.RANK_ONE, 2, 0, 0);
  }

  /**
   * Replaces each row by the nearest law, in l1 distance, on that side of every row in MLR order.
   * No such law is nearer than that of {@link #rankOne}, which this therefore confirms. At most
   * {@link Copositivity#MAX_SIZE} states.
   *
   * @return the reducer
   */
  public static Reducer linearProgramme() {
    return new Reducer(Method.LINEAR_PROGRAMME, 2, 0, 0);
  }

  /**
   * Seeks the least rank in the copositive order by reweighted nuclear-norm minimisation, with five
   * reweightings and no bisection. The factors are non-negative, unless signed ones reach a lower
   * rank. If no lower rank is proved the result is the matrix itself.
   *
   * @param epsilon the largest l1 distance of a row from the true one, from 0 to 2
   * @return the reducer
   */
  public static Reducer nuclearNorm(double epsilon) {
    return new Reducer(Method.NUCLEAR_NORM, epsilon, 5, 0);
  }

  /**
   * As {@link #nuclearNorm}, but in first-order dominance. The results bound {@linkplain
   * BoundingMatrix#predict predictions}, not filters.
   *
   * @param epsilon the largest l1 distance of a row from the true one, from 0 to 2
   * @return the reducer
   */
  public static Reducer firstOrder(double epsilon) {
    return new Reducer(Method.FIRST_ORDER, epsilon, 5, 0);
  }

  /**
   * Sets how often the nuclear norm is reweighted toward the rank.
   *
   * @param count from 0 to 50
   * @return the changed reducer
   */
  public Reducer withReweightings(int count) {
    return new Reducer(method, epsilon, count, bisections);
  }

  /**
   * Sets how often the simplex of beliefs is bisected, each time loosening the constraints that
   * stand in for copositivity. Only {@link #nuclearNorm} has such constraints.
   *
   * @param count from 0 to 50
   * @return the changed reducer
   */
  public Reducer withBisections(int count) {
    return new Reducer(method, epsilon, reweightings, count);
  }

  /**
   * Bounds a chain in discrete time; a product factor by factor, each within ε.
   *
   * @param chain the chain
   * @return its lower and upper matrices
   * @throws InvalidModelException if the chain has rates or too many states
   */
  public Reduction reduce(Chain chain) {
    if (chain.isContinuous()) {
      throw new InvalidModelException(
          "a chain with rates is reduced for one time between rows; give that interval");
    }
    return reduceParts(chain, 1);
  }

  /**
   * Bounds exp(Q·interval) of a chain in continuous time; a product factor by factor.
   *
   * @param chain the chain
   * @param interval the time between rows
   * @return its lower and upper matrices
   * @throws InvalidModelException if the chain has no rates, or too many states
   */
  public Reduction reduce(Chain chain, double interval) {
    if (!chain.isContinuous()) {
      throw new InvalidModelException(
          "a chain with transitions takes one step a row; leave out the interval");
    }
    return reduceParts(chain, Reduction.requireInterval(interval)).over(interval);
  }

  /**
   * Bounds one matrix on one side.
   *
   * @param transitions a transition matrix; it need not be TP2
   * @param side lower or upper
   * @return the bounding matrix
   * @throws IllegalArgumentException if the matrix is too large or no transition matrix, or if no
   *     first-order bound lies within ε
   */
  public BoundingMatrix bound(double[][] transitions, Side side) {
    requireSize(transitions.length);
    Matrices.requireStochastic(transitions, "the transition matrix");
    double[][] p = side == Side.LOWER ? transitions : Matrices.mirrored(transitions);
    BoundingMatrix bound =
        switch (method) {
          case RANK_ONE -> oriented(RowBounds.rankOne(p), side, Double.NaN);
          case LINEAR_PROGRAMME -> oriented(RowBounds.nearestRows(p), side, Double.NaN);
          case NUCLEAR_NORM, FIRST_ORDER -> optimised(p, side);
        };
    boolean proved =
        method == Method.FIRST_ORDER
            ? bound.boundsPredictor(transitions)
            : bound.boundsFilter(transitions);
    if (!proved) {
      throw new IllegalStateException("a " + bound + " failed its exact check");
    }
    return bound;
  }

  private BoundingMatrix optimised(double[][] p, Side side) {
    RankMinimiser minimiser = new RankMinimiser(p, epsilon, method == Method.FIRST_ORDER);
    minimiser.refine(bisections);
    double optimum = minimiser.optimum();
    Factors factors =
        minimiser
            .factors(reweightings)
            .orElseThrow(
                () ->
                    new InvalidModelException(
                        "the rows of the chain do not rise in first-order dominance, and no matrix"
                            + (" within epsilon = " + epsilon)
                            + " bounds its predictions; raise epsilon"));
    return oriented(factors, side, optimum);
  }

  private Reduction reduceParts(Chain chain, double interval) {
    List<Chain> parts = Reduction.parts(chain);
    parts.forEach(part -> requireSize(part.states()));
    List<double[][]> matrices =
        parts.stream().map(part -> Reduction.oneRow(part, interval)).toList();
    CompletableFuture<List<BoundingMatrix>> upper =
        CompletableFuture.supplyAsync(() -> boundAll(matrices, Side.UPPER));
    List<BoundingMatrix> lower = boundAll(matrices, Side.LOWER);
    try {
      return Reduction.of(lower, upper.join());
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  private List<BoundingMatrix> boundAll(List<double[][]> matrices, Side side) {
    List<BoundingMatrix> bounds = new ArrayList<>();
    for (double[][] matrix : matrices) {
      int twin =
          IntStream.range(0, bounds.size())
              .filter(l -> Arrays.deepEquals(matrices.get(l), matrix))
              .findFirst()
              .orElse(-1);
      bounds.add(twin >= 0 ? bounds.get(twin) : bound(matrix, side));
    }
    return bounds;
  }

  /** An upper bound is a lower bound of the chain with its states reversed, turned back. */
  private static BoundingMatrix oriented(Factors lower, Side side, double optimum) {
    if (side == Side.LOWER) {
      return new BoundingMatrix(side, lower.left(), lower.right(), lower.splits(), optimum);
    }
    int states = lower.left().length;
    int[][] splits = new int[lower.splits().length][];
    Arrays.setAll(
        splits,
        k -> Arrays.stream(lower.splits()[k]).map(v -> v < states ? states - 1 - v : v).toArray());
    double[][] left = new double[states][];
    Arrays.setAll(left, i -> lower.left()[states - 1 - i]);
    double[][] right =
        Arrays.stream(lower.right()).map(Matrices::reversed).toArray(double[][]::new);
    return new BoundingMatrix(side, left, right, splits, optimum);
  }

  private void requireSize(int states) {
    if (states > method.maxStates) {
      throw new InvalidModelException(
          "%s is limited to %d states a chain, and this one has %d; the default bounds need no reduction and suit large chains"
              .formatted(method.description, method.maxStates, states));
    }
  }

  private static void requireCount(String name, int count, int most) {
    if (count < 0 || count > most) {
      throw new IllegalArgumentException(name + " must be from 0 to " + most + ", not " + count);
    }
  }
}
