package org.wonham.lab.speed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wonham.lab.Lab;
import org.wonham.lab.Peers;
import org.wonham.lab.Stopwatch;
import org.wonham.lab.Study;

/**
 * The exact integrating filter at Poisson times, as whole commands in a heap of 256 MB. The levels
 * are 1 to n, every leaving rate is 1, sigma is 0.1, and there are ten rows a unit of time. At 8
 * states the inversion is timed on fewer rows, by making one sigma differ in its last digits.
 */
public final class RandomTimesStudy implements Study {
  private static final int INVERTED_ROWS = 2000;

  private final String launcher = Lab.root().resolve("wonham").toString();
  private int rounds;

  @Override
  public void run(List<String> args) throws IOException, InterruptedException {
    boolean smoke = args.contains("--smoke");
    rounds = smoke ? 1 : 3;
    int rows = smoke ? 20 : 20_000;
    try (CommandFiles files = new CommandFiles()) {
      seconds("--version");
      System.out.println(
          "\n| Chain | Rows | `filter`, s | `smooth`, s | `filter` of "
              + INVERTED_ROWS
              + " rows by inversion, s |\n|---|--:|--:|--:|--:|");
      for (int n : smoke ? new int[] {3} : new int[] {8, 16}) {
        row(files, n + " states, all linked", n, (i, j) -> true, rows);
        row(files, n + " in a line", n, (i, j) -> Math.abs(i - j) == 1, rows);
      }
      if (!smoke) {
        row(files, "256 in a line", 256, (i, j) -> Math.abs(i - j) == 1, 2000);
        row(files, "256, each linked to two far ones", 256, (i, j) -> j / 2 == i % 128, 200);
      }
      fits(files, smoke ? 300 : 100_000);
    }
  }

  private void row(
      CommandFiles files, String label, int n, BiPredicate<Integer, Integer> linked, int rows)
      throws IOException, InterruptedException {
    String model = model(files, n, linked, "0.1");
    String data = simulate(files, model, rows, "--poisson", "10");
    String out = files.path("out");
    double filter = median("filter", model, data, "-o", out);
    double smooth = seconds("smooth", model, data, "-o", out);
    String inverted = "";
    if (n == 8) {
      String uneven = model(files, n, linked, "[0.1000000001" + ", 0.1".repeat(n - 1) + "]");
      inverted =
          String.format(
              Locale.ROOT,
              "%.1f",
              seconds(
                  "filter",
                  uneven,
                  simulate(files, uneven, INVERTED_ROWS, "--poisson", "10"),
                  "-o",
                  out));
    }
    System.out.printf(
        Locale.ROOT, "| %s | %,d | %.2f | %.2f | %s |%n", label, rows, filter, smooth, inverted);
  }

  private void fits(CommandFiles files, int rows) throws IOException, InterruptedException {
    String model = model(files, 2, (i, j) -> true, "0.1");
    String[] data = {
      simulate(files, model, rows, "--dt", "0.1"), simulate(files, model, rows, "--poisson", "10")
    };
    double[][] times = new double[2][2 * rounds - 1];
    double[] ratios = new double[times[0].length];
    for (int round = 0; round < ratios.length; round++) {
      for (int side = 0; side < 2; side++) {
        times[side][round] =
            seconds(
                "fit",
                data[side],
                "--states",
                "2",
                "--sensor",
                "integrating",
                "--reads",
                "increment",
                "-o",
                files.path("out"));
      }
      ratios[round] = times[1][round] / times[0][round];
    }
    System.out.printf(
        Locale.ROOT,
        "%n`fit --states 2` of %,d rows: %.2f s at even times, %.2f s at Poisson times, %s%n",
        rows,
        Stopwatch.median(times[0]),
        Stopwatch.median(times[1]),
        Stopwatch.spread(ratios));
  }

  private static String model(
      CommandFiles files, int n, BiPredicate<Integer, Integer> linked, String sigma)
      throws IOException {
    double[][] rates = new double[n][n];
    for (int state = 0; state < n; state++) {
      int i = state;
      int[] ends = IntStream.range(0, n).filter(j -> j != i && linked.test(i, j)).toArray();
      Arrays.stream(ends).forEach(j -> rates[i][j] = 1.0 / ends.length);
      rates[i][i] = -1;
    }
    String text =
        String.format(
            Locale.ROOT,
            "{format: 1, states: %d, initial: uniform, rates: %s, sensor: {kind: integrating, reads: increment, sigma: %s}}",
            n,
            Arrays.deepToString(rates),
            sigma);
    return Files.writeString(Path.of(files.path("model.yaml")), text).toString();
  }

  private String simulate(CommandFiles files, String model, int rows, String clock, String pace)
      throws IOException, InterruptedException {
    String data = files.path(pace + ".csv");
    seconds(
        "simulate",
        model,
        "--steps",
        Integer.toString(rows),
        clock,
        pace,
        "--seed",
        "1",
        "-o",
        data);
    return data;
  }

  private double median(String... words) throws IOException, InterruptedException {
    double[] times = new double[rounds];
    for (int round = 0; round < rounds; round++) {
      times[round] = seconds(words);
    }
    return Stopwatch.median(times);
  }

  private double seconds(String... words) throws IOException, InterruptedException {
    ProcessBuilder command =
        new ProcessBuilder(Stream.concat(Stream.of(launcher), Stream.of(words)).toList());
    command.environment().put("JAVA_OPTS", "-Xmx256m");
    long start = System.nanoTime();
    Peers.output(command);
    return (System.nanoTime() - start) / 1e9;
  }
}
