package org.wonham.internal.fit.parameters;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidModelException;
import org.wonham.Model;
import org.wonham.chain.Chain;
import org.wonham.internal.fit.optimiser.Coordinates;
import org.wonham.internal.fit.optimiser.Slot;
import org.wonham.sensor.ParameterSpec.Role;

/**
 * The one way from free coordinates to a model. The slots' transforms give the free numbers, the
 * start gives the fixed ones, and then each stage in turn works out some of the rest.
 */
public final class ParameterMap {
  /**
   * Each state is weighted as if it had this many more rows that agreed with the model. That leaves
   * the gradient and the maximum alone, and keeps an unvisited state's numbers where they are.
   */
  public static final double PHANTOM_ROWS = 0.05;

  public final Layout layout;
  public final Coordinates coordinates;
  private final Ties ties;
  private final SimplexTies simplexes;
  private final Balance balance;
  private final RowScaling scaledRows;
  private final BitSet inSlots = new BitSet();

  /** The numbers that move under detailed balance, but not as a slot has them. */
  private final BitSet balanced = new BitSet();

  private final List<Stage> stages = new ArrayList<>();
  private final LinearTies equalSums;

  /** The start's numbers, as the slots have them. */
  private final double[] given;

  ParameterMap(
      Layout layout,
      Coordinates coordinates,
      Restrictions rules,
      LinearTies equalSums,
      @Nullable SumOfValues sum) {
    this.layout = layout;
    this.coordinates = coordinates;
    ties = rules.ties;
    simplexes = rules.simplexes;
    this.equalSums = equalSums;
    balance = rules.balance;
    scaledRows = rules.scaledRows;
    IntStream.concat(balance.followers(), scaledRows.places()).forEach(balanced::set);
    stages.addAll(List.of(simplexes, equalSums, balance, ties, scaledRows));
    coordinates.slots.forEach(slot -> Arrays.stream(slot.places).forEach(inSlots::set));
    if (sum != null) {
      stages.add(sum);
    }
    given = invert(layout.numbers());
    for (Section section : layout.sections) {
      if (section.isMatrix()
          && layout.factors.get(section.factor()).start() == Chain.Start.STATIONARY) {
        stages.add(new StationaryStart(section.factor()));
      }
    }
  }

  /** The coordinates nearest to a model of the start's shape. What is fixed stays the start's. */
  public double[] encode(Model model) {
    return coordinates.encode(
        model.equals(layout.model) ? given : invert(layoutOf(model).numbers()));
  }

  /** Lays out a model of the start's shape, which it loses if a rate underflows. */
  public Layout layoutOf(Model model) {
    Layout own = new Layout(model);
    if (own.size() != layout.size()) {
      throw new InvalidModelException("a rate is too small for a double; use a longer time unit");
    }
    return own;
  }

  /** The model's numbers, for {@link Layout#build}. */
  public double[] numbers(double[] x) {
    double[] numbers = given.clone();
    coordinates.decode(x, numbers);
    stages.forEach(stage -> stage.forward(numbers));
    return numbers;
  }

  /** The numbers as the slots have them, before any stage. */
  public double[] invert(double[] numbers) {
    double[] free = numbers.clone();
    for (int s = stages.size() - 1; s >= 0; s--) {
      stages.get(s).invert(free);
    }
    return free;
  }

  /** Carries slopes and weights back through the stages to the slots' numbers, in place. */
  public void pullBack(Layout at, double[] slope, double[] weight) {
    for (int s = stages.size() - 1; s >= 0; s--) {
      stages.get(s).pullBack(at, slope, weight);
    }
  }

  public Section section(Slot slot) {
    return layout.sectionAt(slot.places[0]);
  }

  /** Whether any number in such a section is free. */
  public boolean frees(Predicate<Section> kind) {
    return coordinates.slots.stream().map(this::section).anyMatch(kind);
  }

  /** The numbers that are in no slot, but are sums of those that are. */
  public IntStream followers() {
    return IntStream.concat(equalSums.followers(), simplexes.equations.followers());
  }

  /** The numbers that move under detailed balance, whatever a slot in their place stands for. */
  public IntStream balanced() {
    return balanced.stream();
  }

  /** The place of the slot that takes one of those to zero, if any does. */
  public int scale(int place) {
    return balance.scale(ties.source[place]);
  }

  /** Whether a number is in a slot, or follows some by a tie or by detailed balance. */
  public boolean isFree(int place) {
    return inSlots.get(ties.source[place]) || balanced.get(ties.source[place]);
  }

  /** Whether a number is in a law of which single entries are fixed or tied. */
  public boolean isInConstrainedLaw(int place) {
    return simplexes.has(ties.source[place]) || scaledRows.isConstrained(place);
  }

  /** A number over its {@link #source}. */
  public double ratio(int place) {
    return ties.ratio[place];
  }

  /** The number that a number copies; or itself. */
  public int source(int place) {
    return ties.source[place];
  }

  /** Whether a slot is a spread that has shrunk as far as it may. */
  public boolean isAtNoiseFloor(Slot slot, double[] x) {
    return section(slot).spec().role() == Role.SPREAD
        && IntStream.range(slot.at, slot.end())
            .anyMatch(k -> x[k] <= slot.transform.lower(k - slot.at));
  }

  /** For each of the sensor's free numbers, the readings from the states that share it. */
  public double[] rowsBehind(double[] occupancy) {
    double[] rows = new double[given.length];
    for (Section section : layout.sections) {
      for (int k = 0; section.isSensor() && k < section.length(); k++) {
        rows[section.offset() + k] = occupancy[k / section.width()];
      }
    }
    ties.pool(rows);
    return rows;
  }
}
