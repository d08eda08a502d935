package org.wonham.internal.transition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.wonham.chain.RandomChains.relativeError;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.wonham.InvalidModelException;
import org.wonham.chain.Chain;
import org.wonham.chain.Grid;
import org.wonham.chain.Matrix;
import org.wonham.chain.RandomChains;
import org.wonham.internal.chain.exponential.Generator;
import org.wonham.internal.kernel.Fused;
import org.wonham.internal.kernel.Products;

/** Each structure against the definitions, written out on its dense form. */
class StructuredTransitionTest {
  private final SplittableRandom random = new SplittableRandom(9);

  @Test
  void sparseAndBandedMatrices() {
    for (int n : new int[] {30, 65, 130}) {
      Matrix scattered = RandomChains.sparse(RandomChains.transitions(random, n, 0.95));
      matchesDenseForm(Chain.withTransitions(scattered), 1, SparseTransition.class);
    }
    Chain banded = Grid.evenlySpaced(0, 300, 301).bandedChain((x, y) -> random.nextDouble(), 11);
    matchesDenseForm(banded, 1, SparseTransition.class);
  }

  @Test
  void lowRankFactorsOfEitherSign() {
    for (int trial = 0; trial < 24; trial++) {
      Matrix factors = RandomChains.lowRank(random, 3 + 2 * trial, 2 + trial % 9, trial % 2 * 0.7);
      matchesDenseForm(Chain.withTransitions(factors), 1, LowRankTransition.class);
      Chain signed = Chain.withTransitions(RandomChains.sheared(factors));
      matchesDenseForm(signed, 1, Transition.class);
    }
  }

  @Test
  void aPredictionThatCancelsIsNotLeftToRounding() {
    // From the first state the second has probability 2⁻⁴⁰, as a difference of numbers near ½.
    double[][] u = {{1, 1 - 0x1p-39}, {1, -0.5}};
    double[][] v = {{0.5, 0.5}, {0.5, -0.5}};
    Transition step = Semigroup.of(Chain.withTransitions(Matrix.lowRank(u, v))).over(1);
    double[] out = new double[2];
    step.forward(new double[] {0.7, 1e-15}, 0, out, 0);
    assertThat(step).isInstanceOf(SignedTransition.class);
    assertThat(out[1] / (0.7 * 0x1p-40 + 0.75e-15)).isBetween(1 - 1e-14, 1 + 1e-14);
  }

  @Test
  void kroneckerProductsOfEveryShapeInBothKindsOfTime() {
    int[][] shapes = {
      {1},
      {7},
      {3, 4, 2},
      {5, 5, 5},
      {5, 5, 2},
      {2, 5, 5},
      {2, 2, 2, 2, 2, 2, 2},
      {3, 3, 3, 3},
      {2, 17},
      {17, 2},
      {3, 1, 9, 1},
      {2, 6, 11},
      {3, 5, 9}
    };
    for (int[] shape : shapes) {
      List<Chain> discrete = new ArrayList<>();
      List<Chain> continuous = new ArrayList<>();
      for (int n : shape) {
        discrete.add(Chain.withTransitions(RandomChains.transitions(random, n, 0.4)));
        continuous.add(Chain.withRates(RandomChains.rates(random, n, 0.4, 2)));
      }
      matchesDenseForm(Chain.product(discrete), 1, KroneckerTransition.class);
      matchesDenseForm(Chain.product(continuous), 0.3, KroneckerTransition.class);
    }
  }

  @Test
  void kroneckerProductsOfStructuredFactors() {
    Chain sparse =
        Chain.withTransitions(RandomChains.sparse(RandomChains.transitions(random, 20, 0.99)));
    Chain thin = Chain.withTransitions(RandomChains.lowRank(random, 4, 2, 0.3));
    Chain dense = Chain.withTransitions(RandomChains.transitions(random, 2, 0));
    matchesDenseForm(Chain.product(List.of(sparse, dense, thin)), 1, KroneckerTransition.class);
    matchesDenseForm(Chain.product(List.of(thin, sparse, dense)), 1, KroneckerTransition.class);
  }

  @Test
  void sparseRatesWithoutTheirExponential() {
    for (double interval : new double[] {1e-9, 0.4, 30, 200}) {
      Chain queue = Chain.withRates(RandomChains.birthAndDeath(60, 1, 2));
      Semigroup series = new UniformisedDynamics(Generator.of(queue.matrix()));
      if (interval < 1e-3) {
        // Here the dense form's corners underflow, so only plain products can be compared.
        plainProductsMatch(series.over(interval), queue.transitionsOver(interval));
      } else {
        matches(series.over(interval), queue.transitionsOver(interval));
      }
    }
  }

  @Test
  void aLargeBirthChainSpreadsAsAPoissonLawAndRefusesAnEndlessGap() {
    int n = 50_000;
    Semigroup births = Semigroup.of(Chain.withRates(RandomChains.birthAndDeath(n, 1, 0)));
    double[] start = new double[n];
    start[0] = 1;
    double[] law = new double[n];
    births.over(600).forward(start, 0, law, 0);
    double[] poisson = new double[n];
    Arrays.setAll(poisson, k -> k == 0 ? Math.exp(-600) : poisson[k - 1] * 600 / k);
    assertThat(relativeError(law, poisson)).isLessThan(1e-11);
    assertThatThrownBy(() -> births.over(1e300))
        .isInstanceOf(InvalidModelException.class)
        .hasMessageContaining("separate sequences");
  }

  @Test
  void whatWasAskedBeforeNeverChangesAResult() {
    for (int n : new int[] {2, 3, 40}) {
      Chain chain = Chain.withRates(RandomChains.rates(random, n, 0.3, 3));
      Semigroup used = Semigroup.of(chain);
      double[] belief = random.doubles(n).toArray();
      for (int row = 0; row < 100; row++) {
        double interval = 0.01 * (1 + random.nextInt(12));
        double[] expected = new double[n];
        double[] actual = new double[n];
        Semigroup.of(Chain.withRates(chain.matrix().toArray()))
            .over(interval)
            .maxForward(belief, 0, expected, 0);
        used.over(interval).maxForward(belief, 0, actual, 0);
        assertThat(actual).isEqualTo(expected);
      }
    }
  }

  @Test
  @Tag("scalar") // vector code allocates until it is compiled
  void unevenTimesAllocateNothing() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    Chain small = Chain.withRates(RandomChains.rates(random, 4, 0.3, 3));
    for (Chain chain : List.of(small, Chain.product(List.of(small, small, small)))) {
      Semigroup dynamics = Semigroup.of(chain);
      double[] in = random.doubles(chain.states()).toArray();
      double[] out = new double[in.length];
      long before = 0;
      for (int row = -100; row < 2000; row++) {
        before = row == 0 ? threads.getCurrentThreadAllocatedBytes() : before;
        dynamics.over(random.nextDouble(1e-3, 10)).forward(in, 0, out, 0);
      }
      assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(2000);
    }
  }

  @Test
  void logarithmsSurviveWhereTheExponentialUnderflows() {
    Semigroup stages =
        Semigroup.of(Chain.withRates(new double[][] {{-2, 2, 0}, {0, -3, 3}, {0, 0, 0}}));
    double[] column = new double[3];
    stages.over(1e6).logColumn(0, column);
    assertThat(column[0] / -2e6).isBetween(1 - 1e-13, 1 + 1e-13);
    assertThat(column[1]).isEqualTo(Double.NEGATIVE_INFINITY);
    stages.over(1e-300).logColumn(2, column);
    assertThat(column[0] / (Math.log(3) + 2 * Math.log(1e-300))).isBetween(1 - 1e-13, 1 + 1e-13);
  }

  @Test
  void theMatrixKernelHasTheBitsOfThePlainSumAtAwkwardSizes() {
    for (int trial = 0; trial < 400; trial++) {
      int rows = 1 + random.nextInt(9);
      boolean byFive = trial % 8 == 0;
      int inner = byFive ? 5 : random.nextBoolean() ? rows : 1 + random.nextInt(9);
      int columns = byFive ? 5 : 1 + random.nextInt(40);
      double[] a = random.doubles(1L + (long) rows * inner).toArray();
      double[] b = random.doubles(2L + (long) inner * columns + trial % 5).toArray();
      double[] expected = new double[4 + rows * columns];
      for (int e = 0; e < rows * columns; e++) {
        for (int k = 0; k < inner; k++) {
          expected[3 + e] =
              Fused.add(
                  a[1 + e / columns * inner + k],
                  b[2 + k * columns + e % columns],
                  expected[3 + e]);
        }
      }
      double[] actual = new double[expected.length];
      Products.get().multiply(rows, inner, columns, a, 1, b, 2, actual, 3);
      assertThat(actual).isEqualTo(expected);
    }
  }

  private void matchesDenseForm(Chain chain, double interval, Class<?> kind) {
    Semigroup dynamics = Semigroup.of(chain);
    dynamics.over(2 * interval);
    Transition transition = dynamics.over(interval);
    assertThat(transition).isInstanceOf(kind);
    matches(transition, chain.transitionsOver(interval));
  }

  private void plainProductsMatch(Transition transition, double[][] p) {
    int n = p.length;
    for (double zeros : new double[] {0, 0.9}) {
      double[] in =
          random
              .doubles(n + 3L)
              .map(u -> u < zeros ? 0 : Math.exp(-300 * random.nextDouble()))
              .toArray();
      double[] forward = new double[n + 5];
      double[] backward = new double[n + 5];
      for (int e = 0; e < n * n; e++) {
        forward[2 + e % n] += in[3 + e / n] * p[e / n][e % n];
        backward[2 + e / n] += p[e / n][e % n] * in[3 + e % n];
      }
      double[] out = new double[n + 5];
      transition.forward(in, 3, out, 2);
      assertThat(relativeError(out, forward)).isLessThan(1e-11);
      transition.backward(in, 3, out, 2);
      assertThat(relativeError(out, backward)).isLessThan(1e-11);
    }
  }

  private void matches(Transition transition, double[][] p) {
    plainProductsMatch(transition, p);
    int n = p.length;
    double[] out = new double[n];
    for (double zeros : new double[] {0, 0.8, 1}) {
      double range = zeros == 0 ? 10 : 20_000;
      double[] in =
          random
              .doubles(n)
              .map(u -> u < zeros ? Double.NEGATIVE_INFINITY : -range * random.nextDouble())
              .toArray();
      double[] forward = new double[n];
      double[] backward = new double[n];
      double[] best = new double[n];
      for (int j = 0; j < n; j++) {
        int state = j;
        double[] into =
            IntStream.range(0, n).mapToDouble(i -> in[i] + Math.log(p[i][state])).toArray();
        forward[j] = logSum(into);
        best[j] = Arrays.stream(into).max().orElseThrow();
        backward[j] =
            logSum(IntStream.range(0, n).mapToDouble(k -> Math.log(p[state][k]) + in[k]).toArray());
      }
      transition.logForward(in, out);
      logsMatch(out, forward);
      transition.logBackward(in, out);
      logsMatch(out, backward);
      double[] both = Arrays.copyOf(in, 2 * n);
      transition.maxForward(both, 0, both, n);
      logsMatch(Arrays.copyOfRange(both, n, 2 * n), best);
      int to = random.nextInt(n);
      transition.logColumn(to, out);
      logsMatch(out, Arrays.stream(p).mapToDouble(row -> Math.log(row[to])).toArray());
    }
  }

  private static double logSum(double[] logs) {
    double top = Arrays.stream(logs).max().orElseThrow();
    return Double.isInfinite(top)
        ? top
        : top + Math.log(Arrays.stream(logs).map(x -> Math.exp(x - top)).sum());
  }

  private static void logsMatch(double[] actual, double[] expected) {
    for (int i = 0; i < expected.length; i++) {
      assertThat(actual[i]).isBetween(expected[i] - 1e-10, expected[i] + 1e-10);
    }
  }
}
