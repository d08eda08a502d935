package org.wonham.bounds;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.wonham.Model;
import org.wonham.bounds.internal.order.Matrices;
import org.wonham.chain.Chain;
import org.wonham.sensor.LogDensity;
import org.wonham.sensor.Sensor;

/** Over random chains, sensors and outliers, no certified row excludes the exact filter. */
class CertificateTest {
  /** Multiplies the number of trials, for a longer search than a build can afford. */
  private static final int EFFORT = Integer.getInteger("wonham.effort", 1);

  private static final int ROWS = 40;
  private static final int FORECAST_EVERY = 8;
  private static final int STEPS = 3;

  private int rows;
  private int certified;
  private int narrow;
  private int outside;
  private int certifiedAhead;

  @Test
  void factoredBoundsHoldOnTp2Chains() {
    for (int seed = 0; seed < 150 * EFFORT; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      double[][] p = Chains.randomTp2(random, random.nextInt(2, 40), seed % 3 == 0);
      int rank = seed % 2 == 0 ? p.length : random.nextInt(1, p.length + 1);
      trial(seed, random, p, model -> BoundedModel.builder(model).rank(rank).build());
    }
    assertThat(certified).isEqualTo(rows);
    assertThat(narrow).isGreaterThan(rows / 2);
  }

  @Test
  void factoredBoundsHoldOnChainsWithNoOrder() {
    for (int seed = 0; seed < 150 * EFFORT; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      double[][] p = Chains.randomMatrix(random, random.nextInt(1, 12), seed % 2 == 0);
      int rank = Math.max(1, p.length - seed % 3 / 2);
      trial(seed, random, p, model -> BoundedModel.builder(model).rank(rank).build());
    }
    assertThat(certified).isEqualTo(rows);
    assertThat(narrow).isGreaterThan(rows / 3);
  }

  @Test
  void defaultBoundsHoldOnGridsWhoseTailsUnderflow() {
    for (int seed = 0; seed < 12 * EFFORT; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      double[] grid = Chains.grid(random.nextInt(150, 260), random.nextDouble(4, 28));
      double phi = seed % 4 == 0 ? -0.8 : random.nextDouble(0.5, 1);
      double[][] p = Chains.autoregression(grid, phi, Chains::gaussian);
      // Only by default does the envelope rest, and have to take up again.
      boolean loose = seed % 3 == 0;
      trial(
          seed,
          random,
          p,
          model ->
              loose ? BoundedModel.builder(model).tolerance(1e-4).build() : BoundedModel.of(model));
    }
    assertThat(certified).isEqualTo(rows);
    assertThat(narrow).isGreaterThan(rows / 4);
  }

  @Test
  void defaultBoundsHoldOnTp2ChainsOfLowRank() {
    for (int seed = 0; seed < 100 * EFFORT; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      TiltedChain chain =
          new TiltedChain(random, random.nextInt(17, 40), random.nextInt(2, 9), seed % 3 == 0);
      trial(
          seed,
          random,
          chain.transitions,
          model -> {
            BoundedModel bounded = BoundedModel.of(model);
            assertThat(bounded.method()).isEqualTo(BoundedModel.Method.FACTORED);
            return bounded;
          });
    }
    assertThat(certified).isEqualTo(rows);
    assertThat(narrow).isGreaterThan(rows / 2);
  }

  @Test
  void theExactFallbackHolds() {
    for (int seed = 0; seed < 40 * EFFORT; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      trial(seed, random, Chains.randomMatrix(random, 6, seed % 2 == 0), BoundedModel::of);
    }
    assertThat(certified).isEqualTo(rows);
    assertThat(narrow).isGreaterThan(rows * 9 / 10);
  }

  @Test
  void reducedBoundsHoldOnTp2Chains() {
    for (int seed = 0; seed < 24 * EFFORT; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      double[][] p = Chains.randomTp2(random, random.nextInt(2, 5), seed % 3 == 0);
      Reducer reducer = Reducer.nuclearNorm(random.nextDouble(0.1, 1.5)).withReweightings(1);
      Reduction reduction = reducer.reduce(Chain.withTransitions(p));
      for (int again = 0; again < 4; again++) {
        trial(seed, random, p, model -> BoundedModel.of(model, reduction));
      }
    }
    assertThat(certified).isEqualTo(rows);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1, 100})
  void thinFactorsHoldWhateverTheyCancel(double cancelling) {
    for (int seed = 0; seed < 40 * EFFORT; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      TiltedChain chain =
          new TiltedChain(random, random.nextInt(11, 15), random.nextInt(2, 4), seed % 3 == 0);
      Reduction reduction = TiltedChain.reduction(cancelling, chain);
      trial(seed, random, chain.transitions, model -> BoundedModel.of(model, reduction));
    }
    assertThat(certified).isEqualTo(rows);
    assertThat(certifiedAhead).isPositive();
    assertThat(narrow).isGreaterThan(rows * 9 / 10);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1})
  void thinFactorsHoldOnChainsThatAreEachObserved(double cancelling) {
    for (int seed = 0; seed < 8 * EFFORT; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      TiltedChain slow = new TiltedChain(random, 9, 2, seed % 3 == 0);
      TiltedChain fast = new TiltedChain(random, 10, 2, seed % 2 == 0);
      Chain chain =
          Chain.product(List.of(chain(random, slow.transitions), chain(random, fast.transitions)));
      double[] levels = Chains.grid(10, 1);
      double width = Math.exp(random.nextDouble(-3, 1));
      LogDensity each = density(seed % 2 * 3, levels, width);
      LogDensity both = (state, y) -> each.at(state / 10, y) + each.at(state % 10, y / 2);
      Model model = Model.of(chain, Sensor.of(both));
      BoundedFilter filter =
          BoundedModel.of(model, TiltedChain.reduction(cancelling, slow, fast)).filter();
      follow(
          seed, random, model, filter, both, state -> reading(random, levels[state / 10], width));
    }
    assertThat(certified).isEqualTo(rows);
    assertThat(narrow).isGreaterThan(rows / 2);
  }

  /** From 32 states, like sums share a law, and a row takes no pass over the states. */
  @Test
  void rowBoundsHoldOnSumsOfChains() {
    for (int seed = 0; seed < 30 * EFFORT; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      List<Chain> parts = new ArrayList<>();
      while (parts.size() < 2 + seed % 3) {
        // The sum of birth-death chains is ordered as a rule, and that of others at times.
        double[][] p =
            seed % 2 == 0 ? birthDeath(random) : Chains.randomTp2(random, 3, seed % 5 == 0);
        parts.add(Chain.withTransitions(p).withInitial(Chains.randomLaw(random, 3, seed % 4 == 0)));
      }
      Chain chain = Chain.product(parts);
      double[] sums = chain.values();
      double width = Math.exp(random.nextDouble(-3, 1));
      Model model = Model.of(chain, Sensor.gaussian(width));
      BoundedFilter filter = BoundedModel.builder(model).rank(1).build().filter();
      follow(
          seed,
          random,
          model,
          filter,
          density(0, sums, width),
          state -> reading(random, sums[state], width));
    }
    assertThat(certified).isGreaterThan(rows / 2);
  }

  private static double[][] birthDeath(SplittableRandom random) {
    double up = random.nextDouble(0.1, 1);
    double down = random.nextDouble(0.1, 1);
    double[][] rates = {{-2 * up, 2 * up, 0}, {down, -up - down, up}, {0, 2 * down, -2 * down}};
    return Chain.withRates(rates).transitionsOver(1);
  }

  @Test
  void firstOrderMatricesBoundForecastsFromTheExactBelief() {
    for (int seed = 0; seed < 20 * EFFORT; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      // Moving mass to an end state keeps first order, and as a rule breaks the MLR order.
      double[][] p = Chains.randomTp2(random, random.nextInt(4, 8), seed % 3 == 0);
      double[][] identity = Matrices.identity(p.length);
      Reduction reduction =
          Reduction.of(
              List.of(BoundingMatrix.of(Side.LOWER, identity, drained(p, p.length - 2, 0))),
              List.of(BoundingMatrix.of(Side.UPPER, identity, drained(p, 1, p.length - 1))));
      Model model = Model.of(chain(random, p), Sensor.gaussian(1));
      BoundedModel bounded = BoundedModel.of(model, reduction);
      assertThat(bounded.filter().observe(0).certified()).isFalse();
      double[] values = model.chain().values();
      follow(
          seed,
          random,
          model,
          bounded.forecaster(),
          density(0, values, 1),
          state -> values[state] + random.nextGaussian());
    }
    assertThat(certifiedAhead).isEqualTo(20 * EFFORT * ROWS / FORECAST_EVERY * STEPS);
  }

  /** Moves a tenth of each row's mass to one state, and half of what is left in another. */
  private static double[][] drained(double[][] p, int from, int to) {
    double[][] drained = new double[p.length][];
    for (int i = 0; i < p.length; i++) {
      drained[i] = Arrays.stream(p[i]).map(entry -> 0.9 * entry).toArray();
      drained[i][from] /= 2;
      drained[i][to] += 0.1 + drained[i][from];
    }
    return drained;
  }

  @Test
  void rowBoundsHoldOnChainsWithNoOrder() {
    for (int seed = 0; seed < 60 * EFFORT; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      double[][] p = Chains.randomMatrix(random, random.nextInt(2, 7), seed % 2 == 0);
      Reducer reducer = seed % 3 == 0 ? Reducer.linearProgramme() : Reducer.rankOne();
      trial(seed, random, p, model -> BoundedModel.of(model, reducer.reduce(model.chain())));
    }
    assertThat(certified).isGreaterThan(rows / 2);
  }

  @Test
  void withoutTp2TheExactMeanEscapesAndNoRowIsCertified() {
    // Both matrices are on their sides, but a chain that alternates turns the order round.
    double[][] p = {{0.1, 0.9}, {0.9, 0.1}};
    double[][] identity = {{1, 0}, {0, 1}};
    BoundingMatrix lower =
        BoundingMatrix.of(Side.LOWER, identity, new double[][] {{0.3, 0.7}, {0.95, 0.05}});
    BoundingMatrix upper =
        BoundingMatrix.of(Side.UPPER, identity, new double[][] {{0.05, 0.95}, {0.7, 0.3}});
    assertThat(lower.boundsFilter(p) && upper.boundsFilter(p)).isTrue();
    Reduction reduction = Reduction.of(List.of(lower), List.of(upper));

    for (int seed = 0; seed < 10; seed++) {
      trial(seed, new SplittableRandom(seed), p, model -> BoundedModel.of(model, reduction));
    }

    assertThat(outside).isPositive();
    assertThat(certified + certifiedAhead).isZero();
    assertThat(
            BoundedModel.of(Model.of(Chain.withTransitions(p), Sensor.gaussian(1)), reduction)
                .notes())
        .singleElement()
        .asString()
        .contains("not TP2");
  }

  private void trial(
      int seed, SplittableRandom random, double[][] p, Function<Model, BoundedModel> bounder) {
    int states = p.length;
    Chain chain = chain(random, p);
    double[] levels =
        random.nextInt(4) == 0 ? random.doubles(states).toArray() : Chains.grid(states + 1, 1);
    double width = Math.exp(random.nextDouble(-5, 1));
    LogDensity density = density(random.nextInt(5), levels, width);
    Model model = Model.of(chain, Sensor.of(density));
    follow(
        seed,
        random,
        model,
        bounder.apply(model).filter(),
        density,
        state -> reading(random, levels[state], width));
  }

  private static Chain chain(SplittableRandom random, double[][] p) {
    return Chain.withTransitions(p)
        .withValues(values(random, p.length))
        .withInitial(Chains.randomLaw(random, p.length, random.nextInt(3) == 0));
  }

  private void follow(
      int seed,
      SplittableRandom random,
      Model model,
      BoundedFilter filter,
      LogDensity density,
      IntToDoubleFunction readings) {
    Chain chain = model.chain();
    List<Chain> parts = chain.factors().isEmpty() ? List.of(chain) : chain.factors();
    Oracle exact =
        new Oracle(
            parts.stream()
                .map(part -> part.matrix().toArray())
                .reduce(Chains::kronecker)
                .orElseThrow(),
            chain);
    double spread =
        Arrays.stream(chain.values()).max().orElseThrow()
            - Arrays.stream(chain.values()).min().orElseThrow();
    for (int row = 0; row < ROWS; row++) {
      double reading = readings.applyAsDouble(exact.draw(random));
      if (!exact.observe(j -> Double.isNaN(reading) ? 0 : density.at(j, reading))) {
        continue;
      }
      Bounds bounds = filter.observe(reading);
      rows++;
      outside += exact.isWithin(bounds) ? 0 : 1;
      narrow += bounds.meanUpper() - bounds.meanLower() <= 1e-4 * spread ? 1 : 0;
      if (bounds.certified()) {
        certified++;
        assertThat(exact.isWithin(bounds))
            .as("seed %d, row %d: %s, %s in %s", seed, row, exact.mean(), exact.map(), bounds)
            .isTrue();
        assertThat(bracketsBelief(filter, exact.belief()))
            .as("seed %d, row %d", seed, row)
            .isTrue();
      }
      if (row % FORECAST_EVERY == seed % FORECAST_EVERY) {
        checkForecasts(filter, exact, "seed %d, row %d".formatted(seed, row));
      }
    }
  }

  private void checkForecasts(BoundedFilter filter, Oracle exact, String where) {
    Oracle ahead = exact;
    for (Bounds bounds : filter.forecast(STEPS)) {
      ahead = ahead.ahead();
      if (bounds.certified()) {
        certifiedAhead++;
        assertThat(ahead.isWithin(bounds))
            .as("%s: %s, %s in %s", where, ahead.mean(), ahead.map(), bounds)
            .isTrue();
      }
    }
  }

  private static boolean bracketsBelief(BoundedFilter filter, double[] exact) {
    double[] least = filter.probabilities(Side.LOWER);
    double[] most = filter.probabilities(Side.UPPER);
    double[] lower = filter.belief(Side.LOWER);
    double distance =
        IntStream.range(0, exact.length).mapToDouble(j -> Math.abs(lower[j] - exact[j])).sum();
    return distance <= filter.distance(Side.LOWER) + 1e-14
        && IntStream.range(0, exact.length)
            .allMatch(j -> least[j] <= exact[j] * (1 + 1e-12) && exact[j] * (1 - 1e-12) <= most[j]);
  }

  private static double[] values(SplittableRandom random, int states) {
    return switch (random.nextInt(4)) {
      case 0 -> random.doubles(states, -5, 5).toArray();
      case 1 -> IntStream.range(0, states).mapToDouble(i -> 1e6 - i).toArray();
      default -> random.doubles(states).sorted().toArray();
    };
  }

  /** Light and heavy tails, two peaks, a window with zeros outside, and zeros in between. */
  private static LogDensity density(int kind, double[] levels, double width) {
    return (state, reading) -> {
      double z = (reading - levels[state]) / width;
      double mirrored = (Math.abs(reading) - Math.abs(levels[state])) / width;
      return switch (kind) {
        case 0 -> -z * z / 2;
        case 1 -> -2 * Math.log1p(z * z / 3);
        case 2 -> -mirrored * mirrored / 2;
        case 3 -> Math.abs(z) < 4 ? 0 : Double.NEGATIVE_INFINITY;
        default -> Math.sin(1000 * z) > 0.5 ? Double.NEGATIVE_INFINITY : -Math.abs(z);
      };
    };
  }

  private static double reading(SplittableRandom random, double level, double width) {
    return switch (random.nextInt(25)) {
      case 0, 1 -> Double.NaN;
      case 2 -> random.nextDouble(-1, 1);
      case 3 -> random.nextGaussian() * Math.pow(10, random.nextInt(4));
      default -> level + width * random.nextGaussian();
    };
  }
}
