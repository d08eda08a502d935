package org.wonham.lab.speed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.fit.Diagnostics;
import org.wonham.fit.Fit;
import org.wonham.fit.Fitter;
import org.wonham.fit.Statistics;
import org.wonham.lab.Peers;
import org.wonham.lab.Stopwatch;
import org.wonham.lab.Study;

/** The Python package beside the library that it calls. PYTHON names an interpreter that has it. */
public final class PythonStudy implements Study {
  private static final int ITERATIONS = 10;

  @Override
  public void run(List<String> args) throws IOException, InterruptedException {
    boolean smoke = args.contains("--smoke");
    System.out.println(
        "\n| Python's speed over Java's | Java, ms | From an array | From a `Recording` |");
    System.out.println("|---|--:|--:|--:|");
    for (int states : smoke ? new int[] {3} : new int[] {3, 8}) {
      compare(Problem.of(Workload.dense(states, 0.3), 1, smoke ? 2000 : 1_000_000), smoke ? 1 : 9);
    }
    if (!smoke) {
      System.out.print(Peers.python("package.py"));
    }
  }

  private static Map<String, ToDoubleFunction<Recording>> jobs(Model model) {
    Map<String, ToDoubleFunction<Recording>> jobs = new LinkedHashMap<>();
    jobs.put("score", model::logLikelihood);
    jobs.put("smooth", rows -> model.smooth(rows).probability(rows.rows() - 1, 0));
    jobs.put(
        "EM",
        rows -> {
          double logLikelihood = 0;
          for (int pass = 0; pass < ITERATIONS; pass++) {
            logLikelihood = Statistics.of(model, List.of(rows)).logLikelihood();
          }
          return logLikelihood;
        });
    jobs.put(
        "fit",
        rows -> {
          Fit fit = Fitter.ofStates(model.states()).fit(rows);
          // The package, like the command, warns of a model that does not suit the data.
          return Diagnostics.of(fit.model(), List.of(rows)).warnings().isEmpty()
              ? fit.logLikelihood()
              : Double.NaN;
        });
    return jobs;
  }

  private static void compare(Problem problem, int rounds)
      throws IOException, InterruptedException {
    Path file = Files.createTempFile("problem", ".bin");
    problem.write(file);
    PeerProcess python = new PeerProcess(Peers.pythonCommand("package.py", file.toString()));
    Files.delete(file);
    Recording made = problem.recordings().get(0);
    double[] array = made.readings();
    for (var job : jobs(problem.model()).entrySet()) {
      double[] answer = {0};
      Runnable fromArray = () -> answer[0] = job.getValue().applyAsDouble(Recording.of(array));
      Stopwatch.warm(fromArray);
      double[] nanos = new double[rounds];
      Map<String, double[][]> ratios = new TreeMap<>();
      for (int round = 0; round < rounds; round++) {
        nanos[round] = Stopwatch.round(fromArray);
        double bare = Stopwatch.round(() -> answer[0] = job.getValue().applyAsDouble(made));
        for (var time : python.time(job.getKey(), answer[0]).entrySet()) {
          double[][] own = ratios.computeIfAbsent(time.getKey(), name -> new double[2][rounds]);
          own[0][round] = nanos[round] / (time.getValue() * array.length);
          own[1][round] = bare / (time.getValue() * array.length);
        }
      }
      ratios.forEach(
          (name, own) ->
              System.out.printf(
                  Locale.ROOT,
                  "| %d states, %s, `%s` | %.1f | %.2f | %.2f |%n",
                  problem.model().states(),
                  job.getKey(),
                  name,
                  Stopwatch.median(nanos) / 1e6,
                  Stopwatch.median(own[0]),
                  Stopwatch.median(own[1])));
    }
    python.finish();
  }
}
