package org.wonham.internal.fit.parameters;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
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
  private final List<Stage> stages = new ArrayList<>();
  private final double[] given;

  ParameterMap(Layout layout, Coordinates coordinates, Ties ties) {
    this.layout = layout;
    this.coordinates = coordinates;
    this.ties = ties;
    given = layout.numbers();
    stages.add(ties);
    for (Section section : layout.sections) {
      if (section.isValues()) {
        stages.add(new SumOfValues(layout.means().orElseThrow(), section));
      } else if (section.isMatrix()
          && layout.factors.get(section.factor()).start() == Chain.Start.STATIONARY) {
        stages.add(new StationaryStart(section.factor()));
      }
    }
  }

  /** The coordinates nearest to the starting model. */
  public double[] start() {
    return coordinates.encode(invert(given));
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
