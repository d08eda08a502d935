package org.wonham.internal.covariate;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.wonham.Effect;
import org.wonham.Model;

/** A parameter and the effects on it, which give its numbers in any row. Immutable. */
public final class Regression {
  /** Each row has a dense matrix of its own. */
  static final int MOST_STATES = 512;

  public final Target target;
  public final List<Effect> effects;

  /** The numbers where no term adds anything, as a whole table. */
  public final double[] base;

  /** By term, as such tables. */
  public final double[][] coefficients;

  public final double[] centres;

  public Regression(Target target, List<Effect> effects) {
    this.target = target;
    this.effects = effects;
    base = target.numbers();
    centres = effects.stream().mapToDouble(Effect::centre).toArray();
    coefficients = new double[effects.size()][base.length];
    for (int t = 0; t < centres.length; t++) {
      double[] values = effects.get(t).values();
      int[] places = places(target, values.length);
      Arrays.setAll(coefficients[t], k -> places[k] < 0 ? 0 : values[places[k]]);
    }
  }

  public static Regression of(Model model, Target target) {
    return new Regression(
        target,
        model.effects().stream()
            .filter(effect -> effect.parameter().equals(target.key()))
            .toList());
  }

  /** Returns one for each key that has effects. */
  public static List<Regression> all(Model model) {
    return model.effects().stream()
        .map(Effect::parameter)
        .distinct()
        .map(key -> of(model, Target.of(model, key)))
        .toList();
  }

  /** Returns, for each number of the table, which of an effect's so many values it takes; or −1. */
  public static int[] places(Target target, int values) {
    int width = target.width();
    int[] places = new int[target.size()];
    int[] references = IntStream.range(0, target.rows()).map(target::reference).toArray();
    Arrays.setAll(places, k -> values == 1 && k % width == references[k / width] ? -1 : k % values);
    return places;
  }

  /** Writes the numbers where the terms have some values. One that is NaN adds nothing. */
  public double[] at(double[] terms, double[] out) {
    Arrays.fill(out, 0, base.length, 0);
    for (int t = 0; t < centres.length; t++) {
      double x = Double.isNaN(terms[t]) ? 0 : terms[t] - centres[t];
      for (int k = 0; k < base.length; k++) {
        out[k] += coefficients[t][k] * x;
      }
    }
    return target.shifted(base, out);
  }

  /** Returns the model with this parameter given where the terms have other centres. */
  public Model centred(Model model, double[] at) {
    List<Effect> moved =
        model.effects().stream()
            .map(
                effect -> {
                  int t = effects.stream().map(Effect::term).toList().indexOf(effect.term());
                  return effect.parameter().equals(target.key())
                      ? effect.withCentre(at[t])
                      : effect;
                })
            .toList();
    return target.set(model, at(at, new double[base.length])).withEffects(moved);
  }

  /** Returns the model with no effects in which each term has a value; NaN adds nothing. */
  public static Model fixAll(Model model, ToDoubleFunction<Effect> value) {
    Model fixed = model.withSequences(Map.of()).withEffects(List.of());
    for (Regression one : all(model)) {
      fixed =
          one.target.set(
              fixed,
              one.at(
                  one.effects.stream().mapToDouble(value).toArray(), new double[one.base.length]));
    }
    return fixed;
  }

  /** Returns each term's value while some columns hold these texts; NaN for the other columns. */
  public static ToDoubleFunction<Effect> valuesAt(Model model, Map<String, String> covariates) {
    for (String column : covariates.keySet()) {
      if (!model.columns().contains(column)) {
        throw new IllegalArgumentException(
            "the model has no effect of '"
                + column
                + "'; "
                + (model.columns().isEmpty()
                    ? "it has none"
                    : "its columns are " + String.join(", ", model.columns())));
      }
    }
    return effect -> {
      String text = covariates.get(effect.column());
      return text == null
          ? Double.NaN
          : Term.of(effect, Target.of(model, effect.parameter()))
              .of(text, model.levels().getOrDefault(effect.column(), List.of()));
    };
  }
}
