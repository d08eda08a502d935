package org.wonham.lab.bounds;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.bounds.BoundedFilter;
import org.wonham.bounds.BoundedModel;
import org.wonham.bounds.Bounds;
import org.wonham.chain.Chain;
import org.wonham.chain.Grid;
import org.wonham.inference.Beliefs;
import org.wonham.inference.Filter;
import org.wonham.io.ModelFile;
import org.wonham.lab.Lab;
import org.wonham.lab.Peers;
import org.wonham.lab.Stopwatch;
import org.wonham.lab.Study;
import org.wonham.lab.speed.CommandFiles;
import org.wonham.sensor.Sensor;
import org.wonham.simulate.Simulator;

/**
 * Races bounds against the exact filter: the default bounds on Gaussian AR(1) grids, and rank-1
 * bounds on the paper's 3,125 states, warm and as whole commands. It then shows how the cost of a
 * reduction's bounds grows with X·R. With {@code --large} the grids go up to 8,192 states.
 */
public final class BoundsBenchmark implements Study {
  private static final double PHI = 0.9;
  private static final int ROUNDS = 3;
  private static final int COMMAND_ROWS = 20_000;

  /** Readings and multiplications enough for a timing. */
  private static final int TIMED_ROWS = 1000;

  private static final double TIMED_WORK = 1e8;

  private boolean smoke;

  @Override
  public void run(List<String> args) throws IOException, InterruptedException {
    smoke = args.contains("--smoke");
    System.out.println(
        "| States | Rank | Set-up, s | Median width | Rows outside | Bounds, µs a row"
            + " | Exact filter, µs a row | Speed-up |\n|--:|--:|--:|--:|--:|--:|--:|--:|");
    List<Integer> sizes = new ArrayList<>(smoke ? List.of(256) : List.of(256, 512, 1024, 2048));
    if (args.contains("--large")) {
      sizes.addAll(List.of(4096, 8192));
    }
    for (int states : sizes) {
      Model model = grid(states);
      race(model, BoundedModel.builder(model), states == 256);
    }
    Path chains = Lab.root().resolve("examples/five-chains/model.yaml");
    Model product = ModelFile.read(chains).model();
    race(product, BoundedModel.builder(product).rank(1), true);
    reductions();
    System.out.println(
        "\n| Whole command, 20,000 rows | `bounds`, s | `filter`, s | Speed-up |\n|---|--:|--:|--:|");
    try (CommandFiles files = new CommandFiles()) {
      for (int states : smoke ? List.of(256) : List.of(256, 512)) {
        Path file = Path.of(files.path("grid.yaml"));
        Files.writeString(file, ModelFile.of(grid(states)).toYaml());
        commands("a grid of " + states + " states", files, file);
      }
      commands("3,125 states at `--rank 1`", files, chains, "--rank", "1");
    }
  }

  private static Model grid(int states) {
    double edge = 4 / Math.sqrt(1 - PHI * PHI);
    Chain chain =
        Grid.evenlySpaced(-edge, edge, states)
            .chain((x, next) -> Math.exp(-(next - PHI * x) * (next - PHI * x) / 2));
    return Model.of(chain, Sensor.gaussian(1));
  }

  private void race(Model model, BoundedModel.Builder builder, boolean isCold) {
    long start = System.nanoTime();
    BoundedModel bounded = builder.build();
    double setUp = (System.nanoTime() - start) / 1e9;

    int rows = smoke || model.states() > 2048 ? 200 : TIMED_ROWS;
    Recording recording = Simulator.of(model, 1).next(rows).recording();
    Beliefs exact = model.filter(recording);
    List<Bounds> bounds = bounded.filter().update(recording);
    double[] values = model.chain().values();
    double[] widths = new double[rows];
    int outside = 0;
    for (int row = 0; row < rows; row++) {
      Bounds at = bounds.get(row);
      widths[row] = (at.meanUpper() - at.meanLower()) / deviation(exact, row, values);
      double mean = exact.mean(row);
      outside += at.certified() && at.meanLower() <= mean && mean <= at.meanUpper() ? 0 : 1;
    }

    int timedRows = (int) Math.min(rows, 32 + TIMED_WORK / model.states() / model.states());
    Recording timed = Recording.of(Arrays.copyOf(recording.readings(), timedRows));
    BoundedFilter fast = bounded.filter();
    Filter dense = model.filter();
    double[] nanos = nanos(isCold, List.of(() -> fast.update(timed), () -> dense.update(timed)));
    System.out.printf(
        Locale.ROOT,
        "| %,d | %d | %.2f | %.1e | %d of %,d | %.1f | %.1f | %.1f× |%n",
        model.states(),
        bounded.rank(),
        setUp,
        Stopwatch.median(widths),
        outside,
        rows,
        nanos[0] / timedRows / 1e3,
        nanos[1] / timedRows / 1e3,
        nanos[1] / nanos[0]);
  }

  private void reductions() {
    System.out.println(
        "\n| States | Rank | X·R | Non-negative factors, µs a row | Signed factors, µs a row |\n|--:|--:|--:|--:|--:|");
    int[][] shapes =
        smoke ? new int[][] {{16, 4}} : new int[][] {{16, 4}, {32, 4}, {64, 4}, {64, 12}, {64, 24}};
    List<Runnable> jobs = new ArrayList<>();
    for (int[] shape : shapes) {
      ThinChain chain = new ThinChain(shape[0], shape[1]);
      Recording rows =
          Recording.of(Simulator.of(chain.model(), 1).next(TIMED_ROWS).recording().readings());
      for (boolean signed : new boolean[] {false, true}) {
        BoundedFilter filter = BoundedModel.of(chain.model(), chain.reduction(signed)).filter();
        if (!filter.update(rows).stream().allMatch(Bounds::certified)) {
          throw new IllegalStateException(
              "the bounds of " + shape[0] + " states are not certified");
        }
        jobs.add(() -> filter.update(rows));
      }
    }
    double[] nanos = nanos(true, jobs);
    for (int k = 0; k < shapes.length; k++) {
      System.out.printf(
          Locale.ROOT,
          "| %d | %d | %d | %.2f | %.2f |%n",
          shapes[k][0],
          shapes[k][1],
          shapes[k][0] * shapes[k][1],
          nanos[2 * k] / TIMED_ROWS / 1e3,
          nanos[2 * k + 1] / TIMED_ROWS / 1e3);
    }
  }

  /** As {@link Stopwatch#nanos}, but in fewer rounds, and warming only code that is new. */
  private double[] nanos(boolean isCold, List<Runnable> jobs) {
    if (isCold && !smoke) {
      Stopwatch.warm(() -> jobs.forEach(Runnable::run));
    }
    double[][] times = new double[jobs.size()][smoke ? 1 : ROUNDS];
    for (int round = 0; round < times[0].length; round++) {
      for (int job = 0; job < times.length; job++) {
        times[job][round] = Stopwatch.round(jobs.get(job));
      }
    }
    return Arrays.stream(times).mapToDouble(Stopwatch::median).toArray();
  }

  private void commands(String label, CommandFiles files, Path model, String... options)
      throws IOException, InterruptedException {
    String launcher = Lab.root().resolve("wonham").toString();
    // This builds the launcher's jar.
    Peers.output(new ProcessBuilder(launcher, "--version"));
    String data =
        files.readings("rows.csv", ModelFile.read(model).model(), smoke ? 100 : COMMAND_ROWS);
    double[][] seconds = new double[2][smoke ? 1 : ROUNDS];
    for (int run = 0; run < 2 * seconds[0].length; run++) {
      boolean bounds = run % 2 == 0;
      ProcessBuilder command =
          new ProcessBuilder(
              launcher,
              bounds ? "bounds" : "filter",
              model.toString(),
              data,
              "-o",
              files.path("out.csv"));
      command.command().addAll(bounds ? List.of(options) : List.of());
      long start = System.nanoTime();
      Peers.output(command);
      seconds[run % 2][run / 2] = (System.nanoTime() - start) / 1e9;
    }
    double ours = Stopwatch.median(seconds[0]);
    double exact = Stopwatch.median(seconds[1]);
    System.out.printf(
        Locale.ROOT, "| %s | %.2f | %.2f | %.2f× |%n", label, ours, exact, exact / ours);
  }

  private static double deviation(Beliefs beliefs, int row, double[] values) {
    double mean = beliefs.mean(row);
    double variance = 0;
    for (int i = 0; i < values.length; i++) {
      variance += beliefs.probability(row, i) * (values[i] - mean) * (values[i] - mean);
    }
    return Math.sqrt(variance);
  }
}
