package org.wonham.lab.fit;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.fit.Fitter;
import org.wonham.lab.Study;
import org.wonham.sensor.Sensor;
import org.wonham.simulate.Simulator;

/**
 * What the search costs where it is not needed: easy fits, timed in turn with those of an earlier
 * release, whose jar is the argument. Each figure is the median of the pairs, after a warm-up.
 */
public final class EasyFits implements Study {
  private static final double SECONDS_A_CASE = 12;

  @Override
  public void run(List<String> args) throws Exception {
    boolean smoke = args.contains("--smoke");
    URL own = EasyFits.class.getProtectionDomain().getCodeSource().getLocation();
    List<URL> path = new ArrayList<>();
    for (String jar : args.stream().filter(word -> word.endsWith(".jar")).toList()) {
      path.add(Path.of(jar).toUri().toURL());
    }
    path.add(own);
    try (URLClassLoader loader =
        new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      Map<?, ?> earlier =
          (Map<?, ?>)
              loader
                  .loadClass(EasyFits.class.getName())
                  .getMethod("cases", int.class)
                  .invoke(null, smoke ? 500 : Integer.MAX_VALUE);
      System.out.println("| Fit | Seconds | Time over the earlier release's | Gain in log L |");
      System.out.println("|---|--:|--:|--:|");
      cases(smoke ? 500 : Integer.MAX_VALUE)
          .forEach(
              (name, fit) ->
                  compare(
                      name,
                      fit,
                      (DoubleSupplier) Objects.requireNonNull(earlier.get(name)),
                      smoke));
    }
  }

  private static void compare(String name, DoubleSupplier now, DoubleSupplier was, boolean smoke) {
    List<double[]> pairs = new ArrayList<>();
    double gain = 0;
    for (double spent = 0; smoke ? pairs.isEmpty() : spent < SECONDS_A_CASE || pairs.size() < 6; ) {
      long began = System.nanoTime();
      gain = -was.getAsDouble();
      long between = System.nanoTime();
      gain += now.getAsDouble();
      long ended = System.nanoTime();
      pairs.add(
          new double[] {(ended - between) / 1e9, (double) (ended - between) / (between - began)});
      spent += (ended - began) / 1e9;
    }
    List<double[]> warm = pairs.subList(pairs.size() / 2, pairs.size());
    System.out.printf(
        Locale.ROOT, "| %s | %.3f | %.2f | %.2f |%n", name, median(warm, 0), median(warm, 1), gain);
  }

  private static double median(List<double[]> pairs, int which) {
    return pairs.stream().mapToDouble(pair -> pair[which]).sorted().toArray()[pairs.size() / 2];
  }

  /** By name, fits that give their log-likelihood. They use only what release 1.0.0 had. */
  public static Map<String, DoubleSupplier> cases(int mostRows) {
    Map<String, DoubleSupplier> cases = new LinkedHashMap<>();
    for (int[] size :
        new int[][] {
          {2, 300}, {2, 5000}, {3, 20_000}, {2, 100_000}, {3, 1_000_000}, {5, 100_000}, {10, 50_000}
        }) {
      Recording rows = simulate(levels(size[0], 1), Math.min(size[1], mostRows));
      cases.put(
          String.format(Locale.ROOT, "%d states, %,d rows", size[0], size[1]),
          () -> Fitter.ofStates(size[0]).fit(rows).logLikelihood());
    }
    Recording three = simulate(levels(3, 1), Math.min(100_000, mostRows));
    cases.put(
        "1 to 5 states, 100,000 rows of 3",
        () -> Fitter.ofStates(1).compare(1, 5, List.of(three)).best().logLikelihood());
    cases.put(
        "3 states from a start, 100,000 rows",
        () -> Fitter.from(levels(3, 1.2)).fit(three).logLikelihood());
    Chain even =
        Chain.withTransitions(new double[][] {{0.4, 0.3, 0.3}, {0.3, 0.4, 0.3}, {0.3, 0.3, 0.4}});
    cases.put(
        "the same from even transitions",
        () -> Fitter.from(Model.of(even, levels(3, 1.2).sensor())).fit(three).logLikelihood());
    Model counts = Model.of(levels(3, 1).chain(), Sensor.poisson(new double[] {2, 10, 30}));
    Recording counted = simulate(counts, Math.min(20_000, mostRows));
    cases.put(
        "3 states, 20,000 counts",
        () -> Fitter.ofStates(3).withSensor(counts.sensor().kind()).fit(counted).logLikelihood());
    Chain rates = Chain.withRates(new double[][] {{-0.2, 0.2}, {0.1, -0.1}});
    Model moving = Model.of(rates, levels(2, 1).sensor());
    Recording uneven =
        Simulator.of(moving, 1).atPoissonTimes(1).next(Math.min(10_000, mostRows)).recording();
    cases.put(
        "2 states, 10,000 uneven rows",
        () -> Fitter.ofStates(2).withContinuousTime().fit(uneven).logLikelihood());
    cases.put(
        "the same from a start",
        () -> Fitter.from(Model.of(rates, levels(2, 1.2).sensor())).fit(uneven).logLikelihood());
    return cases;
  }

  /** Levels four deviations apart that last 20 rows, with all of that stretched by some factor. */
  private static Model levels(int states, double factor) {
    double[][] moves = new double[states][states];
    for (int i = 0; i < states; i++) {
      Arrays.fill(moves[i], 0.05 / factor / (states - 1));
      moves[i][i] = 1 - 0.05 / factor;
    }
    double[] means = IntStream.range(0, states).mapToDouble(i -> i * factor).toArray();
    return Model.of(Chain.withTransitions(moves), Sensor.gaussian(means, 0.25 * factor));
  }

  private static Recording simulate(Model model, int rows) {
    return Simulator.of(model, 1).next(rows).recording();
  }
}
