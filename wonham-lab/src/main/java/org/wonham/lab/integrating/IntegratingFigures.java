package org.wonham.lab.integrating;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.inference.Beliefs;
import org.wonham.inference.Filter;
import org.wonham.inference.LinearFilter;
import org.wonham.lab.Lab;
import org.wonham.lab.Study;
import org.wonham.lab.figure.Figure;
import org.wonham.lab.figure.Panel;
import org.wonham.sensor.Method;
import org.wonham.sensor.Sensor;
import org.wonham.simulate.Simulation;
import org.wonham.simulate.Simulator;

/**
 * Redraws the figures on continuous observation, from fixed seeds. With {@code --smoke} they go to
 * a temporary folder. The methods are also timed, unless {@code --no-timing} is given.
 */
public final class IntegratingFigures implements Study {
  private static final List<Method> APPROXIMATE =
      List.of(Method.PROXIMAL, Method.PROXIMAL_EXPLICIT, Method.EULER_MARUYAMA);

  @Override
  public void run(List<String> args) throws IOException {
    boolean smoke = args.contains("--smoke");
    Path folder = smoke ? Files.createTempDirectory("figures") : Lab.root().resolve("docs/figures");
    examples().write(folder.resolve("three-state-examples.svg"));
    convergence(smoke ? 3 : 100).write(folder.resolve("convergence.svg"));
    poissonSampling(smoke ? 3 : 400).write(folder.resolve("poisson-sampling.svg"));
    linearFilter(smoke ? 100 : 10_000).write(folder.resolve("linear-filter.svg"));
    if (!smoke && !args.contains("--no-timing")) {
      IntegratingBenchmark.timeMethods(100_000);
    }
    System.out.println("The figures are in " + folder);
  }

  private static Figure examples() {
    Figure figure = new Figure("Halder and Georgiou's examples, at a step of 0.001", 2);
    List<Model> models = List.of(Examples.REVERSIBLE, Examples.NONREVERSIBLE);
    List<Simulation> paths =
        models.stream().map(model -> Simulator.of(model, 3).every(0.001).next(1001)).toList();
    double[] times = drawn(paths.get(0).recording()::time);
    for (int k = 0; k < 2; k++) {
      int[] states = paths.get(k).states();
      figure
          .panel(k == 0 ? "Example 1: reversible" : "Example 2: not reversible", "time", "state X")
          .yRange(-1, 1)
          .steps("", times, drawn(row -> states[row] - 1));
    }
    for (Simulation path : paths) {
      figure.panel("", "time", "observation Z").line("", times, drawn(path.recording()::reading));
    }
    for (int at = 0; at < 6; at++) {
      int state = at / 2;
      Panel panel = figure.panel("", "time", "P(X = " + (state - 1) + ")");
      for (Method method : Method.values()) {
        Beliefs beliefs =
            Examples.by(method, models.get(at % 2)).filter(paths.get(at % 2).recording());
        double[] curve = drawn(row -> beliefs.probability(row, state));
        String label = state == 0 ? Examples.name(method) : "";
        if (method == Method.EXACT) {
          panel.line(label, times, curve);
        } else {
          panel.dashed(label, times, curve);
        }
      }
    }
    return figure;
  }

  /** Takes about one row a pixel. */
  private static double[] drawn(IntToDoubleFunction byRow) {
    return IntStream.rangeClosed(0, 250).map(k -> 4 * k).mapToDouble(byRow).toArray();
  }

  /** Each method against the exact filter on the same readings, as one Z is read more often. */
  private static Figure convergence(int paths) {
    int finest = 12;
    int[] powers = IntStream.rangeClosed(5, finest).toArray();
    double[] steps = Arrays.stream(powers).mapToDouble(power -> Math.scalb(1.0, -power)).toArray();
    Figure figure = new Figure("Error against the exact filter, with 95% intervals", 2);
    System.out.println("| Example | Method | Error at step 1/32 | At 1/4096 | Observed order |");
    System.out.println("|---|---|---|---|---|");
    for (int example = 1; example <= 2; example++) {
      Model model = example == 1 ? Examples.REVERSIBLE : Examples.NONREVERSIBLE;
      double[][][] errors = new double[APPROXIMATE.size()][powers.length][paths];
      for (int path = 0; path < paths; path++) {
        Recording fine =
            Simulator.of(model, path)
                .every(Math.scalb(1.0, -finest))
                .next((1 << finest) + 1)
                .recording();
        for (int k = 0; k < powers.length; k++) {
          int stride = 1 << (finest - powers[k]);
          Recording coarse =
              Examples.rows(fine, IntStream.range(0, fine.rows()).filter(row -> row % stride == 0));
          Beliefs exact = model.filter(coarse);
          for (int m = 0; m < errors.length; m++) {
            errors[m][k][path] =
                distance(exact, Examples.by(APPROXIMATE.get(m), model).filter(coarse));
          }
        }
      }
      Panel panel =
          figure.panel("Example " + example, "step", "mean total variation").logX().logY();
      for (int m = 0; m < errors.length; m++) {
        String name = Examples.name(APPROXIMATE.get(m));
        double[] means = SampleMean.means(errors[m]);
        panel.errorBars(name, steps, means, SampleMean.margins(errors[m]));
        System.out.printf(
            Locale.ROOT,
            "| %d | `%s` | %.1e | %.1e | %.2f |%n",
            example,
            name,
            means[0],
            means[means.length - 1],
            SampleMean.order(steps, means));
      }
    }
    System.out.println();
    return figure;
  }

  private static double distance(Beliefs a, Beliefs b) {
    double sum = 0;
    for (int row = 1; row < a.rows(); row++) {
      for (int i = 0; i < a.states(); i++) {
        sum += Math.abs(a.probability(row, i) - b.probability(row, i));
      }
    }
    return sum / 2 / (a.rows() - 1);
  }

  /**
   * Yufereva and Tanwani's Theorem IV.1 at t = 1. Very frequent Poisson times stand for continuous
   * observation; keeping each with one probability gives Poisson times of a lower rate on the same
   * Z.
   */
  private static Figure poissonSampling(int paths) {
    int densest = 8192;
    double[] rates = IntStream.range(0, 10).mapToDouble(power -> 1 << power).toArray();
    Figure figure = new Figure("The Poisson-sampled filter approaches the continuous one", 1);
    Panel panel = figure.panel("", "readings a unit of time", "mean distance between estimates");
    System.out.println("| Example | Distance at rate 1 | At rate 512 | Slope from rate 16 on |");
    System.out.println("|---|---|---|---|");
    for (int example = 1; example <= 2; example++) {
      Model model = example == 1 ? Examples.REVERSIBLE : Examples.NONREVERSIBLE;
      SplittableRandom random = new SplittableRandom(example);
      double[][] distances = new double[rates.length][paths];
      for (int path = 0; path < paths; path++) {
        Recording dense =
            Simulator.of(model, path).atPoissonTimes(densest).next(densest + 1000).recording();
        double continuous = estimate(model, dense, 1, random);
        for (int k = 0; k < rates.length; k++) {
          distances[k][path] =
              Math.abs(estimate(model, dense, rates[k] / densest, random) - continuous);
        }
      }
      double[] means = SampleMean.means(distances);
      panel.errorBars(
          "Example " + example + ", with 95% intervals",
          rates,
          means,
          SampleMean.margins(distances));
      System.out.printf(
          Locale.ROOT,
          "| %d | %.3f | %.3f | %.2f |%n",
          example,
          means[0],
          means[9],
          SampleMean.order(Arrays.copyOfRange(rates, 4, 10), Arrays.copyOfRange(means, 4, 10)));
    }
    System.out.println();
    panel.logX().logY();
    return figure;
  }

  private static double estimate(
      Model model, Recording dense, double share, SplittableRandom random) {
    IntStream kept =
        IntStream.range(0, dense.rows())
            .filter(row -> row == 0 || (dense.time(row) <= 1 && random.nextDouble() < share));
    Filter filter = model.filter();
    filter.update(Examples.rows(dense, kept));
    return filter.beliefAt(1).mean();
  }

  private static Figure linearFilter(int rows) {
    int paths = 20;
    Chain chain =
        Chain.withTransitions(Examples.REVERSIBLE.chain().transitionsOver(0.02))
            .withValues(-1, 0, 1);
    double[] noises = {0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 5};
    double[][] optimal = new double[noises.length][paths];
    double[][] linear = new double[noises.length][paths];
    double[] stated = new double[noises.length];
    System.out.println("| Noise sd | Optimal filter | Linear filter | Its own stated error |");
    System.out.println("|---|---|---|---|");
    for (int k = 0; k < noises.length; k++) {
      Model model = Model.of(chain, Sensor.gaussian(noises[k]));
      for (int path = 0; path < paths; path++) {
        Simulation simulation = Simulator.of(model, path).next(rows);
        int[] states = simulation.states();
        Beliefs beliefs = model.filter(simulation.recording());
        LinearFilter kalman = LinearFilter.of(model);
        for (int row = 0; row < rows; row++) {
          double estimate = kalman.observe(simulation.recording().reading(row));
          linear[k][path] += Math.pow(estimate - (states[row] - 1), 2) / rows;
          optimal[k][path] += Math.pow(beliefs.mean(row) - (states[row] - 1), 2) / rows;
        }
        stated[k] = kalman.meanSquaredError();
      }
      System.out.printf(
          Locale.ROOT,
          "| %s | %.4f | %.4f | %.4f |%n",
          noises[k],
          SampleMean.of(optimal[k]).mean(),
          SampleMean.of(linear[k]).mean(),
          stated[k]);
    }
    System.out.println();
    Figure figure = new Figure("The optimal filter beside the best linear one", 1);
    figure
        .panel("", "noise sd", "mean squared error")
        .logX()
        .logY()
        .errorBars("optimal", noises, SampleMean.means(optimal), SampleMean.margins(optimal))
        .errorBars("linear", noises, SampleMean.means(linear), SampleMean.margins(linear))
        .dashed("linear, as it states", noises, stated);
    return figure;
  }
}
