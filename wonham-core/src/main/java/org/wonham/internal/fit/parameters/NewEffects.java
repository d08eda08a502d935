package org.wonham.internal.fit.parameters;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.wonham.Effect;
import org.wonham.InvalidModelException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.internal.covariate.Design;
import org.wonham.internal.covariate.EffectChecks;
import org.wonham.internal.covariate.Link;
import org.wonham.internal.covariate.Target;
import org.wonham.internal.covariate.Term;
import org.wonham.internal.sensor.FamilySensor;
import org.wonham.sensor.Sensor;

/** Effects that a fit adds with no start values. */
public final class NewEffects {
  /** A start that adds nothing, and yet is not the zero that a fit would keep. */
  public static final double UNSET = Double.MIN_NORMAL;

  private NewEffects() {}

  /** Returns whether an effect on a number of a table can change the likelihood. */
  static boolean canMove(Target target, double[] table, int cell) {
    boolean coded =
        target.isSensor()
            && ((FamilySensor) target.sensor())
                .isCoded(target.spec(), target.chain().stateName(cell / target.width()));
    return !coded
        && (target.link() == Link.IDENTITY
            || target.link() == Link.ARTANH
            || (table[cell] > 0
                && (target.link() == Link.LOG
                    || table[cell] < 1
                    || target.link() == Link.SOFTMAX)));
  }

  /**
   * Returns a term for each column of numbers, and for each text but the first that a column holds.
   *
   * @param levels gets the texts of the columns that it lacks
   */
  public static List<String> expand(
      String typed, Sensor sensor, List<Recording> recordings, Map<String, List<String>> levels) {
    Term term = Term.parse(typed);
    boolean isText = noteLevels(term, sensor, recordings, levels);
    List<String> texts = levels.getOrDefault(term.column(), List.of());
    if (term.form() != Term.Form.PLAIN || !isText) {
      return List.of(typed);
    }
    // A lone text gives a constant term, which is then refused by name.
    return texts.stream()
        .skip(texts.size() > 1 ? 1 : 0)
        .map(text -> typed.strip() + "=" + text)
        .toList();
  }

  /** Adds the texts in a term's column to some levels, and returns whether it holds any. */
  public static boolean noteLevels(
      Term term, Sensor sensor, List<Recording> recordings, Map<String, List<String>> levels) {
    SortedSet<String> texts =
        new TreeSet<>(
            Comparator.comparingDouble(Term::number).thenComparing(Comparator.naturalOrder()));
    for (Recording recording : recordings) {
      int reading =
          new Design(sensor.readingColumns(), Map.of()).readingNamed(term.column(), recording);
      List<String> labels =
          reading >= 0
              ? sensor.readingColumns().get(reading).symbols()
              : recording.hasColumn(term.column()) ? recording.labels(term.column()) : List.of();
      for (int row = 0; row < recording.rows() && !labels.isEmpty(); row++) {
        double index =
            reading >= 0 ? recording.reading(row, reading) : recording.column(term.column(), row);
        if (index >= 0 && index < labels.size()) {
          texts.add(labels.get((int) index));
        }
      }
    }
    if (!texts.isEmpty()) {
      levels.putIfAbsent(term.column(), List.copyOf(texts));
    }
    return !texts.isEmpty();
  }

  /** Returns a model with effects of a term on every number beneath a path that is not fixed. */
  public static Model add(Model model, String path, String term, Collection<String> fixed) {
    List<Effect> effects = new ArrayList<>(model.effects());
    boolean any = false;
    String obstacle = "";
    for (Target target : Target.touched(model.chain(), model.sensor(), "effects", path)) {
      if (!EffectChecks.obstacle(target).isEmpty()) {
        obstacle = EffectChecks.obstacle(target);
        continue;
      }
      Effect old =
          effects.stream()
              .filter(
                  one ->
                      one.parameter().equals(target.key())
                          && Term.parse(one.term()).equals(Term.parse(term)))
              .findFirst()
              .orElse(null);
      double[] values = values(target, path, fixed);
      any |= Arrays.stream(values).anyMatch(value -> value != 0);
      if (old == null) {
        effects.add(Effect.of(target.key(), term, values));
      } else if (old.values().length == values.length) {
        double[] known = old.values();
        Arrays.setAll(values, k -> known[k] == 0 ? values[k] : known[k]);
        effects.set(
            effects.indexOf(old),
            Effect.of(target.key(), old.term(), values).withCentre(old.centre()));
      }
    }
    if (!any) {
      throw new InvalidModelException(
          "effects."
              + path
              + ": "
              + (obstacle.isEmpty() ? "this names no number that a fit may change" : obstacle));
    }
    return model.withEffects(effects);
  }

  private static double[] values(Target target, String path, Collection<String> fixed) {
    double[] table = target.numbers();
    int width = target.width();
    boolean shared = target.isShared() && (target.isWithin(path) || width > 1);
    double[] values = new double[shared ? width : table.length];
    for (int cell = 0; cell < table.length; cell++) {
      int row = cell / width;
      int entry = cell % width;
      boolean named =
          (shared || !target.isShared())
              ? target.names(path, row, entry)
              : Target.covers(path, target.key() + target.suffix(row, entry));
      if (named
          && entry != reference(target, table, row)
          && canMove(target, table, cell)
          && fixed.stream().noneMatch(one -> target.names(one, row, entry))) {
        values[cell % values.length] = UNSET;
      }
    }
    return values;
  }

  /** Returns a row's reference or, if that is a probability of zero, its first positive entry. */
  public static int reference(Target target, double[] table, int row) {
    int reference = target.reference(row);
    int at = row * target.width();
    return target.link() != Link.SOFTMAX || table[at + reference] > 0
        ? reference
        : IntStream.range(0, target.width())
            .filter(entry -> table[at + entry] > 0)
            .findFirst()
            .orElseThrow();
  }
}
