package org.wonham.internal.kernel;

import org.jspecify.annotations.Nullable;

/** Keeps one kernel on its scalar twin until its vector form is worth compiling, and compiled. */
final class Gate {
  /** The work that repays loading the vector module and compiling a few kernels. */
  private static final long BREAK_EVEN = 200_000_000;

  /** Once that is paid, a kernel that has done this much is likely to do much more. */
  private static final long BUSY = 4_000_000;

  /** What a call costs besides its work. */
  private static final int CALL = 20;

  /** A small call of the kernel, in the arrays of a warm-up. */
  interface Exercise {
    void run(Kernels kernels, WarmUp arrays, int size);
  }

  /** The work of all kernels, done or announced. Threads may lose each other's additions. */
  private static long total;

  final Exercise exercise;
  private final long busy;

  /** Read without a lock: kernels have no state, and any of them gives the same bits. */
  private @Nullable Kernels kernels;

  /** Threads may lose each other's additions. */
  private long work;

  Gate(Exercise exercise) {
    this(exercise, BUSY);
  }

  private Gate(Exercise exercise, long busy) {
    this.exercise = exercise;
    this.busy = busy;
  }

  /** For a kernel that is slow to compile. It waits until its twin has taken about as long. */
  static Gate reluctant(Exercise exercise) {
    return new Gate(exercise, 30 * BUSY);
  }

  /**
   * Returns the kernels for one call.
   *
   * @param operations roughly how many multiplications it takes
   */
  Kernels forWork(long operations) {
    Kernels settled = kernels;
    if (settled != null) {
      return settled;
    }
    work += operations + CALL;
    if (work >= busy) {
      total += work;
      work = 0;
      if (total >= BREAK_EVEN && claim()) {
        WarmUp.request(this);
      }
    }
    return Kernels.scalar();
  }

  /** Counts work that is about to be done, if it is enough to decide the matter. */
  static void expect(double operations) {
    total = operations >= BREAK_EVEN ? BREAK_EVEN : total;
  }

  /** Returns true for the first caller alone. */
  private synchronized boolean claim() {
    boolean first = kernels == null;
    kernels = first ? Kernels.scalar() : kernels;
    return first;
  }

  synchronized void open(Kernels compiled) {
    kernels = compiled;
  }
}
