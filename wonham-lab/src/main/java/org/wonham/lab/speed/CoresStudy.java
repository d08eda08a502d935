package org.wonham.lab.speed;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import org.wonham.Model;
import org.wonham.internal.kernel.Kernels;
import org.wonham.lab.Stopwatch;
import org.wonham.lab.Study;

/** One long sequence, and many short ones, on two cores against one. */
public final class CoresStudy implements Study {
  private final ForkJoinPool one = new ForkJoinPool(1);
  private final ForkJoinPool two = new ForkJoinPool(2);
  private int rounds;

  @Override
  public void run(List<String> args) {
    int scale = args.contains("--smoke") ? 2 : 1000;
    // Many, since a shared host can slow either core for seconds at a time.
    rounds = args.contains("--smoke") ? 1 : 25;
    StringBuilder head = new StringBuilder("\n| Two cores over one |");
    Arrays.stream(Work.values()).forEach(work -> head.append(' ').append(work.label).append(" |"));
    System.out.println(head + "\n|---|" + "--:|".repeat(Work.values().length));
    print("one sequence of 4,000,000 rows, 3 states", Workload.dense(3, 0.5), 1, 4000 * scale);
    print("one sequence of 2,000,000 rows, 8 states", Workload.dense(8, 0.5), 1, 2000 * scale);
    print("1,000 sequences of 2,000 rows, 8 states", Workload.dense(8, 0.5), scale, 2000);
    System.out.println("\nBare arithmetic, the machine's limit: " + gain(CoresStudy::arithmetic));
    one.shutdown();
    two.shutdown();
  }

  private void print(String label, Model model, int sequences, int rows) {
    Problem problem = Problem.of(model, sequences, rows);
    StringBuilder line = new StringBuilder("| " + label + " |");
    for (Work work : Work.values()) {
      line.append(' ').append(gain(() -> work.run(model, problem.recordings()))).append(" |");
    }
    System.out.println(line);
  }

  private String gain(Runnable job) {
    Runnable onOne = () -> CompletableFuture.runAsync(job, one).join();
    Runnable onTwo = () -> CompletableFuture.runAsync(job, two).join();
    if (rounds > 1) {
      Stopwatch.warm(onOne);
      Stopwatch.warm(onTwo);
    }
    double[] ratios = new double[rounds];
    Arrays.setAll(ratios, round -> Stopwatch.round(onOne) / Stopwatch.round(onTwo));
    return String.format(Locale.ROOT, "%.2f×", Stopwatch.median(ratios));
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
