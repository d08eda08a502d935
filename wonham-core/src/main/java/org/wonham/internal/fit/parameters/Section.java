package org.wonham.internal.fit.parameters;

import java.util.Arrays;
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
  public static final int SENSOR = -1;

  static final ParameterSpec RATES = ofChain("rates", Range.RATE);
  static final ParameterSpec TRANSITIONS = ofChain("transitions", Range.SIMPLEX);
  static final ParameterSpec INITIAL = ofChain("initial", Range.SIMPLEX);
  static final ParameterSpec VALUES = ofChain("values", Range.REAL);

  private static ParameterSpec ofChain(String name, Range range) {
    return ParameterSpec.of(name, Role.LEVEL, range, Unit.NONE);
  }

  /** The key's last part. */
  public String name() {
    return spec.name();
  }

  /** The key of that name beside this one. */
  String sibling(String other) {
    return key.substring(0, key.length() - name().length()) + other;
  }

  public Range range() {
    return spec.range();
  }

  public boolean isSensor() {
    return factor == SENSOR;
  }

  public boolean isMatrix() {
    return spec.equals(RATES) || spec.equals(TRANSITIONS);
  }

  public boolean isValues() {
    return spec.equals(VALUES);
  }

  public int end() {
    return offset + length;
  }

  /** Returns this section's part of an array that is laid out as the model's numbers are. */
  public double[] of(double[] numbers) {
    return Arrays.copyOfRange(numbers, offset, end());
  }
}
