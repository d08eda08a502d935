package org.wonham.lab.bounds;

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
import org.wonham.lab.Stopwatch;
import org.wonham.lab.Study;
import org.wonham.sensor.Sensor;
import org.wonham.simulate.Simulator;

/** Races the default bounds against the dense filter on Gaussian AR(1) grids of growing size. */
public final class BoundsBenchmark implements Study {
  private static final double PHI = 0.9;
  private static final int TIMED_ROWS = 32;

  @Override
  public void run(List<String> args) {
    boolean smoke = args.contains("--smoke");
    System.out.println(
        "| States | Rank | Set-up, s | Median width, deviations | Rows outside | Bounds, µs a row"
            + " | ns a row and state | Dense filter, µs a row | Speed-up |");
    System.out.println("|---|---|---|---|---|---|---|---|---|");
    // The size with a target on its set-up goes first, so that it pays for a cold JVM.
    for (int states : smoke ? new int[] {256} : new int[] {2048, 1024, 4096, 8192}) {
      measure(states, smoke || states > 2048 ? 200 : 2000, smoke);
    }
  }

  private static void measure(int states, int rows, boolean smoke) {
    double edge = 4 / Math.sqrt(1 - PHI * PHI);
    Chain chain =
        Grid.evenlySpaced(-edge, edge, states)
            .chain((x, next) -> Math.exp(-(next - PHI * x) * (next - PHI * x) / 2));
    Model model = Model.of(chain, Sensor.gaussian(1));
    long start = System.nanoTime();
    BoundedModel bounded = BoundedModel.of(model);
    double setUp = (System.nanoTime() - start) / 1e9;

    Recording recording = Simulator.of(model, 1).next(rows).recording();
    Beliefs exact = model.filter(recording);
    List<Bounds> bounds = bounded.filter().update(recording);
    double[] widths = new double[rows];
    int outside = 0;
    for (int row = 0; row < rows; row++) {
      Bounds at = bounds.get(row);
      widths[row] = (at.meanUpper() - at.meanLower()) / deviation(exact, row, chain.values());
      double mean = exact.mean(row);
      outside += at.certified() && at.meanLower() <= mean && mean <= at.meanUpper() ? 0 : 1;
    }

    Recording timed = Recording.of(Arrays.copyOf(recording.readings(), TIMED_ROWS));
    BoundedFilter fast = bounded.filter();
    Filter dense = model.filter();
    double[] nanos =
        smoke
            ? new double[] {Double.NaN, Double.NaN}
            : Stopwatch.nanos(() -> fast.update(timed), () -> dense.update(timed));
    System.out.printf(
        Locale.ROOT,
        "| %d | %d | %.2f | %.1e | %d of %d | %.0f | %.0f | %.0f | %.1f |%n",
        states,
        bounded.rank(),
        setUp,
        Stopwatch.median(widths),
        outside,
        rows,
        nanos[0] / TIMED_ROWS / 1e3,
        nanos[0] / TIMED_ROWS / states,
        nanos[1] / TIMED_ROWS / 1e3,
        nanos[1] / nanos[0]);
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
