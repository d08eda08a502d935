package org.wonham.internal.fit.uncertainty;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wonham.Effect;
import org.wonham.internal.covariate.Target;
import org.wonham.internal.fit.parameters.Layout;
import org.wonham.internal.fit.parameters.Names;
import org.wonham.internal.fit.parameters.Section;
import org.wonham.internal.fit.parameters.Sparsity;

/** Lays standard errors out as a model file lays out the numbers they belong to. */
final class ErrorTables {
  private final Layout layout;
  private final StandardErrors judged;

  private final Names names;

  ErrorTables(Layout layout, Names names, StandardErrors judged) {
    this.names = names;
    this.layout = layout;
    this.judged = judged;
  }

  Map<String, @Nullable Object> build() {
    Map<String, @Nullable Object> tables = new LinkedHashMap<>();
    if (Target.isListed(layout.model.chain())) {
      List<Object> chains = new ArrayList<>();
      for (int f = 0; f < layout.factors.size(); f++) {
        Map<String, @Nullable Object> chain = new LinkedHashMap<>();
        chain.put("name", layout.factors.get(f).name());
        chain.putAll(tablesOf(f));
        chains.add(Collections.unmodifiableMap(chain));
      }
      tables.put("chains", Collections.unmodifiableList(chains));
    } else {
      tables.putAll(tablesOf(0));
    }
    Map<String, @Nullable Object> sensor = tablesOf(Section.SENSOR);
    if (!sensor.isEmpty()) {
      tables.put("sensor", sensor);
    }
    Map<String, Map<String, @Nullable Object>> effects = new LinkedHashMap<>();
    for (Section section : layout.sections) {
      if (section.isEffect() && judged.hasFree(section)) {
        Effect effect = layout.effect(section);
        effects
            .computeIfAbsent(effect.parameter(), key -> new LinkedHashMap<>())
            .put(effect.term(), array(section));
      }
    }
    if (!effects.isEmpty()) {
      tables.put("effects", effects);
    }
    return Collections.unmodifiableMap(tables);
  }

  private Map<String, @Nullable Object> tablesOf(int factor) {
    Map<String, @Nullable Object> tables = new LinkedHashMap<>();
    for (Section section : layout.sections) {
      if (section.factor() == factor && judged.hasFree(section)) {
        tables.put(section.name(), section.isMatrix() ? matrix(section) : array(section));
      }
    }
    return Collections.unmodifiableMap(tables);
  }

  private @Nullable Object matrix(Section section) {
    Sparsity sparsity = layout.sparsities.get(section.factor());
    int n = sparsity.states;
    double[] errors = new double[n * n];
    for (int k = 0; k < sparsity.size(); k++) {
      errors[sparsity.from[k] * n + sparsity.to[k]] = judged.errorAt(section.offset() + k);
    }
    for (int i = 0; i < n && sparsity.continuous; i++) {
      errors[i * n + i] =
          judged.errorOfSum(
              section.offset() + sparsity.start[i], section.offset() + sparsity.start[i + 1]);
    }
    return nest(errors, 0, errors.length, List.of(n, n));
  }

  private @Nullable Object array(Section section) {
    boolean shared = layout.isShared(section);
    double[] errors = new double[shared ? section.width() : section.length()];
    for (int k = 0; k < errors.length; k++) {
      errors[k] = judged.errorAt(section.offset() + k);
    }
    List<Integer> shape =
        ParameterName.of(layout, names, section, errors.length - 1).index().stream()
            .map(last -> last + 1)
            .toList();
    return nest(errors, 0, errors.length, shape);
  }

  private static @Nullable Object nest(double[] errors, int at, int length, List<Integer> shape) {
    if (shape.isEmpty()) {
      return Double.isNaN(errors[at]) ? null : errors[at];
    }
    List<@Nullable Object> parts = new ArrayList<>();
    int each = length / shape.get(0);
    for (int part = 0; part < shape.get(0); part++) {
      parts.add(nest(errors, at + part * each, each, shape.subList(1, shape.size())));
    }
    return Collections.unmodifiableList(parts);
  }
}
