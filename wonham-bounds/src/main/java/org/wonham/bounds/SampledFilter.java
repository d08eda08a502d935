package org.wonham.bounds;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import org.wonham.ImpossibleReadingException;
import org.wonham.InvalidModelException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.bounds.internal.filter.Kronecker;
import org.wonham.bounds.internal.filter.Likelihoods;
import org.wonham.bounds.internal.filter.SampledProduct;
import org.wonham.bounds.internal.order.Matrices;
import org.wonham.chain.Chain;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.Vectors;

/**
 * A filter whose predictions are Monte Carlo estimates of a belief times a matrix. Its beliefs are
 * estimates, never certified. The same seed and readings give the same beliefs. It is mutable, and
 * for one thread. Each reading is one step; for a chain with rates, one interval of the reduction.
 */
public final class SampledFilter {
  /** The most states times rank that {@link #ofBound} holds as singular vectors. */
  public static final int MAX_FACTOR_ENTRIES = 10_000_000;

  /** Estimates the logs of a prediction, up to a constant, from a belief and its two bounds. */
  private interface Predictor {
    double[] logs(double[] belief, double[] lower, double[] upper);
  }

  private final Likelihoods likelihoods;
  private final double[] prior;
  private final Predictor predictor;
  private final UnaryOperator<double[]> lowerStep;
  private final UnaryOperator<double[]> upperStep;
  private double[] belief;
  private double[] lower;
  private double[] upper;

  private SampledFilter(
      Model model,
      Predictor predictor,
      UnaryOperator<double[]> lowerStep,
      UnaryOperator<double[]> upperStep) {
    Likelihoods.whyNotPointwise(model)
        .ifPresent(
            why -> {
              throw new InvalidModelException(why + "; use the exact filter");
            });
    this.predictor = predictor;
    this.lowerStep = lowerStep;
    this.upperStep = upperStep;
    likelihoods = new Likelihoods(model, OptionalDouble.empty());
    prior = model.chain().initial();
    belief = prior;
    lower = prior;
    upper = prior;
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
    UnaryOperator<double[]> estimate = estimator(model, reduction, importance, samples, seed);
    int[] shape = Reduction.parts(model.chain()).stream().mapToInt(Chain::states).toArray();
    return new SampledFilter(
        model,
        (belief, lower, upper) ->
            SampledProduct.clippedLogs(estimate.apply(belief), lower, upper, shape),
        belief -> reduction.predict(belief, Side.LOWER),
        belief -> reduction.predict(belief, Side.UPPER));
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
    return unbounded(model, estimator(model, reduction, importance, samples, seed));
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
    SampledProduct product = product(samples, seed);
    SampledProduct.Triplets triplets = new SampledProduct.Triplets(reduction.matrices(side));
    return unbounded(model, belief -> product.bySingularVectors(belief, triplets));
  }

  /**
   * Takes the next row.
   *
   * @param reading as many numbers as the sensor gives; NaN if missing
   * @return the estimated probability of each state
   * @throws ImpossibleReadingException if no state can give the reading
   */
  public double[] observe(double... reading) {
    boolean first = likelihoods.rows() == 0;
    Recording row = Recording.multivariate(null, new double[][] {reading});
    double[] logs = likelihoods.next(Kernels.get(), row, 0, prior);
    double[] lowerPrediction = first ? prior : lowerStep.apply(lower);
    double[] upperPrediction = first ? prior : upperStep.apply(upper);
    double[] prediction =
        first ? logs(prior) : predictor.logs(belief, lowerPrediction, upperPrediction);
    belief = posterior(prediction, logs);
    lower = posterior(logs(lowerPrediction), logs);
    upper = posterior(logs(upperPrediction), logs);
    return belief.clone();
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
        predictor.logs(from, lowerStep.apply(from), upperStep.apply(from)),
        new double[from.length]);
  }

  private static SampledFilter unbounded(Model model, UnaryOperator<double[]> estimate) {
    UnaryOperator<double[]> none = belief -> new double[0];
    return new SampledFilter(
        model, (belief, lower, upper) -> logs(estimate.apply(belief)), none, none);
  }

  private static UnaryOperator<double[]> estimator(
      Model model, Reduction reduction, Importance importance, int samples, long seed) {
    SampledProduct product = product(samples, seed);
    Chain chain = model.chain();
    Kronecker truth = new Kronecker(reduction.truth(chain));
    Kronecker guide = reduction.joint(importance == Importance.UPPER ? Side.UPPER : Side.LOWER);
    return switch (importance) {
      case SYSTEMATIC -> belief -> product.systematic(belief, truth);
      case BELIEF -> belief -> product.independent(belief, truth);
      case LOWER, UPPER -> belief -> product.guided(belief, truth, guide);
    };
  }

  private static SampledProduct product(int samples, long seed) {
    if (samples < 1) {
      throw new IllegalArgumentException("at least one sample is needed, not " + samples);
    }
    return new SampledProduct(samples, seed);
  }

  private static double[] logs(double[] weights) {
    return Arrays.stream(weights).map(weight -> Math.log(Math.max(0, weight))).toArray();
  }

  /** Bayes' rule. If the samples missed every state that fits the reading, the reading decides. */
  private static double[] posterior(double[] logPrediction, double[] logLikelihoods) {
    if (logPrediction.length == 0) {
      return logPrediction;
    }
    double[] logs = new double[logPrediction.length];
    Arrays.setAll(logs, j -> logPrediction[j] + logLikelihoods[j]);
    double top = Arrays.stream(logs).max().orElseThrow();
    if (top == Double.NEGATIVE_INFINITY) {
      return posterior(new double[logs.length], logLikelihoods);
    }
    return Vectors.normalise(Arrays.stream(logs).map(log -> Math.exp(log - top)).toArray());
  }
}
