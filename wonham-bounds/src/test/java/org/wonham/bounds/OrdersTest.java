package org.wonham.bounds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.wonham.bounds.Copositivity.Answer;
import org.wonham.bounds.internal.order.Exact;

class OrdersTest {
  @Test
  void theMlrOrderAgreesWithEveryMinorInExactArithmetic() {
    double[] awkward = {
      0, 0, 1, 2, 0.1, 0.2, 0.3, 0.6, 1e-200, 3e-200, Double.MIN_VALUE, 2 * Double.MIN_VALUE, 1e300
    };
    SplittableRandom random = new SplittableRandom(1);
    int ordered = 0;
    for (int trial = 0; trial < 4000; trial++) {
      double[] a = random.ints(3, 0, awkward.length).mapToDouble(k -> awkward[k]).toArray();
      double[] b = random.ints(3, 0, awkward.length).mapToDouble(k -> awkward[k]).toArray();
      boolean expected = true;
      for (int i = 0; i < 3; i++) {
        for (int j = i + 1; j < 3; j++) {
          expected &= product(a[j], b[i]).compareTo(product(a[i], b[j])) <= 0;
        }
      }
      assertThat(Orders.isTp2(new double[][] {a, b})).isEqualTo(expected);
      if (expected && Arrays.stream(a).sum() > 0 && Arrays.stream(b).sum() > 0) {
        assertThat(Orders.mlrBelow(a, b) && Orders.firstOrderBelow(a, b)).isTrue();
        ordered++;
      }
    }
    assertThat(ordered).isBetween(200, 3000);
  }

  @Test
  void firstOrderDominanceIsWeakerThanMlr() {
    double[] a = {0.5, 0.25, 0.25};
    double[] b = {0.25, 0.5, 0.25};
    assertThat(Orders.firstOrderBelow(a, b)).isTrue();
    assertThat(Orders.firstOrderBelow(b, a)).isFalse();
    assertThat(Orders.mlrBelow(a, b)).isFalse();
  }

  @Test
  void zerosDoNotHideANegativeMinor() {
    assertThat(Orders.isTp2(new double[][] {{1, 0, 9}, {9, 0, 1}})).isFalse();
    assertThat(Orders.isTp2(new double[][] {{1, 9}, {0, 0}, {9, 1}})).isFalse();
    double[][] q = {{0.1, 0, 0.9}, {0.1, 0, 0.9}, {0.1, 0, 0.9}};
    double[][] p = {{0.9, 0, 0.1}, {0.9, 0, 0.1}, {0.9, 0, 0.1}};
    assertThat(Orders.copositiveBelow(q, p).answer()).isEqualTo(Answer.NO);
    assertThat(Orders.copositiveBelow(p, q).answer()).isEqualTo(Answer.YES);
  }

  @Test
  void aKroneckerProductOfTp2MatricesNeedNotBeTp2() {
    assertThat(Orders.isTp2(Chains.PAPER)).isTrue();
    assertThat(Orders.isTp2(Chains.kronecker(Chains.PAPER, Chains.PAPER))).isFalse();
  }

  @Test
  void aJointBeliefIsBelowItselfOnlyIfItIsMtp2() {
    double[] together = {4, 1, 1, 4};
    double[] apart = {1, 4, 4, 1};
    assertThat(Orders.tp2Below(together, together, 2, 2)).isTrue();
    assertThat(Orders.tp2Below(apart, apart, 2, 2)).isFalse();
    double[] low = {8, 4, 2, 4, 2, 1};
    double[] high = {1, 2, 4, 2, 4, 8};
    assertThat(Orders.tp2Below(low, high, 2, 3)).isTrue();
    assertThat(Orders.tp2Below(high, low, 2, 3)).isFalse();
    assertThat(Orders.mlrBelow(low, high)).isFalse();
  }

  @Test
  void copositivityOfTwoByTwoMatricesFollowsTheClosedForm() {
    SplittableRandom random = new SplittableRandom(2);
    for (int trial = 0; trial < 300; trial++) {
      double a = random.nextDouble(-0.1, 1);
      double b = random.nextDouble(-1, 0.3);
      double c = random.nextDouble(-0.1, 1);
      Copositivity result = Copositivity.of(new double[][] {{a, 2 * b}, {0, c}});
      boolean copositive = a >= 0 && c >= 0 && b >= -Math.sqrt(a * c);
      assertThat(result.answer()).isEqualTo(copositive ? Answer.YES : Answer.NO);
      assertThat(result.witness().isEmpty()).isEqualTo(copositive);
      result
          .witness()
          .ifPresent(
              x ->
                  assertThat(a * x[0] * x[0] + 2 * b * x[0] * x[1] + c * x[1] * x[1]).isNegative());
    }
  }

  @Test
  void hornsMatrixIsCopositiveAndALittleLessIsNot() {
    double[][] horn = new double[5][5];
    for (int i = 0; i < 5; i++) {
      Arrays.fill(horn[i], 1);
      horn[i][(i + 1) % 5] = -1;
      horn[i][(i + 4) % 5] = -1;
    }
    assertThat(Copositivity.of(horn).answer()).isEqualTo(Answer.YES);
    horn[0][0] = 0.99;
    assertThat(Copositivity.of(horn).answer()).isEqualTo(Answer.NO);
  }

  @Test
  void aZeroThatNoCutReachesIsUndecided() {
    // (x − 2y)² vanishes at (2/3, 1/3), which no sum of powers of two is.
    assertThat(Copositivity.of(new double[][] {{1, -2}, {-2, 4}}).answer())
        .isEqualTo(Answer.UNDECIDED);
  }

  @Test
  void theCopositiveOrderIsTheMlrOrderOfAllPredictions() {
    SplittableRandom random = new SplittableRandom(3);
    int[] counts = new int[2];
    for (int trial = 0; trial < 200; trial++) {
      double[][] p = Chains.randomTp2(random, 3, false);
      double[][] q = new double[3][];
      for (int i = 0; i < 3; i++) {
        double tilt = random.nextDouble(0.05, 1.1);
        q[i] = Chains.normalised(new double[] {p[i][0], p[i][1] * tilt, p[i][2] * tilt * tilt});
      }
      Copositivity order = Orders.copositiveBelow(q, p);
      boolean yes = order.answer() == Answer.YES;
      counts[yes ? 0 : 1]++;
      double[] belief = order.witness().orElse(Chains.randomLaw(random, 3, false));
      assertThat(Orders.mlrBelow(Chains.times(belief, q), Chains.times(belief, p))).isEqualTo(yes);
    }
    assertThat(Math.min(counts[0], counts[1])).isGreaterThan(20);
  }

  @Test
  void theDobrushinCoefficientOfTwoStatesIsTheSecondEigenvalue() {
    assertThat(Orders.dobrushin(new double[][] {{0.9, 0.1}, {0.3, 0.7}}))
        .isCloseTo(0.6, within(1e-15));
  }

  @Test
  void exactNumbersRoundToTheNearestDouble() {
    SplittableRandom random = new SplittableRandom(4);
    for (int trial = 0; trial < 300; trial++) {
      double a = Math.scalb(random.nextDouble(), -random.nextInt(1080));
      BigDecimal tie = new BigDecimal(a).add(product(Math.ulp(a), 0.5));
      BigDecimal hair = product(Math.ulp(a), 1e-40);
      BigDecimal[] exact = {
        product(a, random.nextDouble()), tie, tie.add(hair), tie.subtract(hair)
      };
      assertThat(Exact.rounded(exact))
          .containsExactly(
              Arrays.stream(exact).mapToDouble(x -> Double.parseDouble(x.toString())).toArray());
    }
  }

  @Test
  void badInputIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Orders.mlrBelow(new double[] {1, Double.NaN}, new double[] {1, 1}));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Orders.tp2Below(new double[] {1, 1}, new double[] {1, 1}, 2, 2));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Copositivity.of(new double[65][65]))
        .withMessageContaining("64");
  }

  private static BigDecimal product(double a, double b) {
    return new BigDecimal(a).multiply(new BigDecimal(b));
  }
}
