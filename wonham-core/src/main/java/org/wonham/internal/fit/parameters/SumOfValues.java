package org.wonham.internal.fit.parameters;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.wonham.InvalidModelException;
import org.wonham.internal.kernel.Vectors;
import org.wonham.sensor.ParameterSpec.Range;

/**
 * A joint state's mean is the sum of the values of its chains, and of all their copies.
 *
 * <p>Adding a number to one chain's values and taking it from another's changes nothing, so of the
 * chains whose values can all shift, each but the first keeps its first value. Where means cannot
 * be negative, that chain's first place holds the least mean, and its others their steps from its
 * first value. A limit on one number then keeps every mean in range.
 */
final class SumOfValues implements Stage {
  final Section means;
  private final Layout layout;
  private final Ties ties;

  /** The values of every chain. */
  private final List<Section> chains;

  /** Those that are not wholly fixed; at least one. */
  private final List<Section> free;

  /** The values that have coordinates, unless a class settles them. */
  private final BitSet moving = new BitSet();

  SumOfValues(Layout layout, List<Section> free, Restrictions rules) {
    this.layout = layout;
    this.free = free;
    means = layout.means().orElseThrow();
    ties = rules.ties;
    chains = layout.sections.stream().filter(Section::isValues).toList();
    boolean anchored = false;
    for (Section chain : free) {
      places(chain).filter(rules::isFree).forEach(moving::set);
      if (hasFloor() && !places(chain).allMatch(moving::get)) {
        throw new InvalidModelException(
            "fixed: where means cannot be negative, a chain's values are fixed or free as a whole, and cannot be tied; use sensor.classes");
      }
      if (canShift(chain, rules)) {
        moving.set(ties.source[chain.offset()], !anchored);
        anchored = true;
      }
    }
  }

  private static IntStream places(Section chain) {
    return IntStream.range(chain.offset(), chain.end());
  }

  /** Whether none of a chain's values is fixed, or tied but to an equal one of its own. */
  private boolean canShift(Section chain, Restrictions rules) {
    return places(chain).allMatch(place -> !rules.held[place] && ties.ratio[place] == 1)
        && IntStream.range(0, layout.size())
            .allMatch(place -> chain.contains(place) == chain.contains(ties.source[place]));
  }

  int base() {
    return free.get(0).offset();
  }

  boolean isFree(int place) {
    return moving.get(place);
  }

  boolean hasFloor() {
    return means.range() == Range.RATE || means.range() == Range.POSITIVE;
  }

  /** Adds the equation that gives two joint states one mean; false if it cannot. */
  boolean tie(int state, int other, LinearTies equations) {
    Map<Integer, Double> terms = new HashMap<>();
    double constant = 0;
    double scale = 0;
    double[] difference = new double[layout.states];
    difference[state]++;
    difference[other]--;
    for (Section chain : chains) {
      double[] times = layout.marginal(difference, chain.factor());
      double[] values = layout.contents(chain);
      scale += layout.copies(chain.factor()) * Arrays.stream(values).map(Math::abs).sum();
      for (int entry = 0; entry < times.length; entry++) {
        int place = chain.offset() + entry;
        if (!isFree(ties.source[place])) {
          constant -= times[entry] * values[entry];
        } else if (!hasFloor() || place != base()) {
          terms.merge(ties.source[place], times[entry] * ties.ratio[place], Double::sum);
        }
      }
    }
    return equations.add(terms, constant, scale);
  }

  @Override
  public void forward(double[] numbers) {
    if (hasFloor()) {
      double least = numbers[base()];
      numbers[base()] = 0;
      // Rounding must not take the least sum below zero.
      double size = chains.stream().mapToDouble(one -> Math.abs(least(one, numbers))).sum();
      shift(
          numbers,
          (Math.max(least, 1e-15 * chains.size() * size) - leastMean(numbers))
              / layout.copies(free.get(0).factor()));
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

  private double least(Section chain, double[] numbers) {
    return layout.copies(chain.factor())
        * Arrays.stream(numbers, chain.offset(), chain.end()).min().orElseThrow();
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
      int copies = at.copies(chain.factor());
      double[] own = at.marginal(slopes, chain.factor());
      double[] ownWeights = at.marginal(weights, chain.factor());
      if (hasFloor()) {
        // The least mean holds still, so a chain's least value moves every other mean against it.
        own[
                Vectors.argMax(
                    Arrays.stream(at.contents(chain)).map(v -> -v).toArray(), 0, own.length)] -=
            copies * total;
      }
      for (int i = 0; i < own.length; i++) {
        slope[chain.offset() + i] = own[i];
        // All the chains step at once toward the same residuals, so each may take only its share.
        weight[chain.offset() + i] = ownWeights[i] * copies * chains.size();
      }
    }
    if (hasFloor()) {
      slope[base()] = least * total;
      weight[base()] = baseWeight * chains.size();
    }
  }
}
