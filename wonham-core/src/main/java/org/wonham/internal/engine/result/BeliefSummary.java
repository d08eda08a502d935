package org.wonham.internal.engine.result;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wonham.chain.Chain;
import org.wonham.internal.kernel.Vectors;

/** Sums up a belief in the terms of one chain. Threads may share one. */
public final class BeliefSummary {
  /** Half the probability, less what rounding may have taken from an exact tie. */
  private static final double HALF = 0.5 - 1e-14;

  public final int states;
  private final double[] values;
  private final double least;
  private final double greatest;
  private final int[] factorSizes;

  /** The states in order of their values, made on first use. */
  private volatile int @Nullable [] order;

  /**
   * How many hidden states, side by side, make up each of the chain's: the histories that lead to
   * it.
   */
  public final int histories;

  public BeliefSummary(Chain chain) {
    this(chain, chain.states());
  }

  public BeliefSummary(Chain chain, int hiddenStates) {
    states = chain.states();
    histories = hiddenStates / states;
    values = chain.values();
    double low = values[0];
    double high = values[0];
    for (double value : values) {
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
    least = low;
    greatest = high;
    List<Chain> factors = chain.factors().isEmpty() ? List.of(chain) : chain.factors();
    factorSizes = new int[factors.size()];
    for (int f = 0; f < factorSizes.length; f++) {
      factorSizes[f] = factors.get(f).states();
    }
  }

  /** Sums some beliefs about hidden states over their histories. */
  public double[] fold(double[] hidden, int at, int rows) {
    double[] beliefs = new double[rows * states];
    for (int k = 0; k < beliefs.length * histories; k++) {
      beliefs[k / histories] += hidden[at + k];
    }
    return beliefs;
  }

  /** Views some beliefs about hidden states; or a copy, if there are histories to sum over. */
  public StoredBeliefs view(
      double[] hidden,
      int at,
      int rows,
      long firstRow,
      double total,
      double @Nullable [] logLikelihoods) {
    boolean folds = histories > 1;
    return new StoredBeliefs(
        this,
        folds ? fold(hidden, at, rows) : hidden,
        folds ? 0 : at,
        rows,
        firstRow,
        total,
        logLikelihoods);
  }

  public double mean(double[] belief, int at) {
    double mean = 0;
    for (int i = 0; i < states; i++) {
      mean += belief[at + i] * values[i];
    }
    // The probabilities sum to one only within rounding.
    return mean < least ? least : mean > greatest ? greatest : mean;
  }

  public int map(double[] belief, int at) {
    return Vectors.argMax(belief, at, states);
  }

  double median(double[] belief, int at) {
    int[] sorted = order;
    if (sorted == null) {
      sorted = sort();
      order = sorted;
    }
    int k = 0;
    double mass = belief[at + sorted[0]];
    while (mass < HALF && k + 1 < states) {
      mass += belief[at + sorted[++k]];
    }
    return values[sorted[k]];
  }

  private int[] sort() {
    double[] ascending = values.clone();
    Arrays.sort(ascending);
    // The search finds one place for all equal values; each key packs that place with its state.
    long[] keys = new long[states];
    for (int i = 0; i < states; i++) {
      keys[i] = ((long) Arrays.binarySearch(ascending, values[i]) << 32) | i;
    }
    Arrays.sort(keys);
    int[] sorted = new int[states];
    for (int k = 0; k < states; k++) {
      sorted[k] = (int) keys[k];
    }
    return sorted;
  }

  double[] marginal(double[] belief, int at, int factor) {
    double[] marginal = new double[factorSizes[Objects.checkIndex(factor, factorSizes.length)]];
    marginal(belief, at, factor, marginal, 0);
    return marginal;
  }

  void marginals(double[] belief, int at, double[] out) {
    int outAt = 0;
    for (int factor = 0; factor < factorSizes.length; factor++) {
      marginal(belief, at, factor, out, outAt);
      outAt += factorSizes[factor];
    }
  }

  private void marginal(double[] belief, int at, int factor, double[] out, int outAt) {
    int size = factorSizes[factor];
    if (size == states) {
      for (int i = 0; i < states; i++) {
        out[outAt + i] = belief[at + i] > 1 ? 1 : belief[at + i];
      }
      return;
    }
    int run = 1;
    for (int f = factor + 1; f < factorSizes.length; f++) {
      run *= factorSizes[f];
    }
    for (int state = 0; state < size; state++) {
      double sum = 0;
      for (int start = at + state * run; start < at + states; start += size * run) {
        for (int i = start; i < start + run; i++) {
          sum += belief[i];
        }
      }
      out[outAt + state] = Math.min(sum, 1);
    }
  }
}
