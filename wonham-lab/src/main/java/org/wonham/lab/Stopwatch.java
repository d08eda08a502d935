package org.wonham.lab;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.stream.DoubleStream;

/** Times jobs against each other in one process. */
public final class Stopwatch {
  private static final long SPELL_NANOS = 1_000_000_000L;
  private static final int MOST_SPELLS = 20;
  private static final long ROUND_NANOS = 150_000_000L;
  private static final int ROUNDS = 9;

  private Stopwatch() {}

  /**
   * Returns each job's median time for one run, in nanoseconds. All are warmed first, and their
   * rounds alternate, so that a change in the machine's speed falls on all alike.
   */
  public static double[] nanos(Runnable... jobs) {
    Arrays.stream(jobs).forEach(Stopwatch::warm);
    double[][] times = new double[jobs.length][ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      for (int job = 0; job < jobs.length; job++) {
        times[job][round] = round(jobs[job]);
      }
    }
    return Arrays.stream(times).mapToDouble(Stopwatch::median).toArray();
  }

  /**
   * Runs a job until the JVM has compiled it, on the kernels that any long job comes to: for two
   * spells at least, and until the compilers have been all but idle through one.
   */
  public static void warm(Runnable job) {
    CompilationMXBean compilers = ManagementFactory.getCompilationMXBean();
    boolean idle = false;
    for (int spell = 0; spell < 2 || (!idle && spell < MOST_SPELLS); spell++) {
      long millis = compilers.getTotalCompilationTime();
      for (long start = System.nanoTime(); System.nanoTime() - start < SPELL_NANOS; ) {
        job.run();
      }
      idle = (compilers.getTotalCompilationTime() - millis) * 1e6 < SPELL_NANOS / 20.0;
    }
  }

  /** Returns a job's median time over the runs that fit one round, in nanoseconds. */
  public static double round(Runnable job) {
    DoubleStream.Builder times = DoubleStream.builder();
    for (long start = System.nanoTime(), last = start; last - start < ROUND_NANOS; ) {
      job.run();
      long now = System.nanoTime();
      times.add((double) (now - last));
      last = now;
    }
    return median(times.build().toArray());
  }

  /** Returns the median of some ratios, with the least and the greatest. */
  public static String spread(double[] ratios) {
    DoubleSummaryStatistics range = Arrays.stream(ratios).summaryStatistics();
    return String.format(
        Locale.ROOT, "%.1f× (%.1f–%.1f)", median(ratios), range.getMin(), range.getMax());
  }

  public static double median(double[] numbers) {
    double[] sorted = numbers.clone();
    Arrays.sort(sorted);
    return sorted[sorted.length / 2];
  }
}
