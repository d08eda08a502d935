package org.wonham.bounds.internal.filter;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.wonham.Model;
import org.wonham.bounds.BoundingMatrix;
import org.wonham.bounds.Orders;
import org.wonham.bounds.Reduction;
import org.wonham.bounds.Side;
import org.wonham.chain.Chain;
import org.wonham.internal.kernel.Vectors;

/** A model's lower and upper models under a reduction, and what its filters share. */
public record ReducedModel(
    Hypotheses hypotheses, MeanBounds byChain, MeanBounds bySum, Bound lower, Bound upper) {
  /**
   * The model of one side.
   *
   * @param epsilon at least the largest l1 distance of a row of the joint matrix from the true one
   * @param dobrushin at least the Dobrushin coefficient of the joint matrix
   * @param rounding the l1 error of one prediction by the factors
   * @param lumped the prior and the one prediction, if {@link MemorylessFilter} serves
   * @param signed a plan for each chain, if {@link SignedFilter} serves
   */
  public record Bound(
      Side side,
      Reduction reduction,
      Model model,
      double epsilon,
      double dobrushin,
      double rounding,
      List<LumpedLaw> lumped,
      List<SignedFilter.Plan> signed) {
    List<BoundingMatrix> matrices() {
      return reduction.matrices(side);
    }

    double[] predict(double[] belief) {
      return reduction.predict(belief, side);
    }

    BoundingFilter filter(double[] prior) {
      if (!lumped.isEmpty()) {
        return new MemorylessFilter(this, lumped.get(0), lumped.get(1));
      }
      return signed.isEmpty() ? new OrdinaryFilter(this) : new SignedFilter(this, prior);
    }
  }

  /**
   * Checks a reduction against a model, and prepares its filters.
   *
   * @param chains the chain with the matrices of a side, which have no negative factor
   */
  public static ReducedModel of(
      Model model,
      List<Chain> parts,
      List<double[][]> truth,
      Reduction reduction,
      Function<Side, Chain> chains) {
    Chain chain = model.chain();
    MeanBounds byChain = MeanBounds.alongChains(chain.values(), parts);
    return new ReducedModel(
        new Hypotheses(model, parts, truth, reduction),
        byChain,
        MeanBounds.alongThemselves(chain.values()),
        bound(model, truth, reduction, Side.LOWER, chains, byChain),
        bound(model, truth, reduction, Side.UPPER, chains, byChain));
  }

  public Bound bound(Side side) {
    return side == Side.LOWER ? lower : upper;
  }

  private static Bound bound(
      Model model,
      List<double[][]> truth,
      Reduction reduction,
      Side side,
      Function<Side, Chain> chains,
      MeanBounds values) {
    List<BoundingMatrix> matrices = reduction.matrices(side);
    // Independent chains can be coupled to agree with the product of their chances of agreeing.
    double agreeWithTruth = 1;
    double agreeWithEachOther = 1;
    double rounding = 0;
    for (int l = 0; l < truth.size(); l++) {
      BoundingMatrix matrix = matrices.get(l);
      agreeWithTruth *= 1 - Math.min(1, matrix.distance(truth.get(l)) / 2);
      agreeWithEachOther *= matrix.isMemoryless() ? 1 : 1 - Orders.dobrushin(matrix.toArray());
      rounding +=
          matrix.isMemoryless()
              ? (matrix.states() + 8) * Precision.ULP
              : Vectors.sum(new SignedFactors(matrix.left(), matrix.right()).error);
    }
    boolean pointwise = Likelihoods.whyNotPointwise(model).isEmpty();
    return new Bound(
        side,
        reduction,
        Model.of(chains.apply(side), model.sensor()),
        2 * (1 - agreeWithTruth),
        1 - agreeWithEachOther,
        rounding,
        pointwise ? lumped(model, matrices, values) : List.of(),
        pointwise ? signed(matrices, truth) : List.of());
  }

  private static List<LumpedLaw> lumped(
      Model model, List<BoundingMatrix> matrices, MeanBounds values) {
    if (!matrices.stream().allMatch(BoundingMatrix::isMemoryless)) {
      return List.of();
    }
    double[] row =
        matrices.stream().map(one -> logs(one.right()[0])).reduce(Kronecker::sum).orElseThrow();
    return List.of(
        new LumpedLaw(
            logs(model.chain().initial()), IntStream.range(0, row.length).toArray(), values),
        new LumpedLaw(row, Likelihoods.lawOfState(model), values));
  }

  private static double[] logs(double[] law) {
    return Arrays.stream(law).map(Math::log).toArray();
  }

  private static List<SignedFilter.Plan> signed(
      List<BoundingMatrix> matrices, List<double[][]> truth) {
    if (matrices.stream().noneMatch(m -> SignedFactors.areThin(m) && SignedFactors.areSigned(m))) {
      return List.of();
    }
    List<SignedFilter.Plan> plans =
        IntStream.range(0, truth.size())
            .mapToObj(l -> SignedFilter.Plan.of(matrices.get(l), truth.get(l)))
            .toList();
    return plans.stream().allMatch(plan -> plan.factors().areUsable()) ? plans : List.of();
  }
}
