package org.wonham.bounds.internal.filter;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.wonham.Model;
import org.wonham.internal.kernel.Vectors;
import org.wonham.internal.sensor.Means;
import org.wonham.internal.sensor.PointLaw;
import org.wonham.internal.sensor.SensorLaw;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Support;

/**
 * Turns laws of one column into laws on finitely many symbols. Numbers are cut into cells, each of
 * which holds a single reading or a small share of every law.
 */
final class ReadingCells {
  private static final double MOST_MASS = 1.0 / 64;

  private ReadingCells() {}

  /** Why a model's readings cannot be cut so. */
  static Optional<String> obstacle(Model model) {
    if (model.sensor().width() > 1) {
      return Optional.of("this sensor reads several columns");
    }
    if (Means.supports(model.sensor()).isEmpty()) {
      return Optional.of("this sensor has no distribution function");
    }
    return Likelihoods.whyNotPointwise(model);
  }

  /** For each of some states, the probability of each cell. */
  static double[][] of(Model model, int[] states) {
    PointLaw sensor = ((PointLaw) SensorLaw.of(model)).workspace();
    List<Distribution> laws = Arrays.stream(states).mapToObj(sensor::distribution).toList();
    List<double[]> cells = new ArrayList<>();
    if (model.sensor().family().support() == Support.SYMBOL) {
      for (int k = 0; k < model.sensor().symbols().size(); k++) {
        int symbol = k;
        cells.add(laws.stream().mapToDouble(law -> law.mean(symbol)).toArray());
      }
    } else {
      double[] all = new double[states.length];
      for (int i = 0; i < states.length; i++) {
        // A state with a code gives that reading, which no other gives.
        boolean coded = Double.isNaN(laws.get(i).cumulative(0, 0));
        all[i] = coded ? 0 : 1;
        if (coded) {
          cells.add(new double[states.length]);
          cells.get(cells.size() - 1)[i] = 1;
        }
      }
      double[] none = new double[states.length];
      cut(laws, all, Double.NEGATIVE_INFINITY, none, Double.POSITIVE_INFINITY, all, cells);
    }
    double[][] byState = new double[states.length][];
    Arrays.setAll(
        byState, i -> Vectors.normalise(cells.stream().mapToDouble(cell -> cell[i]).toArray()));
    return byState;
  }

  /** Adds the cells of (from, to], given the distribution functions at its ends. */
  private static void cut(
      List<Distribution> laws,
      double[] all,
      double from,
      double[] below,
      double to,
      double[] upTo,
      List<double[]> cells) {
    double[] masses = new double[all.length];
    Arrays.setAll(masses, i -> Math.max(0, upTo[i] - below[i]));
    double most = Arrays.stream(masses).max().orElseThrow();
    double middle = between(from, to);
    if (most > MOST_MASS && from < middle && middle < to) {
      double[] there = new double[all.length];
      Arrays.setAll(there, i -> all[i] == 0 ? 0 : laws.get(i).cumulative(0, middle));
      cut(laws, all, from, below, middle, there, cells);
      cut(laws, all, middle, there, to, upTo, cells);
    } else if (most > 0) {
      cells.add(masses);
    }
  }

  /** Halves an interval, or goes some way out along an unbounded one. */
  private static double between(double from, double to) {
    if (Double.isInfinite(from)) {
      return Double.isInfinite(to) ? 0 : 2 * to - 1;
    }
    return Double.isInfinite(to) ? 2 * from + 1 : from / 2 + to / 2;
  }
}
