package org.wonham.internal.sensor;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.wonham.sensor.Family;
import org.wonham.sensor.Moments;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Role;

/** Numbers for a sensor of which only the form matters. */
public record Sketch(int dimension) implements Moments {
  /** Returns the given numbers, and a family's start for the others that it needs. */
  public static Map<String, double[]> values(
      Family family, int dimension, Map<String, double[]> given) {
    Map<String, double[]> values = new HashMap<>(given);
    double[] start = family.start(new Sketch(dimension));
    Set<String> ofParts =
        family instanceof Composite whole ? whole.partValues().keySet() : Set.of();
    int at = 0;
    for (ParameterSpec spec : family.parameters()) {
      int size = spec.size(dimension);
      if (!spec.isOptional() && spec.role() != Role.GIVEN && !ofParts.contains(spec.name())) {
        values.putIfAbsent(spec.name(), Arrays.copyOfRange(start, at, at + size));
      }
      at += size;
    }
    return values;
  }

  @Override
  public double weight() {
    return 1;
  }

  @Override
  public double mean(int column) {
    return 0.5;
  }

  @Override
  public double sd(int column) {
    return 0.2;
  }

  @Override
  public double count(int symbol) {
    return 1.0 / dimension;
  }

  @Override
  public double interval() {
    return 1;
  }

  @Override
  public Moments column(int column) {
    return this;
  }
}
