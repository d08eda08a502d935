package org.wonham.internal.fit.uncertainty;

import java.util.ArrayList;
import java.util.List;
import org.wonham.chain.Chain;
import org.wonham.internal.covariate.Target;
import org.wonham.internal.fit.parameters.Layout;
import org.wonham.internal.fit.parameters.Names;
import org.wonham.internal.fit.parameters.Section;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Shape;
import org.wonham.sensor.Support;

/** Where a number stands under its key in a model file, and what to call it in a sentence. */
record ParameterName(List<Integer> index, String label) {
  /** Names the k-th number of a section. */
  static ParameterName of(Layout layout, Names names, Section section, int k) {
    Target target = names.target(section);
    int[] at = names.position(section, k);
    ParameterName name =
        at[1] < 0
            ? new ParameterName(List.of(), target.isSensor() ? target.spec().name() : target.key())
            : target.isSensor()
                ? ofSensor(target, at[0], at[1])
                : ofChain(target, Target.isListed(layout.model.chain()), at[0], at[1]);
    return section.isEffect()
        ? new ParameterName(
            name.index, "effect of " + layout.effect(section).term() + " on " + name.label)
        : name;
  }

  private static ParameterName ofChain(Target target, boolean isFactor, int from, int to) {
    Chain chain = target.chain();
    String owner = isFactor ? chain.name() + " " : "";
    if (!target.isMatrix()) {
      return new ParameterName(
          List.of(to),
          owner
              + (target.isInitial() ? "initial probability of " : "value of ")
              + chain.stateName(to));
    }
    return new ParameterName(
        List.of(from, to),
        owner
            + (chain.isContinuous() ? "rate " : "transition ")
            + chain.stateName(from)
            + " -> "
            + chain.stateName(to));
  }

  private static ParameterName ofSensor(Target target, int state, int entry) {
    ParameterSpec spec = target.spec();
    List<String> entries = target.sensor().entries(spec);
    List<Integer> index = new ArrayList<>();
    String label = spec.name();
    if (spec.shape() == Shape.MATRIX) {
      index.addAll(List.of(entry / entries.size(), entry % entries.size()));
      label += " (" + (index.get(0) + 1) + ", " + (index.get(1) + 1) + ")";
    } else if (spec.shape() == Shape.VECTOR) {
      index.add(entry);
      boolean own = spec.entries().isEmpty();
      Support support = target.sensor().family().support();
      label =
          own && support == Support.SYMBOL
              ? (spec.range() == Range.SIMPLEX ? "probability" : label) + " of symbol "
              : label + (own && support.hasColumns() ? " of column " : " ");
      label += entries.get(entry);
    }
    if (state >= 0) {
      index.add(0, state);
      label += " in state " + target.chain().stateName(state);
    }
    return new ParameterName(List.copyOf(index), label);
  }
}
