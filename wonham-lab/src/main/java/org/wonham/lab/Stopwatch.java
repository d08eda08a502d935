package org.wonham.lab;

import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import org.wonham.internal.kernel.Kernels;

/** Times jobs against each other in one process. */
public final class Stopwatch {
  private static final long WARM_NANOS = 2_500_000_000L;
  private static final long ROUND_NANOS = 100_000_000L;
  private static final int ROUNDS = 9;

  private Stopwatch() {}

  /**
   * Returns each job's median time for one run, in nanoseconds. All are warmed first, and their
   * rounds alternate, so that a change in the machine's speed falls on all alike.
   */
  public static double[] nanos(Runnable... jobs) {
    awaitVectorKernels();
    for (Runnable job : jobs) {
      repeat(job, WARM_NANOS);
    }
    double[][] times = new double[jobs.length][ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      for (int job = 0; job < jobs.length; job++) {
        times[job][round] = repeat(jobs[job], ROUND_NANOS);
      }
    }
    return Arrays.stream(times).mapToDouble(Stopwatch::median).toArray();
  }

  /** Waits for the change to vector kernels that any long job makes, if there is to be one. */
  public static void awaitVectorKernels() {
    boolean expected =
        ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent()
            && System.getenv("WONHAM_KERNELS") == null;
    long start = System.nanoTime();
    while (expected && Kernels.fastest().lanes() == 1) {
      if (System.nanoTime() - start > 60_000_000_000L) {
        throw new IllegalStateException("the vector kernels were never taken up");
      }
      LockSupport.parkNanos(10_000_000);
    }
  }

  public static double median(double[] numbers) {
    double[] sorted = numbers.clone();
    Arrays.sort(sorted);
    return sorted[sorted.length / 2];
  }

  private static double repeat(Runnable job, long nanos) {
    long start = System.nanoTime();
    long elapsed;
    int runs = 0;
    do {
      job.run();
      runs++;
      elapsed = System.nanoTime() - start;
    } while (elapsed < nanos);
    return (double) elapsed / runs;
  }
}
