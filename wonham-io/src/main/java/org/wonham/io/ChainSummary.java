package org.wonham.io;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.wonham.Effect;
import org.wonham.Model;
import org.wonham.chain.Chain;
import org.wonham.fit.Uncertainty;

/**
 * What a study reports of a model, as the keys that {@code check} writes: ratios, dwells,
 * transition probabilities, total times and times to absorption, with 95% intervals if the file
 * holds a fit.
 */
public final class ChainSummary {
  private static final int MOST_STATES = 64;

  private final Map<String, String> covariates;
  private final Model model;
  private final Uncertainty uncertainty;
  private final Map<String, Object> keys = new LinkedHashMap<>();
  private final Map<String, Object> intervals = new LinkedHashMap<>();

  private ChainSummary(ModelFile file, Map<String, String> covariates) {
    this.covariates = covariates;
    model = file.model();
    uncertainty = Uncertainty.of(model, file.fit());
  }

  /**
   * {@return the keys, in order}
   *
   * @param file the model
   * @param covariates as in {@link Model#at}
   * @param horizon the time, or steps, over which to give the transitions and total times; if
   *     empty, total times run until absorption, for a chain that has it
   */
  public static Map<String, Object> of(
      ModelFile file, Map<String, String> covariates, OptionalDouble horizon) {
    ChainSummary summary = new ChainSummary(file, covariates);
    Chain chain = file.model().at(covariates).chain();
    summary.keys.putAll(
        ratios(
            file.model(),
            file.fit().get("intervals") instanceof Map<?, ?> known ? known : Map.of()));
    if (chain.states() <= MOST_STATES || horizon.isPresent()) {
      summary.describe(chain, horizon);
    }
    if (!summary.intervals.isEmpty()) {
      summary.keys.put("intervals", summary.intervals);
    }
    return summary.keys;
  }

  private void describe(Chain chain, OptionalDouble horizon) {
    add("mean_dwells", Chain::meanDwells, Uncertainty.Scale.POSITIVE, 0);
    boolean absorbs =
        Arrays.stream(chain.meanDwells()).anyMatch(Double::isInfinite) && chain.states() > 1;
    if (horizon.isPresent()) {
      keys.put("horizon", horizon.getAsDouble());
      add(
          "transition_matrix",
          one ->
              Arrays.stream(one.transitionsOver(horizon.getAsDouble()))
                  .flatMapToDouble(Arrays::stream)
                  .toArray(),
          Uncertainty.Scale.PROBABILITY,
          chain.states());
    }
    if (horizon.isPresent() || absorbs) {
      add(
          "total_time",
          one -> one.totalTimes(horizon.orElse(Double.POSITIVE_INFINITY)),
          Uncertainty.Scale.POSITIVE,
          0);
    }
    if (absorbs) {
      add("time_to_absorption", Chain::timesToAbsorption, Uncertainty.Scale.POSITIVE, 0);
    }
  }

  /** Adds a list, or with a width, rows. */
  private void add(
      String key, Function<Chain, double[]> quantity, Uncertainty.Scale scale, int width) {
    Function<Model, double[]> at = near -> quantity.apply(near.at(covariates).chain());
    keys.put(key, cut(Arrays.stream(at.apply(model)).boxed().toList(), width));
    if (uncertainty.isKnown()) {
      intervals.put(key, cut(List.of(uncertainty.intervals(at, scale)), width));
    }
  }

  private static List<?> cut(List<?> flat, int width) {
    return width == 0
        ? flat
        : IntStream.range(0, flat.size() / width)
            .mapToObj(row -> flat.subList(row * width, (row + 1) * width))
            .toList();
  }

  /**
   * Returns {@code hazard_ratios}, {@code odds_ratios} and {@code ratios}: by term and then by
   * number, the ratio and the ends of any interval.
   */
  static Map<String, Object> ratios(Model model, Map<?, ?> intervals) {
    Map<String, Map<String, Map<String, Object>>> kinds = new LinkedHashMap<>();
    for (Effect effect : model.effects()) {
      String prefix = "effects." + effect.parameter() + "." + effect.term();
      model
          .ratioOf(effect)
          .ifPresent(
              kind ->
                  model
                      .numbersOf(effect)
                      .forEach(
                          (name, value) -> {
                            Map<String, Object> ratio = new LinkedHashMap<>();
                            ratio.put("estimate", Math.exp(value));
                            if (intervals.get(name) instanceof List<?> ends
                                && ends.stream().allMatch(Number.class::isInstance)) {
                              ratio.put(
                                  "interval",
                                  ends.stream()
                                      .map(end -> Math.exp(((Number) end).doubleValue()))
                                      .toList());
                            }
                            kinds
                                .computeIfAbsent(
                                    kind.replace(' ', '_') + "s", key -> new LinkedHashMap<>())
                                .computeIfAbsent(effect.term(), key -> new LinkedHashMap<>())
                                .put(effect.parameter() + name.substring(prefix.length()), ratio);
                          }));
    }
    return new LinkedHashMap<>(kinds);
  }
}
