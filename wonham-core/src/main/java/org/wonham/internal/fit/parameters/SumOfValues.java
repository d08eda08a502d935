package org.wonham.internal.fit.parameters;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.wonham.internal.kernel.Vectors;
import org.wonham.sensor.ParameterSpec.Range;

/**
 * A joint state's mean is the sum of its chains' values.
 *
 * <p>Adding a number to one chain's values and taking it from another's changes nothing, so only
 * the first free chain has all its values free; each other keeps its first. Where means cannot be
 * negative, that chain's first place holds the least mean, and its others their steps from its
 * first value. A limit on one number then keeps every mean in range.
 *
 * @param chains the values of every chain
 * @param free those that are not fixed; at least one
 */
record SumOfValues(Section means, List<Section> chains, List<Section> free) implements Stage {
  int base() {
    return free.get(0).offset();
  }

  boolean isFree(Section chain, int entry) {
    return free.contains(chain) && (entry > 0 || chain.offset() == base());
  }

  boolean hasFloor() {
    return means.range() == Range.RATE || means.range() == Range.POSITIVE;
  }

  /** Adds the equation that gives two joint states one mean; false if it cannot. */
  boolean tie(Layout layout, int state, int other, LinearTies ties) {
    Map<Integer, Double> terms = new HashMap<>();
    double constant = 0;
    double scale = 0;
    for (Section chain : chains) {
      int own = state / layout.stride(chain.factor()) % chain.length();
      int theirs = other / layout.stride(chain.factor()) % chain.length();
      double[] values = layout.contents(chain);
      scale += Arrays.stream(values).map(Math::abs).sum();
      for (int entry : own == theirs ? new int[0] : new int[] {own, theirs}) {
        double sign = entry == own ? 1 : -1;
        if (!isFree(chain, entry)) {
          constant -= sign * values[entry];
        } else if (!hasFloor() || chain.offset() + entry != base()) {
          terms.put(chain.offset() + entry, sign);
        }
      }
    }
    return ties.add(terms, constant, scale);
  }

  @Override
  public void forward(double[] numbers) {
    if (hasFloor()) {
      double least = numbers[base()];
      numbers[base()] = 0;
      // Rounding must not take the least sum below zero.
      double size = chains.stream().mapToDouble(one -> Math.abs(least(one, numbers))).sum();
      shift(numbers, Math.max(least, 1e-15 * chains.size() * size) - leastMean(numbers));
    }
  }

  @Override
  public void invert(double[] numbers) {
    if (hasFloor()) {
      double least = leastMean(numbers);
      shift(numbers, -numbers[base()]);
      numbers[base()] = least;
    }
  }

  private void shift(double[] numbers, double by) {
    for (int k = base(); k < free.get(0).end(); k++) {
      numbers[k] += by;
    }
  }

  private double leastMean(double[] numbers) {
    return chains.stream().mapToDouble(chain -> least(chain, numbers)).sum();
  }

  private static double least(Section chain, double[] numbers) {
    return Arrays.stream(numbers, chain.offset(), chain.end()).min().orElseThrow();
  }

  @Override
  public void pullBack(Layout at, double[] slope, double[] weight) {
    double[] slopes = means.of(slope);
    double[] weights = means.of(weight);
    double[] mean = at.contents(means);
    double least = Arrays.stream(mean).min().orElseThrow();
    double baseWeight = 0;
    for (int state = 0; state < mean.length; state++) {
      if (means.range() == Range.RATE) {
        baseWeight += mean[state] > 0 ? weights[state] * least / mean[state] : weights[state];
        slopes[state] = mean[state] > 0 ? slopes[state] / mean[state] : -weights[state];
        weights[state] /= Math.max(mean[state], 1e-3);
      } else if (means.range() == Range.POSITIVE) {
        slopes[state] /= mean[state];
        weights[state] /= mean[state] * mean[state];
        baseWeight += weights[state] * least * least;
      }
    }
    double total = Arrays.stream(slopes).sum();
    for (Section chain : free) {
      double[] own = at.marginal(slopes, chain.factor());
      double[] ownWeights = at.marginal(weights, chain.factor());
      if (hasFloor()) {
        // The least mean holds still, so a chain's least value moves every other mean against it.
        own[
                Vectors.argMax(
                    Arrays.stream(at.contents(chain)).map(v -> -v).toArray(), 0, own.length)] -=
            total;
      }
      for (int i = 0; i < own.length; i++) {
        slope[chain.offset() + i] = own[i];
        // All the chains step at once toward the same residuals, so each may take only its share.
        weight[chain.offset() + i] = ownWeights[i] * chains.size();
      }
    }
    if (hasFloor()) {
      slope[base()] = least * total;
      weight[base()] = baseWeight * chains.size();
    }
  }
}
