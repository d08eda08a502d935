package org.wonham.internal.fit.parameters;

import java.util.Arrays;
import org.wonham.internal.covariate.Target;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ParameterSpec.Unit;

/**
 * The numbers under one key of a model file, as a stretch of a {@link Layout}.
 *
 * @param key such as {@code rates}, {@code sensor.sd} or {@code chains.fridge.initial}
 * @param spec what the numbers are. Its range settles what their slope and weight mean, as {@link
 *     org.wonham.sensor.Distribution.Score} tells; the chain's numbers follow the same rule
 * @param factor which chain of a product the numbers belong to (0 for a lone chain), or {@link
 *     #SENSOR}
 * @param width numbers a state; a sensor's numbers are listed for every state even when shared
 */
public record Section(
    String key, ParameterSpec spec, int factor, int offset, int length, int width) {
  public static final int SENSOR = Target.SENSOR;

  /** The factor of an effect's numbers, whose key is {@code effects.<parameter>.<term>}. */
  public static final int EFFECT = -2;

  static final ParameterSpec COEFFICIENT =
      ParameterSpec.of("effect", Role.SHAPE, Range.REAL, Unit.NONE);

  /** The key's last part. */
  public String name() {
    return spec.name();
  }

  public Range range() {
    return spec.range();
  }

  public boolean isSensor() {
    return factor == SENSOR;
  }

  public boolean isMatrix() {
    return spec.equals(Target.RATES) || spec.equals(Target.TRANSITIONS);
  }

  public boolean isValues() {
    return spec.equals(Target.VALUES);
  }

  public boolean isEffect() {
    return factor == EFFECT;
  }

  public boolean contains(int place) {
    return place >= offset && place < end();
  }

  public int end() {
    return offset + length;
  }

  /** Returns this section's part of an array that is laid out as the model's numbers are. */
  public double[] of(double[] numbers) {
    return Arrays.copyOfRange(numbers, offset, end());
  }
}
