package org.wonham.bounds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.wonham.ImpossibleReadingException;
import org.wonham.InvalidModelException;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.bounds.BoundedModel.Method;
import org.wonham.chain.Chain;
import org.wonham.inference.Beliefs;
import org.wonham.inference.Filter;
import org.wonham.sensor.Reads;
import org.wonham.sensor.Sensor;

class BoundedModelTest {
  private static final Model SMOOTH = autoregression(256, 0.9, Chains::gaussian);
  private static final Chain RATES = Chain.withRates(Chains.PAPER_RATES);

  /** At φ = 0.99 the far corners of the matrix underflow, and are TP2 no longer. */
  @ParameterizedTest
  @CsvSource({"512, 0.9", "400, 0.99"})
  void aGaussianGridIsBoundedTightlyAndRecoversFromOutliers(int states, double phi) {
    Model model = autoregression(states, phi, Chains::gaussian);
    BoundedModel bounded = BoundedModel.of(model);
    assertThat(bounded.method()).isEqualTo(Method.FACTORED);
    assertThat(bounded.notes()).isEmpty();

    double[] widths = widths(model, bounded, 20);

    assertThat(widths[20]).as("at the outlier").isGreaterThan(1e-2);
    assertThat(Arrays.stream(widths, 0, 20).max().orElseThrow()).isLessThan(1e-5);
    assertThat(Arrays.stream(widths, 50, widths.length).max().orElseThrow()).isLessThan(1e-4);
  }

  @Test
  void aChainThatIsNotTp2IsBoundedTightlyByTheEnvelope() {
    Model model = autoregression(256, -0.9, Chains::gaussian);
    BoundedModel bounded = BoundedModel.of(model);
    assertThat(bounded.notes()).singleElement().asString().contains("not TP2");
    assertThat(Arrays.stream(widths(model, bounded, -1)).max().orElseThrow()).isLessThan(1e-4);
  }

  @Test
  void rankAndToleranceTradeWidthForCost() {
    BoundedModel loose = BoundedModel.builder(SMOOTH).tolerance(1e-5).build();
    assertThat(loose.rank()).isLessThan(BoundedModel.of(SMOOTH).rank());
    assertThat(loose.error()).isBetween(1e-7, 1e-5);
    BoundedModel one = BoundedModel.builder(SMOOTH).rank(1).build();
    assertThat(one.rank()).isEqualTo(1);
    assertThat(widths(SMOOTH, one, -1)[10]).isBetween(5.0, 20.0);
    assertThat(BoundedModel.builder(SMOOTH).tolerance(1e-30).build().notes())
        .singleElement()
        .asString()
        .contains("short of the tolerance");
  }

  @Test
  void aKernelWithAKinkFallsBackOnTheExactFilter() {
    Model model = autoregression(128, 0.9, z -> Math.exp(-Math.abs(z)));
    BoundedModel bounded = BoundedModel.of(model);
    assertThat(bounded.method()).isEqualTo(Method.EXACT);
    assertThat(bounded.notes()).singleElement().asString().contains("no low rank", "exact filter");
    assertThat(Arrays.stream(widths(model, bounded, 20)).max().orElseThrow()).isLessThan(1e-8);
  }

  @Test
  void sensorsThatRememberFallBackOnTheExactFilter() {
    double[] means = {1, 2, 3, 4, 5};
    Recording rows = Recording.of(new double[] {0, 1, 3, 3.5}, new double[] {1.5, 2, 4, 3});
    Model integrating = Model.of(RATES, Sensor.integrating(Reads.AVERAGE, means, 0.5));
    Model correlated =
        Model.of(
            Chain.withTransitions(Chains.PAPER),
            Sensor.correlatedGaussian(means, new double[] {1}, new double[] {0.5}));
    for (Model model : List.of(integrating, correlated)) {
      BoundedModel bounded = BoundedModel.builder(model).rank(3).interval(1).build();
      assertThat(bounded.method()).isEqualTo(Method.EXACT);
      assertBrackets(bounded.filter().update(rows), model.filter(rows));
    }
    Reduction reduction = Reducer.rankOne().reduce(correlated.chain());
    assertThat(BoundedModel.of(correlated, reduction).filter().update(rows))
        .noneMatch(Bounds::certified);
    assertThatThrownBy(() -> BoundedModel.of(integrating, Reducer.rankOne().reduce(RATES, 1)))
        .isInstanceOf(InvalidModelException.class);
  }

  @Test
  void aChainWithRatesIsBoundedAtItsPromisedIntervalOnly() {
    Model model = Model.of(RATES, Sensor.gaussian(1));
    Recording even =
        Recording.evenlySpaced(0.1, new SplittableRandom(1).doubles(50, 1, 5).toArray());
    assertThat(BoundedModel.of(model).method()).isEqualTo(Method.EXACT);
    for (BoundedModel bounded :
        List.of(
            BoundedModel.builder(model).rank(5).interval(0.1).build(),
            BoundedModel.of(model, Reducer.rankOne().reduce(RATES, 0.1)))) {
      assertThat(bounded.method()).isNotEqualTo(Method.EXACT);
      BoundedFilter filter = bounded.filter();
      assertBrackets(filter.update(even), model.filter(even));
      assertThatThrownBy(() -> filter.observe(5.0001, 2))
          .isInstanceOfSatisfying(
              InvalidReadingException.class, e -> assertThat(e.row()).isEqualTo(50))
          .hasMessageContaining("0.1");
    }
  }

  @Test
  void aRefusedReadingLeavesTheFilterAsItWas() {
    Chain chain = Chain.withTransitions(Chains.PAPER).withInitial(1, 0, 0, 0, 0);
    Model model =
        Model.of(chain, Sensor.of((i, y) -> Math.abs(y - i) < 2 ? 0 : Double.NEGATIVE_INFINITY));
    for (BoundedModel bounded :
        List.of(
            BoundedModel.builder(model).rank(5).build(),
            BoundedModel.of(model, Reducer.rankOne().reduce(chain)))) {
      BoundedFilter filter = bounded.filter();
      assertThatThrownBy(() -> filter.observe(4)).isInstanceOf(ImpossibleReadingException.class);
      filter.observe(0);
      assertThatThrownBy(() -> filter.observe(99))
          .isInstanceOfSatisfying(
              ImpossibleReadingException.class, e -> assertThat(e.row()).isEqualTo(1));
      assertThatThrownBy(() -> filter.observe(Double.POSITIVE_INFINITY))
          .isInstanceOf(InvalidReadingException.class);
      assertThat(filter.observe(2)).isEqualTo(bounded.filter().update(Recording.of(0, 2)).get(1));
    }
  }

  @Test
  void aRefusalInTheMiddleOfSomeRowsKeepsThoseBefore() {
    Model model = Model.of(Chain.withTransitions(Chains.PAPER), Sensor.poisson(1, 2, 3, 4, 5));
    BoundedModel bounded = BoundedModel.builder(model).rank(5).build();
    BoundedFilter filter = bounded.filter();
    assertThatThrownBy(() -> filter.update(Recording.of(1, 4, -1, 2)))
        .isInstanceOfSatisfying(
            InvalidReadingException.class, e -> assertThat(e.row()).isEqualTo(2));
    assertThat(filter.observe(3)).isEqualTo(bounded.filter().update(Recording.of(1, 4, 3)).get(2));
  }

  @Test
  void askingForForecastsOrProbabilitiesChangesNoLaterRow() {
    BoundedModel bounded = BoundedModel.of(SMOOTH);
    Recording rows = Recording.of(0, 1, 0.5, 9, 2, -1, 0, 0);
    List<Bounds> plain = bounded.filter().update(rows);
    BoundedFilter asked = bounded.filter();
    Filter exact = SMOOTH.filter();
    for (int row = 0; row < rows.rows(); row++) {
      assertThat(asked.observe(rows.reading(row))).isEqualTo(plain.get(row));
      asked.probabilities(Side.LOWER);
      exact.observe(rows.reading(row));
      Bounds ahead = asked.forecast(20).get(19);
      assertThat(exact.forecast(20).get(19).belief().mean())
          .isBetween(ahead.meanLower(), ahead.meanUpper());
      assertThat(ahead.meanUpper() - ahead.meanLower()).isLessThan(1e-2);
    }
  }

  @Test
  void readingsAtTheEdgeOfTheDoublesGiveValidBounds() {
    BoundedFilter filter = BoundedModel.of(SMOOTH).filter();
    Recording rows = Recording.of(0, 1e8, -1e8, 1e14, 0, -1e150, 1, 1);
    assertBrackets(filter.update(rows), SMOOTH.filter(rows));
  }

  @Test
  void aReductionOfAnotherModelIsRefusedOrUncertified() {
    Reduction reduction = Reducer.rankOne().reduce(Chain.withTransitions(Chains.PAPER));
    assertThatThrownBy(() -> BoundedModel.of(SMOOTH, reduction)).hasMessageContaining("[256]");
    Model slower = Model.of(Chain.withTransitions(RATES.transitionsOver(1)), Sensor.gaussian(1));
    BoundedModel bounded = BoundedModel.of(slower, reduction);
    assertThat(bounded.notes()).hasSize(2).allMatch(note -> note.contains("copositive order"));
    assertThat(bounded.filter().observe(1).certified()).isFalse();
  }

  @Test
  void aMonitorDecidesOnlyWhatIsTrueAndSettlesTheRest() {
    BoundedModel rough = BoundedModel.builder(SMOOTH).tolerance(1e-2).build();
    Recording rows = Recording.of(new SplittableRandom(1).doubles(200, -3, 3).toArray());
    Beliefs exact = SMOOTH.filter(rows);
    List<Monitor.Decision> alone = Monitor.of(rough, 0.5).update(rows);
    List<Monitor.Decision> atOnce = Monitor.settling(rough, 0.5).update(rows);
    Monitor live = Monitor.settling(rough, 0.5);
    for (int row = 0; row < rows.rows(); row++) {
      Verdict truth = exact.mean(row) > 0.5 ? Verdict.ABOVE : Verdict.BELOW;
      Monitor.Decision settled = live.observe(rows.reading(row));
      assertThat(alone.get(row).verdict()).isEqualTo(settled.settled() ? Verdict.UNDECIDED : truth);
      assertThat(settled.verdict()).isEqualTo(truth);
      assertThat(settled).isEqualTo(atOnce.get(row));
    }
    assertThat(atOnce.stream().filter(Monitor.Decision::settled).count()).isBetween(5L, 150L);
    assertThat(new Bounds(1, 2, 0, 0, false).against(9)).isEqualTo(Verdict.UNDECIDED);
  }

  private static void assertBrackets(List<Bounds> bounds, Beliefs exact) {
    assertThat(bounds).hasSize(exact.rows()).allMatch(Bounds::certified);
    for (int row = 0; row < exact.rows(); row++) {
      assertThat(exact.mean(row))
          .isBetween(bounds.get(row).meanLower() - 1e-14, bounds.get(row).meanUpper() + 1e-14);
    }
  }

  /** The width of the bounds on the mean in posterior deviations, at rows drawn from the model. */
  private static double[] widths(Model model, BoundedModel bounded, int outlierRow) {
    double[] values = model.chain().values();
    Oracle exact = new Oracle(model.chain().matrix().toArray(), model.chain());
    BoundedFilter filter = bounded.filter();
    SplittableRandom random = new SplittableRandom(7);
    double[] widths = new double[80];
    for (int row = 0; row < widths.length; row++) {
      double reading =
          values[exact.draw(random)] + random.nextGaussian() + (row == outlierRow ? 18 : 0);
      exact.observe(j -> -(reading - values[j]) * (reading - values[j]) / 2);
      Bounds bounds = filter.observe(reading);
      assertThat(bounds.certified() && exact.isWithin(bounds)).as("row %d", row).isTrue();
      widths[row] = (bounds.meanUpper() - bounds.meanLower()) / exact.deviation();
    }
    return widths;
  }

  private static Model autoregression(int states, double phi, DoubleUnaryOperator noise) {
    double[] grid = Chains.grid(states, 4 / Math.sqrt(1 - phi * phi));
    Chain chain = Chain.withTransitions(Chains.autoregression(grid, phi, noise));
    return Model.of(chain.withValues(grid).withUniformInitial(), Sensor.gaussian(1));
  }
}
