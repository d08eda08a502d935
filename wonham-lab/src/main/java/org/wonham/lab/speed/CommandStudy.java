package org.wonham.lab.speed;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.wonham.Recording;
import org.wonham.lab.Lab;
import org.wonham.lab.Peers;
import org.wonham.lab.Stopwatch;
import org.wonham.lab.Study;

/** Whole commands, from the launcher's start to its exit, against Python's. */
public final class CommandStudy implements Study {
  private static final int ROUNDS = 5;

  @Override
  public void run(List<String> args) throws Exception {
    Path folder = Files.createTempDirectory("commands");
    Path model = folder.resolve("model.json");
    Path few = folder.resolve("few.csv");
    Path many = folder.resolve("many.csv");
    Path out = folder.resolve("out.csv");
    try {
      Problem problem = Problem.of(3, 1, args.contains("--smoke") ? 100 : 1_000_000);
      Files.writeString(
          model,
          "{\"format\": 1, \"states\": 3, \"initial\": \"uniform\", \"transitions\": "
              + Arrays.deepToString(problem.model().chain().matrix().toArray())
              + ", \"sensor\": {\"kind\": \"gaussian\", \"sd\": "
              + Problem.SD
              + "}}");
      write(problem.recordings().get(0).slice(0, 100), few);
      write(problem.recordings().get(0), many);
      String wonham = Lab.root().resolve("wonham").toString();
      System.out.println("\n| Whole command | Wonham, s | Python, s | Ratio |\n|---|--:|--:|--:|");
      compare(
          "`smooth`, a million rows, CSV to CSV, against pandas with hmmlearn",
          new ProcessBuilder(
              wonham, "smooth", model.toString(), many.toString(), "-o", out.toString()),
          Peers.pythonCommand("command.py", model.toString(), many.toString(), out.toString()));
      compare(
          "`filter`, 100 rows, against only importing those two",
          new ProcessBuilder(wonham, "filter", model.toString(), few.toString()),
          Peers.pythonCommand("command.py"));
    } finally {
      for (Path file : List.of(model, few, many, out, folder)) {
        Files.deleteIfExists(file);
      }
    }
  }

  private static void write(Recording recording, Path file) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("time,y\n");
      for (int row = 0; row < recording.rows(); row++) {
        out.write(String.format(Locale.ROOT, "%d,%.10g\n", row, recording.reading(row)));
      }
    }
  }

  private static void compare(String label, ProcessBuilder... commands)
      throws IOException, InterruptedException {
    double[][] seconds = new double[2][ROUNDS];
    // The round before the first builds the launcher's jar and fills the file cache.
    for (int round = -1; round < ROUNDS; round++) {
      for (int side = 0; side < 2; side++) {
        long start = System.nanoTime();
        Peers.output(commands[side]);
        seconds[side][Math.max(0, round)] = (System.nanoTime() - start) / 1e9;
      }
    }
    double ours = Stopwatch.median(seconds[0]);
    double theirs = Stopwatch.median(seconds[1]);
    System.out.printf(
        Locale.ROOT, "| %s | %.3f | %.3f | %.1f× |%n", label, ours, theirs, theirs / ours);
  }
}
