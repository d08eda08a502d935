package org.wonham.internal.sensor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.wonham.InvalidModelException;
import org.wonham.chain.Chain;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Family;
import org.wonham.sensor.Moments;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ReadingColumn;
import org.wonham.sensor.Sensor;
import org.wonham.sensor.Support;

/**
 * A family made of sensors. Its parameters are its own and then each part's, under names such as
 * {@code components.2.mean}, so that a fit sees one flat list. The catalogue holds one with no
 * parts.
 */
public abstract class Composite extends Family implements StateFamily {
  protected final List<FamilySensor> members;
  protected final List<String> names;
  private final Parts kind;

  /** Where each part's numbers start among a state's, and where the last ends. */
  private final int[] offsets;

  protected Composite(
      String name,
      String title,
      Support support,
      Parts kind,
      Map<String, FamilySensor> parts,
      ParameterSpec... own) {
    super(name, title, support, specs(kind, parts, own));
    this.kind = kind;
    members = List.copyOf(parts.values());
    names = List.copyOf(parts.keySet());
    offsets = new int[members.size() + 1];
    offsets[0] = Arrays.stream(own).mapToInt(spec -> spec.size(1)).sum();
    for (int k = 0; k < members.size(); k++) {
      FamilySensor part = members.get(k);
      offsets[k + 1] =
          offsets[k]
              + part.family().parameters().stream()
                  .mapToInt(spec -> spec.size(part.dimension()))
                  .sum();
    }
  }

  private static String prefix(Parts kind, String part) {
    return kind.name().toLowerCase(Locale.ROOT) + "." + part + ".";
  }

  private static ParameterSpec[] specs(
      Parts kind, Map<String, FamilySensor> parts, ParameterSpec[] own) {
    List<ParameterSpec> specs = new ArrayList<>(List.of(own));
    int column = 0;
    for (Map.Entry<String, FamilySensor> part : parts.entrySet()) {
      for (ParameterSpec spec : part.getValue().family().parameters()) {
        specs.add(
            spec.inPart(
                prefix(kind, part.getKey()),
                kind == Parts.COLUMNS ? column : -1,
                part.getValue().entries(spec)));
      }
      column++;
    }
    return specs.toArray(ParameterSpec[]::new);
  }

  /** Returns the family of the same kind with these parts, which are not empty. */
  protected abstract Family of(Map<String, FamilySensor> parts);

  /** Returns what each column may hold. */
  protected abstract List<ReadingColumn> readingColumns();

  /** Gives a family its parts, or throws if it should have some and does not, or the reverse. */
  public static Family assemble(Family family, Map<String, Sensor> parts) {
    if (!(family instanceof Composite whole)) {
      if (!parts.isEmpty()) {
        throw new InvalidModelException("a " + family + " sensor is not made of others");
      }
      return family;
    }
    String key = "sensor." + whole.kind.name().toLowerCase(Locale.ROOT);
    if (parts.isEmpty() && whole.members.isEmpty()) {
      throw new InvalidModelException(key + " is empty; give at least one sensor");
    }
    Map<String, FamilySensor> checked = new LinkedHashMap<>();
    parts.forEach(
        (name, part) -> {
          FamilySensor member = (FamilySensor) part;
          if (!member.memory().isEmpty()) {
            throw new InvalidModelException(
                key
                    + ": a part must read the state at an instant, so it cannot have "
                    + member.memory());
          }
          if (member.values().values().stream().anyMatch(numbers -> numbers.length == 0)) {
            throw new InvalidModelException(key + ": '" + name + "' needs a `mean` of its own");
          }
          checked.put(name, member);
        });
    return parts.isEmpty() ? family : whole.of(checked);
  }

  @Override
  public final Parts parts() {
    return kind;
  }

  /** Returns the numbers that the parts came with, under their names in the whole. */
  final Map<String, double[]> partValues() {
    return gather(FamilySensor::values);
  }

  final <T> Map<String, T> gather(Function<FamilySensor, Map<String, T>> property) {
    Map<String, T> all = new LinkedHashMap<>();
    for (int k = 0; k < members.size(); k++) {
      String prefix = prefix(kind, names.get(k));
      property.apply(members.get(k)).forEach((name, value) -> all.put(prefix + name, value));
    }
    return all;
  }

  /** Returns the parts, with their share of the whole's numbers. */
  final Map<String, Sensor> split(Map<String, double[]> values) {
    Map<String, Sensor> parts = new LinkedHashMap<>();
    for (int k = 0; k < members.size(); k++) {
      Map<String, double[]> own = new HashMap<>(members.get(k).values());
      String prefix = prefix(kind, names.get(k));
      own.replaceAll((name, old) -> values.getOrDefault(prefix + name, old));
      parts.put(names.get(k), members.get(k).with(own));
    }
    return Collections.unmodifiableMap(parts);
  }

  /** Returns the same family, with its parts bound to a chain. */
  final Family boundTo(Chain chain) {
    Map<String, FamilySensor> parts = new LinkedHashMap<>();
    boolean changed = false;
    for (int k = 0; k < members.size(); k++) {
      FamilySensor bound = members.get(k).boundTo(chain);
      changed |= !bound.readingColumns().equals(members.get(k).readingColumns());
      parts.put(names.get(k), bound);
    }
    return changed ? of(parts) : this;
  }

  @Override
  public final Distribution distribution(double[] parameters, int dimension) {
    return join(
        parameters,
        (k, own) -> members.get(k).family().distribution(own, members.get(k).dimension()));
  }

  @Override
  public final Distribution distribution(
      double[] parameters, int dimension, Chain chain, int state) {
    return join(parameters, (k, own) -> members.get(k).distribution(own, chain, state));
  }

  private Distribution join(double[] parameters, BiFunction<Integer, double[], Distribution> part) {
    Distribution[] laws = new Distribution[members.size()];
    Arrays.setAll(
        laws, k -> part.apply(k, Arrays.copyOfRange(parameters, offsets[k], offsets[k + 1])));
    return join(Arrays.copyOf(parameters, offsets[0]), laws);
  }

  /** Returns the law of the whole, given its own numbers and its parts' laws. */
  protected abstract Distribution join(double[] own, Distribution[] laws);

  /** Returns the whole's own numbers, and then each part's start from its moments. */
  protected final double[] start(double[] own, IntFunction<Moments> ofPart) {
    double[] start = Arrays.copyOf(own, offsets[members.size()]);
    for (int k = 0; k < members.size(); k++) {
      FamilySensor part = members.get(k);
      Moments moments = ofPart.apply(k);
      double[] numbers =
          part.family().start(moments instanceof Sketch ? new Sketch(part.dimension()) : moments);
      System.arraycopy(numbers, 0, start, offsets[k], offsets[k + 1] - offsets[k]);
    }
    return start;
  }

  /** Finishes each part's sums, in their places among the whole's. */
  protected final void finish(Distribution.Score[] scores, double[] score, double[] information) {
    for (int k = 0; k < scores.length; k++) {
      double[] slope = new double[offsets[k + 1] - offsets[k]];
      double[] weight = new double[slope.length];
      scores[k].finish(slope, weight);
      System.arraycopy(slope, 0, score, offsets[k], slope.length);
      System.arraycopy(weight, 0, information, offsets[k], slope.length);
    }
  }

  /** Returns whether a row has any value. */
  public static boolean isRead(double[] readings, int row, int width) {
    for (int k = row * width; k < (row + 1) * width; k++) {
      if (!Double.isNaN(readings[k])) {
        return true;
      }
    }
    return false;
  }
}
