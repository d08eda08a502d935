package org.wonham.io.internal.model;

import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wonham.fit.Constraints;
import org.wonham.io.ReadOptions;

/** All that a model file holds beside the model. */
public record Annotations(
    String timeUnit,
    Constraints constraints,
    Map<String, @Nullable Object> fit,
    Map<String, @Nullable Object> reduction) {

  public static final Annotations NONE =
      new Annotations("s", Constraints.none(), new LinkedHashMap<>(), new LinkedHashMap<>());

  public Annotations {

    fit = Collections.unmodifiableMap(fit);
    reduction = Collections.unmodifiableMap(reduction);
  }

  public Annotations withTimeUnit(String unit) {
    ReadOptions.secondsPer(unit);
    return new Annotations(unit, constraints, fit, reduction);
  }

  public Annotations with(Constraints changed) {
    return new Annotations(timeUnit, changed, fit, reduction);
  }

  public Annotations withFit(Map<String, ? extends @Nullable Object> report) {
    return new Annotations(timeUnit, constraints, copy(report), reduction);
  }

  public Annotations withReduction(Map<String, ? extends @Nullable Object> bounds) {
    return new Annotations(timeUnit, constraints, fit, copy(bounds));
  }

  private static Map<String, @Nullable Object> copy(Map<?, ? extends @Nullable Object> map) {
    Map<String, @Nullable Object> copy = new LinkedHashMap<>();
    map.forEach((key, value) -> copy.put(key.toString(), plain(value)));
    return Collections.unmodifiableMap(copy);
  }

  /** An immutable copy, in the types that reading it back would give. */
  private static @Nullable Object plain(@Nullable Object value) {
    if (value == null || value instanceof Boolean || value instanceof String) {
      return value;
    } else if (value instanceof Integer || value instanceof Long) {
      return ((Number) value).longValue();
    } else if (value instanceof Number number) {
      return Double.isNaN(number.doubleValue()) ? null : (Object) number.doubleValue();
    } else if (value instanceof Map<?, ?> map) {
      return copy(map);
    } else if (value instanceof Collection<?> items) {
      return items.stream().map(Annotations::plain).toList();
    } else if (value instanceof double[] numbers) {
      return plain(Arrays.stream(numbers).boxed().toList());
    } else if (value instanceof Object[] items) {
      return plain(Arrays.asList(items));
    }
    throw new IllegalArgumentException("a model file cannot hold a " + value.getClass().getName());
  }
}
