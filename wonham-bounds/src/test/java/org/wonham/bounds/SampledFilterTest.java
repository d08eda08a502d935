package org.wonham.bounds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.wonham.Model;
import org.wonham.bounds.internal.filter.Quantiles;
import org.wonham.bounds.internal.order.LikelihoodRatio;
import org.wonham.bounds.internal.order.Matrices;
import org.wonham.chain.Chain;
import org.wonham.inference.Filter;
import org.wonham.sensor.Sensor;

class SampledFilterTest {
  private static final Chain CHAIN = Chain.withTransitions(Chains.PAPER);
  private static final Model MODEL = Model.of(CHAIN, Sensor.gaussian(1));
  private static final Reduction REDUCTION = Reducer.nuclearNorm(0.4).reduce(CHAIN);
  private static final double[] READINGS = new SplittableRandom(1).doubles(40, 1, 5).toArray();

  @ParameterizedTest
  @EnumSource(Importance.class)
  void theConstrainedEstimateStaysBetweenItsBounds(Importance draws) {
    assertThat(rowsBetweenBounds(SampledFilter.constrained(MODEL, REDUCTION, draws, 2, 5)))
        .isEqualTo(40);
  }

  @Test
  void theUnconstrainedEstimateLeavesTheBounds() {
    assertThat(
            rowsBetweenBounds(
                SampledFilter.unconstrained(MODEL, REDUCTION, Importance.BELIEF, 2, 5)))
        .isLessThan(30);
  }

  @ParameterizedTest
  @EnumSource(Importance.class)
  void manySamplesGiveTheExactFilter(Importance draws) {
    assertThat(error(SampledFilter.constrained(MODEL, REDUCTION, draws, 3000, 5), MODEL))
        .isLessThan(0.03);
  }

  @Test
  void clippingLowersTheError() {
    assertThat(error(SampledFilter.constrained(MODEL, REDUCTION, Importance.BELIEF, 2, 5), MODEL))
        .isLessThan(
            0.7
                * error(
                    SampledFilter.unconstrained(MODEL, REDUCTION, Importance.BELIEF, 2, 5), MODEL));
  }

  @Test
  void samplingSingularVectorsApproachesTheBoundingFilterButIsNoBound() {
    Model lower = Model.of(REDUCTION.apply(CHAIN, Side.LOWER), MODEL.sensor());
    assertThat(error(SampledFilter.ofBound(MODEL, REDUCTION, Side.LOWER, 5000, 5), lower))
        .isLessThan(0.05);

    SampledFilter few = SampledFilter.ofBound(MODEL, REDUCTION, Side.LOWER, 2, 5);
    Filter exact = MODEL.filter();
    assertThat(
            Arrays.stream(READINGS)
                .filter(y -> !Orders.mlrBelow(few.observe(y), exact.observe(y).probabilities()))
                .count())
        .isPositive();
  }

  @Test
  void aSeedFixesTheEstimates() {
    double[] belief = {0.2, 0.2, 0.2, 0.2, 0.2};
    List<double[]> runs =
        List.of(1, 1, 2).stream()
            .map(
                seed ->
                    SampledFilter.constrained(MODEL, REDUCTION, Importance.BELIEF, 3, seed)
                        .predict(belief))
            .toList();
    assertThat(runs.get(0)).isEqualTo(runs.get(1)).isNotEqualTo(runs.get(2));
  }

  @Test
  void aProductIsPredictedAsItsJointMatrixWouldBe() {
    double[][] other = {{0.9, 0.1}, {0.3, 0.7}};
    Chain pair = Chain.product(List.of(CHAIN, Chain.withTransitions(other)));
    Reduction rows = Reducer.nuclearNorm(0.8).reduce(pair);
    double[] belief = Chains.randomLaw(new SplittableRandom(1), 10, false);
    List<BoundingMatrix> lower = rows.matrices(Side.LOWER);

    assertThat(rows.predict(belief, Side.LOWER))
        .containsExactly(
            Chains.times(belief, Chains.kronecker(lower.get(0).toArray(), lower.get(1).toArray())),
            within(1e-14));
    for (Importance draws : List.of(Importance.SYSTEMATIC, Importance.BELIEF)) {
      assertThat(
              SampledFilter.unconstrained(Model.of(pair, MODEL.sensor()), rows, draws, 20_000, 1)
                  .predict(belief))
          .containsExactly(
              Chains.times(belief, Chains.kronecker(Chains.PAPER, other)), within(5e-3));
    }
  }

  @Test
  void clippingToRowBoundsLeavesAProductsTruePredictionAlone() {
    Chain pair = Chain.product(List.of(CHAIN, CHAIN));
    double[] belief = new double[25];
    belief[13] = 1;
    SampledFilter filter =
        SampledFilter.constrained(
            Model.of(pair, MODEL.sensor()),
            Reducer.rankOne().reduce(pair),
            Importance.SYSTEMATIC,
            1,
            1);
    assertThat(filter.predict(belief))
        .containsExactly(Chains.kronecker(Chains.PAPER, Chains.PAPER)[13], within(1e-14));
  }

  @Test
  void algorithm1AsPrintedLeavesItsOwnBounds() {
    SplittableRandom random = new SplittableRandom(1);
    int outside = 0;
    for (int trial = 0; trial < 200; trial++) {
      double[] belief = Chains.randomLaw(random, 5, false);
      double[] lower = REDUCTION.predict(belief, Side.LOWER);
      double[] upper = REDUCTION.predict(belief, Side.UPPER);
      double[] estimate = byRejection(belief, lower, upper, random);
      outside += isBetween(lower, estimate, upper) ? 0 : 1;
    }
    assertThat(outside).isGreaterThan(40);
  }

  /** Equations (20) to (22) of the paper, with ten draws from the belief. */
  private static double[] byRejection(
      double[] belief, double[] lower, double[] upper, SplittableRandom random) {
    Quantiles draws = new Quantiles(belief);
    double[] estimate = new double[belief.length];
    for (int j = 0; j < estimate.length; j++) {
      int column = j;
      double left = 1 - Arrays.stream(upper, 0, j).sum();
      double alpha = j == 0 ? 0 : estimate[j - 1] * lower[j] / lower[j - 1];
      double beta = j == 0 ? 1 : Math.min(estimate[j - 1] * upper[j] / upper[j - 1], left);
      estimate[j] =
          random
              .doubles(10)
              .map(quantile -> Chains.PAPER[draws.at(quantile)][column])
              .filter(sample -> sample >= alpha && sample <= beta)
              .average()
              .orElse(lower[j]);
    }
    return estimate;
  }

  private static boolean isBetween(double[] lower, double[] estimate, double[] upper) {
    return LikelihoodRatio.below(lower, estimate, 1e-6)
        && LikelihoodRatio.below(estimate, upper, 1e-6);
  }

  private static int rowsBetweenBounds(SampledFilter sampled) {
    BoundedFilter bounds = BoundedModel.of(MODEL, REDUCTION).filter();
    int between = 0;
    for (double reading : READINGS) {
      double[] estimate = sampled.observe(reading);
      bounds.observe(reading);
      if (isBetween(bounds.belief(Side.LOWER), estimate, bounds.belief(Side.UPPER))) {
        between++;
      }
    }
    return between;
  }

  /** The mean l1 distance from the model's exact beliefs. */
  private static double error(SampledFilter sampled, Model model) {
    Filter exact = model.filter();
    return Arrays.stream(READINGS)
        .map(y -> Matrices.distance(sampled.observe(y), exact.observe(y).probabilities()))
        .average()
        .orElseThrow();
  }
}
