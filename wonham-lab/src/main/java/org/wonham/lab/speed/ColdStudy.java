package org.wonham.lab.speed;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.wonham.lab.Peers;
import org.wonham.lab.Stopwatch;
import org.wonham.lab.Study;

/**
 * How near a new JVM, with no options, is to its full speed some seconds into a job on one core.
 */
public final class ColdStudy implements Study {
  private static final long EARLY_NANOS = 2_500_000_000L;

  @Override
  public void run(List<String> args) throws IOException, InterruptedException {
    System.out.println(
        "\n| Log-likelihood | Time 2.5 s into a run, over the warm time |\n|---|--:|");
    for (Workload workload : List.of(Workload.DENSE_2, Workload.DENSE_3, Workload.DENSE_8)) {
      double[] ratios = new double[args.contains("--smoke") ? 1 : 5];
      for (int run = 0; run < ratios.length; run++) {
        ratios[run] =
            Double.parseDouble(
                Peers.output(Peers.onOneCore(Peers.java(ColdStudy.class, workload.name()))));
      }
      System.out.println("| " + workload.label + " | " + Stopwatch.spread(ratios) + " |");
    }
  }

  /** Prints the ratio for one run. */
  public static void main(String[] args) {
    Problem problem = Workload.valueOf(args[0]).problem(Integer.MAX_VALUE);
    Runnable job = () -> Work.LOG_LIKELIHOOD.run(problem.model(), problem.recordings());
    for (long start = System.nanoTime(); System.nanoTime() - start < EARLY_NANOS; ) {
      job.run();
    }
    double early = Stopwatch.round(job);
    Stopwatch.warm(job);
    System.out.printf(Locale.ROOT, "%f", early / Stopwatch.round(job));
  }
}
