package org.wonham.lab.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.fit.Estimate;
import org.wonham.fit.Fitter;
import org.wonham.io.ModelFile;
import org.wonham.lab.Study;
import org.wonham.simulate.Simulator;

/** How often the 95% intervals of effects hold the truth, over simulated studies. */
public final class EffectCoverage implements Study {
  private static final Map<String, String> MODELS =
      new TreeMap<>(
          Map.of(
              "Illness and death, 400 patients",
                  """
    rates: [[-0.03, 0.02, 0.01], [0.2, -0.3, 0.1], [0, 0, 0]]
    initial: [1, 0, 0]
    exact_times: [3]
    sensor: {kind: observed}
    effects:
      rates: {age: [[0, 0.04, 0.02], [0, 0, 0], [0, 0, 0]], sex=F: [[0, -0.5, 0], [0, 0, 0.4], [0, 0, 0]]}
    """,
              "Hidden regimes, 3,200 rows",
                  """
    transitions: [[0.9, 0.1], [0.2, 0.8]]
    sensor: {kind: gaussian, mean: [0, 3], sd: 1}
    effects:
      transitions: {x: [[0, 0.6], [-0.4, 0]]}
      sensor.mean: {lag(y): [0.3, 0.1], sex=F: 0.5}
      sensor.sd: {x: 0.2}
    """));

  @Override
  public void run(List<String> args) {
    int studies = args.contains("--smoke") ? 2 : 300;
    System.out.println("| Study | Effect | Covered |\n|---|---|--:|");
    MODELS.forEach(
        (label, text) -> {
          Model truth = ModelFile.parse(text).model();
          Map<String, Double> values = new LinkedHashMap<>();
          truth.effects().forEach(effect -> values.putAll(truth.numbersOf(effect)));
          List<Estimate> estimates =
              IntStream.range(0, studies)
                  .parallel()
                  .mapToObj(seed -> Fitter.from(truth).fit(simulate(truth, seed)))
                  .flatMap(fit -> fit.estimates().stream())
                  .toList();
          // An estimate with no interval counts as a miss.
          values.forEach(
              (name, value) ->
                  System.out.printf(
                      Locale.ROOT,
                      "| %s | `%s` | %.1f%% |%n",
                      label,
                      name,
                      100.0
                          * estimates.stream()
                              .filter(
                                  one ->
                                      one.name().equals(name)
                                          && one.lower() < value
                                          && value < one.upper())
                              .count()
                          / studies));
        });
  }

  private static List<Recording> simulate(Model truth, int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int rows = truth.chain().isContinuous() ? 8 : 200;
    List<Recording> study = new ArrayList<>();
    for (int subject = 0; subject < 3200 / rows; subject++) {
      double[] times = new double[rows];
      for (int row = 1; row < rows; row++) {
        times[row] = times[row - 1] + random.nextDouble(0.5, 1.5);
      }
      double age = random.nextDouble(30, 70);
      Recording schedule =
          Recording.of(times, new double[rows])
              .withColumn("age", Arrays.stream(times).map(time -> age + time).toArray())
              .withColumn("sex", Collections.nCopies(rows, subject % 2 == 0 ? "F" : "M"))
              .withColumn("x", Arrays.stream(times).map(time -> random.nextGaussian()).toArray());
      study.add(Simulator.of(truth, random.nextLong()).next(schedule).recording());
    }
    return study;
  }
}
