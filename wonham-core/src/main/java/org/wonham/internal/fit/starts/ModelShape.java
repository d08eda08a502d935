package org.wonham.internal.fit.starts;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.wonham.Effect;
import org.wonham.Model;
import org.wonham.chain.Chain;
import org.wonham.internal.covariate.Link;
import org.wonham.internal.covariate.Regression;
import org.wonham.internal.covariate.Target;
import org.wonham.internal.fit.parameters.Layout;
import org.wonham.internal.fit.parameters.NewEffects;
import org.wonham.internal.sensor.FamilySensor;
import org.wonham.sensor.Family;
import org.wonham.sensor.Family.Timing;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ReadingColumn;
import org.wonham.sensor.Reads;
import org.wonham.sensor.Sensor;
import org.wonham.sensor.Support;

/**
 * The kind of model to fit when there is no start.
 *
 * @param symbols those of a family that reads symbols; empty to number them from the data
 * @param form a sensor whose parts, known numbers and optional parameters are to be copied
 * @param effects adds the effects to be fitted, at no size
 */
public record ModelShape(
    Family family,
    @Nullable Reads reads,
    List<String> symbols,
    boolean continuous,
    boolean spreadByState,
    boolean correlated,
    boolean freeInitial,
    @Nullable Sensor form,
    UnaryOperator<Model> effects) {

  /** Settles what the family implies. Events have colours only if there are several. */
  public ModelShape {
    if (family.timing() == Timing.EVENT && form == null && symbols.size() < 2) {
      family = family.forms().get(0);
      symbols = List.of();
      form = Sensor.builder(family).sketch(1);
    }
    reads = FamilySensor.impliedReads(family).orElse(reads);
    continuous |= family.timing() != Timing.INSTANT;
  }

  /** The plainest shape that has a model's kind of sensor, and shares its spread if that does. */
  public static ModelShape ofSensor(Layout layout) {
    Sensor sensor = layout.model.sensor();
    return new ModelShape(
        sensor.family(),
        sensor.reads().orElse(null),
        sensor.symbols(),
        sensor.reads().isPresent(),
        layout.sections.stream()
            .anyMatch(one -> one.spec().role() == Role.SPREAD && !layout.isShared(one)),
        false,
        false,
        sensor.parameterNames().contains("correlation") ? null : sensor,
        UnaryOperator.identity());
  }

  /** Whether a parameter is the one that makes noise correlated from row to row. */
  public static boolean isNoiseCorrelation(ParameterSpec spec) {
    return spec.isOptional() && spec.range() == Range.CORRELATION;
  }

  /** Whether a row's step is a full matrix, which costs several times as much. */
  public boolean followsPath() {
    return family.timing() != Timing.INSTANT;
  }

  boolean readsEvents() {
    return family.timing() == Timing.EVENT;
  }

  boolean readsSymbols() {
    return family.support() == Support.SYMBOL;
  }

  boolean includes(ParameterSpec spec) {
    return !spec.isOptional()
        || (form != null && form.parameterNames().contains(spec.name()))
        || (correlated && isNoiseCorrelation(spec));
  }

  boolean isShared(ParameterSpec spec) {
    return spec.role() == Role.SHAPE
        || spec.role() == Role.GIVEN
        || (spec.role() == Role.SPREAD && !spreadByState);
  }

  /** What each column may hold; none if there is no form. */
  public List<ReadingColumn> columns() {
    return form == null ? List.of() : form.readingColumns();
  }

  Support support(int column) {
    return form == null ? family.support() : columns().get(column).support();
  }

  /** A model of this shape whose effects are of no size. */
  Model model(Chain chain, Sensor sensor) {
    return effects.apply(Model.of(chain, sensor));
  }

  /**
   * A model of this shape whose states copy the effects of another's. Those on the chain are copied
   * only if the states are the same in another order.
   */
  Model model(Chain chain, Sensor sensor, Model parent, int[] source) {
    Model fresh = model(chain, sensor);
    List<Effect> copied = new ArrayList<>();
    for (Regression own : Regression.all(fresh)) {
      Regression old = Regression.of(parent, Target.of(parent, own.target.key()));
      boolean copies =
          old.effects.size() == own.effects.size()
              && (own.target.isSensor() || source.length == parent.states());
      for (int t = 0; t < own.effects.size(); t++) {
        copied.add(
            copies
                ? copy(own, own.effects.get(t), old.coefficients[t], source)
                : own.effects.get(t));
      }
    }
    return copied.isEmpty() ? fresh : fresh.withEffects(copied);
  }

  private static Effect copy(Regression own, Effect unset, double[] old, int[] source) {
    Target target = own.target;
    int width = target.width();
    double[] values = unset.values();
    for (int k = 0; k < values.length; k++) {
      int at = target.isInitial() ? 0 : source[k / width] * width;
      IntUnaryOperator entry = e -> at + (target.isSensor() ? e : source[e]);
      double reference =
          target.link() == Link.SOFTMAX
              ? old[entry.applyAsInt(NewEffects.reference(target, own.base, k / width))]
              : 0;
      double value = old[entry.applyAsInt(k % width)] - reference;
      values[k] = values[k] == 0 || value == 0 ? values[k] : value;
    }
    return Effect.of(unset.parameter(), unset.term(), values).withCentre(unset.centre());
  }
}
