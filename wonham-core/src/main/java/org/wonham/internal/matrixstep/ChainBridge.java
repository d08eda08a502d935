package org.wonham.internal.matrixstep;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.internal.engine.pass.DiscreteDraws;
import org.wonham.internal.kernel.Vectors;

/** The bridge of the chain alone, for a reading that says nothing of the states in between. */
public final class ChainBridge implements Bridge {
  private final Chain chain;
  private final int n;
  private final SpanMatrices moves;

  public ChainBridge(Chain chain) {
    this.chain = chain;
    n = chain.states();
    moves = SpanMatrices.of(chain);
  }

  @Override
  public double[] middle(Recording recording, int from, int row, int to, double[] pairs) {
    double[] before = moves.over(SpanMatrices.span(chain, recording, from, row)).entries();
    double[] after = moves.over(SpanMatrices.span(chain, recording, row, to)).transposed();
    double[] law = new double[n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        double total = 0;
        for (int k = 0; pairs[i * n + j] > 0 && k < n; k++) {
          total += before[i * n + k] * after[j * n + k];
        }
        for (int k = 0; total > 0 && k < n; k++) {
          law[k] += pairs[i * n + j] * (before[i * n + k] * after[j * n + k] / total);
        }
      }
    }
    return law;
  }

  /** Here {@code to} may be the number of rows, which leaves the end free. */
  @Override
  public void fill(
      Recording recording, int from, int to, int[] states, @Nullable UniformRandomProvider random) {
    // The logarithm of the chance of the rest of the way: by its best path, or by any.
    double[][] onward = new double[to - from + 1][n];
    boolean free = to == states.length;
    if (!free) {
      Arrays.setAll(onward[to - from], j -> j == states[to] ? 0 : Double.NEGATIVE_INFINITY);
    }
    double[] weights = new double[n];
    for (int row = free ? to - 1 : to; row > from + 1; row--) {
      for (int i = 0; i < n; i++) {
        double top = weigh(recording, row, i, onward[row - from], weights);
        onward[row - from - 1][i] =
            random == null ? top : top + Math.log(Arrays.stream(weights).sum());
      }
    }
    for (int row = from + 1; row < to; row++) {
      weigh(recording, row, states[row - 1], onward[row - from], weights);
      states[row] = choose(weights, random);
    }
  }

  /** Writes the weight of each move into a row, over the greatest, and returns that one's log. */
  private double weigh(Recording recording, int row, int state, double[] onward, double[] weights) {
    double[] logs = moves.over(SpanMatrices.span(chain, recording, row - 1, row)).logs();
    double top = Double.NEGATIVE_INFINITY;
    for (int j = 0; j < n; j++) {
      weights[j] = logs[state * n + j] + onward[j];
      top = Math.max(top, weights[j]);
    }
    for (int j = 0; j < n; j++) {
      weights[j] = top == Double.NEGATIVE_INFINITY ? 0 : Math.exp(weights[j] - top);
    }
    return top;
  }

  /** Draws an index in proportion to its weight, or without a generator takes the heaviest. */
  public static int choose(double[] weights, @Nullable UniformRandomProvider random) {
    if (random != null) {
      double target = random.nextDouble() * Arrays.stream(weights).sum();
      return DiscreteDraws.index(weights, 0, weights.length, target);
    }
    return Vectors.argMax(weights, 0, weights.length);
  }
}
