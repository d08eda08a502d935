package org.wonham.internal.fit.starts;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.fit.parameters.Layout;
import org.wonham.sensor.Family;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.Reads;
import org.wonham.sensor.Sensor;
import org.wonham.sensor.Support;

/**
 * The kind of model to fit when there is no start.
 *
 * @param symbols those of a family that reads symbols; empty to number them from the data
 */
public record ModelShape(
    Family family,
    @Nullable Reads reads,
    List<String> symbols,
    boolean continuous,
    boolean spreadByState,
    boolean correlated,
    boolean freeInitial) {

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
        false);
  }

  /** Whether a parameter is the one that makes noise correlated from row to row. */
  public static boolean isNoiseCorrelation(ParameterSpec spec) {
    return spec.isOptional() && spec.range() == Range.CORRELATION;
  }

  boolean readsSymbols() {
    return family.support() == Support.SYMBOL;
  }

  boolean includes(ParameterSpec spec) {
    return !spec.isOptional() || (correlated && isNoiseCorrelation(spec));
  }

  boolean isShared(ParameterSpec spec) {
    return spec.role() == Role.SHAPE || (spec.role() == Role.SPREAD && !spreadByState);
  }
}
