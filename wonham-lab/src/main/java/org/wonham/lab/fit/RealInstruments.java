package org.wonham.lab.fit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.analysis.Analysis;
import org.wonham.chain.Chain;
import org.wonham.io.FitOptions;
import org.wonham.lab.Study;
import org.wonham.sensor.Sensor;
import org.wonham.simulate.Simulator;

/**
 * {@code analyze} on recordings with drift, hum and a filter. The arguments pick among {@code
 * filter}, {@code clean}, {@code long}, and a file of times, currents and true states, to which
 * drift and hum are added; by default the first three.
 */
public final class RealInstruments implements Study {
  private static final double[] DWELLS = {10, 3};

  @Override
  public void run(List<String> args) throws IOException {
    boolean smoke = args.contains("--smoke");
    List<String> parts = args.stream().filter(arg -> !arg.startsWith("--")).toList();
    for (String part : parts.isEmpty() ? List.of("filter", "clean", "long") : parts) {
      switch (part) {
        case "filter" -> filter(smoke ? 1 : 20, smoke ? 3000 : 200_000);
        case "clean" -> clean(smoke ? 1 : 100);
        case "long" -> timed(smoke ? 3000 : 1_000_000);
        default -> labelled(Path.of(part));
      }
    }
  }

  private static Analysis analyse(Recording recording) {
    return Analysis.of(List.of(recording), FitOptions.defaults());
  }

  private static long levels(Analysis analysis) {
    return Arrays.stream(analysis.modelFile().model().chain().values()).distinct().count();
  }

  private static void filter(int seeds, int rows) {
    System.out.println(
        "| Seed | States | Opening rate | Closing rate | By a threshold |\n"
            + "|---".repeat(5)
            + "|");
    double[] sums = new double[4];
    for (int seed = 1; seed <= seeds; seed++) {
      Recording recording = Amplifier.record(DWELLS, 0.2, 0.2, rows, new Random(seed));
      Model model = analyse(recording).modelFile().model();
      double[] dwells = model.chain().meanDwells();
      double[] readings = recording.readings();
      long open = Arrays.stream(readings).filter(y -> y > 0.5).count();
      long closings =
          IntStream.range(1, rows)
              .filter(row -> readings[row - 1] > 0.5 && readings[row] <= 0.5)
              .count();
      double[] errors = {
        model.states(),
        DWELLS[0] / dwells[0] - 1,
        DWELLS[1] / dwells[dwells.length - 1] - 1,
        DWELLS[1] * closings / open - 1
      };
      print(Integer.toString(seed), errors);
      Arrays.setAll(sums, k -> sums[k] + errors[k] / seeds);
    }
    print("mean", sums);
  }

  private static void print(String seed, double[] errors) {
    System.out.printf(
        Locale.ROOT,
        "| %s | %.3g | %+.1f%% | %+.1f%% | %+.1f%% |%n",
        seed,
        errors[0],
        100 * errors[1],
        100 * errors[2],
        100 * errors[3]);
  }

  /** One to four levels in white noise, from sharp to overlapping, and from quick to slow. */
  private static void clean(int recordings) {
    int added = 0;
    for (int seed = 1; seed <= recordings; seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      int states = seed % 20 == 0 ? 1 : 2 + random.nextInt(3);
      double dwell = 3 * Math.pow(300, random.nextDouble());
      double[][] rates = new double[states][states];
      for (int from = 0; from < states; from++) {
        Arrays.setAll(rates[from], to -> (0.3 + 1.4 * random.nextDouble()) / dwell / states);
        rates[from][from] = 0;
        rates[from][from] = 0 - Arrays.stream(rates[from]).sum();
      }
      double noise = 0.08 * Math.pow(8, random.nextDouble());
      int rows = (int) (2000 * Math.pow(25, random.nextDouble()));
      Recording recording =
          Simulator.of(Model.of(Chain.withRates(rates), Sensor.gaussian(noise)), seed)
              .next(rows)
              .recording();
      Model model = analyse(recording).modelFile().model();
      if (!model.baseline().isNone()
          || !model.sequences().isEmpty()
          || model.sensor().reads().isPresent()
          || model.sensor().parameterNames().contains("response")) {
        added++;
        System.out.printf(
            Locale.ROOT,
            "seed %d (%d states, dwell %.0f, noise %.2f, %d rows): %s, %s%n",
            seed,
            states,
            dwell,
            noise,
            rows,
            model,
            model.baseline());
      }
    }
    System.out.println(
        "Clean recordings that were given none of these: "
            + (recordings - added)
            + " of "
            + recordings);
  }

  private static void timed(int rows) {
    Random random = new Random(1);
    Model plain =
        Model.of(
            Chain.withRates(new double[][] {{-0.01, 0.01}, {0.03, -0.03}}), Sensor.gaussian(0.2));
    Recording sharp = Simulator.of(plain, 1).next(rows).recording();
    Recording filtered = Amplifier.record(DWELLS, 0.2, 0.2, rows, random);
    DoubleUnaryOperator baseline =
        share -> 3 * Math.exp(-3 * share) + Math.sin(2 * Math.PI * share * rows / 200);
    System.out.println("| Recording | Seconds | Result |\n|---|---|---|");
    time("clean", sharp);
    time("drift and hum", plus(sharp, baseline));
    time("filter", filtered);
    time("all three", plus(filtered, baseline));
  }

  private static void time(String name, Recording recording) {
    long start = System.nanoTime();
    Analysis analysis = analyse(recording);
    System.out.printf(
        Locale.ROOT,
        "| %s | %.0f | %s |%n",
        name,
        (System.nanoTime() - start) / 1e9,
        analysis.summary().lines().findFirst().orElse(""));
  }

  /** Adds a function of the share of the recording that has passed. */
  private static Recording plus(Recording recording, DoubleUnaryOperator baseline) {
    double[] readings = recording.readings();
    Arrays.setAll(
        readings, row -> readings[row] + baseline.applyAsDouble((double) row / readings.length));
    return recording.withReadings(readings);
  }

  private static void labelled(Path file) throws IOException {
    List<double[]> rows =
        Files.readAllLines(file).stream()
            .map(line -> Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray())
            .toList();
    Recording recording =
        Recording.of(
            rows.stream().mapToDouble(row -> row[0]).toArray(),
            rows.stream().mapToDouble(row -> row[1]).toArray());
    double[] means =
        IntStream.range(0, 2)
            .mapToDouble(
                state ->
                    rows.stream()
                        .filter(row -> row[2] == state)
                        .mapToDouble(row -> row[1])
                        .average()
                        .orElseThrow())
            .toArray();
    System.out.println(
        "| Added | Levels | Rows mislabelled | Spacing | Hum |\n" + "|---".repeat(5) + "|");
    baselines(recording)
        .forEach(
            (name, inSteps) -> {
              Analysis analysis =
                  analyse(
                      plus(
                          recording,
                          share -> (means[1] - means[0]) * inSteps.applyAsDouble(share)));
              Model model = analysis.modelFile().model();
              double[] values = model.chain().values();
              int[] states = analysis.paths().get(0).states();
              long wrong =
                  IntStream.range(0, states.length)
                      .filter(row -> (values[states[row]] > values[0]) != (rows.get(row)[2] > 0))
                      .count();
              System.out.printf(
                  Locale.ROOT,
                  "| %s | %d | %d | %s | %s |%n",
                  name,
                  levels(analysis),
                  wrong,
                  model.baseline().spacing(),
                  model.baseline().hum());
            });
  }

  /** In steps, by the share of the recording that has passed. */
  private static Map<String, DoubleUnaryOperator> baselines(Recording recording) {
    double turn = 2 * Math.PI * (recording.time(recording.rows() - 1) - recording.time(0));
    Map<String, DoubleUnaryOperator> all = new LinkedHashMap<>();
    all.put("nothing", share -> 0);
    all.put("a ramp of one step", share -> share);
    all.put("a ramp of three", share -> -3 * share);
    all.put("a decay of three", share -> 3 * Math.exp(-5 * share));
    all.put("a quick decay of three", share -> 3 * Math.exp(-30 * share));
    all.put("two waves, three from crest to trough", share -> 1.5 * Math.sin(4 * Math.PI * share));
    all.put("five waves of amplitude three", share -> 3 * Math.sin(10 * Math.PI * share + 1));
    for (int seed = 1; seed <= 5; seed++) {
      Random random = new Random(seed);
      double[] walk =
          DoubleStream.iterate(0, x -> x + random.nextGaussian()).limit(recording.rows()).toArray();
      var range = Arrays.stream(walk).summaryStatistics();
      all.put(
          "random walk " + seed + ", over three",
          share -> 3 * walk[(int) (share * walk.length)] / (range.getMax() - range.getMin()));
    }
    all.put("50 Hz of amplitude one", share -> Math.sin(50 * turn * share));
    all.put("60 Hz of amplitude two", share -> 2 * Math.sin(60 * turn * share + 1));
    all.put(
        "49.7 Hz of two, and its third harmonic",
        share -> 2 * Math.sin(49.7 * turn * share) + 0.6 * Math.sin(3 * 49.7 * turn * share));
    all.put(
        "a ramp of three and 50 Hz of two", share -> 3 * share + 2 * Math.cos(50 * turn * share));
    return all;
  }
}
