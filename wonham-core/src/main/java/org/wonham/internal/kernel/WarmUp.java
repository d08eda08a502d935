package org.wonham.internal.kernel;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Exercises a vector kernel, on a thread of its own, until the JVM has compiled it. Before that it
 * is some hundred times slower than its twin, and a job that moved to it would stall.
 */
final class WarmUp {
  private static final long PATIENCE_NANOS = 20_000_000_000L;
  private static final int CALLS = 60;

  /** After so many rounds the compiler has been asked, and more would only take its time. */
  private static final int EAGER_ROUNDS = 100;

  private static final long PAUSE_NANOS = 3_000_000;

  /** Sizes with and without a remainder, so that compiled code has met every branch. */
  private static final int[] SIZES = {3, 8, 19, 40, 64};

  private static final int ROOM = 3000;

  /** The gates that wait, the first of which is being warmed. */
  private static final Deque<Gate> WAITING = new ArrayDeque<>();

  /** Positive numbers, and the same with runs of zeros or with the other sign. */
  final double[] positive = new double[ROOM];

  final double[] gappy = new double[ROOM];
  final double[] negative = new double[ROOM];

  /** Positive at the start of each round. */
  final double[] out = new double[ROOM];

  final double[] spare = new double[ROOM];
  final long[] choices = new long[ROOM];

  /** Its states have one entry, none and three. */
  final Pattern pattern =
      Pattern.of(
          3,
          new int[] {
            0, Pattern.ZERO, 1, Pattern.ZERO, Pattern.ZERO, 2, Pattern.ZERO, Pattern.ZERO, 3
          },
          false);

  private WarmUp() {
    for (int i = 0; i < ROOM; i++) {
      positive[i] = 0.5 + (i * 5 % 13) / 13.0;
      gappy[i] = i % 128 < 8 ? 0 : 0.5 + (i * 7 % 11) / 11.0;
      negative[i] = -positive[i];
    }
  }

  static synchronized void request(Gate gate) {
    WAITING.add(gate);
    if (WAITING.size() == 1) {
      Thread thread = new Thread(() -> serve(gate), "wonham-vector-warm-up");
      thread.setDaemon(true);
      thread.start();
    }
  }

  static synchronized boolean isIdle() {
    return WAITING.isEmpty();
  }

  private static synchronized @Nullable Gate next() {
    WAITING.remove();
    return WAITING.peek();
  }

  private static void serve(Gate first) {
    Kernels vector = KernelChoice.best();
    WarmUp arrays = new WarmUp();
    for (Gate gate = first; gate != null; gate = next()) {
      if (vector.lanes() > 1 && arrays.succeeds(gate.exercise, vector)) {
        gate.open(vector);
      }
    }
  }

  /** Returns whether the kernel has caught up with its twin; some JVMs never compile it. */
  private boolean succeeds(Gate.Exercise exercise, Kernels vector) {
    long start = System.nanoTime();
    long twin = Long.MAX_VALUE;
    for (int round = 0; System.nanoTime() - start < PATIENCE_NANOS; round++) {
      // The least of several, since another thread may have the core during any one.
      twin = round % 4 == 0 || round < 4 ? Math.min(twin, nanos(exercise, Kernels.scalar())) : twin;
      if (nanos(exercise, vector) < 2 * twin && round >= 4) {
        return true;
      }
      if (round > EAGER_ROUNDS) {
        LockSupport.parkNanos(PAUSE_NANOS);
      }
    }
    return false;
  }

  private long nanos(Gate.Exercise exercise, Kernels kernels) {
    System.arraycopy(positive, 0, out, 0, ROOM);
    System.arraycopy(positive, 0, spare, 0, ROOM);
    long start = System.nanoTime();
    for (int call = 0; call < CALLS; call++) {
      exercise.run(kernels, this, SIZES[call % SIZES.length]);
    }
    return System.nanoTime() - start;
  }

  /** Returns a few positive numbers. */
  double[] first(int size) {
    return Arrays.copyOf(positive, size);
  }
}
