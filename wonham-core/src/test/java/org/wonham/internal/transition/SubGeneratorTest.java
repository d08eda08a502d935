package org.wonham.internal.transition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.wonham.InvalidModelException;
import org.wonham.chain.Matrix;
import org.wonham.internal.chain.exponential.Exponential;
import org.wonham.internal.chain.exponential.Generator;
import org.wonham.internal.chain.matrix.SparseMatrix;

/** exp((Q − Λ)t), against closed forms and a signed Taylor series in 80 digits. */
class SubGeneratorTest {
  private static final MathContext DIGITS = new MathContext(80);

  @Test
  void everyEntryIsRelativelyAccurateEvenIfKillingIsFarSlowerThanTheJumps() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 60; trial++) {
      int n = 1 + trial % 5;
      double fast = trial % 2 == 0 ? 1 : 1e12;
      double[][] q = new double[n][n];
      double[] killing = new double[n];
      for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
          q[i][j] =
              i == j || random.nextInt(3) == 0 ? 0 : fast * Math.pow(10, -random.nextDouble(4));
        }
        q[i][i] = -Arrays.stream(q[i]).sum();
        killing[i] = i == 1 ? 0 : random.nextDouble(0.1, 2);
      }
      double t = Math.pow(10, trial % 3 == 0 ? random.nextDouble(-30, 0) : random.nextDouble(2));
      BigDecimal[][] expected = taylor(q, killing, t);
      double[][] actual = Exponential.of(Generator.of(Matrix.dense(q), killing)).rows(t);
      assertThat(actual).hasDimensions(n, n);
      for (int e = 0; e < n * n; e++) {
        assertThat(actual[e / n][e % n])
            .as("trial %d", trial)
            .isCloseTo(expected[e / n][e % n].doubleValue(), withinPercentage(1e-10));
      }
    }
  }

  @Test
  void killedBirthsGivePoissonProbabilitiesTimesSurvivalOnEveryRoute() {
    for (int n : new int[] {20, 100, 600}) {
      Semigroup dynamics = Semigroup.of(killedBirths(n, 3));
      assertThat(dynamics instanceof UniformisedDynamics).isEqualTo(n == 600);
      for (double t : new double[] {0.01, 2.5, 40}) {
        Transition transition = dynamics.over(t);
        double[] start = new double[n];
        start[0] = 1;
        double[] law = new double[n];
        transition.forward(start, 0, law, 0);
        double[] ones = new double[n];
        Arrays.fill(ones, 1);
        double[] survival = new double[n];
        transition.backward(ones, 0, survival, 0);
        double poisson = Math.exp(-4 * t);
        for (int k = 0; k < 19; poisson *= t / ++k) {
          assertThat(law[k]).isCloseTo(poisson, withinPercentage(1e-10));
          assertThat(survival[k]).isCloseTo(Math.exp(-3 * t), withinPercentage(1e-10));
        }
      }
    }
  }

  @Test
  void aSurvivalTooLongForADoubleIsKeptInLogarithms() {
    double[] column = new double[4];
    Semigroup.of(killedBirths(4, 3)).over(1000).logColumn(2, column);
    double[] expected = {-4000 + Math.log(5e5), -4000 + Math.log(1000), -4000};
    assertThat(Arrays.copyOf(column, 3)).containsExactly(expected, within(1e-9));
    assertThat(column[3]).isEqualTo(Double.NEGATIVE_INFINITY);
  }

  @Test
  void killingMustBeFiniteAndNotNegativeInEveryState() {
    Matrix rates = Matrix.dense(new double[][] {{-1, 1}, {2, -2}});
    for (double[] killing : new double[][] {{1}, {1, -1}, {1, Double.NaN}, {1 / 0.0, 0}}) {
      assertThatThrownBy(() -> Generator.of(rates, killing))
          .isInstanceOf(InvalidModelException.class)
          .hasMessageContaining("rate of killing");
    }
  }

  /** Births at rate 1 up to the last state, with one rate of killing throughout. */
  private static Generator killedBirths(int n, double rate) {
    SparseMatrix.Builder births = new SparseMatrix.Builder(n, 2 * n);
    for (int i = 0; i < n - 1; i++) {
      births.visit(i, i, -1);
      births.visit(i, i + 1, 1);
    }
    double[] killing = new double[n];
    Arrays.fill(killing, rate);
    return Generator.of(births.build(), killing);
  }

  private static BigDecimal[][] taylor(double[][] q, double[] killing, double t) {
    int n = q.length;
    int squarings = 64;
    BigDecimal step = new BigDecimal(Math.scalb(t, -squarings));
    BigDecimal[][] a = new BigDecimal[n][n];
    BigDecimal[][] sum = new BigDecimal[n][n];
    for (int i = 0; i < n; i++) {
      BigDecimal leaving = new BigDecimal(killing[i]);
      for (int j = 0; j < n; j++) {
        BigDecimal rate = new BigDecimal(i == j ? 0 : q[i][j]);
        leaving = leaving.add(rate);
        a[i][j] = rate.multiply(step, DIGITS);
        sum[i][j] = i == j ? BigDecimal.ONE : BigDecimal.ZERO;
      }
      a[i][i] = leaving.negate().multiply(step, DIGITS);
    }
    for (int k = 16; k > 0; k--) {
      sum = times(a, sum);
      for (int e = 0; e < n * n; e++) {
        BigDecimal share = sum[e / n][e % n].divide(BigDecimal.valueOf(k), DIGITS);
        sum[e / n][e % n] = e / n == e % n ? share.add(BigDecimal.ONE) : share;
      }
    }
    for (int s = 0; s < squarings; s++) {
      sum = times(sum, sum);
    }
    return sum;
  }

  private static BigDecimal[][] times(BigDecimal[][] a, BigDecimal[][] b) {
    int n = a.length;
    BigDecimal[][] product = new BigDecimal[n][n];
    for (int e = 0; e < n * n; e++) {
      BigDecimal sum = BigDecimal.ZERO;
      for (int k = 0; k < n; k++) {
        sum = sum.add(a[e / n][k].multiply(b[k][e % n]), DIGITS);
      }
      // Far below any double, an entry would soon outrun the exponent of a BigDecimal too.
      product[e / n][e % n] = sum.scale() > 1000 ? BigDecimal.ZERO : sum;
    }
    return product;
  }
}
