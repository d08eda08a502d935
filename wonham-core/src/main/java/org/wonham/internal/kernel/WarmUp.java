package org.wonham.internal.kernel;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/**
 * Exercises the vector kernels until the JVM has compiled them. Before that they are some hundred
 * times slower than their twins, and a job that moved to them would stall.
 */
final class WarmUp {
  private static final long PATIENCE_NANOS = 20_000_000_000L;
  private static final long PAUSE_NANOS = 500_000;
  private static final int CALLS = 60;

  /** Lengths with and without a remainder, so that compiled code has met every branch. */
  private static final int[] LENGTHS = {3, 8, 19, 40, 64};

  private static final int ROOM = 5000;
  private static final int COUNT = 2 * StretchKernels.WAYS;

  private interface Exercise {
    void run(Kernels kernels, int n);
  }

  private final double[] a = new double[ROOM];
  private final double[] b = new double[ROOM];
  private final double[] negative = new double[ROOM];
  private final double[] out = new double[ROOM];
  private final double[] spare = new double[ROOM];
  private final long[] choices = new long[COUNT];
  private final double[][] levels = new double[LENGTHS[LENGTHS.length - 1] + 1][];

  WarmUp() {
    Arrays.setAll(a, i -> i % 128 < 8 ? 0 : 0.5 + (i * 7 % 11) / 11.0);
    Arrays.setAll(b, i -> 0.5 + (i * 5 % 13) / 13.0);
    Arrays.setAll(negative, i -> -b[i]);
    Arrays.setAll(levels, n -> Arrays.copyOf(b, n));
  }

  /** Returns whether every kernel has caught up with its twin; some JVMs never compile them. */
  boolean succeeds(Kernels vector) {
    for (Exercise exercise : exercises()) {
      long start = System.nanoTime();
      while (nanos(exercise, vector) > 2 * nanos(exercise, Kernels.scalar())) {
        if (System.nanoTime() - start > PATIENCE_NANOS) {
          return false;
        }
        LockSupport.parkNanos(PAUSE_NANOS);
      }
    }
    return true;
  }

  private List<Exercise> exercises() {
    return List.of(
        (k, n) -> k.exp(a, 0, -1, out, 0, n),
        (k, n) -> k.log(a, 0, out, 0, n),
        (k, n) -> k.addProduct(a, 0, b, 0, 19, n, out, 0),
        (k, n) -> k.maxPlus(a, 0, b, 0, 1 + n % 6, n, out, 0),
        (k, n) -> k.products().multiply(4 + n % 5, 7, n, a, 0, b, 0, out, 0),
        (k, n) -> k.multiply(a, 0, b, 0, out, 0, n),
        (k, n) -> k.divide(a, 0, b, 0, out, 0, n),
        (k, n) -> k.add(a, 0, b, 0, 1, out, 0, n),
        (k, n) -> k.scale(out, 0, 1, n),
        (k, n) -> out[0] = k.sum(a, 0, n),
        (k, n) -> out[0] = k.min(b, 0, n),
        (k, n) -> out[0] = k.max(n % 3 == 0 ? b : negative, 0, n),
        (k, n) -> out[0] = k.firstAbove(a, 0, n, 1.3),
        (k, n) -> out[0] = k.lastAbove(a, 0, n, 1.3),
        (k, n) -> k.parabolas(1, levels[n], a, b, out, 0),
        (k, n) -> k.parabola(a, n, 1, 1, 0, out, 0),
        (k, n) -> k.addMoments(a, 0, b, 4 * n + 1, 1, out),
        (k, n) -> k.stretches().relate(out, few(n), COUNT, spare),
        (k, n) -> k.stretches().total(b, 0, COUNT, few(n), out),
        (k, n) -> k.stretches().normalise(out, 0, COUNT, few(n), b),
        (k, n) -> k.stretches().forward(b, few(n), COUNT, 0, b, out),
        (k, n) -> k.stretches().backward(b, few(n), COUNT, 0, b, b, spare, out, 0, COUNT),
        (k, n) -> k.stretches().pairs(few(n), COUNT, a, b, out),
        (k, n) -> k.stretches().bell(a, COUNT, 1, 1, 0, out, 0),
        (k, n) -> k.stretches().best(b, few(n), COUNT, 0, b, out, choices));
  }

  private static int few(int n) {
    return 2 + n % 7;
  }

  private long nanos(Exercise exercise, Kernels kernels) {
    System.arraycopy(b, 0, out, 0, ROOM);
    System.arraycopy(b, 0, spare, 0, ROOM);
    long start = System.nanoTime();
    for (int call = 0; call < CALLS; call++) {
      exercise.run(kernels, LENGTHS[call % LENGTHS.length]);
    }
    return System.nanoTime() - start;
  }
}
