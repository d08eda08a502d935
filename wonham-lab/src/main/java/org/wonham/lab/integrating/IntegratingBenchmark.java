package org.wonham.lab.integrating;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.inference.Filter;
import org.wonham.lab.Stopwatch;
import org.wonham.lab.Study;
import org.wonham.sensor.Method;
import org.wonham.sensor.Reads;
import org.wonham.sensor.Sensor;
import org.wonham.simulate.Simulator;

/**
 * The cost of a row by each method, against the discrete-time Gaussian filter. There are three
 * states, with levels five noise deviations apart and up to 0.3 jumps a frame.
 */
public final class IntegratingBenchmark implements Study {
  private static final double FRAME = 1 / 29.97;
  private static final Chain CHAIN = Examples.NONREVERSIBLE.chain();
  private static final Model FRAMES =
      Model.of(CHAIN, Sensor.integrating(Reads.AVERAGE, new double[0], 0.2 * Math.sqrt(FRAME)));

  private record Job(String name, String target, Model model, Recording recording) {
    void run() {
      Filter filter = model.filter();
      filter.update(recording);
      if (!Double.isFinite(filter.logLikelihood())) {
        throw new IllegalStateException(name + " gave no finite likelihood");
      }
    }
  }

  @Override
  public void run(List<String> args) {
    if (args.contains("--smoke")) {
      jobs(50).forEach(Job::run);
      System.out.println("Every job ran.");
      return;
    }
    timeMethods(100_000);
    measureMemory();
  }

  private static List<Job> jobs(int rows) {
    Recording even = Simulator.of(FRAMES, 1).every(FRAME).next(rows).recording();
    double[] stamps = Arrays.stream(even.times()).map(t -> Math.rint(t * 1e6) / 1e6).toArray();
    Recording rounded = Recording.of(stamps, even.readings());
    Recording poisson = Simulator.of(FRAMES, 1).atPoissonTimes(1 / FRAME).next(rows).recording();
    Model discrete =
        Model.of(
            Chain.withTransitions(CHAIN.transitionsOver(FRAME)).withValues(CHAIN.values()),
            Sensor.gaussian(0.2));
    List<Job> jobs = new ArrayList<>();
    jobs.add(new Job("discrete time, Gaussian sensor", "", discrete, even));
    jobs.add(new Job("`proximal`", "1.5", Examples.by(Method.PROXIMAL, FRAMES), even));
    jobs.add(
        new Job("`proximal-explicit`", "1.5", Examples.by(Method.PROXIMAL_EXPLICIT, FRAMES), even));
    jobs.add(new Job("`euler-maruyama`", "", Examples.by(Method.EULER_MARUYAMA, FRAMES), even));
    jobs.add(new Job("`exact`, even rows", "5", fresh(), even));
    jobs.add(new Job("`exact`, even rows stamped to 6 decimals", "5", fresh(), rounded));
    jobs.add(new Job("`exact`, Poisson times", "500", fresh(), poisson));
    return jobs;
  }

  /** Returns the exact model with no tables built. */
  private static Model fresh() {
    return Examples.by(Method.EXACT, FRAMES);
  }

  static void timeMethods(int rows) {
    List<Job> jobs = jobs(rows);
    double[] nanos =
        Stopwatch.nanos(jobs.stream().<Runnable>map(job -> job::run).toArray(Runnable[]::new));
    System.out.println("| Filter | ns a row | Ratio | At most | With a new model, ns a row |");
    System.out.println("|---|---|---|---|---|");
    List<Job> cold = jobs(rows);
    for (int k = 0; k < jobs.size(); k++) {
      long start = System.nanoTime();
      cold.get(k).run();
      System.out.printf(
          Locale.ROOT,
          "| %s | %.1f | %.2f | %s | %.1f |%n",
          jobs.get(k).name,
          nanos[k] / rows,
          nanos[k] / nanos[0],
          jobs.get(k).target,
          (double) (System.nanoTime() - start) / rows);
    }
    System.out.println();
  }

  /** Streams new rows through one exact filter, and reports what it holds and what it allocates. */
  private static void measureMemory() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    System.out.println("| `exact` at | Rows so far | Live heap, MB | Bytes allocated a row |");
    System.out.println("|---|---|---|---|");
    for (boolean poisson : new boolean[] {false, true}) {
      Simulator source = Simulator.of(FRAMES, 2);
      source = poisson ? source.atPoissonTimes(1 / FRAME) : source.every(FRAME);
      Filter filter = fresh().filter();
      for (long rows = 100_000; rows <= 10_000_000; rows *= 10) {
        long before = filter.rows();
        long allocated = 0;
        while (filter.rows() < rows) {
          Recording next = source.next(10_000).recording();
          long start = threads.getCurrentThreadAllocatedBytes();
          filter.update(next);
          allocated += threads.getCurrentThreadAllocatedBytes() - start;
        }
        ManagementFactory.getMemoryMXBean().gc();
        System.out.printf(
            Locale.ROOT,
            "| %s | %,d | %.1f | %.1f |%n",
            poisson ? "Poisson times" : "even times",
            filter.rows(),
            ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1e6,
            (double) allocated / (rows - before));
      }
    }
  }
}
