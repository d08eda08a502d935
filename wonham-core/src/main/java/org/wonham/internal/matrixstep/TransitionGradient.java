package org.wonham.internal.matrixstep;

import java.util.LinkedHashMap;
import java.util.Map;
import org.wonham.chain.Chain;

/** Differentiates Σ pair posterior × log P(span) by a chain's matrix, once for each span. */
public final class TransitionGradient {
  private static final int MOST_SPANS = 64;

  private final Chain chain;
  private final int n;
  private final double[] derivatives;
  private final Map<Double, double[]> counts = new LinkedHashMap<>();
  private double recentSpan = Double.NaN;
  private double[] recent = {};

  public TransitionGradient(Chain chain) {
    this.chain = chain;
    n = chain.states();
    derivatives = new double[n * n];
  }

  public void add(double span, double[] pairs) {
    if (span != recentSpan) {
      if (counts.size() >= MOST_SPANS) {
        flush();
      }
      recent = counts.computeIfAbsent(span, key -> new double[n * n]);
      recentSpan = span;
    }
    for (int e = 0; e < pairs.length; e++) {
      recent[e] += pairs[e];
    }
  }

  /** Returns the derivatives, as {@link Derivatives#matrix} describes them. */
  public double[] finish() {
    flush();
    return derivatives;
  }

  private void flush() {
    boolean continuous = chain.isContinuous();
    double[] matrix =
        SpanMatrices.flat(continuous ? SpanMatrices.generator(chain) : chain.transitionsOver(1));
    counts.forEach(
        (span, pairs) -> {
          // The gradient of trace(Wᵀ f(M)) is the transpose of f's derivative in the direction Wᵀ.
          double[][] moves = chain.transitionsOver(span);
          double[] direction = new double[n * n];
          for (int e = 0; e < n * n; e++) {
            double move = moves[e / n][e % n];
            direction[e % n * n + e / n] = move > 0 ? pairs[e] / move : 0;
          }
          double[] by =
              continuous
                  ? DualMatrix.exponential(n, matrix, direction, span).derivative
                  : new DualMatrix(n, matrix, direction).power(Math.round(span)).derivative;
          for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
              derivatives[i * n + j] += by[j * n + i] - (continuous ? by[i * n + i] : 0);
            }
          }
        });
    counts.clear();
    recentSpan = Double.NaN;
  }
}
