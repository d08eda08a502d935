package org.wonham.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KernelsTest {
  private final SplittableRandom random = new SplittableRandom(1);

  @Test
  void theKernelsThatRunAreTheOnesAskedFor() {
    String request = System.getenv("WONHAM_KERNELS");
    assertThat(request).isIn("vector", "scalar");
    assertThat(Kernels.get().lanes() > 1).isEqualTo(request.equals("vector"));
    assertThat(Integer.getInteger("wonham.lanes")).isIn(null, Kernels.get().lanes());
  }

  @Test
  void askingForVectorsWithoutTheModuleIsAnError() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      assertThatThrownBy(() -> KernelChoice.choose("vector")).hasMessageContaining("--add-modules");
      assertThat(KernelChoice.choose("").lanes()).isOne();
    }
    assertThatThrownBy(() -> KernelChoice.choose("fast")).hasMessageContaining("scalar or vector");
  }

  @Test
  void expAndLogAreGoodToAFewUlps() {
    for (int i = 0; i < 20_000; i++) {
      double x = i % 2 == 0 ? random.nextDouble(-644, 709) : random.nextDouble(-1, 1);
      double power = StrictMath.exp(x);
      double log = StrictMath.log(power);
      assertThat(Elementary.exp(x)).isCloseTo(power, within(4 * Math.ulp(power)));
      double binary = StrictMath.pow(2, x);
      assertThat(Elementary.exp2(x)).isCloseTo(binary, within(4 * Math.ulp(binary)));
      assertThat(Elementary.log(power)).isCloseTo(log, within(4 * Math.ulp(log)));
    }
    assertThat(Elementary.exp(0)).isOne();
    assertThat(Elementary.exp2(0)).isOne();
    assertThat(Elementary.log(1)).isZero();
  }

  @Test
  void nothingSubnormalIsEverStored() {
    double[] x = random.doubles(1000, -760, -600).toArray();
    Kernels.fastest().exp(x, 0, 0, x, 0, x.length);
    Kernels.fastest().scale(x, 0, 1e-30, x.length);
    assertThat(Arrays.stream(x).filter(p -> p > 0).min().orElse(1)).isGreaterThan(1e-281);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 31, 33, 64, 67})
  void vectorKernelsGiveTheBitsOfTheirTwins(int n) {
    double[] a = random.doubles(n + 3, 0, 2).toArray();
    double[] b = random.doubles(n + 3, 0.1, 2).toArray();
    double[] m = random.doubles(n * (n + 3L) + 1, 0, 1).toArray();
    double[] logs = random.doubles(n + 3, -700, 5).toArray();
    double[] readings = random.doubles(n, -2, 2).toArray();
    double[] states = random.doubles(n, 0.5, 2).toArray();
    a[n / 2 + 1] = 0;
    a[n] = 1e-310;
    logs[n] = Double.NEGATIVE_INFINITY;
    readings[n / 2] = Double.NaN;
    twins(n, (k, out) -> k.exp(logs, 1, 0.25, out, 2, n));
    twins(n, (k, out) -> k.log(a, 1, out, 2, n));
    twins(n, (k, out) -> k.addProduct(a, 0, m, 1, n + 3, n, out, 2));
    twins(n, (k, out) -> k.maxPlus(logs, 1, m, 1, n / 2 + 1, n, out, 2));
    twins(n, (k, out) -> k.multiply(a, 1, b, 3, out, 2, n));
    twins(n, (k, out) -> k.divide(a, 1, b, 3, out, 2, n));
    twins(n, (k, out) -> k.leastRatios(b, a, b, a, 0.1, 0.9, 1, out, 1, n + 1));
    twins(n, (k, out) -> k.leastRatios(b, a, b, a, 0.1, 0.9, -1, out, 0, n));
    twins(n, (k, out) -> k.add(a, 1, logs, 3, 0.3, out, 2, n));
    twins(n, (k, out) -> k.scale(out, 2, 2e-280, n));
    twins(n, (k, out) -> out[0] = k.sum(b, 1, n));
    twins(n, (k, out) -> out[0] = k.min(b, 1, n));
    twins(n, (k, out) -> out[0] = k.min(logs, 1, n));
    twins(n, (k, out) -> out[0] = k.max(b, 1, n));
    twins(n, (k, out) -> out[0] = k.max(logs, 1, n));
    for (double floor : new double[] {0, 1.8, 2}) {
      twins(n, (k, out) -> out[0] = k.firstAbove(a, 1, n, floor));
      twins(n, (k, out) -> out[0] = k.lastAbove(a, 1, n, floor));
    }
    twins(n, (k, out) -> k.parabolas(0.3, states, b, logs, out, 2));
    twins(n, (k, out) -> k.parabola(readings, n, 0.3, 1.7, -1, out, 2));
    double[] y = random.doubles((n + 7) & -8).toArray();
    double[] square = random.doubles((long) y.length * y.length).toArray();
    double[] x = random.doubles(y.length).toArray();
    double[] strands = new double[8 * y.length];
    twins(y.length, (k, out) -> k.bothWays(x, square, y, true, out, y.clone(), strands));
    twins(y.length, (k, out) -> k.bothWays(x, square, y, false, y.clone(), out, strands));
    double[] mean = Arrays.copyOf(b, 3);
    double[] root = random.doubles(9, 0.5, 2).toArray();
    twins(n, (k, out) -> k.whiten(m, n, 0, mean, root, -1, new double[3 * n], out, 2));
    twins(n, (k, out) -> k.addMoments(b, 1, readings, n, 0.3, out));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 8, 13, 16})
  void stretchKernelsGiveTheBitsOfTheirTwins(int n) {
    int count = 64;
    int size = (n + 1) * (count + StretchKernels.WAYS) + n * n * count;
    double[] m = random.doubles(size, 0.1, 1).toArray();
    double[] b = random.doubles(size, 0.1, 1).toArray();
    double[] negative = Arrays.stream(m).map(x -> -Math.rint(8 * x)).toArray();
    twins(size, (k, out) -> k.stretches().addSteps(m, count, out));
    twins(size, (k, out) -> k.stretches().relate(out, n, count, new double[count]));
    twins(size, (k, out) -> k.stretches().forward(m, n, count, b, out));
    twins(size, (k, out) -> k.stretches().backward(m, n, count, b, out, m.clone()));
    twins(size, (k, out) -> k.stretches().backward(m, n, count, b, m.clone(), out));
    double[] readings = random.doubles(count, -20, 20).toArray();
    readings[n] = Double.NaN;
    readings[n + 1] = 1e200;
    readings[n + 2] = Double.longBitsToDouble(-1);
    double[] limits =
        Arrays.stream(readings)
            .map(y -> Double.isNaN(y) ? 0 : StretchKernels.DEEPEST_BELL)
            .toArray();
    twins(size, (k, out) -> k.stretches().bell(readings, limits, count, 0.3, 1.7, 0.2, out, 2));
    double[] bells = new double[count];
    Kernels.fastest().stretches().bell(readings, limits, count, 0.3, 1.7, 0.2, bells, 0);
    assertThat(Arrays.copyOfRange(bells, n, n + 3)).containsExactly(1, 0, 1);
    for (boolean lower : new boolean[] {false, true}) {
      twins(size, (k, out) -> k.stretches().pairs(n + 1, n, lower, count, count + 8, m, b, out));
    }
    Pattern pattern = someEntries(n);
    twins(size, (k, out) -> k.stretches().forwardEach(pattern, m, count, b, out));
    twins(size, (k, out) -> k.stretches().backwardEach(pattern, m, count, b, m.clone(), out));
    for (boolean each : new boolean[] {false, true}) {
      twins(
          size,
          (k, out) -> {
            long[] choices = new long[n * StretchKernels.WAYS];
            Arrays.setAll(out, i -> negative[i * 7 % size] + (i % 5) * Kernels.TIE / 3);
            k.stretches().best(pattern, negative, each, count, negative, out, choices, 4);
            for (int i = 0; i < choices.length; i++) {
              out[size - 1 - i] = (double) choices[i];
            }
          });
    }
    twins(
        size,
        (k, out) -> {
          System.arraycopy(negative, 0, out, 0, size);
          k.stretches().best(pattern, negative, false, count, negative, out, new long[0], 4);
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 8})
  void wideKernelsGiveTheBitsOfTheirTwins(int n) {
    int count = 64;
    int size = n * n * count;
    double[] logs = random.doubles(size).map(u -> u < 0.1 ? -1 / 0.0 : -Math.pow(1e4, u)).toArray();
    WideArray given = WideArray.of(size);
    Kernels.scalar().wide().split(logs, size, given);
    for (int k = 0; k < size; k++) {
      double log = Math.log(given.mantissas()[k]) + given.exponents()[k] * Math.log(2);
      assertThat(WideArray.isZero(given.exponents()[k]) ? -1 / 0.0 : log)
          .isCloseTo(logs[k], within(1e-11));
    }
    twins(size, (k, out) -> k.wide().split(logs, size, new WideArray(out, new double[size])));
    twins(size, (k, out) -> k.wide().split(logs, size, new WideArray(new double[size], out)));
    for (boolean each : new boolean[] {false, true}) {
      WideArray moves = WideArray.of(size);
      for (int k = 0; k < size; k++) {
        moves.set(k, Math.exp(logs[each ? k : k / StretchKernels.WAYS]));
      }
      twins(
          3 * size,
          (k, out) -> {
            WideArray beliefs = new WideArray(moves.mantissas().clone(), moves.exponents().clone());
            k.wide().forward(someEntries(n), moves, each, count, given, beliefs);
            k.wide().share(moves, each, 1, 0, 1, count, given, beliefs, out);
            k.wide().settle(beliefs, count);
            System.arraycopy(beliefs.mantissas(), 0, out, size, size);
            System.arraycopy(beliefs.exponents(), 0, out, 2 * size, size);
          });
    }
  }

  /** With more than two states, none leads to the last. */
  private static Pattern someEntries(int n) {
    int[] places = new int[n * n];
    Arrays.setAll(places, k -> k % 5 == 2 || (n > 2 && k % n == n - 1) ? Pattern.ZERO : k);
    return Pattern.of(n, places, false);
  }

  private void twins(int n, BiConsumer<Kernels, double[]> kernel) {
    double[] scalar = random.doubles(n + 4).toArray();
    double[] vector = scalar.clone();
    kernel.accept(Kernels.scalar(), scalar);
    kernel.accept(Kernels.fastest(), vector);
    assertThat(vector).isEqualTo(scalar);
  }
}
