package org.wonham.lab.fit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.wonham.io.ModelFile;
import org.wonham.lab.Lab;
import org.wonham.lab.Peers;
import org.wonham.lab.Stopwatch;
import org.wonham.lab.Study;

/**
 * The published fits of msm, statsmodels and depmixS4, as whole commands, and msm's time beside
 * ours.
 */
public final class PublishedFits implements Study {
  private static final String CAV =
      """
    rates: [[-0.5, 0.25, 0, 0.25], [0.166, -0.498, 0.166, 0.166], [0, 0.25, -0.5, 0.25], [0, 0, 0, 0]]
    initial: [1, 0, 0, 0]
    exact_times: [4]
    sensor: {kind: observed}
    """;

  @Override
  public void run(List<String> args) throws Exception {
    Path folder = Files.createTempDirectory("published");
    try {
      compare(folder, args.contains("--smoke") ? 1 : 3);
    } finally {
      try (Stream<Path> files = Files.list(folder)) {
        for (Path file : files.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(folder);
    }
  }

  private static void compare(Path folder, int runs) throws IOException, InterruptedException {
    Files.writeString(folder.resolve("cav.yaml"), CAV);
    Files.copy(Lab.root().resolve("examples/fedfunds.csv"), folder.resolve("fedfunds.csv"));
    Peers.r("studies.R", "cav", folder.resolve("cav.csv").toString());
    Peers.python("regimes.py", "gnp", folder.resolve("gnp.csv").toString());
    ProcessBuilder speed =
        new ProcessBuilder(
            System.getenv().getOrDefault("DEPMIX_RSCRIPT", "Rscript"),
            Lab.root().resolve("wonham-lab/peers/studies.R").toString(),
            "speed",
            folder.resolve("speed.csv").toString());
    Peers.output(speed);
    String cav = "cav.csv --model cav.yaml --id PTNUM --time years --value state";
    System.out.println("| Fit | log L | −2 log L |\n|---|--:|--:|");
    for (String words :
        List.of(
            cav,
            cav + " --effect rates=dage",
            cav + " --effect rates=sex",
            cav + " --effect rates=age",
            "fedfunds.csv --states 2 --effect sensor.mean=lag(y)",
            "gnp.csv --states 2 --autoregression 4",
            "speed.csv --id series --value rt,corr --states 2 --sd per-state --initial free --effect transitions=Pacc")) {
      double logLikelihood = fit(folder, words);
      System.out.printf(
          Locale.ROOT, "| %s | %.5f | %.4f |%n", words, logLikelihood, -2 * logLikelihood);
    }
    for (String control : List.of("default", "tight")) {
      double[] ratios = new double[runs];
      String line = "";
      for (int run = 0; run < runs; run++) {
        long begun = System.nanoTime();
        fit(folder, cav + " --effect rates=dage");
        long middle = System.nanoTime();
        String deviance = Peers.r("studies.R", "fit", control);
        ratios[run] = (double) (System.nanoTime() - middle) / (middle - begun);
        line =
            String.format(
                Locale.ROOT,
                "msm (%s) reaches %s in %.1f s; Wonham takes %.2f s: ",
                control,
                deviance,
                ratios[run] * (middle - begun) / 1e9,
                (middle - begun) / 1e9);
      }
      System.out.println(line + Stopwatch.spread(ratios));
    }
  }

  private static double fit(Path folder, String words) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(List.of(Lab.root().toAbsolutePath().resolve("wonham").toString(), "fit"));
    command.addAll(List.of(words.split(" ", -1)));
    return (Double)
        Objects.requireNonNull(
            ModelFile.parse(Peers.output(new ProcessBuilder(command).directory(folder.toFile())))
                .fit()
                .get("log_likelihood"));
  }
}
