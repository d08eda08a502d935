package org.wonham.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.Effect;
import org.wonham.Model;
import org.wonham.internal.fit.parameters.Layout;
import org.wonham.internal.fit.parameters.Names;
import org.wonham.internal.fit.parameters.Section;
import org.wonham.internal.fit.uncertainty.JudgedEstimate;
import org.wonham.internal.fit.uncertainty.JudgedEstimate.Verdict;
import org.wonham.internal.fit.uncertainty.StandardErrors;
import org.wonham.internal.sensor.RowScore;
import org.wonham.sensor.ParameterSpec.Range;

/**
 * Standard errors from the scatter of refits to sequences drawn with replacement. They take the
 * place of those from the information, and give intervals of the same form.
 */
public final class Bootstrap {
  public static final int FEWEST_SEQUENCES = 5;

  /** With fewer, the scatter is itself so uncertain that 95% intervals hold under 93%. */
  private static final int AMPLE = 20;

  private final Layout layout;
  private final List<String> names;
  private final int sequences;
  private final int asked;

  /** For each refit, how far each number is from the fit's. */
  private final List<double[]> refits = new ArrayList<>();

  /**
   * Makes the refits.
   *
   * @param refit gives the model for the sequences of some indices, unless they cannot be fitted
   */
  public Bootstrap(
      Model fitted,
      int sequences,
      int asked,
      Effort effort,
      Function<int[], Optional<Model>> refit) {
    this.sequences = sequences;
    this.asked = asked;
    layout = new Layout(fitted);
    names = IntStream.range(0, layout.size()).mapToObj(new Names(layout)::of).toList();
    double[] top = layout.numbers();
    SplittableRandom random = new SplittableRandom(effort.seed());
    for (int k = 0; k < asked && !effort.stop().getAsBoolean(); k++) {
      effort.progress().report("bootstrap", (double) k / asked, Double.NaN);
      refit
          .apply(random.ints(sequences, 0, sequences).sorted().toArray())
          .ifPresent(model -> refits.add(departures(new Layout(model).numbers(), top)));
    }
  }

  private double[] departures(double[] numbers, double[] top) {
    Arrays.setAll(
        numbers,
        place ->
            layout.sectionAt(place).range() == Range.ANGLE
                ? Math.IEEEremainder(numbers[place] - top[place], 2 * Math.PI)
                : numbers[place] - top[place]);
    return numbers;
  }

  /** Whether enough refits were made to go by. */
  public boolean succeeded() {
    return refits.size() >= Math.max(2, asked / 2);
  }

  public int refits() {
    return refits.size();
  }

  /** Sentences on what makes the intervals doubtful. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (refits.size() < asked) {
      notes.add(
          ((asked - refits.size()) + " of the bootstrap's " + asked + " refits were not made, did")
              + " not converge, or drew too few kinds of sequence"
              + (succeeded() ? "" : "; so the intervals are from the observed information"));
    }
    if (succeeded() && Math.min(sequences, refits.size()) < AMPLE) {
      notes.add(
          ("a bootstrap of " + refits.size() + " refits to " + sequences + " sequences is rough:")
              + (" with under " + AMPLE + " of either, its intervals tend to be too narrow"));
    }
    return notes;
  }

  /** Of two sums of numbers. Resampling n sequences finds (n − 1)/n of a variance. */
  private double covariance(int[] first, int[] second) {
    double[] a = sums(first);
    double[] b = sums(second);
    double mean = Arrays.stream(a).sum() / a.length;
    double products = IntStream.range(0, a.length).mapToDouble(k -> (a[k] - mean) * b[k]).sum();
    return products / (a.length - 1) * sequences / (sequences - 1);
  }

  private double[] sums(int[] places) {
    return refits.stream()
        .mapToDouble(refit -> Arrays.stream(places).mapToDouble(place -> refit[place]).sum())
        .toArray();
  }

  private double error(List<JudgedEstimate> summed) {
    int[] places = summed.stream().mapToInt(one -> names.indexOf(one.name())).toArray();
    return Math.sqrt(Math.max(0, covariance(places, places)));
  }

  /** Returns an estimate with the bootstrap's error, if it has one at all. */
  public JudgedEstimate rejudge(JudgedEstimate one) {
    if (one.verdict() != Verdict.DETERMINED) {
      return one;
    }
    double error = error(List.of(one));
    double[] ends = interval(one, StandardErrors.Z_95 * error);
    return new JudgedEstimate(
        one.section(),
        one.index(),
        one.name(),
        one.label(),
        one.ratio(),
        one.value(),
        error,
        ends[0],
        ends[1],
        one.verdict());
  }

  private static double[] interval(JudgedEstimate one, double margin) {
    double value = one.value();
    List<Integer> index = one.index();
    Range range = one.section().range();
    if (range == Range.COVARIANCE && index.size() > 1) {
      range =
          index.get(index.size() - 1).equals(index.get(index.size() - 2)) ? Range.POSITIVE : range;
    }
    return switch (range) {
      case SIMPLEX, PROBABILITY -> {
        double factor = Math.exp(margin / (value * (1 - value)));
        yield new double[] {
          value / (value + (1 - value) * factor), value / (value + (1 - value) / factor)
        };
      }
      case CORRELATION -> {
        double half = Math.tanh(margin / (1 - value * value));
        yield new double[] {
          (value - half) / (1 - value * half), (value + half) / (1 + value * half)
        };
      }
      case RATE, POSITIVE ->
          new double[] {value * Math.exp(-margin / value), value * Math.exp(margin / value)};
      case REAL, ANGLE, COVARIANCE -> new double[] {value - margin, value + margin};
    };
  }

  /** Returns a model file's {@code covariance} with the bootstrap's numbers. */
  public Map<String, Object> covariance(Map<String, Object> before) {
    if (!(before.get("parameters") instanceof List<?> listed)) {
      return before;
    }
    int[] places = listed.stream().mapToInt(names::indexOf).toArray();
    double[] numbers = layout.numbers();
    double[] scales =
        Arrays.stream(places)
            .mapToDouble(
                place ->
                    RowScore.isByLogarithm(layout.sectionAt(place).range()) ? numbers[place] : 1)
            .toArray();
    List<List<Double>> triangle = new ArrayList<>();
    for (int i = 0; i < places.length; i++) {
      List<Double> row = new ArrayList<>();
      for (int j = 0; j <= i; j++) {
        row.add(covariance(new int[] {places[i]}, new int[] {places[j]}) / (scales[i] * scales[j]));
      }
      triangle.add(List.copyOf(row));
    }
    Map<String, Object> after = new LinkedHashMap<>(before);
    after.put("matrix", List.copyOf(triangle));
    return Collections.unmodifiableMap(after);
  }

  /** Returns a model file's {@code standard_errors} with the bootstrap's numbers. */
  public Map<String, @Nullable Object> tables(
      Map<String, @Nullable Object> before, List<JudgedEstimate> estimates) {
    Map<List<Object>, Double> errors = new LinkedHashMap<>();
    for (JudgedEstimate one : estimates) {
      errors.put(path(one.section(), one.index()), one.error());
      if (one.section().isMatrix() && one.section().range() == Range.RATE) {
        Integer from = one.index().get(0);
        Predicate<JudgedEstimate> leaves =
            other -> other.section().equals(one.section()) && other.index().get(0).equals(from);
        errors.computeIfAbsent(
            path(one.section(), List.of(from, from)),
            diagonal -> error(estimates.stream().filter(leaves).toList()));
      }
    }
    return replaced(before, List.of(), errors);
  }

  private List<Object> path(Section section, List<Integer> index) {
    List<Object> path = new ArrayList<>();
    if (section.isEffect()) {
      Effect effect = layout.effect(section);
      path.addAll(List.of("effects", effect.parameter(), effect.term()));
    } else {
      path.addAll(
          section.isSensor()
              ? List.of("sensor")
              : layout.isProduct() ? List.of("chains", section.factor()) : List.of());
      path.add(section.name());
    }
    path.addAll(index);
    return path;
  }

  private static Map<String, @Nullable Object> replaced(
      Map<?, ?> table, List<Object> path, Map<List<Object>, Double> errors) {
    Map<String, @Nullable Object> after = new LinkedHashMap<>();
    table.forEach((key, part) -> after.put(key.toString(), replaced(part, path, key, errors)));
    return Collections.unmodifiableMap(after);
  }

  private static @Nullable Object replaced(
      @Nullable Object part, List<Object> above, Object step, Map<List<Object>, Double> errors) {
    List<Object> path = new ArrayList<>(above);
    path.add(step);
    if (part instanceof Map<?, ?> table) {
      return replaced(table, path, errors);
    }
    if (part instanceof List<?> list) {
      List<@Nullable Object> after = new ArrayList<>();
      for (int k = 0; k < list.size(); k++) {
        after.add(replaced(list.get(k), path, k, errors));
      }
      return Collections.unmodifiableList(after);
    }
    return part instanceof Double error && error > 0 ? errors.get(path) : part;
  }
}
