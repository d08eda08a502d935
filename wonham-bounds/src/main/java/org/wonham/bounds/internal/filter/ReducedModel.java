package org.wonham.bounds.internal.filter;

import java.util.List;
import org.wonham.Model;
import org.wonham.bounds.BoundingMatrix;
import org.wonham.bounds.Orders;
import org.wonham.bounds.Reduction;
import org.wonham.bounds.Side;
import org.wonham.chain.Chain;

/** A model's lower and upper models under a reduction, and what its filters share. */
public record ReducedModel(
    Hypotheses hypotheses, MeanBounds byChain, MeanBounds bySum, Bound lower, Bound upper) {
  /**
   * The model of one side.
   *
   * @param epsilon at least the largest l1 distance of a row of the joint matrix from the true one
   * @param dobrushin at least the Dobrushin coefficient of the joint matrix
   */
  public record Bound(Side side, Model model, double epsilon, double dobrushin) {}

  public static ReducedModel of(
      Model model, List<Chain> parts, List<double[][]> truth, Reduction reduction) {
    Chain chain = model.chain();
    return new ReducedModel(
        new Hypotheses(chain, parts, truth, reduction, Likelihoods.whyNotPointwise(model)),
        MeanBounds.alongChains(chain.values(), parts),
        MeanBounds.alongThemselves(chain.values()),
        bound(model, truth, reduction, Side.LOWER),
        bound(model, truth, reduction, Side.UPPER));
  }

  private static Bound bound(Model model, List<double[][]> truth, Reduction reduction, Side side) {
    // Independent chains can be coupled to agree with the product of their chances of agreeing.
    double agreeWithTruth = 1;
    double agreeWithEachOther = 1;
    for (int l = 0; l < truth.size(); l++) {
      BoundingMatrix matrix = reduction.matrices(side).get(l);
      agreeWithTruth *= 1 - Math.min(1, matrix.distance(truth.get(l)) / 2);
      agreeWithEachOther *= matrix.isMemoryless() ? 1 : 1 - Orders.dobrushin(matrix.toArray());
    }
    Model bounding = Model.of(reduction.apply(model.chain(), side), model.sensor());
    return new Bound(side, bounding, 2 * (1 - agreeWithTruth), 1 - agreeWithEachOther);
  }
}
