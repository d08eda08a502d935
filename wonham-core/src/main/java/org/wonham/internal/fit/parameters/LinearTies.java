package org.wonham.internal.fit.parameters;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Numbers that follow from others by linear equations whose coefficients are small. */
final class LinearTies implements Stage {
  private static final double ROUNDING = 1e-9;

  /** Σ terms × numbers = constant. No other equation holds the pivot, whose coefficient is 1. */
  private static final class Equation {
    final SortedMap<Integer, Double> terms = new TreeMap<>();
    double constant;
    int pivot;

    void subtract(Equation other) {
      double times = terms.getOrDefault(other.pivot, 0.0);
      other.terms.forEach((place, factor) -> terms.merge(place, -times * factor, Double::sum));
      terms.values().removeIf(factor -> Math.abs(factor) < ROUNDING);
      constant -= times * other.constant;
    }

    double excess(double[] numbers) {
      return terms.entrySet().stream().mapToDouble(t -> t.getValue() * numbers[t.getKey()]).sum()
          - constant;
    }
  }

  private final List<Equation> equations = new ArrayList<>();
  private final IntToDoubleFunction priority;

  /** Of the numbers in an equation, the one with the highest priority follows from the others. */
  LinearTies(IntToDoubleFunction priority) {
    this.priority = priority;
  }

  /**
   * Adds an equation, by Gauss-Jordan elimination.
   *
   * @param scale the size of the numbers that the constant came from
   * @return false if it contradicts the others
   */
  boolean add(Map<Integer, Double> terms, double constant, double scale) {
    Equation next = new Equation();
    next.terms.putAll(terms);
    next.terms.values().removeIf(factor -> factor == 0);
    next.constant = constant;
    equations.forEach(next::subtract);
    if (next.terms.isEmpty()) {
      return Math.abs(next.constant) <= ROUNDING * scale;
    }
    next.pivot =
        Collections.max(next.terms.keySet(), Comparator.comparingDouble(priority::applyAsDouble));
    double lead = next.terms.getOrDefault(next.pivot, 1.0);
    next.terms.replaceAll((place, factor) -> factor / lead);
    next.constant /= lead;
    equations.forEach(earlier -> earlier.subtract(next));
    return equations.add(next);
  }

  /** Whether a number follows from others, or is settled outright. */
  boolean settles(int place) {
    return equations.stream().anyMatch(equation -> equation.pivot == place);
  }

  /** Whether any of some numbers can only be zero. */
  boolean forcesZero(IntPredicate some) {
    return equations.stream()
        .anyMatch(one -> some.test(one.pivot) && one.terms.size() == 1 && one.constant == 0);
  }

  /** The numbers that move with others. */
  IntStream followers() {
    return equations.stream().filter(one -> one.terms.size() > 1).mapToInt(one -> one.pivot);
  }

  @Override
  public void forward(double[] numbers) {
    for (Equation equation : equations) {
      numbers[equation.pivot] = 0;
      numbers[equation.pivot] = 0 - equation.excess(numbers);
    }
  }

  /** Projects onto each equation in turn (Kaczmarz), which tends to the nearest solution. */
  @Override
  public void invert(double[] numbers) {
    for (int sweep = 0; sweep < 50; sweep++) {
      for (Equation equation : equations) {
        double norm = equation.terms.values().stream().mapToDouble(a -> a * a).sum();
        double step = equation.excess(numbers) / norm;
        equation.terms.forEach((place, factor) -> numbers[place] -= step * factor);
      }
    }
  }

  @Override
  public void pullBack(Layout at, double[] slope, double[] weight) {
    for (Equation equation : equations) {
      equation.terms.forEach(
          (place, factor) -> {
            if (place != equation.pivot) {
              slope[place] -= factor * slope[equation.pivot];
              weight[place] += factor * factor * weight[equation.pivot];
            }
          });
    }
  }
}
