package org.wonham.bounds;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.wonham.ImpossibleReadingException;
import org.wonham.InvalidModelException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.bounds.internal.filter.Kronecker;
import org.wonham.bounds.internal.filter.Likelihoods;
import org.wonham.bounds.internal.filter.SampledProduct;
import org.wonham.bounds.internal.order.Matrices;
import org.wonham.chain.Chain;
import org.wonham.inference.BeliefSink;
import org.wonham.internal.engine.result.BeliefSummary;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.Vectors;
import org.wonham.internal.sensor.SensorLaw;

/**
 * A filter whose predictions are Monte Carlo estimates of a belief times a matrix. Its beliefs are
 * estimates, never certified. The same seed and readings give the same beliefs. It is mutable, and
 * for one thread. Each reading is one step; for a chain with rates, one interval of the reduction.
 */
public final class SampledFilter {
  /** The most states times rank that {@link #ofBound} holds as singular vectors. */
  public static final int MAX_FACTOR_ENTRIES = 10_000_000;

  /** Estimates a belief times a matrix. */
  private interface Estimate {
    double[] of(double[] belief, SampledProduct draws);
  }

  /** What the filters of several sequences may share. The bounds clip, if there are any. */
  private record Plan(
      Model model,
      OptionalDouble interval,
      Estimate estimate,
      @Nullable Reduction bounds,
      int samples,
      BeliefSummary summary) {}

  private final Plan plan;
  private final SampledProduct draws;
  private final Likelihoods likelihoods;
  private final double[] prior;
  private final int[] shape;
  private double[] belief;
  private double[] lower;
  private double[] upper;
  private double logLikelihood;
  private List<String> warnings = List.of();

  private SampledFilter(Plan plan, long seed) {
    this.plan = plan;
    draws = new SampledProduct(plan.samples, seed);
    likelihoods = new Likelihoods(plan.model, plan.interval);
    prior = plan.model.chain().initial();
    shape = Reduction.parts(plan.model.chain()).stream().mapToInt(Chain::states).toArray();
    belief = prior;
    lower = prior;
    upper = prior;
  }

  private static SampledFilter of(
      Model model, Reduction reduction, Estimate estimate, boolean clips, int samples, long seed) {
    requireSuitable(model);
    if (samples < 1) {
      throw new IllegalArgumentException("at least one sample is needed, not " + samples);
    }
    BeliefSummary summary = new BeliefSummary(model.chain());
    return new SampledFilter(
        new Plan(model, reduction.interval(), estimate, clips ? reduction : null, samples, summary),
        seed);
  }

  /**
   * Checks a model before any work goes into its reduction.
   *
   * @param model the true model
   * @throws InvalidModelException unless every row has one matrix and one law, and a reading
   *     depends only on the present state
   */
  public static void requireSuitable(Model model) {
    Optional<String> why =
        SensorLaw.of(model).varies() || !model.sequences().isEmpty()
            ? Optional.of(
                "a sampled filter needs one matrix and one law for every row, so it cannot go with"
                    + " effects, exact_times, autoregression, a column of trials, or sequences")
            : Likelihoods.whyNotPointwise(model);
    if (why.isPresent()) {
      throw new InvalidModelException(why.get() + "; use the exact filter");
    }
  }

  /**
   * Estimates each prediction, then clips each ratio of neighbouring states between those of the
   * lower and upper filters' predictions. Where those filters are in MLR order, the estimate stays
   * between them. This is Algorithm 1 of Krishnamurthy and Rojas, with clipping in place of its
   * rejection of samples. In a product, neighbours differ by one state of one chain.
   *
   * @param model the true model, whose readings depend only on the present state
   * @param reduction bounding matrices for its chain
   * @param importance how states are drawn
   * @param samples N, the draws for each column; a row costs about X(N + R) operations
   * @param seed any number
   * @return the filter, before its first row
   */
  public static SampledFilter constrained(
      Model model, Reduction reduction, Importance importance, int samples, long seed) {
    return of(model, reduction, estimate(model, reduction, importance), true, samples, seed);
  }

  /**
   * As {@link #constrained}, without the clipping.
   *
   * @param model the true model, whose readings depend only on the present state
   * @param reduction bounding matrices for its chain, which only guide the draws
   * @param importance how states are drawn
   * @param samples N, the draws for each column
   * @param seed any number
   * @return the filter, before its first row
   */
  public static SampledFilter unconstrained(
      Model model, Reduction reduction, Importance importance, int samples, long seed) {
    return of(model, reduction, estimate(model, reduction, importance), false, samples, seed);
  }

  /**
   * Estimates the filter of one side's matrices from their singular vectors, with draws from the
   * belief: Algorithm 2 of Krishnamurthy and Rojas. Negative entries of a prediction are set to
   * zero. The result is not a bound.
   *
   * @param model the true model, whose readings depend only on the present state
   * @param reduction bounding matrices for its chain
   * @param side which of them
   * @param samples N, the draws for each singular vector
   * @param seed any number
   * @return the filter, before its first row
   */
  public static SampledFilter ofBound(
      Model model, Reduction reduction, Side side, int samples, long seed) {
    reduction.requireFits(model.chain());
    if ((long) model.states() * reduction.rank(side) > MAX_FACTOR_ENTRIES) {
      throw new InvalidModelException(
          "states times rank is limited to %d here; run the bounding filter itself, which is exact"
              .formatted(MAX_FACTOR_ENTRIES));
    }
    SampledProduct.Triplets triplets = new SampledProduct.Triplets(reduction.matrices(side));
    Estimate estimate = (belief, draws) -> draws.bySingularVectors(belief, triplets);
    return of(model, reduction, estimate, false, samples, seed);
  }

  /**
   * {@return a filter like this one, before its first row} The two share their matrices, and may
   * run on different threads.
   *
   * @param seed any number
   */
  public SampledFilter restarted(long seed) {
    return new SampledFilter(plan, seed);
  }

  /**
   * Takes the next row.
   *
   * @param reading as many numbers as the sensor gives; NaN if missing
   * @return the estimated probability of each state
   * @throws ImpossibleReadingException if no state can give the reading
   */
  public double[] observe(double... reading) {
    double[] time = {(double) likelihoods.rows() * plan.interval.orElse(1)};
    take(Recording.multivariate(time, new double[][] {reading}), 0);
    return belief.clone();
  }

  /**
   * Takes many rows, and hands on the estimate after each, with the log-likelihood that the
   * estimated predictions give.
   *
   * @param rows the next rows; for a chain with rates, the reduction's interval apart
   * @param sink also gets the rows before one that cannot be used
   */
  public void update(Recording rows, BeliefSink sink) {
    int n = prior.length;
    int capacity = Math.min(rows.rows(), Block.capacityFor(n));
    double[] beliefs = new double[capacity * n];
    double[] totals = new double[capacity];
    for (int from = 0; from < rows.rows(); from += capacity) {
      long first = likelihoods.rows();
      int count = 0;
      try {
        for (; count < Math.min(capacity, rows.rows() - from); count++) {
          take(rows, from + count);
          System.arraycopy(belief, 0, beliefs, count * n, n);
          totals[count] = logLikelihood;
        }
      } finally {
        if (count > 0) {
          plan.summary.view(beliefs, 0, count, first, logLikelihood, totals).lendTo(sink);
        }
      }
    }
  }

  /** {@return in plain words, anything doubtful about the results so far} */
  public List<String> warnings() {
    return warnings;
  }

  private void take(Recording rows, int row) {
    boolean first = likelihoods.rows() == 0;
    double[] logs = likelihoods.next(Kernels.get(), rows, row, prior);
    double[] below = first ? prior : moved(lower, Side.LOWER);
    double[] above = first ? prior : moved(upper, Side.UPPER);
    double[] prediction = first ? logs(prior) : logPrediction(belief, below, above);
    if (logSum(plus(prediction, logs)) == Double.NEGATIVE_INFINITY) {
      Arrays.fill(prediction, 0);
      if (warnings.isEmpty()) {
        warnings =
            List.of(
                ("no sampled state could give the reading of row " + likelihoods.rows())
                    + "; at such rows the prediction is taken as uniform, so draw more samples, or"
                    + " use the exact filter");
      }
    }
    logLikelihood += logSum(plus(prediction, logs)) - logSum(prediction);
    belief = posterior(prediction, logs);
    if (plan.bounds != null) {
      lower = posterior(logs(below), logs);
      upper = posterior(logs(above), logs);
    }
  }

  private double[] moved(double[] bound, Side side) {
    return plan.bounds == null ? bound : plan.bounds.predict(bound, side);
  }

  /** Estimates the logs of a prediction, up to a constant, given those of the two bounds. */
  private double[] logPrediction(double[] from, double[] below, double[] above) {
    double[] estimate = plan.estimate.of(from, draws);
    return plan.bounds == null
        ? logs(estimate)
        : SampledProduct.clippedLogs(estimate, below, above, shape);
  }

  /**
   * Estimates one prediction from a given belief, which also stands for both of its bounds. This
   * uses up random numbers, but takes no row.
   *
   * @param from a probability for each state
   * @return the estimated probabilities one step later
   */
  public double[] predict(double[] from) {
    if (from.length != prior.length) {
      throw new IllegalArgumentException(
          "the belief has " + from.length + " states, but the model " + prior.length);
    }
    Matrices.requireLaw(from, "the belief");
    return posterior(
        logPrediction(from, moved(from, Side.LOWER), moved(from, Side.UPPER)),
        new double[from.length]);
  }

  private static Estimate estimate(Model model, Reduction reduction, Importance importance) {
    Kronecker truth = new Kronecker(reduction.truth(model.chain()));
    return switch (importance) {
      case SYSTEMATIC -> (belief, draws) -> draws.systematic(belief, truth);
      case BELIEF -> (belief, draws) -> draws.independent(belief, truth);
      case LOWER, UPPER -> {
        Kronecker guide = reduction.joint(importance == Importance.UPPER ? Side.UPPER : Side.LOWER);
        yield (belief, draws) -> draws.guided(belief, truth, guide);
      }
    };
  }

  private static double[] plus(double[] a, double[] b) {
    double[] sum = new double[a.length];
    Arrays.setAll(sum, j -> a[j] + b[j]);
    return sum;
  }

  private static double logSum(double[] logs) {
    double top = logs[Vectors.argMax(logs, 0, logs.length)];
    double sum = 0;
    for (double log : logs) {
      sum += Math.exp(log - top);
    }
    return top == Double.NEGATIVE_INFINITY ? top : top + Math.log(sum);
  }

  private static double[] logs(double[] weights) {
    return Arrays.stream(weights).map(weight -> Math.log(Math.max(0, weight))).toArray();
  }

  /** Bayes' rule. If the samples missed every state that fits the reading, the reading decides. */
  private static double[] posterior(double[] logPrediction, double[] logLikelihoods) {
    double[] logs = plus(logPrediction, logLikelihoods);
    double top = Arrays.stream(logs).max().orElseThrow();
    if (top == Double.NEGATIVE_INFINITY) {
      return posterior(new double[logs.length], logLikelihoods);
    }
    return Vectors.normalise(Arrays.stream(logs).map(log -> Math.exp(log - top)).toArray());
  }
}
