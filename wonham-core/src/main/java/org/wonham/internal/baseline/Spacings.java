package org.wonham.internal.baseline;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.wonham.Recording;

/**
 * Chooses the time between knots by BIC. It judges the means of runs of rows, which coloured noise
 * leaves nearly independent.
 */
final class Spacings {
  private static final int SHORTEST_RUN = 32;
  private static final int MOST_RUNS = 8000;
  private static final int FEWEST_RUNS_A_KNOT = 4;

  private final List<double[]> times = new ArrayList<>();
  private final List<Residue> means = new ArrayList<>();
  private final int run;

  /** Takes the number of rows in all the recordings. */
  Spacings(long rows) {
    run = (int) Math.max(SHORTEST_RUN, rows / MOST_RUNS);
  }

  /** Adds a recording, given what a drift would have to explain. */
  void add(Recording recording, Residue residue) {
    int count = recording.rows() / run;
    if (count < FEWEST_RUNS_A_KNOT) {
      return;
    }
    Residue own = new Residue(new double[count], new double[count]);
    for (int row = 0; row < count * run; row++) {
      own.weights()[row / run] += residue.weights()[row];
      own.values()[row / run] += residue.weights()[row] * residue.values()[row];
    }
    Arrays.setAll(own.values(), k -> own.weights()[k] > 0 ? own.values()[k] / own.weights()[k] : 0);
    means.add(own);
    times.add(
        IntStream.range(0, count).mapToDouble(k -> recording.time(k * run + run / 2)).toArray());
  }

  /** Returns the best spacing, or 0 if a level line does as well. */
  double best() {
    double longest = times.stream().mapToDouble(Spacings::duration).max().orElse(0);
    double shortest =
        FEWEST_RUNS_A_KNOT
            * times.stream().mapToDouble(own -> duration(own) / (own.length - 1)).max().orElse(0);
    double best = 0;
    double least = bic(Double.POSITIVE_INFINITY);
    for (double spacing = longest; spacing >= shortest && spacing > 0; spacing /= Math.sqrt(2)) {
      double bic = bic(rounded(spacing, 2));
      best = bic < least ? rounded(spacing, 2) : best;
      least = Math.min(least, bic);
    }
    return best;
  }

  private static double duration(double[] times) {
    return times[times.length - 1] - times[0];
  }

  private double bic(double spacing) {
    double squares = 0;
    long count = 0;
    int parameters = 0;
    for (int k = 0; k < times.size(); k++) {
      Residue own = means.get(k);
      Spline spline = new Spline(times.get(k), spacing);
      double[] left = spline.smooth(own.weights(), own.values(), null);
      Arrays.setAll(left, run -> own.values()[run] - left[run]);
      squares += own.gain(left);
      count += Arrays.stream(own.weights()).filter(weight -> weight > 0).count();
      parameters += spline.size;
    }
    // Dividing by the freedom left keeps a spline through nearly every mean from winning.
    return count > parameters
        ? count * Math.log(squares / (count - parameters))
            + parameters * (Math.log((double) count) - 1)
        : Double.POSITIVE_INFINITY;
  }

  static double rounded(double number, int digits) {
    return new BigDecimal(number).round(new MathContext(digits)).doubleValue();
  }
}
