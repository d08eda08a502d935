package org.wonham.internal.fit.uncertainty;

import java.util.ArrayList;
import java.util.List;
import org.wonham.chain.Chain;
import org.wonham.internal.fit.parameters.Layout;
import org.wonham.internal.fit.parameters.Section;
import org.wonham.internal.fit.parameters.Sparsity;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Shape;
import org.wonham.sensor.Sensor;

/** Where a number stands under its key in a model file, and what to call it in a sentence. */
record ParameterName(List<Integer> index, String label) {

  /** Names the k-th number of a section. */
  static ParameterName of(Layout layout, Section section, int k) {
    if (section.isSensor()) {
      return ofSensor(layout, section, k);
    }
    Chain chain = layout.factors.get(section.factor());
    String key = section.key();
    String owner =
        layout.isProduct() ? key.substring("chains.".length(), key.lastIndexOf('.')) + " " : "";
    if (!section.isMatrix()) {
      String what = section.isValues() ? "value of " : "initial probability of ";
      return new ParameterName(List.of(k), owner + what + chain.stateName(k));
    }
    Sparsity sparsity = layout.sparsities.get(section.factor());
    int from = sparsity.from[k];
    int to = sparsity.to[k];
    String what = sparsity.continuous ? "rate " : "transition ";
    return new ParameterName(
        List.of(from, to), owner + what + chain.stateName(from) + " -> " + chain.stateName(to));
  }

  private static ParameterName ofSensor(Layout layout, Section section, int k) {
    Sensor sensor = layout.model.sensor();
    int state = k / section.width();
    int entry = k % section.width();
    List<Integer> index = new ArrayList<>();
    String label = section.name();
    if (!sensor.symbols().isEmpty() && section.spec().shape() == Shape.VECTOR) {
      index.add(entry);
      label =
          (section.range() == Range.SIMPLEX ? "probability" : label)
              + " of symbol "
              + sensor.symbols().get(entry);
    } else if (section.spec().shape() == Shape.MATRIX) {
      index.add(entry / layout.parameters.dimension());
      index.add(entry % layout.parameters.dimension());
      label += " (" + (index.get(0) + 1) + ", " + (index.get(1) + 1) + ")";
    } else if (section.spec().shape() == Shape.VECTOR) {
      index.add(entry);
      label += " of column " + (entry + 1);
    }
    if (!layout.isShared(section)) {
      index.add(0, state);
      label += " in state " + layout.model.chain().stateName(state);
    }
    return new ParameterName(List.copyOf(index), label);
  }
}
