package org.wonham.internal.fit.parameters;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.wonham.internal.sensor.RowScore;
import org.wonham.sensor.ParameterSpec.Range;

/** Numbers that keep a ratio to another: those that states or a class share, and those tied. */
final class Ties implements Stage {
  /** For each number, the one that it follows; or itself. */
  final int[] source;

  final double[] ratio;

  Ties(int size) {
    source = IntStream.range(0, size).toArray();
    ratio = new double[size];
    Arrays.fill(ratio, 1);
  }

  /** Makes some numbers, and those that follow them, keep the ratios that they start in. */
  void join(int[] places, double[] start) {
    double[] numbers = start.clone();
    invert(numbers);
    int[] roots = Arrays.stream(places).map(place -> source[place]).distinct().sorted().toArray();
    int lead = Arrays.stream(roots).filter(root -> numbers[root] != 0).findFirst().orElse(roots[0]);
    for (int k = 0; k < source.length; k++) {
      if (Arrays.binarySearch(roots, source[k]) >= 0) {
        ratio[k] *= numbers[lead] == 0 ? 1 : numbers[source[k]] / numbers[lead];
        source[k] = lead;
      }
    }
  }

  /** Whether a number follows another, or is followed. */
  boolean isTied(int place) {
    return source[place] != place
        || IntStream.range(0, source.length).anyMatch(k -> k != place && source[k] == place);
  }

  /** Holds every number that is tied to a held one, and unties them. */
  void spread(boolean[] held) {
    for (int k = 0; k < source.length; k++) {
      held[source[k]] |= held[k] && ratio[k] != 0;
    }
    for (int k = 0; k < source.length; k++) {
      held[k] = held[source[k]] || ratio[k] == 0;
      if (held[k]) {
        source[k] = k;
        ratio[k] = 1;
      }
    }
  }

  @Override
  public void forward(double[] numbers) {
    Arrays.setAll(numbers, k -> ratio[k] * numbers[source[k]]);
  }

  @Override
  public void invert(double[] numbers) {
    double[] copies = new double[numbers.length];
    Arrays.setAll(copies, k -> ratio[k] == 0 ? 0 : 1);
    Arrays.setAll(numbers, k -> ratio[k] == 0 ? 0 : numbers[k] / ratio[k]);
    pool(copies);
    pool(numbers);
    Arrays.setAll(numbers, k -> copies[k] == 0 ? 0 : numbers[k] / copies[k]);
  }

  @Override
  public void pullBack(Layout at, double[] slope, double[] weight) {
    for (int k = 0; k < source.length; k++) {
      if (ratio[k] != 1) {
        Section section = at.sectionAt(k);
        double factor = RowScore.isByLogarithm(section.range()) ? 1 : ratio[k];
        slope[k] *= factor;
        weight[k] *=
            section.range() == Range.RATE || section.isMatrix() ? ratio[k] : factor * factor;
      }
    }
    pool(slope);
    pool(weight);
  }

  /** Adds each copy's entry to its source's. */
  void pool(double[] byNumber) {
    for (int k = 0; k < source.length; k++) {
      byNumber[source[k]] += source[k] == k ? 0 : byNumber[k];
    }
  }
}
