package org.wonham.bounds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collections;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.wonham.bounds.internal.order.CopositiveOrder;
import org.wonham.bounds.internal.order.Exact;
import org.wonham.bounds.internal.order.Matrices;
import org.wonham.bounds.internal.order.Partition;
import org.wonham.bounds.internal.reduce.Svd;
import org.wonham.chain.Chain;

class ReducerTest {
  private static final double[][] A = Chains.PAPER;

  /** The optima and the ranks after five reweightings are those of a conic solver. */
  @ParameterizedTest
  @CsvSource({
    "0.4, LOWER, 2.209487, 4", "0.4, UPPER, 2.134181, 5",
    "0.8, LOWER, 1.927632, 3", "0.8, UPPER, 1.817699, 3",
    "1.2, LOWER, 1.706787, 3", "1.2, UPPER, 1.643237, 3",
    "1.6, LOWER, 1.558990, 3", "1.6, UPPER, 1.542212, 3",
    "2.0, LOWER, 1.515829, 1", "2.0, UPPER, 1.520664, 1"
  })
  void theOptimaMatchAndTheMatricesAreExactlyOrdered(
      double epsilon, Side side, double optimum, int rank) {
    BoundingMatrix bound = Reducer.nuclearNorm(epsilon).bound(A, side);

    assertThat(bound.leastNuclearNorm().orElseThrow()).isCloseTo(optimum, within(1e-5));
    assertThat(bound.rank()).isLessThanOrEqualTo(rank);
    assertThat(bound.distance(A)).isLessThanOrEqualTo(epsilon);
    assertThat(meetsVertexConditions(bound, A)).isTrue();
  }

  @Test
  void truncatingSingularValuesBreaksTheOrder() {
    Svd svd = new Svd(Reducer.nuclearNorm(0.4).bound(A, Side.LOWER).toArray());
    double[][] truncated = new double[5][5];
    for (int i = 0; i < 5; i++) {
      for (int j = 0; j < 5; j++) {
        for (int r = 0; r < 3; r++) {
          truncated[i][j] += svd.left(i, r) * svd.value(r) * svd.right(j, r);
        }
      }
    }
    double least = Arrays.stream(truncated).flatMapToDouble(Arrays::stream).min().orElseThrow();
    Arrays.setAll(
        truncated,
        i ->
            Chains.normalised(
                Arrays.stream(truncated[i]).map(x -> x - Math.min(0, least)).toArray()));

    assertThat(Orders.copositiveBelow(truncated, A).answer()).isEqualTo(Copositivity.Answer.NO);
  }

  @ParameterizedTest
  @EnumSource(Side.class)
  void bisectionLowersTheOptimumAndItsProofSurvivesCopying(Side side) {
    Reducer plain = Reducer.nuclearNorm(0.8).withReweightings(1);
    double before = plain.bound(A, side).leastNuclearNorm().orElseThrow();
    BoundingMatrix refined = plain.withBisections(6).bound(A, side);

    assertThat(refined.leastNuclearNorm().orElseThrow()).isBetween(0.98 * before, before - 1e-4);
    assertThat(
            BoundingMatrix.of(side, refined.left(), refined.right(), refined.splits())
                .boundsFilter(A))
        .isTrue();
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 2000; trial++) {
      double[] belief = Chains.randomLaw(random, 5, true);
      double[] q = Chains.times(belief, refined.toArray());
      double[] p = Chains.times(belief, A);
      for (int m = 0; m < 4; m++) {
        double minor = q[m] * p[m + 1] - p[m] * q[m + 1];
        assertThat(side == Side.LOWER ? minor : -minor).isGreaterThan(-1e-16);
      }
    }
  }

  @Test
  void theRowBoundsOfATp2ChainAreItsFirstAndLastRows() {
    for (Reducer reducer : new Reducer[] {Reducer.rankOne(), Reducer.linearProgramme()}) {
      assertThat(reducer.bound(A, Side.LOWER).right()).isDeepEqualTo(new double[][] {A[0]});
      assertThat(reducer.bound(A, Side.UPPER).right()).isDeepEqualTo(new double[][] {A[4]});
    }
  }

  @Test
  void theLinearProgrammeFindsNothingNearerThanRankOne() {
    SplittableRandom random = new SplittableRandom(2);
    for (int trial = 0; trial < 20; trial++) {
      double[][] p = Chains.randomMatrix(random, 5, trial % 2 == 0);
      BoundingMatrix rows = Reducer.linearProgramme().bound(p, Side.LOWER);
      BoundingMatrix one = Reducer.rankOne().bound(p, Side.LOWER);
      assertThat(meetsVertexConditions(rows, p) && meetsVertexConditions(one, p)).isTrue();
      assertThat(rows.distance(p)).isCloseTo(one.distance(p), within(1e-7));
    }
  }

  @ParameterizedTest
  @EnumSource(Side.class)
  void firstOrderBoundsHoldForEveryHorizonButNotForFilters(Side side) {
    BoundingMatrix bound = Reducer.firstOrder(0.8).bound(A, side);
    assertThat(bound.rank()).isLessThan(Reducer.nuclearNorm(0.8).bound(A, side).rank());
    assertThat(bound.boundsFilter(A)).isFalse();

    double[] start = {0.1, 0, 0.6, 0, 0.3};
    double[] exact = start;
    for (int steps = 1; steps <= 20; steps++) {
      exact = Chains.times(exact, A);
      double[] predicted = bound.predict(start, steps);
      double excess = 0;
      for (int j = 4; j > 0; j--) {
        excess += predicted[j] - exact[j];
        assertThat(side == Side.LOWER ? excess : -excess).isLessThan(1e-14);
      }
    }
  }

  @Test
  void aMatrixOnTheWrongSideFailsBothChecks() {
    BoundingMatrix lower = Reducer.nuclearNorm(1.2).bound(A, Side.LOWER);
    BoundingMatrix posing = BoundingMatrix.of(Side.UPPER, lower.left(), lower.right());
    assertThat(posing.boundsFilter(A)).isFalse();
    assertThat(posing.boundsPredictor(A)).isFalse();
  }

  @Test
  void aStateThatIsNeverEnteredStaysSo() {
    double[][] p = {{0.7, 0, 0.2, 0.1}, {0.5, 0, 0.3, 0.2}, {0.3, 0, 0.3, 0.4}, {0.1, 0, 0.2, 0.7}};
    BoundingMatrix bound = Reducer.nuclearNorm(0.5).bound(p, Side.LOWER);
    assertThat(bound.rank()).isEqualTo(2);
    assertThat(meetsVertexConditions(bound, p)).isTrue();
  }

  @Test
  void aGaussianGridGetsNonNegativeFactorsThatKeepTheOrderInItsTails() {
    double[][] p = Chains.autoregression(Chains.grid(20, 6.9), 0.9, Chains::gaussian);
    BoundingMatrix bound = Reducer.nuclearNorm(0.8).bound(p, Side.UPPER);

    assertThat(p[0][19]).isLessThan(1e-35);
    // The grid spans 14 deviations of a step.
    assertThat(bound.rank()).isLessThanOrEqualTo(14);
    assertThat(
            Stream.of(bound.left(), bound.right())
                .flatMap(Arrays::stream)
                .flatMapToDouble(Arrays::stream))
        .allMatch(entry -> entry >= 0);
    assertThat(bound.distance(p)).isLessThanOrEqualTo(0.8);
    assertThat(meetsVertexConditions(bound, p)).isTrue();
  }

  @Test
  void aMatrixOfLowRankKeepsItAtATinyDistance() {
    SplittableRandom random = new SplittableRandom(4);
    double[][] laws = new double[3][];
    Arrays.setAll(laws, r -> Chains.randomLaw(random, 8, false));
    double[][] p = new double[8][];
    Arrays.setAll(p, i -> Chains.times(Chains.randomLaw(random, 3, false), laws));
    BoundingMatrix bound = Reducer.nuclearNorm(1e-9).bound(p, Side.LOWER);

    assertThat(bound.rank()).isEqualTo(3);
    assertThat(bound.distance(p)).isLessThanOrEqualTo(1e-9);
    assertThat(meetsVertexConditions(bound, p)).isTrue();
  }

  @Test
  void aBandGetsFirstOrderBoundsOfLowRankWithItsZeros() {
    double[][] p =
        Chains.autoregression(Chains.grid(16, 7.5), 1, z -> Math.max(0, 4.5 - Math.abs(z)));
    BoundingMatrix bound = Reducer.firstOrder(1).bound(p, Side.LOWER);

    // Repeating every third row would move none by more than two states.
    assertThat(bound.rank()).isLessThanOrEqualTo(7);
    assertThat(bound.distance(p)).isLessThanOrEqualTo(1);
    for (int i = 0; i < 16; i++) {
      assertThat(Arrays.copyOfRange(bound.toArray()[i], Math.min(16, i + 5), 17)).containsOnly(0);
      assertThat(Orders.firstOrderBelow(bound.toArray()[i], p[i])).isTrue();
    }
  }

  @Test
  void firstOrderBoundsOfANarrowKernelNeedAtMostEveryOtherRow() {
    // Neighbouring rows are less than 1 apart in l1 distance, and their tails underflow.
    double[][] p =
        Chains.autoregression(Chains.grid(12, 5.5), 1, z -> Math.exp(-Math.pow(z, 4) / 4));
    BoundingMatrix bound = Reducer.firstOrder(1).bound(p, Side.LOWER);

    assertThat(bound.rank()).isLessThanOrEqualTo(6);
    assertThat(bound.distance(p)).isLessThanOrEqualTo(1);
  }

  @Test
  void awkwardMatricesGetExactBoundsWithinEpsilonAndTheSameOnesTwice() {
    SplittableRandom random = new SplittableRandom(5);
    int reduced = 0;
    for (int trial = 0; trial < 18; trial++) {
      int states = random.nextInt(3, 7);
      double[][] p =
          switch (trial % 3) {
            case 0 -> Chains.randomTp2(random, states, true);
            case 1 -> Chains.randomMatrix(random, states, trial % 2 == 0);
            default ->
                Chains.autoregression(Chains.grid(states, 1.5 * trial), 0.5, Chains::gaussian);
          };
      double epsilon = random.nextDouble(2);
      Reducer reducer = Reducer.nuclearNorm(epsilon).withReweightings(1);
      Side side = trial % 2 == 0 ? Side.LOWER : Side.UPPER;
      BoundingMatrix bound = reducer.bound(p, side);

      assertThat(bound.distance(p)).isLessThanOrEqualTo(epsilon);
      assertThat(meetsVertexConditions(bound, p)).isTrue();
      if (bound.rank() > 1 && bound.rank() < states && reduced++ < 2) {
        assertThat(reducer.bound(p, side).right()).isDeepEqualTo(bound.right());
      }
    }
    assertThat(reduced).isGreaterThan(4);
  }

  @Test
  void theVertexCheckAgreesWithExactArithmeticAtTiesAndUnderflow() {
    double[] scales = {0, Double.MIN_VALUE, 1e-320, 1e-200, 1e-160, 1e-20, 0.1, 0.1};
    SplittableRandom random = new SplittableRandom(6);
    int[] counts = new int[2];
    for (int trial = 0; trial < 3000; trial++) {
      double[][] p = new double[3][3];
      double[][] q = new double[3][3];
      for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++) {
          boolean repeats = i > 0 && random.nextInt(4) > 0;
          p[i][j] = repeats ? p[i - 1][j] : scales[random.nextInt(8)] * random.nextInt(1, 4);
        }
        p[i][trial % 3] = 0;
        p[i][trial % 3] = 1 - Arrays.stream(p[i]).sum();
        for (int j = 0; j < 3; j++) {
          int nudge = p[i][j] == 0 ? -1 : random.nextInt(8);
          q[i][j] =
              nudge == 0 ? Math.nextUp(p[i][j]) : nudge == 1 ? Math.nextDown(p[i][j]) : p[i][j];
        }
      }
      boolean expected =
          meetsVertexConditions(BoundingMatrix.of(Side.LOWER, Matrices.identity(3), q), p);
      assertThat(new CopositiveOrder(Exact.of(q), Exact.of(p)).holdsOn(new Partition(3)))
          .isEqualTo(expected);
      counts[expected ? 0 : 1]++;
    }
    assertThat(Math.min(counts[0], counts[1])).isGreaterThan(300);
  }

  @Test
  void thePredictorsCheckComparesEachRowWithAllLaterOnes() {
    SplittableRandom random = new SplittableRandom(7);
    int[] counts = new int[2];
    for (int trial = 0; trial < 500; trial++) {
      // Eighths add exactly, and often tie.
      double[][][] pair = new double[2][3][3];
      for (int k = 0; k < 48; k++) {
        pair[k / 24][k % 3][random.nextInt(k < 24 ? 2 : 3)] += 0.125;
      }
      boolean expected = true;
      for (int i = 0; i < 3; i++) {
        for (int later = i; later < 3; later++) {
          expected &= pair[0][i][0] >= pair[1][later][0] && pair[0][i][2] <= pair[1][later][2];
        }
      }
      assertThat(
              BoundingMatrix.of(Side.LOWER, Matrices.identity(3), pair[0]).boundsPredictor(pair[1]))
          .isEqualTo(expected);
      counts[expected ? 0 : 1]++;
    }
    assertThat(Math.min(counts[0], counts[1])).isGreaterThan(50);
  }

  @Test
  void aProductIsReducedFactorByFactor() {
    Chain five = Chain.product(Collections.nCopies(5, Chain.withRates(Chains.PAPER_RATES)));
    Reduction reduction = Reducer.nuclearNorm(0.8).reduce(five, 2);
    assertThat(reduction.matrices(Side.LOWER)).hasSize(5).allMatch(m -> m.boundsFilter(A));
    assertThat(reduction.rank(Side.LOWER)).isEqualTo(243);
  }

  @Test
  void whatCannotBeDoneIsRefusedWithTheLimitOrTheRemedy() {
    Chain large = Chain.withTransitions(Chains.randomMatrix(new SplittableRandom(1), 65, false));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Reducer.nuclearNorm(1).reduce(large))
        .withMessageContainingAll("64 states", "default bounds");
    assertThatIllegalArgumentException().isThrownBy(() -> Reducer.nuclearNorm(Double.NaN));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Reducer.rankOne().reduce(Chain.withRates(Chains.PAPER_RATES)))
        .withMessageContaining("interval");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                Reducer.firstOrder(0.1).bound(new double[][] {{0.1, 0.9}, {0.9, 0.1}}, Side.LOWER))
        .withMessageContaining("raise epsilon");
    Chain falling = Chain.withTransitions(new double[][] {{0.4, 0.6}, {0.5, 0.5}});
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Reducer.firstOrder(0.1).reduce(falling))
        .withMessageContaining("raise epsilon");
  }

  /** The sufficient condition on the whole simplex, with no rounding. */
  private static boolean meetsVertexConditions(BoundingMatrix bound, double[][] truth) {
    int states = truth.length;
    BigDecimal[][] q = new BigDecimal[states][states];
    BigDecimal[][] p = new BigDecimal[states][states];
    boolean holds = true;
    for (int i = 0; i < states; i++) {
      for (int j = 0; j < states; j++) {
        p[i][j] = new BigDecimal(truth[i][j]);
        q[i][j] = BigDecimal.ZERO;
        for (int r = 0; r < bound.rank(); r++) {
          q[i][j] =
              q[i][j].add(
                  new BigDecimal(bound.left()[i][r]).multiply(new BigDecimal(bound.right()[r][j])));
        }
        holds &= q[i][j].signum() >= 0;
      }
    }
    int[] columns = Matrices.liveColumns(truth);
    int sign = bound.side() == Side.LOWER ? 1 : -1;
    for (int rows = 0; rows < states * states; rows++) {
      int a = rows / states;
      int b = rows % states;
      for (int c = 1; c < columns.length; c++) {
        int m = columns[c - 1];
        int n = columns[c];
        BigDecimal forward = q[a][m].multiply(p[b][n]).add(q[b][m].multiply(p[a][n]));
        BigDecimal backward = p[a][m].multiply(q[b][n]).add(p[b][m].multiply(q[a][n]));
        holds &= sign * forward.compareTo(backward) >= 0;
      }
    }
    return holds;
  }
}
