package org.wonham.lab.fit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.wonham.lab.Lab;
import org.wonham.lab.Peers;
import org.wonham.lab.Stopwatch;
import org.wonham.lab.Study;

/**
 * Times a fit of three states to the colours of photon bursts beside H2MM_C's, as whole commands on
 * all the cores. It takes a file with the columns burst, tick and detector.
 */
public final class H2mmComparison implements Study {
  private static final int RUNS = 5;

  @Override
  public void run(List<String> args) throws IOException, InterruptedException {
    String file = args.stream().filter(arg -> !arg.startsWith("--")).findFirst().orElse("");
    if (!Files.isRegularFile(Path.of(file))) {
      System.out.println("give a file of photons, and a PYTHON that has H2MM_C");
      return;
    }
    ProcessBuilder ours =
        new ProcessBuilder(
            Lab.root().resolve("wonham").toString(),
            "fit",
            file,
            "--id=burst",
            "--time=tick",
            "--value=detector",
            "--sensor=categorical",
            "--continuous",
            "--initial=free",
            "--states=3");
    // The first run may build the command line, so it is not timed.
    String reached = Peers.output(ours).replaceFirst("(?s).*log_likelihood: (\\S+).*", "$1");
    double[] seconds = new double[RUNS];
    for (int run = 0; run < RUNS; run++) {
      long begun = System.nanoTime();
      Peers.output(ours);
      seconds[run] = (System.nanoTime() - begun) / 1e9;
    }
    ProcessBuilder script = Peers.pythonCommand("h2mm.py", file);
    long begun = System.nanoTime();
    String theirs = Peers.output(script);
    double theirSeconds = (System.nanoTime() - begun) / 1e9;
    System.out.println("| | Log-likelihood | Whole command, s |\n|---|--:|--:|");
    print("Wonham, with standard errors", reached, Stopwatch.median(seconds));
    print("H2MM_C", theirs, theirSeconds);
    System.out.printf(Locale.ROOT, "%nRatio: %.1f×%n", theirSeconds / Stopwatch.median(seconds));
  }

  private static void print(String name, String logLikelihood, double seconds) {
    System.out.printf(
        Locale.ROOT, "| %s | %.4f | %.1f |%n", name, Double.parseDouble(logLikelihood), seconds);
  }
}
