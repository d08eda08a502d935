package org.wonham.bounds.internal.filter;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wonham.Recording;
import org.wonham.bounds.BoundingMatrix;
import org.wonham.bounds.Side;
import org.wonham.bounds.internal.order.Matrices;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.Vectors;

/**
 * The filter with factors of mixed sign, for one chain or for several while they are independent.
 * Cancellation can leave a small prediction with no right digit, and a reading can then make it the
 * whole belief. So each chain has a {@link RatioBound}, which takes the factors' error off every
 * ratio of neighbours. It stays on the far side of the bounding matrix's own filter, and so of the
 * true one.
 */
final class SignedFilter extends BoundingFilter {
  /**
   * What the filters of one chain share.
   *
   * @param source for each column, the one that stands in for it. No ratio leads across a state
   *     that nothing enters, so it takes the column of the next that something does, and no weight.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Plan(SignedFactors factors, ColumnRatios ratios, int[] source) {
    static Plan of(BoundingMatrix matrix, double[][] truth) {
      double[][] rows =
          Stream.of(matrix.toArray(), truth).flatMap(Arrays::stream).toArray(double[][]::new);
      int[] source = IntStream.range(0, truth.length).toArray();
      int step = matrix.side() == Side.LOWER ? 1 : -1;
      int next = -1;
      for (int k = 0, j = step > 0 ? truth.length - 1 : 0; k < truth.length; k++, j -= step) {
        int column = j;
        if (Arrays.stream(rows).anyMatch(row -> row[column] > 0)) {
          next = j;
        } else if (next >= 0) {
          source[j] = next;
        }
      }
      return new Plan(
          new SignedFactors(matrix.left(), columns(matrix.right(), source)),
          new ColumnRatios(columns(rows, source), matrix.side(), true),
          source);
    }

    private static double[][] columns(double[][] rows, int[] source) {
      return Arrays.stream(rows)
          .map(row -> Arrays.stream(source).mapToDouble(j -> row[j]).toArray())
          .toArray(double[][]::new);
    }
  }

  private final double[] prior;
  private final Part[] parts;
  private double[] belief = {};

  SignedFilter(ReducedModel.Bound bound, double[] prior) {
    super(bound);
    this.prior = prior;
    parts = new Part[bound.signed().size()];
    int stride = prior.length;
    for (int l = 0; l < parts.length; l++) {
      stride /= bound.signed().get(l).factors().states;
      parts[l] = new Part(bound.signed().get(l), bound.side(), stride);
    }
  }

  @Override
  boolean update(Recording rows, int row, Likelihoods likelihoods) {
    Kernels kernels = Kernels.get();
    ReadingWeights reading = likelihoods.byState();
    int peak = parts.length == 1 ? 0 : Vectors.argMax(reading.logs, 0, prior.length);
    double slack = 0;
    double[] prediction = {};
    for (int l = 0; l < parts.length; l++) {
      Part part = parts[l];
      if (likelihoods.isFirst()) {
        part.start(kernels, prior, reading, peak);
      } else {
        slack += part.advance(kernels, reading, peak);
        prediction = l == 0 ? part.product : Vectors.kronecker(prediction, part.product);
      }
      belief = l == 0 ? part.ratios.belief() : Vectors.kronecker(belief, part.ratios.belief());
    }
    if (!likelihoods.isFirst()) {
      measure(kernels, prediction, slack, reading);
    }
    return true;
  }

  /** Carries the distance to the posterior of the plain prediction, and on to the belief. */
  private void measure(Kernels kernels, double[] prediction, double slack, ReadingWeights reading) {
    kernels.multiply(prediction, 0, reading.scaled, 0, prediction, 0, prediction.length);
    double evidence = kernels.sum(prediction, 0, prediction.length);
    carry(evidence, slack, reading);
    if (distance < 2) {
      double away =
          evidence > 0 ? Matrices.distance(Vectors.divide(prediction, evidence), belief) : 2;
      distance = Math.min(2, distance + away);
    }
  }

  @Override
  double[] belief() {
    return belief;
  }

  @Override
  double rounding() {
    double rounding = 0;
    for (Part part : parts) {
      rounding += part.ratios.weightError;
    }
    return rounding;
  }

  @Override
  BoundingFilter coupled() {
    if (parts.length == 1) {
      return this;
    }
    return belief.length == 0
        ? new OrdinaryFilter(bound)
        : new OrdinaryFilter(bound, Vectors.normalise(bound.predict(belief)));
  }

  /** One chain, whose states lie some way apart among the joint states. */
  private static final class Part {
    final RatioBound ratios;

    /** The last prediction, as a law. */
    final double[] product;

    private final Plan plan;
    private final int stride;
    private final boolean skips;
    private final double error;
    private final double[] inner;
    private final ReadingWeights own;

    Part(Plan plan, Side side, int stride) {
      this.plan = plan;
      this.stride = stride;
      SignedFactors factors = plan.factors();
      ratios = new RatioBound(side, factors.error, plan.ratios());
      product = new double[factors.states];
      skips = IntStream.range(0, product.length).anyMatch(j -> plan.source()[j] != j);
      error = Vectors.sum(factors.error);
      inner = new double[factors.rank];
      own = new ReadingWeights(factors.states);
    }

    void start(Kernels kernels, double[] prior, ReadingWeights joint, int peak) {
      // The first row's likelihoods peak where the prior is not zero.
      line(prior, peak, product);
      ratios.start(kernels, product, likelihood(kernels, joint, peak, false));
    }

    /** Returns how far {@link #product} can be from the bounding matrix's prediction. */
    double advance(Kernels kernels, ReadingWeights joint, int peak) {
      double lift =
          Matrices.distance(ratios.lifted, ratios.weights) / ratios.sum + ratios.liftedError;
      plan.factors().multiply(kernels, ratios.lifted, inner, product);
      ratios.advance(kernels, product, state -> true, likelihood(kernels, joint, peak, skips));
      double total = 0;
      for (int j = 0; j < product.length; j++) {
        product[j] = product[j] > 0 && plan.source()[j] == j ? product[j] : 0;
        total += product[j];
      }
      kernels.scale(product, 0, 1 / total, product.length);
      return 4 * (lift + error);
    }

    private ReadingWeights likelihood(
        Kernels kernels, ReadingWeights joint, int peak, boolean skip) {
      if (!skip && joint.logs.length == product.length) {
        return joint;
      }
      line(joint.logs, peak, own.logs);
      for (int j = 0; skip && j < product.length; j++) {
        own.logs[j] = plan.source()[j] == j ? own.logs[j] : Double.NEGATIVE_INFINITY;
      }
      // If only such states give the reading, there is no exact belief to bound.
      return own.scale(kernels) ? own : likelihood(kernels, joint, peak, false);
    }

    /** Copies the entries along this chain through a joint state. */
    private void line(double[] joint, int through, double[] out) {
      int base = through - through / stride % out.length * stride;
      for (int i = 0; i < out.length; i++) {
        out[i] = joint[base + i * stride];
      }
    }
  }
}
