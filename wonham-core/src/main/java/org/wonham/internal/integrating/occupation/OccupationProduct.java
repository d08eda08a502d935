package org.wonham.internal.integrating.occupation;

import java.util.Arrays;
import org.wonham.internal.integrating.density.AccuracyException;
import org.wonham.internal.kernel.Elementary;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.LogSum;
import org.wonham.internal.kernel.Vectors;
import org.wonham.internal.transition.Transition;

/**
 * A row's kernel known only by its products, for a chain too large for an {@link OccupationTable}:
 * the recursion is run on the vector itself. One thread's workspace.
 *
 * <p>A product leaves out the paths with more events than it goes to. Those weigh at most the
 * Poisson tail, so its error is small beside its sum, and not beside each entry.
 */
public final class OccupationProduct implements Transition {
  /** The share of a row's likelihood that a forward product may leave out. */
  private static final double LOG_LEFT_OUT = Math.log(1e-20);

  /** A row at least this likely, beside the likeliest reading, needs no second try. */
  private static final double LOG_USUAL = Math.log(1e-6);

  /** After a row less likely than this, the paths left out of the rows before it may count. */
  private static final double LOG_SURPRISE = Math.log(1e-14);

  /** The error allowed in a smoothed law, and in a row's derivatives. */
  private static final double LOG_SMOOTHED_ERROR = Math.log(1e-14);

  /** No product goes beyond this tail, whatever the reading. */
  private static final double LOG_DEEPEST = Math.log(1e-100);

  /** Numbers that are multiplied together lie within this of the largest of them. */
  private static final double LOG_RANGE = 570;

  /** With more events than this expected, {@link #LOG_DEEPEST} is out of reach. */
  private static final double MOST_EXPECTED_EVENTS = 100;

  public final UniformisedChain chain;
  private final int n;
  private final RowWeights row;
  private final OccupationLaw[][] laws;
  private final double[] weights;
  private final double[] part;

  /** By piece, and last for the atoms, then by end state: the sums over the events. */
  private final double[][] sums;

  private final double[] terms = new double[RowWeights.MOST_EVENTS];
  private double interval;
  private double noise;
  private double average;
  private boolean surprised;

  public OccupationProduct(UniformisedChain chain, UniformisedChain reversed) {
    this.chain = chain;
    n = chain.states;
    row = new RowWeights(chain);
    laws =
        new OccupationLaw[][] {
          {new OccupationLaw(chain), new OccupationLaw(chain)},
          {new OccupationLaw(reversed), new OccupationLaw(reversed)}
        };
    weights = new double[n];
    part = new double[n];
    sums = new double[chain.levels.length][n];
  }

  /** Returns whether an interval is short enough. */
  public boolean serves(double length) {
    return chain.rate * length <= MOST_EXPECTED_EVENTS;
  }

  /** Becomes a row's kernel less a scale, which it returns. No entry is then above 1. */
  public double open(double interval, double noise, double average) {
    if (!serves(interval)) {
      throw AccuracyException.tooManyJumps(chain.rate * interval, MOST_EXPECTED_EVENTS);
    }
    this.interval = interval;
    this.noise = noise;
    this.average = average;
    row.open(interval, noise, average);
    return row.likelihood.logScale;
  }

  /**
   * Returns whether some forward product was so small that earlier ones may have left out too much.
   */
  public boolean wasSurprised() {
    return surprised;
  }

  @Override
  public void multiply(boolean forward, double[] in, int inAt, double[] out, int outAt) {
    double[] logs = new double[n];
    double[] result = new double[n];
    Kernels.get().log(in, inAt, logs, 0, n);
    logMultiply(forward, logs, result);
    Kernels.get().exp(result, 0, 0, out, outAt, n);
  }

  /** Going backward, the vector is taken for smoothed beliefs over predictions. */
  @Override
  public void logMultiply(boolean forward, double[] in, double[] out) {
    double top = Kernels.get().max(in, 0, n);
    if (forward) {
      run(true, in, top, LOG_LEFT_OUT + LOG_USUAL, out);
      double likelihood = Kernels.get().max(out, 0, n) - top;
      if (likelihood < LOG_USUAL) {
        run(true, in, top, LOG_LEFT_OUT + likelihood, out);
        surprised |= Kernels.get().max(out, 0, n) - top < LOG_SURPRISE;
      }
      return;
    }
    run(false, in, top, LOG_SMOOTHED_ERROR - Math.max(top, -LOG_USUAL), out);
    // After a wild reading, the ratios that matter may lie far below the largest.
    for (double next = below(in, top - LOG_RANGE);
        next > LOG_DEEPEST;
        next = below(in, next - LOG_RANGE)) {
      run(false, in, next, LOG_SMOOTHED_ERROR - Math.max(next, -LOG_USUAL), part);
      Arrays.setAll(out, i -> LogSum.of(out[i], part[i]));
    }
  }

  private static double below(double[] logs, double ceiling) {
    return Arrays.stream(logs).filter(log -> log <= ceiling).max().orElse(Double.NEGATIVE_INFINITY);
  }

  /** Each start state has a run of its own, best first, as deep as its paths could matter. */
  @Override
  public void maxForward(double[] in, int inAt, double[] out, int outAt) {
    Arrays.fill(out, outAt, outAt + n, Double.NEGATIVE_INFINITY);
    double[] scores = Arrays.copyOfRange(in, inAt, inAt + n);
    double best = Double.NEGATIVE_INFINITY;
    for (int i = Vectors.argMax(scores, 0, n);
        scores[i] > best + LOG_LEFT_OUT;
        i = Vectors.argMax(scores, 0, n)) {
      if (best == Double.NEGATIVE_INFINITY) {
        logMultiply(true, unit(i), part);
      } else {
        run(true, unit(i), 0, best + LOG_LEFT_OUT - scores[i], part);
      }
      for (int j = 0; j < n; j++) {
        out[outAt + j] = Math.max(out[outAt + j], scores[i] + part[j]);
        best = Math.max(best, out[outAt + j]);
      }
      scores[i] = Double.NEGATIVE_INFINITY;
    }
  }

  @Override
  public void logColumn(int to, double[] out) {
    run(false, unit(to), 0, LOG_DEEPEST, out);
  }

  private double[] unit(int state) {
    double[] logs = new double[n];
    Arrays.fill(logs, Double.NEGATIVE_INFINITY);
    logs[state] = 0;
    return logs;
  }

  /** Multiplies the entries of a vector that lie within range below {@code top}. */
  private void run(boolean forward, double[] in, double top, double logTail, double[] out) {
    Arrays.fill(out, 0, n, Double.NEGATIVE_INFINITY);
    if (top == Double.NEGATIVE_INFINITY) {
      return;
    }
    double floor = prepare(in, top, logTail);
    for (double[] byState : sums) {
      Arrays.fill(byState, 0);
    }
    OccupationLaw[] pair = laws[forward ? 0 : 1];
    OccupationLaw law = pair[0].start(weights);
    gather(law, floor);
    for (int k = 1; k <= row.depth; k++) {
      law = pair[k % 2].follow(law);
      gather(law, floor);
    }
    for (int j = 0; j < n; j++) {
      double total =
          row.likelihood.logAtLevel[chain.levelOf[j]] + Elementary.log(sums[chain.pieces()][j]);
      for (int piece = law.lowest; piece < law.highest; piece++) {
        if (sums[piece][j] > 0) {
          total = LogSum.of(total, row.likelihood.logPeak[piece] + Elementary.log(sums[piece][j]));
        }
      }
      out[j] = top + total;
    }
  }

  /** Sets the weights and the depth, and returns the peak under which a piece cannot count. */
  private double prepare(double[] in, double top, double logTail) {
    row.open(interval, noise, average);
    row.deepen(Math.exp(Math.max(LOG_DEEPEST, logTail)), 1, RowWeights.MOST_EVENTS);
    double staying = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < n; i++) {
      weights[i] = in[i] <= top && in[i] - top > -LOG_RANGE ? Elementary.exp(in[i] - top) : 0;
      if (weights[i] > 0) {
        staying = Math.max(staying, in[i] - top + row.likelihood.logAtLevel[chain.levelOf[i]]);
      }
    }
    return staying - row.expectedEvents - LOG_RANGE;
  }

  private void gather(OccupationLaw law, double floor) {
    int k = law.events;
    double[] binomials = RowWeights.binomials(k);
    for (int j = 0; j < n; j++) {
      sums[chain.pieces()][j] += law.reached[j] ? row.poisson[k] * law.atoms[j] : 0;
    }
    for (int piece = law.lowest; k > 0 && piece < law.highest; piece++) {
      if (row.likelihood.logPeak[piece] > floor) {
        weigh(piece, binomials, 0);
        for (int j = 0; j < n; j++) {
          sums[piece][j] +=
              law.reached[j] ? Vectors.dot(terms, 0, law.densities[j], law.indexOf(piece), k) : 0;
        }
      }
    }
  }

  /** Leaves in {@link #terms} what each of a piece's coefficients counts for. */
  private void weigh(int piece, double[] binomials, int order) {
    int k = binomials.length;
    double[] integrals = row.integrals(piece, order);
    double factor = chain.levels[piece + 1] - chain.levels[piece];
    for (int m = 0; m < k; m++) {
      terms[m] = factor * (binomials[m] * integrals[RowWeights.indexOf(k) + m]);
    }
  }

  /** Adds the derivatives of Σ belief[i] G[i, j] ratio[j], given the logarithms of the two. */
  public void differentiate(double[] logBelief, double[] logRatios, OccupationGradient gradient) {
    double top = Kernels.get().max(logRatios, 0, n);
    double floor = prepare(logBelief, 0, LOG_SMOOTHED_ERROR - Math.max(0, top));
    gradient.add(
        OccupationLaw.upTo(row.depth, chain, weights),
        (by, order) -> seed(logRatios, floor, by, order));
  }

  private void seed(double[] logRatios, double floor, OccupationLaw by, int order) {
    int k = by.events;
    double[] binomials = RowWeights.binomials(k);
    double unit = OccupationGradient.unit(order, interval, noise);
    for (int j = 0; j < n; j++) {
      int level = chain.levelOf[j];
      by.atoms[j] +=
          unit
              * row.poisson[k]
              * row.likelihood.factor(order, level)
              * capped(logRatios[j] + row.likelihood.logAtLevel[level]);
    }
    for (int piece = by.lowest; piece < by.highest; piece++) {
      if (row.likelihood.logPeak[piece] > floor) {
        weigh(piece, binomials, order);
        for (int j = 0; j < n; j++) {
          double factor =
              by.reached[j] ? unit * capped(logRatios[j] + row.likelihood.logPeak[piece]) : 0;
          for (int m = 0; factor > 0 && m < k; m++) {
            by.densities[j][by.indexOf(piece) + m] += factor * terms[m];
          }
        }
      }
    }
  }

  /** A weight beyond the range falls on paths of no probability, and must only not overflow. */
  private static double capped(double log) {
    return Elementary.exp(Math.min(LOG_RANGE, log));
  }
}
