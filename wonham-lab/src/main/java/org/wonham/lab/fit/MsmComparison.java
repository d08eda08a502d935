package org.wonham.lab.fit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.wonham.Recording;
import org.wonham.fit.Fitter;
import org.wonham.io.DataReader;
import org.wonham.io.ModelFile;
import org.wonham.io.ReadOptions;
import org.wonham.io.Sequence;
import org.wonham.lab.Lab;
import org.wonham.lab.Peers;
import org.wonham.lab.Stopwatch;
import org.wonham.lab.Study;

/**
 * Times the fit of R's msm on its own cav data beside ours, from the same start and with standard
 * errors on both sides: as whole commands, and warm within a process.
 */
public final class MsmComparison implements Study {
  private static final String SCRIPT = "msm_cav.R";
  private static final String START =
      """
      states: 4
      rates:
        - [-0.1651, 0.148, 0, 0.0171]
        - [0, -0.283, 0.202, 0.081]
        - [0, 0, -0.126, 0.126]
        - [0, 0, 0, 0]
      initial: [1, 0, 0, 0]
      sensor:
        kind: categorical
        symbols: [1, 2, 3, 4]
        probabilities: [[0.9, 0.1, 0, 0], [0.1, 0.8, 0.1, 0], [0, 0.1, 0.9, 0], [0, 0, 0, 1]]
      """;

  @Override
  public void run(List<String> args) throws Exception {
    Path data = Files.createTempFile("cav", ".csv");
    Path start = Files.writeString(Files.createTempFile("cav", ".yaml"), START);
    try {
      Peers.r(SCRIPT, "export", data.toString());
      compare(data, start, args.contains("--smoke"));
    } finally {
      Files.delete(data);
      Files.delete(start);
    }
  }

  private static void compare(Path data, Path start, boolean smoke)
      throws IOException, InterruptedException {
    ProcessBuilder command =
        new ProcessBuilder(
            Lab.root().resolve("wonham").toString(),
            "fit",
            data.toString(),
            "--model=" + start,
            "--id=PTNUM",
            "--time=years",
            "--value=state");
    // The first run may build the command line, so it is not timed.
    ModelFile ours = ModelFile.parse(Peers.output(command));
    int runs = smoke ? 1 : 5;
    double[] ourCommands = new double[runs];
    double[] theirCommands = new double[runs];
    double[] theirFits = new double[runs];
    double theirDeviance = Double.NaN;
    for (int run = 0; run < runs; run++) {
      long begun = System.nanoTime();
      Peers.output(command);
      ourCommands[run] = (System.nanoTime() - begun) / 1e9;
      begun = System.nanoTime();
      String[] printed = Peers.r(SCRIPT, "fit").strip().split(" ", -1);
      theirCommands[run] = (System.nanoTime() - begun) / 1e9;
      theirFits[run] = Double.parseDouble(printed[0]);
      theirDeviance = Double.parseDouble(printed[1]);
    }
    ReadOptions options =
        ReadOptions.defaults()
            .withId("PTNUM")
            .withTime("years")
            .withValues(List.of("state"))
            .withSymbols(ours.model().sensor().symbols());
    List<Recording> patients =
        DataReader.read(data, options).stream().map(Sequence::recording).toList();
    Fitter fitter = Fitter.from(ModelFile.read(start).model());
    double warm = Stopwatch.nanos(() -> fitter.fit(patients))[0] / 1e9;
    System.out.println("| cav | msm | Wonham | Ratio |\n|---|---|---|---|");
    print("Whole command, s", Stopwatch.median(theirCommands), Stopwatch.median(ourCommands));
    print("The fit alone, warm, s", Stopwatch.median(theirFits), warm);
    System.out.printf(
        Locale.ROOT,
        "| −2 log L | %.4f | %.4f | |%n",
        theirDeviance,
        -2 * ours.model().logLikelihood(patients));
  }

  private static void print(String what, double theirs, double ours) {
    System.out.printf(
        Locale.ROOT, "| %s | %.3f | %.3f | %.1f× |%n", what, theirs, ours, theirs / ours);
  }
}
