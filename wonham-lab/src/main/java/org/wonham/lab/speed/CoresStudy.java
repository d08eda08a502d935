package org.wonham.lab.speed;

import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import org.wonham.internal.kernel.Kernels;
import org.wonham.lab.Stopwatch;
import org.wonham.lab.Study;

/** Many sequences on two cores against one. */
public final class CoresStudy implements Study {
  @Override
  public void run(List<String> args) {
    Problem problem = Problem.of(8, args.contains("--smoke") ? 4 : 1024, 2000);
    ForkJoinPool one = new ForkJoinPool(1);
    ForkJoinPool two = new ForkJoinPool(2);
    System.out.println(
        "\n| 1,024 sequences of 2,000 rows, 8 states | One core, ms | Two, ms | Ratio |");
    System.out.println("|---|--:|--:|--:|");
    for (Work work : Work.values()) {
      compare(work.label, () -> work.run(problem.model(), problem.recordings()), one, two);
    }
    compare("bare vector arithmetic, the machine's limit", CoresStudy::arithmetic, one, two);
    one.shutdown();
    two.shutdown();
  }

  private static void compare(String label, Runnable job, ForkJoinPool one, ForkJoinPool two) {
    double[] nanos =
        Stopwatch.nanos(
            () -> CompletableFuture.runAsync(job, one).join(),
            () -> CompletableFuture.runAsync(job, two).join());
    System.out.printf(
        Locale.ROOT,
        "| %s | %.1f | %.1f | %.2f× |%n",
        label,
        nanos[0] / 1e6,
        nanos[1] / 1e6,
        nanos[0] / nanos[1]);
  }

  /** Tasks that share nothing and never leave the nearest cache. */
  private static void arithmetic() {
    IntStream.range(0, 32)
        .parallel()
        .forEach(
            task -> {
              double[] in = new double[1024];
              double[] out = new double[in.length];
              for (int round = 0; round < 1500; round++) {
                Kernels.fastest().exp(in, 0, -1, out, 0, in.length);
              }
            });
  }
}
