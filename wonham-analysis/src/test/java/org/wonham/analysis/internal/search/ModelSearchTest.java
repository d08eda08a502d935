package org.wonham.analysis.internal.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.io.DataSet;
import org.wonham.io.FitOptions;

/** Signals whose levels are known, in each kind of noise that makes BIC invent states. */
class ModelSearchTest {
  private static final int ROWS = 6000;

  private final SplittableRandom random = new SplittableRandom(Long.getLong("seed", 1));

  /** Steps to a neighbouring level after dwells of the given mean. */
  private DoubleSupplier steps(double dwell, double... levels) {
    int[] state = {0};
    return () -> {
      if (random.nextDouble() < 1 / dwell) {
        boolean up = state[0] == 0 || (state[0] < levels.length - 1 && random.nextBoolean());
        state[0] += up ? 1 : -1;
      }
      return levels[state[0]];
    };
  }

  /** AR(1) noise of unit sd. */
  private DoubleSupplier coloured(double correlation) {
    double[] last = {random.nextGaussian()};
    return () -> {
      last[0] =
          correlation * last[0] + Math.sqrt(1 - correlation * correlation) * random.nextGaussian();
      return last[0];
    };
  }

  private static DoubleSupplier lowPassed(DoubleSupplier input, double memory) {
    double[] last = {input.getAsDouble()};
    return () -> {
      last[0] = memory * last[0] + (1 - memory) * input.getAsDouble();
      return last[0];
    };
  }

  private double studentThree() {
    double squares =
        IntStream.range(0, 3).mapToDouble(i -> Math.pow(random.nextGaussian(), 2)).sum();
    return random.nextGaussian() / Math.sqrt(squares / 3);
  }

  private static Selection search(int rows, IntToDoubleFunction signal) {
    Recording recording = Recording.of(IntStream.range(0, rows).mapToDouble(signal).toArray());
    return Search.run(
        FitOptions.defaults(), DataSet.of(List.of(recording)), (stage, done, likelihood) -> {});
  }

  private static Model expect(Selection choice, double tolerance, double... levels) {
    String tried =
        choice.candidates().stream()
            .map(c -> "\n" + c.fit() + ": " + c.verdict())
            .toList()
            .toString();
    Model model = choice.fit().model();
    assertThat(model.sensor().parameter("mean"))
        .as(tried)
        .containsExactly(levels, within(tolerance));
    return model;
  }

  @Test
  void whiteNoiseGetsThePlainestModel() {
    DoubleSupplier steps = steps(40, 0, 1, 2, 3);
    Selection choice = search(ROWS, row -> steps.getAsDouble() + .2 * random.nextGaussian());
    Model model = expect(choice, .03, 0, 1, 2, 3);
    assertThat(model.sensor().parameterNames()).containsExactly("mean", "sd");
    assertThat(model.sensor().parameter("sd")).containsExactly(new double[] {.2}, within(.01));
  }

  @Test
  void colouredNoiseIsFittedAsCorrelationThoughBicWantsMoreStates() {
    DoubleSupplier steps = steps(100, 0, 1);
    DoubleSupplier noise = coloured(.8);
    Selection choice = search(ROWS, row -> steps.getAsDouble() + .25 * noise.getAsDouble());
    Model model = expect(choice, .06, 0, 1);
    assertThat(model.sensor().parameter("correlation")[0]).isCloseTo(.8, within(.04));
    List<Trial> tried = choice.candidates();
    assertThat(tried.get(3).fit().bic()).isLessThan(tried.get(1).fit().bic() - 1000);
  }

  @Test
  void colouredNoiseAloneHasOneState() {
    DoubleSupplier noise = coloured(.95);
    Selection choice = search(ROWS, row -> 5 + noise.getAsDouble());
    expect(choice, .3, 5);
    assertThat(choice.notes()).singleElement().asString().contains("no switching");
  }

  @Test
  void levelsHiddenInTheHistogramAreFoundByTheirPersistence() {
    DoubleSupplier steps = steps(100, 0, 1);
    expect(search(ROWS, row -> steps.getAsDouble() + .7 * random.nextGaussian()), .06, 0, 1);
  }

  @Test
  void threeLevelsHiddenInOnePeakAreAllFound() {
    DoubleSupplier steps = steps(100, 0, 1, 2);
    expect(search(ROWS, row -> steps.getAsDouble() + .6 * random.nextGaussian()), .07, 0, 1, 2);
  }

  @Test
  void aRareLevelIsFoundBehindColouredNoise() {
    DoubleSupplier steps = steps(100, 0, 1);
    DoubleSupplier noise = coloured(.8);
    Selection choice =
        search(
            ROWS,
            row -> (row % 2000 / 8 == 100 ? 1.8 : steps.getAsDouble()) + .1 * noise.getAsDouble());
    expect(choice, .1, 0, 1, 1.8);
  }

  @Test
  void levelsHiddenInColouredNoiseAreFoundByTheirJumps() {
    DoubleSupplier steps = steps(100, 0, 1);
    DoubleSupplier noise = coloured(.9);
    expect(search(ROWS, row -> steps.getAsDouble() + .45 * noise.getAsDouble()), .15, 0, 1);
  }

  @Test
  void roundedEdgesAreNotStates() {
    DoubleSupplier steps = steps(80, 0, 1, 2);
    DoubleSupplier amplifier =
        lowPassed(lowPassed(() -> steps.getAsDouble() + .3 * random.nextGaussian(), .5), .5);
    expect(search(ROWS, row -> amplifier.getAsDouble()), .08, 0, 1, 2);
  }

  @Test
  void aDriftingBaselineAddsNoLevels() {
    DoubleSupplier steps = steps(60, 0, 1);
    Selection choice =
        search(ROWS, row -> steps.getAsDouble() + .4 * row / ROWS + .05 * random.nextGaussian());
    expect(choice, .15, .2, 1.2);
  }

  @Test
  void mainsHumAddsNoLevels() {
    DoubleSupplier steps = steps(150, 0, 1);
    Selection choice =
        search(
            ROWS,
            row -> steps.getAsDouble() + .15 * Math.sin(row / 30.0) + .04 * random.nextGaussian());
    expect(choice, .06, 0, 1);
  }

  @Test
  void heavyTailsAreFittedAsStudentNoise() {
    DoubleSupplier steps = steps(60, 0, 1);
    Model model =
        expect(search(ROWS, row -> steps.getAsDouble() + .12 * studentThree()), .02, 0, 1);
    assertThat(model.sensor().parameter("df")[0]).isBetween(2.4, 3.8);
  }

  @Test
  void aCoarseConvertersCodesAreNotLevels() {
    DoubleSupplier steps = steps(60, -10, -4);
    DoubleSupplier noise = coloured(.5);
    expect(
        search(ROWS, row -> Math.rint(steps.getAsDouble() + .6 * noise.getAsDouble())),
        .15,
        -10,
        -4);
  }

  @Test
  void aSignalWithNoNoiseKeepsItsTwoValues() {
    DoubleSupplier steps = steps(30, 0, 1);
    expect(search(ROWS / 4, row -> steps.getAsDouble()), 1e-6, 0, 1);
  }

  private double[] sampled(int rows, DoubleSupplier signal) {
    return IntStream.range(0, rows).mapToDouble(row -> signal.getAsDouble()).toArray();
  }

  private static void expectExactly(double[] readings, double... levels) {
    Model model = expect(search(readings.length, row -> readings[row]), 1e-9, levels);
    assertThat(model.sensor().parameterNames()).containsExactly("mean", "sd");
    int[] path = model.decode(Recording.of(readings)).states();
    assertThat(Arrays.stream(path).mapToDouble(state -> levels[state]).toArray())
        .isEqualTo(readings);
  }

  @Test
  void signalsWithNoNoiseGetOneStateAValueAndAreDecodedExactly() {
    double[][] all = {{0, 3.3}, {0, 5}, {0, 24}, {19, 20, 21}, {0, 1, 2, 3, 4, 5}};
    for (double[] levels : all) {
      for (double dwell : new double[] {12, 40}) {
        expectExactly(sampled(ROWS / 2, steps(dwell, levels)), levels);
      }
    }
  }

  @Test
  void pulsesOfOneRowWithNoNoiseAreALevel() {
    expectExactly(sampled(ROWS / 2, () -> random.nextDouble() < .05 ? 5 : 0), 0, 5);
  }

  @Test
  void aStrayValueInASignalWithNoNoiseBringsNoTwinStates() {
    for (int trial = 0; trial < 4; trial++) {
      DoubleSupplier steps = steps(30, 20, 21);
      Selection choice = search(ROWS / 2, row -> row % 1000 == 500 ? 19 : steps.getAsDouble());
      assertThat(expect(choice, .03, 20, 21).sensor().parameterNames())
          .containsExactly("mean", "sd");
    }
  }

  @Test
  void theCodesOfSlowNoiseAreNotLevelsThoughTheyLast() {
    DoubleSupplier noise = coloured(.998);
    double[] codes =
        sampled(5 * ROWS, () -> Math.max(-2, Math.min(2, Math.rint(noise.getAsDouble()))));
    Segmentation values = ExactLevels.byValue(List.of(Recording.of(codes)), 10);
    assertThat(values).isNotNull();
    assertThat(values.levels()).hasSize(5).allMatch(level -> level.dwell() > 8);
    assertThat(ExactLevels.areHeld(values)).isFalse();
  }

  @Test
  void lowCountsAreNotTakenForLevels() {
    Selection choice = search(ROWS / 2, row -> random.nextDouble() < .05 ? 1 : 0);
    assertThat(expect(choice, .015, .05).sensor().kind()).isEqualTo("poisson");
  }

  @Test
  void overlappingStatesAtTwoLevelsAreNotSaidToDifferOnlyInNoise() {
    DoubleSupplier steps = steps(30, 10, 60);
    // A gamma law of shape 4: skewed, with an sd of half its mean.
    DoubleSupplier gamma = () -> random.doubles(4).map(u -> -Math.log(1 - u)).sum() / 4;
    Selection choice = search(ROWS / 2, row -> steps.getAsDouble() * gamma.getAsDouble());
    expect(choice, 4, 10, 60);
    assertThat(choice.notes()).singleElement().asString().contains("both level and noise");
  }

  @Test
  void aDozenRowsAreEnoughForLevelsFarApart() {
    double[] readings = {1.1, 1.2, 1, 5.1, 5, Double.NaN, 5.2, 1.1, .9, 1, 5.3, 4.9};
    expect(search(readings.length, row -> readings[row]), 1e-3, 1.05, 5.1);
  }

  @Test
  void levelsThatLastTwoRowsAreFound() {
    DoubleSupplier steps = steps(2, 0, 1, 2);
    expect(
        search(ROWS / 4, row -> steps.getAsDouble() + .15 * random.nextGaussian()), .03, 0, 1, 2);
  }

  @Test
  void closeLevelsReachedOnlyFromABaselineAreToldApart() {
    DoubleSupplier blocked = steps(40, 0, 1);
    double[] depth = {1};
    Selection choice =
        search(
            ROWS,
            row -> {
              double now = blocked.getAsDouble();
              depth[0] = now > 0 ? depth[0] : random.nextBoolean() ? 1 : 1.4;
              return now * depth[0] + .09 * random.nextGaussian();
            });
    expect(choice, .02, 0, 1, 1.4);
  }

  @Test
  void aNoisierLevelGetsItsOwnSdInAnyUnit() {
    DoubleSupplier steps = steps(60, 0, 1);
    Selection choice =
        search(
            ROWS,
            row -> {
              double level = steps.getAsDouble();
              return 1e-12 * (level + (.03 + .27 * level) * random.nextGaussian());
            });
    assertThat(expect(choice, 3e-14, 0, 1e-12).sensor().parameter("sd"))
        .containsExactly(new double[] {.03e-12, .3e-12}, within(2e-14));
  }

  @Test
  void quietAndNoisySpellsAtOneLevelAreTwoStates() {
    DoubleSupplier sd = steps(150, 1, 3);
    Selection choice = search(ROWS, row -> sd.getAsDouble() * random.nextGaussian());
    Model model = expect(choice, .2, 0, 0);
    assertThat(choice.notes()).singleElement().asString().contains("no steps between levels");
    double[] sds = model.sensor().parameter("sd");
    Arrays.sort(sds);
    assertThat(sds).containsExactly(new double[] {1, 3}, within(.15));
  }

  @Test
  void burstsGiveTheClosedLevelTwoStates() {
    DoubleSupplier bursting = steps(300, 0, 1);
    DoubleSupplier open = steps(10, 0, 1);
    Selection choice =
        search(
            3 * ROWS,
            row -> bursting.getAsDouble() * open.getAsDouble() + .15 * random.nextGaussian());
    Model model = expect(choice, .02, 0, 0, 1);
    assertThat(model.chain().stateName(1)).isEqualTo("1b");
    assertThat(model.chain().meanDwells()[1]).isBetween(7.0, 13.0);
  }

  @Test
  void anExcerptKeepsARareLevel() {
    double[] readings = new double[1_000_000];
    Arrays.setAll(
        readings, row -> (row >= 654_321 && row < 654_341 ? 9 : 0) + random.nextGaussian());
    List<Recording> excerpt = Subsample.of(List.of(Recording.of(readings)));
    assertThat(excerpt.stream().mapToInt(Recording::rows).sum()).isBetween(80_000, 140_000);
    assertThat(excerpt).anyMatch(r -> r.time(0) <= 654_321 && r.time(r.rows() - 1) >= 654_340);
  }
}
