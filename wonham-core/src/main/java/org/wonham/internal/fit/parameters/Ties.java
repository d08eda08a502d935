package org.wonham.internal.fit.parameters;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Numbers that copy an earlier one: a parameter that states share, or those of one class. */
final class Ties implements Stage {
  /** For each number, the one that it copies; or itself. */
  final int[] source;

  Ties(int size) {
    source = IntStream.range(0, size).toArray();
  }

  @Override
  public void forward(double[] numbers) {
    Arrays.setAll(numbers, k -> numbers[source[k]]);
  }

  @Override
  public void invert(double[] numbers) {
    double[] copies = new double[numbers.length];
    Arrays.fill(copies, 1);
    pool(copies);
    pool(numbers);
    Arrays.setAll(numbers, k -> numbers[k] / copies[k]);
  }

  @Override
  public void pullBack(Layout at, double[] slope, double[] weight) {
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
