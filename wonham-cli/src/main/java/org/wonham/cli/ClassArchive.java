package org.wonham.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.wonham.VectorModule;
import org.wonham.cli.terminal.Terminal;
import org.wonham.sensor.Family;
import org.wonham.sensor.Support;

/**
 * Runs the everyday commands on made-up rows. The launcher has the JVM archive the classes that
 * this loads, which later runs then map instead of loading them.
 */
public final class ClassArchive {
  private static final String DISCRETE =
      """
      # A comment.
      states: [a, b]
      values: [0, 1]
      transitions:
        - [0.9, 0.1]
        - [0.2, 0.8]
      initial: [0.5, 0.5]
      sensor: {kind: %s, sd: 0.3}
      """;

  private static final String CONTINUOUS =
      """
      {"states": 3, "rates": [[-2, 1, 1], [1, -2, 1], [1, 1, -2]],
       "sensor": {"kind": "%s", "mean": [0, 1, 2], "sd": [0.3, 0.3, 0.4]}}
      """;

  private ClassArchive() {}

  /**
   * Runs the commands.
   *
   * @param args none
   * @throws IOException if there is no temporary folder to write in
   */
  public static void main(String[] args) throws IOException {
    Main.trimStartUp();
    Terminal system = Terminal.system();
    Terminal quiet =
        new Terminal(
            InputStream.nullInputStream(), OutputStream.nullOutputStream(), system.err(), false);
    System.exit(runCommands(quiet));
  }

  /** Gives the worst exit status of the commands. */
  static int runCommands(Terminal terminal) throws IOException {
    Path folder = Files.createTempDirectory("wonham");
    Family plain = Family.forReadings(Support.REAL);
    String discrete =
        Files.writeString(folder.resolve("a.yaml"), DISCRETE.formatted(plain)).toString();
    String continuous =
        Files.writeString(folder.resolve("b.json"), CONTINUOUS.formatted(plain)).toString();
    String dates = "date,rate\n2020-01-01,0.1\n2020-01-02,0.9\n";
    String dated = Files.writeString(folder.resolve("dated.csv"), dates).toString();
    StringBuilder uneven = new StringBuilder("id,time,y,dose,grade\n");
    for (int row = 0; row < 200; row++) {
      uneven.append(row / 10 + "," + (row + row % 3 * 0.25) + "," + row % 7 * 0.3);
      uneven.append("," + row % 4 + (row % 9 < 4 ? ",a\n" : ",b\n"));
    }
    String visits = Files.writeString(folder.resolve("visits.csv"), uneven).toString();
    String data = folder.resolve("data.csv").toString();
    String result = folder.resolve("result.csv").toString();
    String once = "--max-iterations=1";
    try {
      int status =
          worst(
              terminal,
              List.of(
                  List.of("simulate", discrete, "--steps", "200", "--dt", "0.1", "-o", data),
                  List.of("filter", discrete, data),
                  List.of("filter", discrete, dated, "-o", result),
                  List.of("filter", continuous, data, "--value", "y", "--threads", "1"),
                  List.of("smooth", continuous, data, "-o", result),
                  List.of("decode", discrete, data, "--dwells"),
                  List.of("score", discrete, data),
                  List.of("forecast", discrete, dated, "--steps", "2"),
                  List.of("check", continuous),
                  List.of("fit", data, "--value", "y", "--states", "2", "--restarts", "2"),
                  List.of("simulate", discrete, "--steps=25000", "-o", data),
                  List.of("fit", data, "--value=y", "--states=3", "--restarts=2", once),
                  List.of("--help")));
      // Asking which kernels a long job gets moves all work to them, so that they are loaded too.
      var unused = VectorModule.describe();
      return Math.max(
          status,
          worst(
              terminal,
              List.of(
                  List.of("fit", visits, "--id=id", "--value=y", "--model", continuous, once),
                  List.of(
                      "fit",
                      visits,
                      "--id=id",
                      "--value=y",
                      "--model",
                      continuous,
                      "--effect=rates=dose"),
                  List.of(
                      "fit",
                      visits,
                      "--id=id",
                      "--value=y",
                      "--states=2",
                      "--continuous",
                      "--restarts=1",
                      "--effect=sensor.mean=dose",
                      once),
                  List.of(
                      "fit",
                      visits,
                      "--id=id",
                      "--value=grade",
                      "--sensor=" + Family.forReadings(Support.SYMBOL),
                      "--continuous",
                      "--states=2",
                      once))));
    } finally {
      for (String file :
          List.of(discrete, continuous, dated, visits, data, result, folder.toString())) {
        Files.deleteIfExists(Path.of(file));
      }
    }
  }

  private static int worst(Terminal terminal, List<List<String>> commands) {
    return commands.stream().mapToInt(command -> Main.run(command, terminal)).max().orElseThrow();
  }
}
