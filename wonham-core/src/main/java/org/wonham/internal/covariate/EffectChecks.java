package org.wonham.internal.covariate;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.wonham.Effect;
import org.wonham.InvalidModelException;
import org.wonham.chain.Chain;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.Sensor;

/** Checks effects against a model, and gives each the shape of a whole parameter. */
public final class EffectChecks {
  private EffectChecks() {}

  /** Returns one effect for each key and term, those of one key together. */
  public static List<Effect> whole(Chain chain, Sensor sensor, List<Effect> given) {
    Map<String, Map<Term, Effect>> byKey = new LinkedHashMap<>();
    for (Effect effect : given) {
      for (Target target : Target.touched(chain, sensor, "effects", effect.parameter())) {
        check(target, effect);
        Effect whole =
            Effect.of(target.key(), effect.term(), values(target, effect))
                .withCentre(effect.centre());
        byKey
            .computeIfAbsent(target.key(), key -> new LinkedHashMap<>())
            .merge(Term.parse(effect.term()), whole, (one, other) -> merged(target, one, other));
      }
    }
    return byKey.values().stream().flatMap(terms -> terms.values().stream()).toList();
  }

  /** Returns why a parameter can have no effects; or nothing, if it can. */
  public static String obstacle(Target target) {
    if (target.spec().equals(Target.VALUES)) {
      return "values can have no effects; give them to sensor.mean";
    }
    if (target.spec().role() == Role.GIVEN) {
      return "it is known, and not fitted; name a column in its place";
    }
    if (target.key().equals("sensor.response")) {
      return "a response is the same in every row and sequence";
    }
    if (target.spec().range() == Range.COVARIANCE) {
      return "a covariance has no scale on which effects add; give `sd` in its place";
    }
    if (target.isInitial() && target.chain().start() == Chain.Start.STATIONARY) {
      return "a stationary start follows from the moves; give `initial` as a list, or fit with --initial free";
    }
    return !target.isSensor() && target.chain().states() > Regression.MOST_STATES
        ? "a chain with effects may have " + Regression.MOST_STATES + " states at most"
        : "";
  }

  private static void check(Target target, Effect effect) {
    String why = obstacle(target);
    if (why.isEmpty() && Term.parse(effect.term()).lag() < 0 && !target.isMatrix()) {
      why =
          "lead() acts only on moves, since a live filter has no next row; shift the column in the table";
    }
    if (!why.isEmpty()) {
      throw new InvalidModelException("effects." + target.key() + ": " + why);
    }
  }

  private static double[] values(Target target, Effect effect) {
    double[] values = effect.values();
    int width = target.width();
    int size = target.size();
    if (!target.isWithin(effect.parameter())) {
      int[] named =
          IntStream.range(0, size)
              .filter(k -> target.names(effect.parameter(), k / width, k % width))
              .toArray();
      if (named.length == 0) {
        throw target.unknown("effects", effect.parameter());
      }
      require(
          values.length == 1 || values.length == named.length,
          effect,
          "has " + values.length + " numbers; give one, or " + named.length);
      double[] table = new double[size];
      for (int k = 0; k < named.length; k++) {
        boolean skipped =
            values.length == 1
                && named.length > 1
                && named[k] % width == target.reference(named[k] / width);
        table[named[k]] = skipped ? 0 : values[k % values.length];
      }
      values = table;
    }
    require(
        values.length == 1
            || values.length == size
            || (target.isSensor() && values.length == width),
        effect,
        "has "
            + values.length
            + " numbers; give one, or "
            + size
            + " in the shape of the parameter");
    for (int row = 0; row < target.rows() && values.length == size && size > 1; row++) {
      int reference = target.reference(row);
      require(
          reference < 0 || values[row * width + reference] == 0,
          effect,
          "must hold 0 at "
              + target.key()
              + target.suffix(row, Math.max(0, reference))
              + (target.spec().equals(Target.RATES)
                  ? ", which follows from the other rates"
                  : ", against which the other odds are taken"));
    }
    return values;
  }

  private static Effect merged(Target target, Effect one, Effect other) {
    double[][] tables = new Regression(target, List.of(one, other)).coefficients;
    require(
        one.centre() == other.centre()
            && IntStream.range(0, tables[0].length)
                .allMatch(k -> tables[0][k] == 0 || tables[1][k] == 0),
        one,
        "is given twice; keep one");
    Arrays.setAll(tables[0], k -> tables[0][k] + tables[1][k]);
    return Effect.of(target.key(), one.term(), tables[0]).withCentre(one.centre());
  }

  private static void require(boolean holds, Effect effect, String otherwise) {
    if (!holds) {
      throw new InvalidModelException(
          "effects." + effect.parameter() + ": '" + effect.term() + "' " + otherwise);
    }
  }
}
