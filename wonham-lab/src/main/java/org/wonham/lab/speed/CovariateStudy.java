package org.wonham.lab.speed;

import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.fit.Statistics;
import org.wonham.io.ModelFile;
import org.wonham.lab.Peers;
import org.wonham.lab.Stopwatch;
import org.wonham.lab.Study;
import org.wonham.simulate.Simulator;

/** What covariates on a 3-state chain's transitions add to a pass, beside statsmodels. */
public final class CovariateStudy implements Study {
  private static final String CHAIN =
      "transitions: [[0.9, 0.06, 0.04], [0.05, 0.9, 0.05], [0.03, 0.07, 0.9]]\nsensor: {kind: gaussian, mean: [0, 1, 2], sd: 0.5}\n";
  private static final String EFFECT = "[[0, 0.5, -0.3], [0.2, 0, 0.4], [-0.6, 0.1, 0]]";

  @Override
  public void run(List<String> args) throws Exception {
    int rows = args.contains("--smoke") ? 10_000 : 1_000_000;
    Model plain = ModelFile.parse(CHAIN).model();
    Model one = ModelFile.parse(CHAIN + "effects: {transitions: {a: " + EFFECT + "}}").model();
    Model two =
        ModelFile.parse(CHAIN + "effects: {transitions: {a: " + EFFECT + ", b: " + EFFECT + "}}")
            .model();
    SplittableRandom random = new SplittableRandom(1);
    Recording readings = Simulator.of(plain, 1).next(rows).recording();
    Recording smooth =
        readings
            .withColumn("a", random.doubles(rows, -2, 2).toArray())
            .withColumn("b", random.doubles(rows, -2, 2).toArray());
    double ours = Stopwatch.nanos(() -> two.logLikelihood(smooth))[0];
    double theirs =
        1e9
            * Double.parseDouble(
                Peers.python("regimes.py", "time", Integer.toString(rows)).strip());
    System.out.printf(
        Locale.ROOT,
        "Two covariates of any value: %.0f ns a row; statsmodels %.0f; %.1f×%n%n",
        ours / rows,
        theirs / rows,
        theirs / ours);
    System.out.println(
        "| Distinct values | Log-likelihood | First pass over a recording | EM pass |\n|--:|--:|--:|--:|");
    for (int values : new int[] {2, 4, 8}) {
      Recording few =
          readings.withColumn(
              "a", random.ints(rows, 0, values).mapToDouble(k -> (double) k / values).toArray());
      // A recording keeps which value each row has, and one under another name does not.
      double[] times =
          Stopwatch.nanos(
              () -> plain.logLikelihood(few),
              () -> one.logLikelihood(few),
              () -> one.logLikelihood(few.withName("new")),
              () -> Statistics.of(plain, few),
              () -> Statistics.of(one, few));
      System.out.printf(
          Locale.ROOT,
          "| %d | %.2f× (%.1f ns) | %.2f× | %.2f× |%n",
          values,
          times[1] / times[0],
          times[1] / rows,
          times[2] / times[0],
          times[4] / times[3]);
    }
  }
}
