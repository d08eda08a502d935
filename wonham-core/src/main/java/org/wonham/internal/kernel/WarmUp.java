package org.wonham.internal.kernel;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Exercises a vector kernel, on a thread of its own, until the JVM has compiled it. Before that it
 * is some hundred times slower than its twin, and a job that moved to it would stall.
 */
final class WarmUp {
  private static final long PATIENCE_NANOS = 20_000_000_000L;
  private static final long LONGEST_WAIT_MILLIS = 1000;
  private static final int CALLS = 60;

  /** No round of uncompiled vector code is this quick, though one may beat a cold twin. */
  private static final long QUICK_NANOS = CALLS * 400;

  /** After so many rounds the compiler has been asked, and more would only take its time. */
  private static final int EAGER_ROUNDS = 100;

  private static final long PAUSE_NANOS = 3_000_000;

  /** Sizes with and without a remainder, so that compiled code has met every branch. */
  private static final int[] SIZES = {3, 8, 19, 40, 64};

  private static final int ROOM = 3000;

  /** The gates that wait, the first of which is being warmed. */
  private static final Deque<Gate> WAITING = new ArrayDeque<>();

  /** Set if the first kernel fails, as where there are no vectors or no optimising compiler. */
  private static boolean hopeless;

  private static volatile boolean anyCompiled;

  /** Positive numbers, and the same with runs of zeros or with the other sign. */
  final double[] positive = new double[ROOM];

  final double[] gappy = new double[ROOM];
  final double[] negative = new double[ROOM];

  /** Whole and negative: as given, and at the start of each round. */
  final double[] depths = new double[ROOM];

  final double[] scores = new double[ROOM];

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

  WarmUp() {
    for (int i = 0; i < ROOM; i++) {
      positive[i] = 0.5 + (i * 5 % 13) / 13.0;
      gappy[i] = i % 128 < 8 ? 0 : 0.5 + (i * 7 % 11) / 11.0;
      negative[i] = -positive[i];
      depths[i] = -12 - i % 7;
    }
  }

  /** On one core the caller waits, since it could only run its slow twin in the compiler's time. */
  static void request(Gate gate) {
    boolean alone = Runtime.getRuntime().availableProcessors() == 1;
    synchronized (WAITING) {
      if (hopeless) {
        return;
      }
      WAITING.add(gate);
      if (WAITING.size() == 1) {
        Thread thread = new Thread(() -> serve(gate), "wonham-vector-warm-up");
        thread.setDaemon(true);
        thread.start();
        awaitIdle(alone ? LONGEST_WAIT_MILLIS : 0);
      }
    }
  }

  /** Returns whether no kernel is being warmed, after waiting for that up to some time. */
  static boolean awaitIdle(long millis) {
    long end = System.nanoTime() + millis * 1_000_000;
    synchronized (WAITING) {
      try {
        while (!WAITING.isEmpty() && end - System.nanoTime() > 0) {
          TimeUnit.NANOSECONDS.timedWait(WAITING, end - System.nanoTime());
        }
      } catch (InterruptedException stopped) {
        Thread.currentThread().interrupt();
      }
      return WAITING.isEmpty();
    }
  }

  /** Returns the gate after one that has been served. */
  private static @Nullable Gate next(boolean anyOpen) {
    synchronized (WAITING) {
      WAITING.remove();
      hopeless = !anyOpen;
      if (hopeless) {
        WAITING.clear();
      }
      WAITING.notifyAll();
      return WAITING.peek();
    }
  }

  private static void serve(Gate first) {
    Kernels vector = KernelChoice.best();
    WarmUp arrays = new WarmUp();
    for (Gate gate = first; gate != null; gate = next(anyCompiled)) {
      if (vector.lanes() > 1 && arrays.succeeds(gate.exercise, vector)) {
        gate.open(vector);
        anyCompiled = true;
      }
    }
  }

  /** Returns whether the kernel has caught up with its twin; some JVMs never compile it. */
  private boolean succeeds(Gate.Exercise exercise, Kernels vector) {
    long start = System.nanoTime();
    long twin = Long.MAX_VALUE;
    for (int round = 0; System.nanoTime() - start < PATIENCE_NANOS; round++) {
      // The least of several, since the twin starts cold too, and any one may lose the core.
      if (round < 4 || round % 8 == 0) {
        twin = Math.min(twin, nanos(exercise, Kernels.scalar()));
      }
      boolean eager = round <= EAGER_ROUNDS;
      if (nanos(exercise, vector) < (eager ? Math.min(twin / 2, QUICK_NANOS) : 2 * twin)
          && round >= 4) {
        return true;
      }
      if (!eager) {
        LockSupport.parkNanos(PAUSE_NANOS);
      }
    }
    return false;
  }

  /** Runs a round, and returns how long it took. */
  long nanos(Gate.Exercise exercise, Kernels kernels) {
    System.arraycopy(positive, 0, out, 0, ROOM);
    System.arraycopy(positive, 0, spare, 0, ROOM);
    System.arraycopy(depths, 0, scores, 0, ROOM);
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
