package org.wonham.internal.kernel;

import org.jspecify.annotations.Nullable;

/** Keeps one kernel on its scalar twin until its vector form is worth compiling, and compiled. */
final class Gate {
  /** Work that takes about as long as compiling a kernel, or less if another core can do that. */
  private static final long BREAK_EVEN =
      Runtime.getRuntime().availableProcessors() > 1 ? 30_000_000 : 100_000_000;

  /** What a call costs besides its work. */
  private static final int CALL = 20;

  /** A small call of the kernel, in the arrays of a warm-up. */
  interface Exercise {
    void run(Kernels kernels, WarmUp arrays, int size);
  }

  final Exercise exercise;

  /** Read without a lock: kernels have no state, and any of them gives the same bits. */
  private @Nullable Kernels kernels;

  /** Threads may lose each other's additions. */
  private long work;

  Gate(Exercise exercise) {
    this.exercise = exercise;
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
    if (work >= BREAK_EVEN) {
      askForWarmUp();
    }
    return Kernels.scalar();
  }

  private synchronized void askForWarmUp() {
    if (kernels == null) {
      kernels = Kernels.scalar();
      WarmUp.request(this);
    }
  }

  synchronized void open(Kernels compiled) {
    kernels = compiled;
  }
}
