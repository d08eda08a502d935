package org.wonham.internal.fit.parameters;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Laws in which single probabilities are fixed or tied. Those constraints and the laws' sums are
 * all linear, so the largest entries follow from the rest, which are then free, like rates.
 */
final class SimplexTies implements Stage {
  final LinearTies equations;
  private final double[] start;
  private final List<int[]> laws = new ArrayList<>();

  SimplexTies(double[] start) {
    this.start = start;
    equations = new LinearTies(place -> start[place]);
  }

  /** Keeps some probabilities in the ratio that they start in. */
  void tie(int[] places) {
    for (int place : places) {
      if (place != places[0]) {
        equations.add(Map.of(place, 1.0, places[0], -start[place] / start[places[0]]), 0, 1);
      }
    }
  }

  /** Takes a law's positive entries. */
  void addLaw(int[] places, boolean[] held) {
    Map<Integer, Double> sum = new HashMap<>();
    for (int place : places) {
      sum.put(place, 1.0);
      if (held[place]) {
        equations.add(Map.of(place, 1.0), start[place], 1);
      }
    }
    equations.add(sum, 1, 1);
    laws.add(places);
  }

  boolean has(int place) {
    return laws.stream().flatMapToInt(Arrays::stream).anyMatch(own -> own == place);
  }

  @Override
  public void forward(double[] numbers) {
    equations.forward(numbers);
  }

  @Override
  public void invert(double[] numbers) {
    equations.invert(numbers);
  }

  /** A law's slopes are expected counts, whose total is the exposure of each entry. */
  @Override
  public void pullBack(Layout at, double[] slope, double[] weight) {
    double[] numbers = laws.isEmpty() ? start : at.numbers();
    for (int[] law : laws) {
      double total =
          ParameterMap.PHANTOM_ROWS
              + Arrays.stream(law).mapToDouble(place -> Math.abs(slope[place])).sum();
      for (int place : law) {
        slope[place] /= numbers[place];
        weight[place] = total / numbers[place];
      }
    }
    equations.pullBack(at, slope, weight);
    laws.stream()
        .flatMapToInt(Arrays::stream)
        .forEach(
            place -> {
              slope[place] *= numbers[place];
              weight[place] *= numbers[place];
            });
  }
}
