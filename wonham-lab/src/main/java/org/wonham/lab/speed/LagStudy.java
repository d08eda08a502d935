package org.wonham.lab.speed;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.inference.FixedLag;
import org.wonham.lab.Lab;
import org.wonham.lab.Stopwatch;
import org.wonham.lab.Study;
import org.wonham.simulate.Simulator;

/** How late live answers come, in what heap, and how the cost of a row grows with the lag. */
public final class LagStudy implements Study {
  private static final int LAG = 100;

  @Override
  public void run(List<String> args) throws IOException, InterruptedException {
    boolean smoke = args.contains("--smoke");
    System.out.println(
        "\n| A pipe, `--lag 100`, 64 MB | Rows answered as soon as due, one by one | Rows answered before the pipe closed |\n|---|--:|--:|");
    for (String command : List.of("smooth", "decode")) {
      pipe(command, smoke ? 200 : 2000, smoke ? 1000 : 10_000_000);
    }
    System.out.println(
        "\n| A row's cost, over that at lag 1 | Lag 10 | 100 | 1,000 |\n|---|--:|--:|--:|");
    for (int states : smoke ? new int[] {3} : new int[] {3, 64}) {
      Model model = Workload.dense(states, 0.5);
      Recording rows = Simulator.of(model, 0).next(smoke ? 100 : 300_000 / states).recording();
      costs("`smooth`, " + states + " states", rows, lag -> model.smoother(lag, block -> {}));
      costs("`decode`, " + states + " states", rows, lag -> model.decoder(lag, (row, state) -> {}));
    }
  }

  /** No more is sent until an answer that is due has come, so a late one ends in the time limit. */
  private static void pipe(String command, int inStep, int rows)
      throws IOException, InterruptedException {
    String model = Lab.root().resolve("examples/wear.yaml").toString();
    ProcessBuilder builder =
        new ProcessBuilder(
                Lab.root().resolve("wonham").toString(), command, model, "-", "--lag=" + LAG)
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    builder.environment().put("JAVA_OPTS", "-Xmx64m");
    Process process = builder.start();
    CompletableFuture.delayedExecutor(5, TimeUnit.MINUTES).execute(process::destroyForcibly);
    try (BufferedReader answers = process.inputReader(StandardCharsets.UTF_8);
        Writer feed = process.outputWriter(StandardCharsets.UTF_8)) {
      feed.write("y\n");
      send(feed, 0, LAG);
      int prompt = 0;
      for (int row = 0; row < inStep; row++) {
        send(feed, row + LAG, row + LAG + 1);
        if (row == 0) {
          answers.readLine();
        }
        prompt += String.valueOf(answers.readLine()).startsWith(row + ",") ? 1 : 0;
      }
      CompletableFuture<Void> rest =
          CompletableFuture.runAsync(() -> send(feed, inStep + LAG, rows));
      long answered = inStep + answers.lines().limit(rows - LAG - inStep).count();
      rest.join();
      System.out.printf(
          Locale.ROOT,
          "| `%s` | %,d of %,d | %,d of %,d |%n",
          command,
          prompt,
          inStep,
          answered,
          rows);
    } finally {
      process.destroyForcibly().waitFor();
    }
  }

  private static void send(Writer feed, int from, int to) {
    SplittableRandom random = new SplittableRandom(from);
    try {
      for (int row = from; row < to; row++) {
        feed.write((1 + row / 50 % 4) + "." + random.nextInt(100) + "\n");
      }
      feed.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void costs(String label, Recording rows, IntFunction<FixedLag> start) {
    Runnable[] jobs =
        IntStream.of(1, 10, 100, 1000)
            .<Runnable>mapToObj(
                lag ->
                    () -> {
                      FixedLag live = start.apply(lag);
                      live.update(rows);
                      live.finish();
                    })
            .toArray(Runnable[]::new);
    Stopwatch.warm(() -> Arrays.stream(jobs).forEach(Runnable::run));
    double[][] ratios = new double[jobs.length][5];
    for (int round = 0; round < ratios[0].length; round++) {
      double first = Stopwatch.round(jobs[0]);
      for (int job = 1; job < jobs.length; job++) {
        ratios[job][round] = Stopwatch.round(jobs[job]) / first;
      }
    }
    System.out.println(
        Arrays.stream(ratios, 1, jobs.length)
            .map(Stopwatch::spread)
            .collect(Collectors.joining(" | ", "| " + label + " | ", " |")));
  }
}
