package org.wonham.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.Effect;
import org.wonham.sensor.Family;
import org.wonham.sensor.Family.Timing;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ReadingColumn;
import org.wonham.sensor.Sensor;
import org.wonham.sensor.SensorBuilder;
import org.wonham.sensor.Support;

/** The sensor that some options describe, when it takes more than a family's name. */
final class SensorForms {
  private static final int USUAL_COMPONENTS = 2;

  private final FitOptions options;
  private final List<Map.Entry<String, String>> kinds;

  SensorForms(FitOptions options) {
    this.options = options;
    kinds = options.get(FitOption.SENSOR).map(word -> kinds((String) word)).orElse(List.of());
  }

  /** Splits {@code x=a,y=b} into columns and kinds; a column's name may be left out. */
  static List<Map.Entry<String, String>> kinds(String text) {
    return Arrays.stream(text.split(",", -1))
        .map(
            one ->
                Map.entry(
                    one.substring(0, Math.max(0, one.lastIndexOf('='))).strip(),
                    one.substring(one.lastIndexOf('=') + 1).strip()))
        .toList();
  }

  /** Splits each {@code rates=age,lag(x, 2)} into pairs of a parameter and a term. */
  static List<Map.Entry<String, String>> effects(String[] texts) {
    List<Map.Entry<String, String>> effects = new ArrayList<>();
    for (String text : texts) {
      int sign = text.indexOf('=');
      ReadOptions.require(
          sign > 0,
          "--effect takes a parameter and its terms, such as rates=age,sex, not '" + text + "'");
      for (String term : text.substring(sign + 1).split(",(?![^(]*\\))", -1)) {
        effects.add(Map.entry(text.substring(0, sign).strip(), Effect.of("", term, 0).term()));
      }
    }
    return effects;
  }

  /** The family of the whole sensor; null if the options name none. */
  @Nullable Family family() {
    return kinds.isEmpty()
        ? null
        : kinds.size() > 1 || !kinds.get(0).getKey().isEmpty()
            ? made(Family.Parts.COLUMNS)
            : Family.named(kinds.get(0).getValue());
  }

  /** Whether the sensor follows the state between rows. */
  boolean needsRates() {
    return kinds.stream()
        .anyMatch(kind -> Family.named(kind.getValue()).timing() != Timing.INSTANT);
  }

  private static Family made(Family.Parts parts) {
    return Family.catalogue().stream()
        .filter(family -> family.parts() == parts)
        .findFirst()
        .orElseThrow();
  }

  private boolean listsColumns() {
    return !kinds.isEmpty() && !Family.named(kinds.get(0).getValue()).equals(family());
  }

  /** Tells a reader which columns hold symbols, and which hold the trials. */
  ReadOptions shape(ReadOptions read) {
    ReadOptions shaped = read;
    if (listsColumns()) {
      ReadOptions.require(
          !read.settings.values.isEmpty()
              || kinds.stream().noneMatch(kind -> kind.getKey().isEmpty()),
          "--sensor gives a kind for each column; name them, as in a=KIND,b=KIND, or give --value");
      boolean named = kinds.stream().noneMatch(kind -> kind.getKey().isEmpty());
      shaped =
          shaped
              .withWidth(kinds.size())
              .withValues(named ? List.of() : read.settings.values)
              .withReadings(
                  kinds.stream()
                      .map(
                          kind ->
                              new ReadingColumn(
                                  kind.getKey(),
                                  Family.named(kind.getValue()).support(),
                                  List.of(),
                                  0,
                                  Map.of()))
                      .toList());
    } else if (!kinds.isEmpty() && Family.named(kinds.get(0).getValue()).timing() == Timing.EVENT) {
      shaped =
          shaped.withReadings(
              List.of(new ReadingColumn("", Support.EVENT, List.of(), 0, Map.of())));
    } else if (kinds.isEmpty()
        ? read.settings.values.size() > 1
        : Family.named(kinds.get(0).getValue()).parts() == Family.Parts.COLUMNS) {
      shaped = shaped.withReadings(List.of());
    }
    return shaped.withTerms(trialsColumn().stream().toList());
  }

  Optional<String> trialsColumn() {
    return options.get(FitOption.TRIALS).map(String::valueOf).filter(text -> !text.matches("\\d+"));
  }

  /**
   * Returns the form, or null if the family alone says it. Each column has a name and perhaps
   * symbols.
   */
  @Nullable Sensor of(
      Family family, int width, List<String> names, IntFunction<List<String>> symbols) {
    Set<FitOption> unused =
        EnumSet.of(
            FitOption.AUTOREGRESSION, FitOption.ZERO, FitOption.COMPONENTS, FitOption.TRIALS);
    unused.removeIf(option -> options.get(option).isEmpty());
    boolean mixed =
        width > 1
            && kinds.isEmpty()
            && IntStream.range(0, width).anyMatch(column -> !symbols.apply(column).isEmpty());
    boolean needsTrials =
        family.parameters().stream()
            .anyMatch(spec -> spec.role() == ParameterSpec.Role.GIVEN && !spec.isOptional());
    if (unused.isEmpty() && !mixed && !needsTrials && family.parts() == Family.Parts.NONE) {
      return null;
    }
    Sensor form;
    if (mixed || family.parts() == Family.Parts.COLUMNS) {
      ReadOptions.require(
          names.size() == width,
          "a sensor for each column needs their names; give a model to start from");
      SensorBuilder whole = Sensor.builder(made(Family.Parts.COLUMNS));
      for (int column = 0; column < width; column++) {
        Family own =
            listsColumns()
                ? Family.named(kinds.get(column).getValue())
                : Family.forReadings(
                    symbols.apply(column).isEmpty() ? Support.REAL : Support.SYMBOL);
        ReadOptions.require(
            !own.readsStateNames(),
            "--sensor: a column of "
                + own.title()
                + " needs a model to start from, which names them");
        ReadOptions.require(
            own.timing() == Timing.INSTANT,
            "--sensor: " + own + " follows the state between rows, so it must be the whole sensor");
        whole.part(names.get(column), part(own, 1, symbols.apply(column), unused));
      }
      form = whole.build();
    } else {
      form = part(family, width, symbols.apply(0), unused);
    }
    ReadOptions.require(
        unused.isEmpty(),
        unused.stream()
            .findFirst()
            .map(
                option ->
                    option
                        + " does not suit a "
                        + form.kind()
                        + " sensor; choose another with --sensor")
            .orElse(""));
    return form;
  }

  private Sensor part(Family family, int width, List<String> symbols, Set<FitOption> unused) {
    boolean isMixture = family.parts() == Family.Parts.COMPONENTS;
    Family own = isMixture ? Family.forReadings(width > 1 ? Support.VECTOR : Support.REAL) : family;
    SensorBuilder builder =
        symbols.isEmpty() ? Sensor.builder(own) : Sensor.builder(own).symbols(symbols);
    for (ParameterSpec spec :
        own.forms().stream().flatMap(form -> form.parameters().stream()).distinct().toList()) {
      for (FitOption option : List.of(FitOption.AUTOREGRESSION, FitOption.ZERO, FitOption.TRIALS)) {
        Object value = options.get(option).orElse(null);
        if (!option.name().equalsIgnoreCase(spec.name())) {
          continue;
        }
        ReadOptions.require(
            value != null || spec.role() != ParameterSpec.Role.GIVEN || spec.isOptional(),
            "a " + own + " sensor needs " + option + ": a number, or a column");
        unused.remove(option);
        if (value instanceof Integer order) {
          builder.vectors(spec.name(), new double[order]);
        } else if (value instanceof Boolean) {
          builder.numbers(spec.name(), 0.5);
        } else if (value instanceof String text && trialsColumn().isPresent()) {
          builder.source(spec.name(), text);
        } else if (value instanceof String text) {
          builder.numbers(spec.name(), Double.parseDouble(text));
        }
      }
    }
    Sensor one = builder.sketch(width);
    int components =
        (int) options.get(FitOption.COMPONENTS).orElse(isMixture ? USUAL_COMPONENTS : 0);
    if (components == 0 || !symbols.isEmpty()) {
      return one;
    }
    unused.remove(FitOption.COMPONENTS);
    SensorBuilder whole = Sensor.builder(made(Family.Parts.COMPONENTS));
    IntStream.range(0, components).forEach(k -> whole.part("", one));
    return whole.sketch(width);
  }
}
