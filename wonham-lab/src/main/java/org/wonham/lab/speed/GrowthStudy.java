package org.wonham.lab.speed;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ForkJoinPool;
import org.wonham.lab.Stopwatch;
import org.wonham.lab.Study;

/** How time, and the bytes allocated, which bound the memory held, grow with ten times the rows. */
public final class GrowthStudy implements Study {
  @Override
  public void run(List<String> args) {
    System.out.println(
        "\n| Ten times the rows: time, memory | log-likelihood | smoothing | EM pass | best path |");
    System.out.println("|---|--:|--:|--:|--:|");
    if (args.contains("--smoke")) {
      print("2 states", dense(2, 1, 100), dense(2, 1, 1000));
      return;
    }
    for (int states : new int[] {2, 3, 8, 64, 512}) {
      int rows = states <= 8 ? 1_000_000 : states <= 64 ? 50_000 : 2_000;
      print(states + " states", dense(states, 1, rows), dense(states, 1, 10 * rows));
    }
    print("500 short sequences, 10 states", dense(10, 50, 100), dense(10, 500, 100));
  }

  private static Problem dense(int states, int sequences, int rows) {
    return Problem.of(Workload.dense(states, 0.5), sequences, rows);
  }

  private static void print(String label, Problem small, Problem large) {
    // On a pool of one, all the work is done, and all the bytes allocated, by one thread.
    ForkJoinPool one = new ForkJoinPool(1);
    System.out.println(one.submit(() -> "| " + label + " |" + ratios(small, large)).join());
    one.shutdown();
  }

  private static String ratios(Problem small, Problem large) {
    StringBuilder line = new StringBuilder();
    for (Work work : Work.values()) {
      Runnable onSmall = () -> work.run(small.model(), small.recordings());
      Runnable onLarge = () -> work.run(large.model(), large.recordings());
      double[] nanos = Stopwatch.nanos(onSmall, onLarge);
      double time = nanos[1] / nanos[0];
      line.append(
          String.format(Locale.ROOT, " %.1f×, %.1f× |", time, bytes(onLarge) / bytes(onSmall)));
    }
    return line.toString();
  }

  private static double bytes(Runnable job) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    job.run();
    return (double) (threads.getCurrentThreadAllocatedBytes() - before);
  }
}
