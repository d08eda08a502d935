package org.wonham.lab.speed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.wonham.Model;
import org.wonham.io.ModelFile;
import org.wonham.lab.Lab;
import org.wonham.lab.Peers;
import org.wonham.lab.Stopwatch;
import org.wonham.lab.Study;

/**
 * Whole commands on one core, from the launcher's start to its exit, in turn with what a user would
 * run in their place. Words among the arguments choose rows by their labels. The path of an earlier
 * release's launcher adds the rows against that, and the path of photon_bursts.csv.gz one more.
 */
public final class CommandStudy implements Study {
  private final String own = Lab.root().resolve("wonham").toString();
  private List<String> words = List.of();
  private int rounds;

  @Override
  public void run(List<String> args) throws IOException, InterruptedException {
    boolean smoke = args.contains("--smoke");
    rounds = smoke ? 1 : 5;
    words = args.stream().filter(word -> word.matches("[a-z]+")).toList();
    System.out.println("\n| Whole command | Wonham, s | The other, s | Ratio |\n|---|--:|--:|--:|");
    try (CommandFiles files = new CommandFiles()) {
      String out = files.path("out");
      // This builds the launcher's jar.
      Peers.output(new ProcessBuilder(own, "--version"));
      againstPython(files, smoke ? 1000 : 1_000_000, out);
      for (String earlier : args.stream().filter(word -> word.endsWith("/wonham")).toList()) {
        Peers.output(new ProcessBuilder(earlier, "--version"));
        Path examples = Lab.root().resolve("examples");
        against(
            earlier,
            "`filter`, 100 rows: the start-up",
            "filter -o",
            out,
            examples.resolve("nile.yaml").toString(),
            examples.resolve("nile.csv").toString());
        String visits = files.visits(smoke ? 1000 : 120_000);
        String clinic = "fit --id id --time years --value grade -o";
        against(
            earlier,
            "`fit`, 120,000 clinic visits, 4 states",
            clinic,
            out,
            visits,
            "--model",
            files.clinicStart());
        for (String photons : args.stream().filter(word -> word.endsWith(".csv.gz")).toList()) {
          String bursts =
              "fit --id burst --time tick --value detector --sensor categorical --continuous --states 3 --initial free -o";
          against(earlier, "`fit`, 239,701 photons, 3 states", bursts, out, photons);
        }
        Path chains = Lab.root().resolve("examples/five-chains/model.yaml");
        String sums =
            files.readings("sums.csv", ModelFile.read(chains).model(), smoke ? 100 : 20_000);
        against(
            earlier,
            "`filter`, 20,000 rows, a product of 3,125 states",
            "filter -o",
            out,
            chains.toString(),
            sums);
      }
    }
  }

  private void againstPython(CommandFiles files, int rows, String out)
      throws IOException, InterruptedException {
    Model dense = Workload.dense(3, 0.5);
    String model = files.model(dense);
    String data = files.readings("long.csv", dense, rows);
    compare(
        "`smooth`, a million rows, CSV to CSV, against pandas with pomegranate",
        command(own, "smooth -o", out, model, data),
        Peers.systemPythonCommand("smooth.py", model, data, out));
    compare(
        "`filter`, a million rows, against the same under `--skip-bad-rows`, which skims nothing",
        command(own, "filter -o", out, model, data),
        command(own, "filter --skip-bad-rows -o", out, model, data));
    ProcessBuilder fit = command(own, "fit --states 3 -o", out, data);
    Peers.output(fit);
    String reached =
        Files.readAllLines(Path.of(out)).stream()
            .filter(line -> line.contains("log_likelihood:"))
            .findFirst()
            .orElseThrow()
            .replaceFirst(".*: ", "");
    for (String way : List.of("log", "scaling")) {
      compare(
          "`fit --states 3`, a million rows, against hmmlearn's `"
              + way
              + "` to the same likelihood",
          fit,
          Peers.pythonCommand("fit.py", data, way, reached));
    }
  }

  private void against(String earlier, String label, String options, String... more)
      throws IOException, InterruptedException {
    compare(
        label + ", against the earlier release",
        command(own, options, more),
        command(earlier, options, more));
  }

  private static ProcessBuilder command(String launcher, String options, String... more) {
    List<String> all = new ArrayList<>(List.of(launcher));
    all.addAll(List.of(options.split(" ", -1)));
    all.addAll(List.of(more));
    return new ProcessBuilder(all);
  }

  private void compare(String label, ProcessBuilder ours, ProcessBuilder theirs)
      throws IOException, InterruptedException {
    if (!words.isEmpty() && words.stream().noneMatch(label::contains)) {
      return;
    }
    double[][] seconds = new double[2][rounds];
    double[] ratios = new double[rounds];
    for (int round = 0; round < rounds; round++) {
      for (int side = 0; side < 2; side++) {
        long start = System.nanoTime();
        Peers.output(Peers.onOneCore(side == 0 ? ours : theirs));
        seconds[side][round] = (System.nanoTime() - start) / 1e9;
      }
      ratios[round] = seconds[1][round] / seconds[0][round];
    }
    System.out.printf(
        Locale.ROOT,
        "| %s | %.2f | %.2f | %s |%n",
        label,
        Stopwatch.median(seconds[0]),
        Stopwatch.median(seconds[1]),
        Stopwatch.spread(ratios));
  }
}
