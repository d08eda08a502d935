package org.wonham.internal.integrating.density;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Differentiates a weighted sum of one {@link Density}'s logarithms, taken at many points. */
public final class DensityGradient {
  /** The error that one entry at one point may add to a derivative, in units of one row's. */
  private static final double TOLERANCE = 1e-7;

  private static final double DIFFERENCE_STEP = 1e-5;

  /** Weights on log densities that only the lattice can give. */
  private static final class Valley {
    final double x;
    final double[] weights;

    Valley(double x, double[] weights) {
      this.x = x;
      this.weights = weights;
    }
  }

  private final Density density;
  private final UnitInterval derivatives;
  private final List<Map<Contour, Contour.Adjoint>> adjoints = new ArrayList<>();
  private final List<List<Valley>> valleys = new ArrayList<>();

  public DensityGradient(Density density) {
    this.density = density;
    derivatives = new UnitInterval(density.problem.states);
    for (int p = 0; p < density.routes.length; p++) {
      adjoints.add(new LinkedHashMap<>());
      valleys.add(new ArrayList<>());
    }
  }

  /** Adds Σ weights[e] × log G[e] at a reading. */
  public void add(double average, double[] weights) {
    ScaledReading point = density.point(average);
    UnitInterval problem = density.problem;
    int n = problem.states;
    double[] onStays = new double[n];
    for (int i = 0; i < n; i++) {
      onStays[i] = weights[i * n + i];
    }
    for (int p = 0; p < density.routes.length; p++) {
      Routes.Values values = density.routes[p].at(point);
      int[] entries = density.passages.get(p).entries;
      double[] onJumps = new double[entries.length];
      for (int e = 0; e < entries.length; e++) {
        onJumps[e] = weights[entries[e]];
        int from = entries[e] / n;
        if (from == entries[e] % n) {
          onJumps[e] /= 1 + Math.exp(density.logStay(point, from) - values.logs[e]);
          onStays[from] -= onJumps[e];
        }
      }
      addJumps(p, point.x, values, onJumps);
    }
    for (int i = 0; i < n; i++) {
      double slope = (point.x - problem.means[i]) / problem.variances[i];
      derivatives.exits[i] -= onStays[i];
      derivatives.means[i] += onStays[i] * slope;
      derivatives.variances[i] += onStays[i] * 0.5 * (slope * slope - 1 / problem.variances[i]);
    }
  }

  private void addJumps(int passage, double x, Routes.Values values, double[] weights) {
    int count = weights.length;
    double[] inValley = new double[count];
    boolean anyValley = false;
    for (int e = 0; e < count; e++) {
      if (values.logs[e] == Double.NEGATIVE_INFINITY) {
        weights[e] = 0;
      }
      double error = values.contourErrors[e];
      if (error > values.error && (error > 0.1 || Math.abs(weights[e]) * error > TOLERANCE)) {
        inValley[e] = Math.abs(weights[e]) > TOLERANCE / 100 ? weights[e] : 0;
        anyValley |= inValley[e] != 0;
        weights[e] = 0;
      }
    }
    if (anyValley) {
      valleys.get(passage).add(new Valley(x, inValley));
    }
    for (int e = 0; e < count; e++) {
      Contour contour = values.contours[e];
      if (weights[e] != 0 && contour != null) {
        double[] onDensities = new double[count];
        for (int other = e; other < count; other++) {
          if (values.contours[other] == contour) {
            onDensities[other] = weights[other] / values.tilted[other];
            weights[other] = 0;
          }
        }
        adjoints.get(passage).computeIfAbsent(contour, c -> c.new Adjoint()).add(x, onDensities);
      }
    }
  }

  /** Returns the derivatives by the numbers of the density's problem. Call it once. */
  public UnitInterval finish() {
    for (int p = 0; p < density.routes.length; p++) {
      Routes routes = density.routes[p];
      UnitInterval part = new UnitInterval(routes.problem.states);
      adjoints.get(p).values().forEach(adjoint -> adjoint.addTo(part));
      if (!valleys.get(p).isEmpty()) {
        addDifferences(routes, valleys.get(p), part);
      }
      derivatives.add(part, density.passages.get(p).states);
    }
    return derivatives;
  }

  /**
   * Takes central differences of the lattice. This is slow but rare: it needs a reading that the
   * model puts down to jumps of probability under about 1e-9.
   */
  private static void addDifferences(Routes routes, List<Valley> valleys, UnitInterval part) {
    UnitInterval moved = routes.problem.scaled(1, 1);
    double deviation = Math.sqrt(moved.leastVariance());
    for (int e : IntStream.range(0, moved.rates.length).filter(k -> moved.rates[k] > 0).toArray()) {
      part.rates[e] += difference(routes, valleys, moved, moved.rates, e, moved.rates[e]);
    }
    for (int i = 0; i < moved.states; i++) {
      part.exits[i] += difference(routes, valleys, moved, moved.exits, i, 1);
      part.means[i] += difference(routes, valleys, moved, moved.means, i, deviation);
      part.variances[i] +=
          difference(routes, valleys, moved, moved.variances, i, moved.variances[i]);
    }
  }

  private static double difference(
      Routes routes,
      List<Valley> valleys,
      UnitInterval moved,
      double[] numbers,
      int at,
      double size) {
    double original = numbers[at];
    double step = DIFFERENCE_STEP * size;
    double[] logs = new double[routes.entries.length];
    double sum = 0;
    for (int side = -1; side <= 1; side += 2) {
      numbers[at] = original + side * step;
      DoublingGrid lattice = new DoublingGrid(moved);
      for (Valley valley : valleys) {
        lattice.logDensities(valley.x, routes.entries, logs);
        for (int e = 0; e < logs.length; e++) {
          sum += valley.weights[e] == 0 ? 0 : side * valley.weights[e] * logs[e];
        }
      }
    }
    numbers[at] = original;
    return sum / (2 * step);
  }
}
