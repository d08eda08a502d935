package org.wonham.bounds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.inference.Beliefs;
import org.wonham.inference.Filter;
import org.wonham.sensor.LogDensity;
import org.wonham.sensor.Sensor;

/** Bounds on each chain bound a product only in special cases, and only those are certified. */
class ProductBoundsTest {
  private static final Chain ONE = Chain.withTransitions(Chains.PAPER);
  private static final Chain PAIR = Chain.product(List.of(ONE, ONE.withValues(2, 0, -1, 4, 3)));
  private static final double[][] JOINT = Chains.kronecker(Chains.PAPER, Chains.PAPER);

  @Test
  void theorem2FailsWhenThePriorCouplesTheChains() {
    double[][] a = {{0.9, 0.1}, {0.1, 0.9}};
    double[][] identity = {{1, 0}, {0, 1}};
    Chain first = Chain.withTransitions(a).withValues(0, 0);
    Chain chain = Chain.product(List.of(first, first.withValues(0, 1))).withInitial(0.5, 0, 0, 0.5);
    Model model = Model.of(chain, Sensor.of((state, y) -> Math.log(state < 2 ? 0.9 : 0.1)));
    Reduction reduction =
        Reduction.of(
            List.of(
                Reducer.rankOne().bound(a, Side.LOWER), BoundingMatrix.of(Side.LOWER, identity, a)),
            List.of(
                Reducer.rankOne().bound(a, Side.UPPER),
                BoundingMatrix.of(Side.UPPER, identity, a)));
    Recording rows = Recording.of(Double.NaN, 0);

    BoundedFilter filter = BoundedModel.of(model, reduction).filter();
    Bounds bounds = filter.update(rows).get(1);

    assertThat(model.filter(rows).mean(1)).isCloseTo(0.244, within(1e-12));
    assertThat(bounds.meanLower()).isCloseTo(0.5, within(1e-12));
    assertThat(bounds.certified()).isFalse();
    assertThat(filter.notes()).singleElement().asString().contains("prior couples");
  }

  @Test
  void chainsObservedEachOnItsOwnAreCertified() {
    LogDensity separate =
        (state, y) -> -Math.pow(y - Math.floorDiv(state, 5), 2) - Math.abs(Math.sin(y) - state % 5);
    assertThat(certifiedRows(Reducer.nuclearNorm(1.2), separate)).isEqualTo(60);
  }

  @Test
  void anMtp2LikelihoodIsCertifiedUnderRowBoundsAlone() {
    LogDensity difference = (state, y) -> -Math.pow(y - 2 - Math.floorDiv(state, 5) + state % 5, 2);
    assertThat(certifiedRows(Reducer.rankOne(), difference)).isEqualTo(60);
    assertThat(certifiedRows(Reducer.nuclearNorm(1.2), difference)).isZero();
  }

  @Test
  void aSumWhoseLawIsOutOfOrderIsNotCertified() {
    double[] sums = PAIR.values();
    assertThat(certifiedRows(Reducer.rankOne(), (state, y) -> -Math.pow(y - sums[state], 2)))
        .isZero();
  }

  @Test
  void thePapersSumIsCertifiedUnderRowBoundsButNotItsLikeliestState() {
    Model model = Model.of(Chain.product(Collections.nCopies(5, ONE)), Sensor.gaussian(1));
    BoundedFilter filter = BoundedModel.builder(model).rank(1).build().filter();
    Filter exact = model.filter();
    SplittableRandom random = new SplittableRandom(1);
    for (int row = 0; row < 12; row++) {
      double reading = random.nextDouble(0, 30);
      Bounds bounds = filter.observe(reading);
      assertThat(bounds.certified()).isTrue();
      assertThat(exact.observe(reading).mean()).isBetween(bounds.meanLower(), bounds.meanUpper());
      assertThat(bounds.meanUpper() - bounds.meanLower()).isLessThan(12);
      assertThat(bounds.mapUpper() - bounds.mapLower()).isEqualTo(3124);
    }
    assertThat(filter.notes()).singleElement().asString().contains("likeliest state");
  }

  @Test
  void aGaussianOfTheSumIsNotCertifiedAtHigherRanks() {
    Model model = Model.of(Chain.product(List.of(ONE, ONE)), Sensor.gaussian(1));
    BoundedFilter filter =
        BoundedModel.of(model, Reducer.nuclearNorm(1.2).reduce(model.chain())).filter();
    assertThat(filter.update(Recording.of(4, Double.NaN, 6))).noneMatch(Bounds::certified);
    assertThat(filter.notes()).singleElement().asString().contains("sensor couples");
  }

  @Test
  void signedFactorsGoOnUncertifiedOnceAReadingCouplesTheChains() {
    TiltedChain one = new TiltedChain(new SplittableRandom(1), 9, 2, false);
    Chain part = Chain.withTransitions(one.transitions).withUniformInitial();
    Model model = Model.of(Chain.product(List.of(part, part)), Sensor.gaussian(1));
    Recording rows = Recording.of(Double.NaN, Double.NaN, 7, 12, Double.NaN);
    List<Bounds> bounds =
        BoundedModel.of(model, TiltedChain.reduction(1, one, one)).filter().update(rows);
    assertThat(bounds)
        .extracting(Bounds::certified)
        .containsExactly(true, true, false, false, false);
    for (int row = 0; row < rows.rows(); row++) {
      assertThat(bounds.get(row).meanLower()).isCloseTo(model.filter(rows).mean(row), within(1e-6));
    }
  }

  @Test
  void rowBoundsOnASumAreTheFiltersOfTheFirstAndLastRows() {
    Model model = Model.of(Chain.product(Collections.nCopies(3, ONE)), Sensor.gaussian(0.5));
    Reduction reduction = Reducer.rankOne().reduce(model.chain());
    Recording rows = Recording.of(7, 4, Double.NaN, 13, 60, 9);
    List<Bounds> bounds = BoundedModel.of(model, reduction).filter().update(rows);
    Beliefs lower =
        Model.of(reduction.apply(model.chain(), Side.LOWER), model.sensor()).filter(rows);
    Beliefs upper =
        Model.of(reduction.apply(model.chain(), Side.UPPER), model.sensor()).filter(rows);
    for (int row = 0; row < rows.rows(); row++) {
      assertThat(bounds.get(row).meanLower()).isCloseTo(lower.mean(row), within(1e-9));
      assertThat(bounds.get(row).meanUpper()).isCloseTo(upper.mean(row), within(1e-9));
    }
  }

  private static int certifiedRows(Reducer reducer, LogDensity density) {
    BoundedFilter filter =
        BoundedModel.of(Model.of(PAIR, Sensor.of(density)), reducer.reduce(PAIR)).filter();
    Oracle exact = new Oracle(JOINT, PAIR);
    SplittableRandom random = new SplittableRandom(1);
    int certified = 0;
    for (int row = 0; row < 60; row++) {
      double reading = random.nextDouble(-2, 6);
      exact.observe(state -> density.at(state, reading));
      Bounds bounds = filter.observe(reading);
      if (bounds.certified()) {
        assertThat(exact.isWithin(bounds)).as("row %d", row).isTrue();
        certified++;
      }
    }
    return certified;
  }
}
