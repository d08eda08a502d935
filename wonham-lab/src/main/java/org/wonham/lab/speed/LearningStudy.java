package org.wonham.lab.speed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.fit.Estimate;
import org.wonham.fit.Fit;
import org.wonham.fit.Fitter;
import org.wonham.fit.Learner;
import org.wonham.io.ModelFile;
import org.wonham.lab.Lab;
import org.wonham.lab.Peers;
import org.wonham.lab.Study;
import org.wonham.sensor.Reads;
import org.wonham.sensor.Sensor;
import org.wonham.simulate.Simulator;

/**
 * Learning on line from rates 5× too high and too low and levels one deviation off, on a million
 * rows: how far the worst number ends from the batch fit, and the cost over the plain filter's, as
 * a whole command on one core and in a warm JVM. A number among the arguments is the seed.
 */
public final class LearningStudy implements Study {
  private static final double NOISE = 0.3;

  private record Case(String sensor, int states, boolean continuous, boolean even) {
    /** Each state is left about once in 10 rows. Levels are 3.3 deviations apart. */
    Model model(double pace, SplittableRandom offsets, double offset) {
      double[][] matrix = new double[states][states];
      double[] levels = new double[states];
      for (int i = 0; i < states; i++) {
        matrix[i][i] = continuous ? 0 : 1;
        for (int j = 0; j < states; j++) {
          double rate = i == j ? 0 : pace * (j > i ? 0.07 : 0.13) / (states - 1);
          matrix[i][j] += rate;
          matrix[i][i] -= rate;
        }
        double shift = offsets.nextBoolean() ? offset : -offset;
        double root = 1.5 + i / (2 * NOISE);
        levels[i] = sensor.equals("Poisson") ? root * root + shift * root : i + shift * NOISE;
      }
      return Model.of(
          continuous ? Chain.withRates(matrix) : Chain.withTransitions(matrix),
          switch (sensor) {
            case "Poisson" -> Sensor.poisson(levels);
            case "Gaussian" -> Sensor.gaussian(levels, NOISE);
            default -> Sensor.integrating(Reads.AVERAGE, levels, NOISE);
          });
    }

    @Override
    public String toString() {
      return sensor
          + ", "
          + states
          + " states, "
          + (!continuous ? "discrete time" : even ? "even rows" : "Poisson times");
    }
  }

  private static final List<Case> CASES =
      List.of(
          new Case("Gaussian", 2, false, true),
          new Case("Gaussian", 4, true, false),
          new Case("Poisson", 3, true, true),
          new Case("Integrating", 2, true, true),
          new Case("Integrating", 3, true, true),
          new Case("Integrating", 2, true, false));

  private final String launcher = Lab.root().resolve("wonham").toString();

  @Override
  public void run(List<String> args) throws IOException, InterruptedException {
    boolean smoke = args.contains("--smoke");
    int rows = smoke ? 2000 : 1_000_000;
    long seed =
        args.stream()
            .filter(word -> word.matches("\\d+"))
            .mapToLong(Long::parseLong)
            .findFirst()
            .orElse(1);
    System.out.println(
        "| Model | Worst number, rates high, in standard errors | Rates low | Cost, whole command | Cost, warm library |\n|---|--:|--:|--:|--:|");
    for (Case one : smoke ? CASES.subList(0, 1) : CASES) {
      SplittableRandom offsets = new SplittableRandom(seed);
      Model truth = one.model(1, offsets, 0);
      Simulator simulator = Simulator.of(truth, seed);
      Recording data =
          (one.even ? simulator.every(1) : simulator.atPoissonTimes(1)).next(rows).recording();
      Fit fit = Fitter.from(truth).withRestarts(1).withTolerance(1e-3).fit(data);
      List<Model> starts = List.of(one.model(5, offsets, 1), one.model(0.2, offsets, 1));
      double[] worst = new double[2];
      double filtering = Double.POSITIVE_INFINITY;
      double learning = Double.POSITIVE_INFINITY;
      for (int k = 0; k < 2; k++) {
        long begun = System.nanoTime();
        // A new model, which has built no tables.
        truth.with(truth.chain(), truth.sensor()).filter().update(data);
        long filtered = System.nanoTime();
        Learner learner = Fitter.from(starts.get(k)).learner();
        learner.filter().update(data);
        learning = Math.min(learning, (double) (System.nanoTime() - filtered));
        filtering = Math.min(filtering, (double) (filtered - begun));
        worst[k] = worst(learner.model(), fit);
      }
      System.out.printf(
          Locale.ROOT,
          "| %s | %.2f | %.2f | %.1f× | %.1f× |%n",
          one,
          worst[0],
          worst[1],
          commands(truth, starts.get(0), data),
          learning / filtering);
    }
  }

  private static double worst(Model learned, Fit fit) {
    double worst = 0;
    for (Estimate estimate : fit.estimates()) {
      List<Integer> index = estimate.index();
      if (estimate.standardError() > 0 && !estimate.key().equals("initial")) {
        double value =
            estimate.key().startsWith("sensor.")
                ? learned.sensor()
                    .parameter(estimate.key().substring("sensor.".length()))[
                    index.isEmpty() ? 0 : index.get(0)]
                : learned.chain().matrix().get(index.get(0), index.get(1));
        worst = Math.max(worst, Math.abs(value - estimate.value()) / estimate.standardError());
      }
    }
    return worst;
  }

  /**
   * The time of {@code filter START --learn} over that of {@code filter TRUTH}, from CSV to CSV.
   */
  private double commands(Model truth, Model start, Recording data)
      throws IOException, InterruptedException {
    try (CommandFiles files = new CommandFiles()) {
      // This builds the launcher's jar.
      Peers.output(new ProcessBuilder(launcher, "--version"));
      Files.write(
          Path.of(files.path("data.csv")),
          IntStream.range(-1, data.rows())
              .mapToObj(row -> row < 0 ? "time,y" : data.time(row) + "," + data.reading(row))
              .toList());
      return nanos(files, start, "--learn") / nanos(files, truth);
    }
  }

  private double nanos(CommandFiles files, Model model, String... options)
      throws IOException, InterruptedException {
    ModelFile.of(model).write(Path.of(files.path("model.yaml")));
    List<String> command =
        new ArrayList<>(
            List.of(
                launcher,
                "filter",
                files.path("model.yaml"),
                files.path("data.csv"),
                "-o",
                files.path("out.csv")));
    command.addAll(List.of(options));
    long begun = System.nanoTime();
    Peers.output(Peers.onOneCore(new ProcessBuilder(command)));
    return (double) (System.nanoTime() - begun);
  }
}
