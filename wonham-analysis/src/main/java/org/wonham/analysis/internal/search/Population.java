package org.wonham.analysis.internal.search;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.wonham.analysis.internal.search.Traces.Trace;

/**
 * A mover-stayer model with random effects, fitted roughly by EM. Each trace has its own noise,
 * perhaps its own levels, and is either static or moves by shared transitions. Rows count as evenly
 * spaced.
 */
final class Population {
  /** In deviations of its noise: a trace whose levels are closer is following drift. */
  private static final double LEAST_GAP = 1;

  /** The share of static traces that may lie anywhere, and not at one of the levels. */
  private static final double STRAY = 0.2;

  private static final int FEWEST_IN_GROUP = 3;

  final List<Trace> traces;
  final boolean ownLevels;
  final boolean someStatic;
  final RandomEffect[] levels;

  /** Each state's variance, as a multiple of its trace's. */
  final double[] ratios;

  final double[] initial;

  /** By group. */
  final double[][][] transitions;

  /** By trace: its levels, the variance of its noise, and the probability that it moves. */
  final double[][] own;

  final double[] noises;
  final double[] moving;

  /** Whether its levels have drawn together, to imitate one. */
  final boolean[] drifts;

  /** Of the logarithm of the variance. */
  RandomEffect noise = new RandomEffect(0, 0.1);

  /** The expected rows in each state and moves between them, in the traces that move. */
  final double[] occupancy;

  final double[][] moves;

  /** The lag-one correlation of what the model leaves unexplained. */
  double correlation;

  /** How the traces' counts of moves scatter, as a multiple of the variance that chance gives. */
  double dispersion;

  private double logLikelihood = Double.NEGATIVE_INFINITY;
  private double colour;
  private double movingShare = 0.7;
  private final RandomEffect anywhere;
  private final double readings;

  /** Starts with every trace at the same levels, and with slow moves. */
  Population(List<Trace> traces, double[] means, boolean ownLevels, boolean someStatic) {
    int n = means.length;
    this.traces = traces;
    this.ownLevels = ownLevels;
    int groups = traces.stream().mapToInt(Trace::group).max().orElse(0) + 1;
    // A trace with moves of its own could be slow as well as static.
    this.someStatic = someStatic && n > 1 && groups * FEWEST_IN_GROUP <= traces.size();
    levels =
        Arrays.stream(means)
            .mapToObj(mean -> new RandomEffect(mean, ownLevels ? 1 : 0))
            .toArray(RandomEffect[]::new);
    ratios = IntStream.range(0, n).mapToDouble(k -> 1).toArray();
    initial = IntStream.range(0, n).mapToDouble(k -> 1.0 / n).toArray();
    transitions = new double[groups][n][n];
    for (double[][] matrix : transitions) {
      for (int k = 0; k < n; k++) {
        Arrays.fill(matrix[k], 0.06 / n);
        matrix[k][k] += 0.94;
      }
    }
    own = traces.stream().map(trace -> means.clone()).toArray(double[][]::new);
    noises = traces.stream().mapToDouble(Trace::noise).toArray();
    moving = new double[traces.size()];
    drifts = new boolean[traces.size()];
    occupancy = new double[n];
    moves = new double[n][n];
    readings = traces.stream().mapToDouble(Trace::rows).sum();
    double centre = traces.stream().mapToDouble(Trace::mean).sum() / traces.size();
    anywhere =
        new RandomEffect(
            centre,
            1
                + traces.stream().mapToDouble(trace -> Math.pow(trace.mean() - centre, 2)).sum()
                    / traces.size());
  }

  int states() {
    return levels.length;
  }

  double[] means() {
    return Arrays.stream(levels).mapToDouble(RandomEffect::mean).toArray();
  }

  /** A start from this fit, for a model of another kind or for other traces. */
  Population as(List<Trace> others, boolean withOwnLevels, boolean withStatic) {
    Population next = new Population(others, means(), withOwnLevels, withStatic);
    next.noise = noise;
    System.arraycopy(ratios, 0, next.ratios, 0, states());
    for (int group = 0; group < Math.min(transitions.length, next.transitions.length); group++) {
      next.transitions[group] =
          Arrays.stream(transitions[group]).map(double[]::clone).toArray(double[][]::new);
    }
    if (ownLevels && withOwnLevels) {
      System.arraycopy(levels, 0, next.levels, 0, states());
      if (others.equals(traces)) {
        Arrays.setAll(next.own, s -> own[s].clone());
      } else {
        next.placeLevels();
      }
    }
    return next;
  }

  /** A start with one level split in two. */
  Population splitting(int level) {
    Population next = new Population(traces, split(means(), level), ownLevels, ownLevels);
    Arrays.setAll(next.own, s -> split(own[s], level));
    return next;
  }

  private static double[] split(double[] means, int level) {
    return IntStream.rangeClosed(0, means.length)
        .mapToDouble(
            k -> means[k <= level ? k : k - 1] + (k == level ? -1 : k == level + 1 ? 1 : 0))
        .toArray();
  }

  /** Shifts each trace's levels together, if they are then much nearer to its readings. */
  Population placeLevels() {
    double[] means = means();
    IntStream.range(0, traces.size())
        .parallel()
        .forEach(
            s -> {
              double[] y = Traces.present(traces.get(s).y());
              double[] some =
                  IntStream.range(0, Math.min(200, y.length))
                      .mapToDouble(k -> y[(int) ((long) k * y.length / Math.min(200, y.length))])
                      .sorted()
                      .toArray();
              double best = 0;
              double least = misfit(some, means, 0) / 2;
              for (int k = 0; k < 3 * means.length && some.length > 0; k++) {
                double shift = some[some.length * (1 + 4 * (k % 3)) / 10] - means[k / 3];
                double cost = misfit(some, means, shift) * (1 + 0.02 * Math.abs(shift));
                best = cost < least ? shift : best;
                least = Math.min(least, cost);
              }
              double chosen = best;
              Arrays.setAll(own[s], k -> means[k] + chosen);
            });
    return this;
  }

  private static double misfit(double[] readings, double[] means, double shift) {
    double sum = 0;
    for (double y : readings) {
      double nearest = 25;
      for (double mean : means) {
        nearest = Math.min(nearest, (y - mean - shift) * (y - mean - shift));
      }
      sum += nearest;
    }
    return sum;
  }

  /** Takes steps of EM, until they gain little. */
  Population climb(int steps) {
    for (int step = 0; step < steps; step++) {
      double before = logLikelihood;
      step();
      if (Math.abs(logLikelihood - before) < 0.05 + 2e-6 * readings) {
        break;
      }
    }
    return this;
  }

  private void step() {
    int n = states();
    List<TracePass> passes =
        IntStream.range(0, traces.size())
            .parallel()
            .mapToObj(
                s ->
                    new TracePass(
                        traces.get(s).y(),
                        initial,
                        transitions[traces.get(s).group()],
                        own[s],
                        Arrays.stream(ratios).map(ratio -> ratio * noises[s]).toArray()))
            .toList();
    weigh(passes);
    double[][] misses = new double[n][];
    for (int state = 0; state < n; state++) {
      int k = state;
      double[] estimates =
          each(s -> own[s][k] + passes.get(s).sums[k] / (passes.get(s).rows[k] + 1e-9));
      double[] information = each(s -> passes.get(s).rows[k] / (ratios[k] * noises[s]));
      levels[k] = levels[k].refit(estimates, information, moving, ownLevels);
      misses[k] = new double[traces.size()];
      for (int s = 0; s < traces.size(); s++) {
        TracePass pass = passes.get(s);
        double shift = levels[k].shrink(estimates[s], information[s]) - own[s][k];
        own[s][k] += shift;
        misses[k][s] =
            Math.max(0, pass.squares[k] - 2 * shift * pass.sums[k] + shift * shift * pass.rows[k]);
      }
      occupancy[k] = total(s -> passes.get(s).rows[k]);
      initial[k] = (total(s -> passes.get(s).first[k]) + 0.1) / (total(s -> 1) + 0.1 * n);
    }
    refitNoise(passes, misses);
    refitMoves(passes);
  }

  /** Finds each trace's evidence as a mover and as a stayer. */
  private void weigh(List<TracePass> passes) {
    // States that imitate correlated noise hide some of it, so the traces that leave most are
    // asked.
    double[] left = each(s -> passes.get(s).colour - 1 / Math.sqrt(traces.get(s).rows() + 1.0));
    Arrays.sort(left);
    colour = Math.max(0, left[left.length * 3 / 4]);
    logLikelihood = 0;
    double errors = 1e-9;
    double products = 0;
    for (int s = 0; s < traces.size(); s++) {
      Trace trace = traces.get(s);
      TracePass pass = passes.get(s);
      double mover = pass.logLikelihood + noise.occam(Math.log(noises[s]), trace.rows() / 2.0);
      for (int k = 0; k < states(); k++) {
        mover += levels[k].occam(own[s][k], pass.rows[k] / (ratios[k] * noises[s]));
      }
      moving[s] = 1;
      drifts[s] = followsDrift(s, pass);
      if (someStatic) {
        double stayer =
            Math.log(1 - movingShare)
                + evidenceIfStatic(trace)
                + gainByColour(trace.still(), trace)
                - gainByColour(pass, trace);
        mover = drifts[s] ? Math.min(mover, stayer - 10) : mover + Math.log(movingShare);
        double both = logSum(mover, stayer);
        moving[s] = Math.exp(mover - both);
        // The correlation's part is counted once, for all traces, in the BIC.
        mover =
            both
                - (1 - moving[s])
                    * (gainByColour(trace.still(), trace) - gainByColour(pass, trace));
      }
      logLikelihood += mover;
      errors += moving[s] * pass.errors + (1 - moving[s]) * trace.still().errors;
      products += moving[s] * pass.products + (1 - moving[s]) * trace.still().products;
    }
    correlation = products / errors;
    movingShare = (total(s -> 1) + 0.5) / (traces.size() + 1);
  }

  /** What a pass would gain from the correlation that all the traces' noise has. */
  private double gainByColour(TracePass pass, Trace trace) {
    double rho = colour;
    return -trace.rows()
        / 2.0
        * Math.log1p(rho * rho - 2 * rho * pass.products / (pass.errors + 1e-9));
  }

  /** Whether a trace visits several states, and none of them stands apart from the others. */
  private boolean followsDrift(int s, TracePass pass) {
    var visited =
        IntStream.range(0, states())
            .filter(k -> pass.rows[k] > 1)
            .mapToDouble(k -> own[s][k])
            .summaryStatistics();
    return ownLevels
        && visited.getCount() > 1
        && visited.getMax() - visited.getMin() < LEAST_GAP * Math.sqrt(noises[s]);
  }

  private double evidenceIfStatic(Trace trace) {
    double information = trace.rows() / trace.variance();
    double logNoise = Math.log(trace.variance());
    double sum =
        Math.log(STRAY)
            + anywhere.evidence(trace.mean(), information)
            + noise.evidence(logNoise, trace.rows() / 2.0);
    for (int k = 0; k < states(); k++) {
      sum =
          logSum(
              sum,
              Math.log((1 - STRAY) * initial[k])
                  + levels[k].evidence(trace.mean(), information)
                  + noise.evidence(logNoise - Math.log(ratios[k]), trace.rows() / 2.0));
    }
    return trace.still().logLikelihood + sum;
  }

  private static double logSum(double a, double b) {
    return Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));
  }

  private void refitNoise(List<TracePass> passes, double[][] misses) {
    double mean = 0;
    for (int k = 0; k < states(); k++) {
      double[] squares = misses[k];
      ratios[k] = (total(s -> squares[s] / noises[s]) + 10) / (occupancy[k] + 10);
      mean += Math.log(ratios[k]) * occupancy[k] / (Arrays.stream(occupancy).sum() + 1e-9);
    }
    double usual = Math.exp(mean);
    Arrays.setAll(ratios, k -> Math.max(0.2, Math.min(5, ratios[k] / usual)));
    double[] information = each(s -> Arrays.stream(passes.get(s).rows).sum() / 2);
    double[] estimates =
        each(
            s ->
                Math.log(
                    (IntStream.range(0, states()).mapToDouble(k -> misses[k][s] / ratios[k]).sum()
                                + noises[s])
                            / (2 * information[s] + 1)
                        + 1e-4));
    // Static traces show how the noise varies as well as the others do.
    noise =
        noise.refit(
            each(
                s ->
                    moving[s] * estimates[s]
                        + (1 - moving[s]) * Math.log(traces.get(s).variance())),
            information,
            each(s -> 1),
            true);
    Arrays.setAll(noises, s -> Math.exp(noise.shrink(estimates[s], information[s])));
  }

  private void refitMoves(List<TracePass> passes) {
    int n = states();
    double[][][] counts = new double[transitions.length][n][n];
    for (int i = 0; i < n; i++) {
      Arrays.fill(moves[i], 0);
      for (int s = 0; s < traces.size(); s++) {
        for (int j = 0; j < n; j++) {
          double count = moving[s] * passes.get(s).moves[i][j];
          counts[traces.get(s).group()][i][j] += count;
          moves[i][j] += count;
        }
      }
      for (int group = 0; group < counts.length; group++) {
        double[] row = counts[group][i];
        double total = Arrays.stream(row).sum() + 1e-3 * n;
        Arrays.setAll(transitions[group][i], j -> (row[j] + 1e-3) / total);
      }
    }
    dispersion =
        total(s -> surprise(passes.get(s).moves, transitions[traces.get(s).group()]))
            / (n * total(s -> 1) + 1e-9);
  }

  /** Pearson's statistic for the exits from each state. */
  private static double surprise(double[][] counts, double[][] matrix) {
    double sum = 0;
    for (int k = 0; k < counts.length; k++) {
      double rows = Arrays.stream(counts[k]).sum();
      sum +=
          Math.pow(counts[k][k] - rows * matrix[k][k], 2)
              / (1 + rows * matrix[k][k] * (1 - matrix[k][k]));
    }
    return sum;
  }

  private double[] each(IntToDoubleFunction ofTrace) {
    return IntStream.range(0, traces.size()).mapToDouble(ofTrace).toArray();
  }

  /** A sum over the traces that move. */
  private double total(IntToDoubleFunction ofTrace) {
    return IntStream.range(0, traces.size())
        .mapToDouble(s -> moving[s] * ofTrace.applyAsDouble(s))
        .sum();
  }

  /**
   * BIC, when AR(1) noise may explain what the model leaves over; so states that only imitate
   * coloured noise gain nothing.
   */
  double bic() {
    int n = states();
    double ofRows = transitions.length * n * (n - 1.0) + 2 * n;
    double ofTraces = n - 1 + (ownLevels ? n : 0) + (someStatic ? 1 : 0);
    return -2 * logLikelihood
        + readings * Math.log(1 - correlation * correlation)
        + ofRows * Math.log(readings)
        + ofTraces * Math.log(traces.size());
  }

  /** The states in order of their levels. */
  int[] order() {
    return IntStream.range(0, states())
        .boxed()
        .sorted(Comparator.comparingDouble(k -> levels[k].mean()))
        .mapToInt(k -> k)
        .toArray();
  }

  /** The deviation of the usual trace's noise in a state. */
  double sd(int state) {
    return Math.sqrt(ratios[state] * Math.exp(noise.mean()));
  }

  /**
   * Says which traces are static. A trace that moves may happen not to, and to set all such apart
   * would make the rates too fast. So the likeliest movers are kept, until they have as many rows
   * as the movers are expected to.
   */
  boolean[] statics() {
    double wanted = total(s -> traces.get(s).rows());
    boolean[] statics = new boolean[traces.size()];
    for (int s :
        IntStream.range(0, statics.length)
            .boxed()
            .sorted(Comparator.comparingDouble(s -> -moving[s]))
            .toList()) {
      statics[s] = moving[s] < 0.01 || (moving[s] < 0.99 && wanted < traces.get(s).rows() / 2.0);
      wanted -= statics[s] ? 0 : traces.get(s).rows();
    }
    return statics;
  }
}
