package org.wonham.internal.matrixstep;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.internal.transition.DenseMatrices;

/**
 * Dense transition matrices by span, of which the last few are remembered. A span is a time, or for
 * a discrete-time chain a number of rows. One thread's workspace.
 */
public final class SpanMatrices {
  private final DoubleFunction<double[]> source;
  private final int n;
  private final double[] spans;
  private final @Nullable DenseMatrices[] matrices;
  private int oldest;

  /** Remembers any matrices, each given flat and by rows. */
  public SpanMatrices(int states, DoubleFunction<double[]> source) {
    this.source = source;
    n = states;
    spans = new double[states <= 256 ? 8 : 2];
    matrices = new DenseMatrices[spans.length];
  }

  /** Returns a chain's own transition probabilities. */
  public static SpanMatrices of(Chain chain) {
    return new SpanMatrices(chain.states(), span -> flat(chain.transitionsOver(span)));
  }

  public DenseMatrices over(double span) {
    for (int slot = 0; slot < spans.length; slot++) {
      DenseMatrices known = matrices[slot];
      if (known != null && spans[slot] == span) {
        return known;
      }
    }
    DenseMatrices matrix = new DenseMatrices(n, source.apply(span));
    spans[oldest] = span;
    matrices[oldest] = matrix;
    oldest = (oldest + 1) % spans.length;
    return matrix;
  }

  /** Returns the law, from index {@code at} of an array, after a span. */
  public double[] advance(double[] laws, int at, double span) {
    double[] matrix = over(span).entries();
    double[] moved = new double[n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        moved[j] += laws[at + i] * matrix[i * n + j];
      }
    }
    return moved;
  }

  /** Returns ∫ law exp(Qs) levels ds, which is law · (the derivative of exp(Qt) along H) · 1. */
  public static double integral(Chain chain, double[] law, double[] levels, double time) {
    int n = levels.length;
    double[] diagonal = new double[n * n];
    Arrays.setAll(diagonal, e -> e % (n + 1) == 0 ? levels[e / n] : 0);
    double[] integral =
        DualMatrix.exponential(n, flat(generator(chain)), diagonal, time).derivative;
    double sum = 0;
    for (int e = 0; e < integral.length; e++) {
      sum += law[e / n] * integral[e];
    }
    return sum;
  }

  /** Returns the span from one row of a recording to a later one. */
  public static double span(Chain chain, Recording recording, int from, int to) {
    if (!chain.isContinuous()) {
      return to - from;
    }
    return recording.hasTimes()
        ? recording.time(to) - recording.time(from)
        : (to - from) * recording.evenStep().orElseThrow();
  }

  /** Returns a continuous-time chain's rates; for a product, those of the joint chain. */
  public static double[][] generator(Chain chain) {
    if (chain.factors().isEmpty()) {
      return chain.matrix().toArray();
    }
    int n = chain.states();
    double[][] joint = new double[n][n];
    int stride = n;
    for (Chain factor : chain.factors()) {
      double[][] rates = factor.matrix().toArray();
      stride /= rates.length;
      for (int i = 0; i < n; i++) {
        int own = i / stride % rates.length;
        for (int to = 0; to < rates.length; to++) {
          joint[i][i + (to - own) * stride] += rates[own][to];
        }
      }
    }
    return joint;
  }

  public static double[] flat(double[][] rows) {
    double[] flat = new double[rows.length * rows.length];
    Arrays.setAll(flat, e -> rows[e / rows.length][e % rows.length]);
    return flat;
  }
}
