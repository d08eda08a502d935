package org.wonham.lab.bounds;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.ToDoubleBiFunction;
import org.wonham.bounds.BoundingMatrix;
import org.wonham.bounds.Reducer;
import org.wonham.bounds.Side;
import org.wonham.chain.Chain;
import org.wonham.lab.Study;

/**
 * Times the reduction of several kinds of matrix, and gives the ranks proved. Only the lower side
 * is built: a whole reduction is two such runs, side by side. By default two kinds run at 64
 * states; {@code --all} runs them all.
 */
public final class ReduceBenchmark implements Study {
  private static final double EPSILON = 0.8;
  private static final int KINDS_AT_FULL_SIZE = 2;

  @Override
  public void run(List<String> args) {
    System.out.println(
        "| Matrix | States | Method | Rank | Distance | One side, s | Its check, s |");
    System.out.println("|---|---|---|---|---|---|---|");
    for (int states : args.contains("--smoke") ? new int[] {3} : new int[] {20, 64}) {
      boolean all = states < 64 || args.contains("--all");
      kinds().entrySet().stream()
          .limit(all ? Long.MAX_VALUE : KINDS_AT_FULL_SIZE)
          .forEach(
              kind -> {
                double[][] p = kind.getValue().apply(states);
                measure(kind.getKey(), p, false);
                measure(kind.getKey(), p, true);
              });
    }
  }

  private static Map<String, IntFunction<double[][]>> kinds() {
    Map<String, IntFunction<double[][]>> kinds = new LinkedHashMap<>();
    kinds.put("Gaussian AR(1), φ = 0.9", states -> autoregression(states, 0.9));
    kinds.put("Birth and death, 40 jumps a row", states -> birthAndDeath(states, 20));
    kinds.put("Birth and death, 2 jumps a row", states -> birthAndDeath(states, 1));
    kinds.put("Gaussian AR(1), φ = 0.5", states -> autoregression(states, 0.5));
    kinds.put("Band of 11", states -> matrix(states, (i, j) -> Math.max(0, 6 - Math.abs(i - j))));
    kinds.put("Random TP2", ReduceBenchmark::randomTp2);
    SplittableRandom random = new SplittableRandom(1);
    kinds.put("Random, not TP2", states -> matrix(states, (i, j) -> random.nextDouble()));
    return kinds;
  }

  private static void measure(String kind, double[][] p, boolean firstOrder) {
    Reducer reducer = firstOrder ? Reducer.firstOrder(EPSILON) : Reducer.nuclearNorm(EPSILON);
    long start = System.nanoTime();
    BoundingMatrix bound = reducer.bound(p, Side.LOWER);
    long built = System.nanoTime();
    BoundingMatrix loaded = BoundingMatrix.of(Side.LOWER, bound.left(), bound.right());
    if (!(firstOrder ? loaded.boundsPredictor(p) : loaded.boundsFilter(p))) {
      throw new IllegalStateException(kind + ": the " + loaded + " is not proved");
    }
    System.out.printf(
        Locale.ROOT,
        "| %s | %d | %s | %d | %.2f | %.1f | %.2f |%n",
        kind,
        p.length,
        firstOrder ? "first-order" : "nuclear-norm",
        bound.rank(),
        bound.distance(p),
        (built - start) / 1e9,
        (System.nanoTime() - built) / 1e9);
  }

  /** On a grid that reaches three stationary deviations each way. */
  private static double[][] autoregression(int states, double phi) {
    double spacing = 6 / Math.sqrt(1 - phi * phi) / (states - 1);
    double middle = (states - 1) / 2.0;
    return matrix(
        states, (i, j) -> Math.exp(-Math.pow(spacing * (j - middle - phi * (i - middle)), 2) / 2));
  }

  private static double[][] birthAndDeath(int states, double rate) {
    double[][] rates = new double[states][states];
    for (int i = 1; i < states; i++) {
      rates[i][i - 1] = rate;
      rates[i - 1][i] = rate;
      rates[i][i] -= rate;
      rates[i - 1][i - 1] -= rate;
    }
    return Chain.withRates(rates).transitionsOver(1);
  }

  private static double[][] randomTp2(int states) {
    SplittableRandom random = new SplittableRandom(2);
    double[] a = random.doubles(states).sorted().toArray();
    double[] b = random.doubles(states).sorted().toArray();
    double[] c = random.doubles(states).toArray();
    return matrix(states, (i, j) -> Math.exp(20 * b[j] * (a[i] - b[j] / 2) + c[j]));
  }

  private static double[][] matrix(int states, ToDoubleBiFunction<Integer, Integer> weight) {
    double[][] p = new double[states][states];
    for (int i = 0; i < states; i++) {
      int from = i;
      double[] row = p[i];
      Arrays.setAll(row, j -> weight.applyAsDouble(from, j));
      double total = Arrays.stream(row).sum();
      Arrays.setAll(row, j -> row[j] / total);
    }
    return p;
  }
}
