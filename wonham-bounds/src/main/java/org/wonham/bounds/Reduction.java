package org.wonham.bounds;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.wonham.InvalidModelException;
import org.wonham.bounds.internal.filter.Kronecker;
import org.wonham.bounds.internal.filter.SignedFactors;
import org.wonham.bounds.internal.order.Matrices;
import org.wonham.chain.Chain;
import org.wonham.chain.Matrix;

/**
 * A lower and an upper bounding matrix for a chain, or for each factor of a product. It is only
 * data: {@link BoundedModel} checks it against the model it is used with. Immutable.
 */
public final class Reduction {
  private final List<BoundingMatrix> lower;
  private final List<BoundingMatrix> upper;
  private final OptionalDouble interval;

  private Reduction(
      List<BoundingMatrix> lower, List<BoundingMatrix> upper, OptionalDouble interval) {
    this.lower = lower;
    this.upper = upper;
    this.interval = interval;
  }

  /**
   * Pairs bounding matrices.
   *
   * @param lower one for a plain chain, or one for each factor of a product
   * @param upper likewise
   * @return the reduction
   * @throws IllegalArgumentException if the lists differ in length, or a pair in size or side
   */
  public static Reduction of(List<BoundingMatrix> lower, List<BoundingMatrix> upper) {
    if (lower.isEmpty() || lower.size() != upper.size()) {
      throw new IllegalArgumentException("each chain needs one lower and one upper matrix");
    }
    for (int l = 0; l < lower.size(); l++) {
      if (lower.get(l).side() != Side.LOWER
          || upper.get(l).side() != Side.UPPER
          || lower.get(l).states() != upper.get(l).states()) {
        throw new IllegalArgumentException(
            "a " + lower.get(l) + " and a " + upper.get(l) + " are not a lower and an upper bound");
      }
    }
    return new Reduction(List.copyOf(lower), List.copyOf(upper), OptionalDouble.empty());
  }

  /**
   * Says that the matrices bound exp(Q·interval) of a chain in continuous time.
   *
   * @param interval the time between rows, positive
   * @return the reduction for that interval
   */
  public Reduction over(double interval) {
    return new Reduction(lower, upper, OptionalDouble.of(requireInterval(interval)));
  }

  /**
   * Returns the matrices of one side.
   *
   * @param side lower or upper
   * @return one for each factor, in the chain's order
   */
  public List<BoundingMatrix> matrices(Side side) {
    return side == Side.LOWER ? lower : upper;
  }

  /**
   * Returns the rank of the joint matrix of one side.
   *
   * @param side lower or upper
   * @return the product of its matrices' ranks
   */
  public int rank(Side side) {
    return matrices(side).stream().mapToInt(BoundingMatrix::rank).reduce(1, Math::multiplyExact);
  }

  /** {@return the time between rows; empty in discrete time} */
  public OptionalDouble interval() {
    return interval;
  }

  /**
   * Puts the bounding matrices of one side in place of a chain's own.
   *
   * @param chain the chain that was reduced
   * @param side lower or upper
   * @return a chain in discrete time with the same states, values and initial law
   * @throws InvalidModelException if the reduction does not fit the chain
   */
  public Chain apply(Chain chain, Side side) {
    return apply(chain, side, BoundingMatrix::isMemoryless);
  }

  /** The same, with every matrix kept as factors that are thin and have nothing to cancel. */
  Chain applyFactors(Chain chain, Side side) {
    return apply(
        chain,
        side,
        matrix ->
            matrix.isMemoryless()
                || (SignedFactors.areThin(matrix) && !SignedFactors.areSigned(matrix)));
  }

  private Chain apply(Chain chain, Side side, Predicate<BoundingMatrix> asFactors) {
    requireFits(chain);
    List<Chain> parts = parts(chain);
    Chain[] bounds = new Chain[parts.size()];
    for (int l = 0; l < bounds.length; l++) {
      BoundingMatrix matrix = matrices(side).get(l);
      Chain part = parts.get(l);
      Matrix transitions =
          asFactors.test(matrix)
              ? Matrix.lowRank(matrix.left(), matrix.right())
              : Matrix.dense(matrix.rows());
      bounds[l] =
          Chain.withTransitions(transitions)
              .withName(part.name())
              .withStateNames(IntStream.range(0, part.states()).mapToObj(part::stateName).toList())
              .withValues(part.values());
      // A product's own initial law may stand where a factor has no single stationary one.
      if (part.start() != Chain.Start.STATIONARY
          || chain.start() != Chain.Start.GIVEN
          || part.isIrreducible()) {
        bounds[l] = bounds[l].withInitial(part.initial());
      } else {
        bounds[l] = bounds[l].withUniformInitial();
      }
    }
    Chain joint = chain.factors().isEmpty() ? bounds[0] : Chain.product(List.of(bounds));
    if (!Arrays.equals(joint.values(), chain.values())) {
      joint = joint.withValues(chain.values());
    }
    return Arrays.equals(joint.initial(), chain.initial())
        ? joint
        : joint.withInitial(chain.initial());
  }

  /**
   * Moves a joint belief on one step with no reading, chain by chain.
   *
   * @param belief a probability for each joint state, the first chain varying slowest
   * @param side whose matrices to use
   * @return the prediction
   */
  public double[] predict(double[] belief, Side side) {
    long states = lower.stream().mapToLong(BoundingMatrix::states).reduce(1, Math::multiplyExact);
    if (belief.length != states) {
      throw new IllegalArgumentException(
          "the belief has " + belief.length + " states, but the reduction " + states);
    }
    Matrices.requireLaw(belief, "the belief");
    double[] moved = belief;
    for (BoundingMatrix matrix : matrices(side)) {
      moved = Kronecker.rotate(moved, matrix.states(), matrix::step);
    }
    return moved;
  }

  /** The chain's true matrices, one for each bounding matrix. */
  List<double[][]> truth(Chain chain) {
    requireFits(chain);
    return parts(chain).stream().map(part -> oneRow(part, interval.orElse(1))).toList();
  }

  Kronecker joint(Side side) {
    return new Kronecker(matrices(side).stream().map(BoundingMatrix::rows).toList());
  }

  static List<Chain> parts(Chain chain) {
    return chain.factors().isEmpty() ? List.of(chain) : chain.factors();
  }

  /** The transition matrix from one row to the next. */
  static double[][] oneRow(Chain part, double interval) {
    return part.isContinuous() ? part.transitionsOver(interval) : part.matrix().toArray();
  }

  static double requireInterval(double interval) {
    if (!(interval > 0 && interval < Double.POSITIVE_INFINITY)) {
      throw new IllegalArgumentException("the time between rows must be positive, not " + interval);
    }
    return interval;
  }

  void requireFits(Chain chain) {
    List<Integer> sizes = parts(chain).stream().map(Chain::states).toList();
    List<Integer> reduced = lower.stream().map(BoundingMatrix::states).toList();
    if (!sizes.equals(reduced)) {
      throw new InvalidModelException(
          "the reduction is for chains of %s states, but the model's have %s; reduce this model"
              .formatted(reduced, sizes));
    }
    if (chain.isContinuous() != interval.isPresent()) {
      throw new InvalidModelException(
          "the reduction is for a chain in %s time, but the model's is not; reduce this model"
              .formatted(interval.isPresent() ? "continuous" : "discrete"));
    }
  }
}
