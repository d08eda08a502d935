package org.wonham.internal.integrating.density;

import java.util.Arrays;

/**
 * The densities of the jumping paths, from sums of positive terms only, so that every entry keeps
 * its relative accuracy however deep a valley it lies in.
 *
 * <p>The density over an interval is the convolution of those over its halves. Starting from an
 * interval so short that a jump's time does not matter, each doubling is a convolution on a grid.
 * The integrands are mixtures of Gaussians, for which the trapezoid rule errs by 2
 * exp(−π²s²/step²), where s is the narrowest deviation. A share of the noise is held back, and
 * convolving with it at the end gives the density between the grid's points.
 */
final class DoublingGrid {
  /** How far beyond the levels a reading may lie, in widest deviations. */
  static final double REACH = 40;

  private static final double STEP_IN_DEVIATIONS = 0.52;
  private static final double HELD_BACK = 1.0 / 3;

  /** The first interval's error is of second order, so this many doublings more give 1e-12. */
  private static final int EXTRA_DOUBLINGS = 20;

  private static final double NEGLIGIBLE_LOG = 45;

  /** The points {@code (first + k) * step} for an interval of the given length. */
  private record Grid(double length, double step, long first, int size) {
    double at(int k) {
      return (first + k) * step;
    }
  }

  private final UnitInterval problem;
  private final int n;
  private final double heldVariance;
  private Grid grid;

  /** By entry, then by point; each point's values are to be multiplied by exp of its log scale. */
  private double[][] jumps;

  private double[][] stays;
  private double[] logScales;

  DoublingGrid(UnitInterval problem) {
    this.problem = problem;
    n = problem.states;
    heldVariance = HELD_BACK * problem.leastVariance();
    int doublings = doublings(problem);
    grid = grid(problem, doublings);
    jumps = new double[n * n][grid.size];
    stays = new double[n][grid.size];
    logScales = new double[grid.size];
    start();
    for (int left = doublings - 1; left >= 0; left--) {
      normalise();
      convolveOnto(grid(problem, left));
    }
  }

  /** Returns about how many multiplications building one takes. */
  static double cost(UnitInterval problem) {
    double pairs = 0;
    for (int left = doublings(problem); left > 0; left--) {
      pairs += Math.pow(grid(problem, left).size, 2);
    }
    double n = problem.states;
    return pairs * (n * n * (n + 8) + 80);
  }

  private static int doublings(UnitInterval problem) {
    double theta = REACH / Math.sqrt(problem.leastVariance());
    double varianceSpan = UnitInterval.max(problem.variances) - problem.leastVariance();
    double events =
        problem.fastestExit()
            + 2 * problem.states
            + theta * (problem.span() + 0.5 * theta * varianceSpan);
    return Math.getExponent(events) + 1 + EXTRA_DOUBLINGS;
  }

  /** Returns the grid with that many doublings left to go. */
  private static Grid grid(UnitInterval problem, int left) {
    double length = Math.scalb(1.0, -left);
    double narrowest = Math.sqrt((1 - HELD_BACK) * problem.leastVariance() / 2);
    // Deviations double, and so the step does, at every second doubling.
    double step = Math.scalb(STEP_IN_DEVIATIONS * narrowest, -Math.max(0, left / 2));
    double widest = problem.widestDeviation();
    // The drift of the paths that lead to a reading within reach. Where noise differs by state,
    // they may get there by a short, fast excursion in a noisy one.
    double excursion = UnitInterval.max(problem.variances) > problem.leastVariance() ? 2 : 0;
    double drift =
        Math.min(
            (REACH * widest + excursion * problem.span()) * length,
            REACH * widest + problem.span() * length);
    double margin = drift + 9 * widest * Math.sqrt(length);
    double first = Math.floor((problem.lowestMean() * length - margin) / step);
    double last = Math.ceil((problem.highestMean() * length + margin) / step);
    return new Grid(length, step, (long) first, (int) (last - first + 1));
  }

  /** Places every jump of the first interval at its middle. */
  private void start() {
    FeynmanKac transform = new FeynmanKac(problem.scaled(grid.length, 1));
    Arrays.setAll(transform.re, i -> -problem.exits[i] * grid.length);
    double[] masses = transform.run().re;
    double[] h = problem.means;
    double[] v = problem.variances;
    Arrays.fill(logScales, transform.logScale());
    for (int e = 0; e < n * n; e++) {
      double mean = 0.5 * (h[e / n] + h[e % n]);
      double variance = 0.5 * (v[e / n] + v[e % n]);
      for (int k = 0; k < grid.size; k++) {
        jumps[e][k] = masses[e] * Math.exp(logNormal(k, mean, variance));
      }
    }
  }

  private double logNormal(int k, double mean, double variance) {
    double spread = (variance - heldVariance) * grid.length;
    double offset = grid.at(k) - mean * grid.length;
    return -0.5 * (offset * offset / spread + Math.log(2 * Math.PI * spread));
  }

  /** Fills in the paths that never jump, and scales each point's largest value to 1. */
  private void normalise() {
    stays = new double[n][grid.size];
    double[] logStays = new double[n];
    for (int k = 0; k < grid.size; k++) {
      double largest = 0;
      for (double[] entry : jumps) {
        largest = Math.max(largest, entry[k]);
      }
      for (int i = 0; i < n; i++) {
        logStays[i] =
            logNormal(k, problem.means[i], problem.variances[i]) - problem.exits[i] * grid.length;
      }
      double top = Math.max(Math.log(largest) + logScales[k], UnitInterval.max(logStays));
      double factor = largest > Routes.UNDERFLOW ? Math.exp(logScales[k] - top) : 0;
      for (double[] entry : jumps) {
        entry[k] *= factor;
      }
      for (int i = 0; i < n; i++) {
        stays[i][k] = Math.exp(logStays[i] - top);
      }
      logScales[k] = top;
    }
  }

  /** J ← J ∗ (J + D) + D ∗ J. Point k here and point {@code shift + stride * t − k} add up to t. */
  private void convolveOnto(Grid next) {
    int stride = (int) Math.round(next.step / grid.step);
    int shift = (int) (stride * next.first - 2 * grid.first);
    double[] tops = new double[next.size];
    double[] floors = new double[next.size];
    findScales(shift, stride, tops, floors);
    double[][] sums = new double[n * n][next.size];
    double[] weights = new double[next.size];
    double[] jumping = new double[next.size];
    double[] staying = new double[next.size];
    for (int k = 0; k < grid.size; k++) {
      int from = Math.max(0, -Math.floorDiv(shift - k, stride));
      int to = Math.min(next.size, Math.floorDiv(grid.size - 1 - shift + k, stride) + 1);
      int base = shift - k;
      while (from < to && logScales[k] + logScales[base + stride * from] < floors[from]) {
        from++;
      }
      while (from < to && logScales[k] + logScales[base + stride * (to - 1)] < floors[to - 1]) {
        to--;
      }
      for (int t = from; t < to; t++) {
        weights[t] = grid.step * Math.exp(logScales[k] + logScales[base + stride * t] - tops[t]);
      }
      for (int via = 0; via < n; via++) {
        for (int j = 0; j < n; j++) {
          gather(jumps[via * n + j], base, stride, weights, jumping, from, to);
          addMultiple(stays[via][k], jumping, sums[via * n + j], from, to);
          if (j == via) {
            gather(stays[via], base, stride, weights, staying, from, to);
            addMultiple(1, staying, jumping, from, to);
          }
          for (int i = 0; i < n; i++) {
            addMultiple(jumps[i * n + via][k], jumping, sums[i * n + j], from, to);
          }
        }
      }
    }
    grid = next;
    jumps = sums;
    logScales = tops;
  }

  /** Finds, for each sum, its largest term's scale and a scale below which no term can matter. */
  private void findScales(int shift, int stride, double[] tops, double[] floors) {
    double least = 1;
    for (double[] entry : jumps) {
      // An entry that is zero throughout has no paths. Any other zero is an underflow.
      least = UnitInterval.max(entry) > 0 ? Math.min(least, UnitInterval.min(entry)) : least;
    }
    double depth = Math.min(700, NEGLIGIBLE_LOG - 2 * Math.log(least));
    for (int t = 0; t < tops.length; t++) {
      int sum = shift + stride * t;
      double top = -Double.MAX_VALUE;
      for (int k = Math.max(0, sum - grid.size + 1); 2 * k <= sum; k++) {
        double scale = logScales[k] + logScales[sum - k];
        top = scale > top ? scale : top;
      }
      tops[t] = top;
      floors[t] = top - depth;
    }
  }

  private static void gather(
      double[] values, int base, int stride, double[] weights, double[] out, int from, int to) {
    for (int t = from; t < to; t++) {
      out[t] = weights[t] * values[base + stride * t];
    }
  }

  private static void addMultiple(double factor, double[] x, double[] sum, int from, int to) {
    for (int t = from; t < to; t++) {
      sum[t] += factor * x[t];
    }
  }

  /** Writes the log densities at x of some entries, each given as {@code from * states + to}. */
  void logDensities(double x, int[] entries, double[] out) {
    double[] exponents = new double[grid.size];
    Arrays.setAll(
        exponents, k -> logScales[k] - 0.5 * (x - grid.at(k)) * (x - grid.at(k)) / heldVariance);
    double top = UnitInterval.max(exponents);
    Arrays.fill(out, 0);
    for (int k = 0; k < grid.size; k++) {
      if (exponents[k] > top - 700) {
        double weight = Math.exp(exponents[k] - top);
        for (int e = 0; e < entries.length; e++) {
          out[e] += weight * jumps[entries[e]][k];
        }
      }
    }
    double common = top + Math.log(grid.step) - 0.5 * Math.log(2 * Math.PI * heldVariance);
    for (int e = 0; e < entries.length; e++) {
      out[e] = out[e] > Routes.UNDERFLOW ? common + Math.log(out[e]) : Double.NEGATIVE_INFINITY;
    }
  }
}
