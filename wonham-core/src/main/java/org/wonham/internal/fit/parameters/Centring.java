package org.wonham.internal.fit.parameters;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wonham.Effect;
import org.wonham.InvalidModelException;
import org.wonham.Model;
import org.wonham.internal.covariate.Link;
import org.wonham.internal.covariate.Regression;
import org.wonham.internal.covariate.Target;
import org.wonham.internal.covariate.TermSurvey;

/**
 * A fit measures each term from its mean, where the parameter has a usual size and is nearly
 * independent of the effect. That is the same model, so the result is given from the start's
 * centres.
 */
public final class Centring {
  /** A number beyond this, or nearer 0 than its inverse, is no use to a reader. */
  private static final double FARTHEST = 1e100;

  private Centring() {}

  /** Returns why the data cannot tell some effects apart, if they cannot. */
  public static Optional<String> collinearity(ParameterMap map, DataSummary data) {
    Layout layout = map.layout;
    for (Regression regression : Regression.all(layout.model)) {
      TermSurvey survey = data.terms(layout.model, regression.target);
      Section base = layout.section(regression.target.key());
      List<int[]> sources = sources(map, regression);
      Set<List<Object>> seen = new HashSet<>();
      for (int k = 0; k < base.length(); k++) {
        int cell = layout.cell(base, k);
        boolean constant =
            map.isFree(base.offset() + k)
                && !(layout.isShared(base)
                    && sources.stream()
                        .anyMatch(
                            own ->
                                own[cell] != own[cell % base.width()]
                                    || own[cell]
                                        != own[own.length - base.width() + cell % base.width()]));
        List<Integer> free =
            IntStream.range(0, sources.size())
                .filter(t -> sources.get(t)[cell] >= 0 && map.isFree(sources.get(t)[cell]))
                .boxed()
                .toList();
        List<String> terms =
            seen.add(List.of(free, constant)) ? survey.collinear(free, constant) : List.of();
        if (!terms.isEmpty()) {
          return Optional.of(
              terms.size() == 1
                  ? "the term '"
                      + terms.get(0)
                      + "' is the same in every row, so its effect on "
                      + base.key()
                      + " is collinear with that parameter; leave it out"
                  : "the terms "
                      + terms.stream().collect(Collectors.joining("', '", "'", "'"))
                      + " are collinear, so their effects on "
                      + base.key()
                      + " cannot be told apart; leave one out");
        }
      }
    }
    return Optional.empty();
  }

  /**
   * For each term and each number of the table, the number that its effect follows; −1 for none.
   */
  private static List<int[]> sources(ParameterMap map, Regression regression) {
    return regression.effects.stream()
        .map(
            effect -> {
              Section section = map.layout.section(Layout.keyOf(effect));
              double[] values = effect.values();
              return Arrays.stream(Regression.places(regression.target, values.length))
                  .map(k -> k < 0 || values[k] == 0 ? -1 : map.source(section.offset() + k))
                  .toArray();
            })
        .toList();
  }

  /** Returns a map's start with its terms centred, wherever its constraints mean the same there. */
  public static Model centred(ParameterMap map, DataSummary data) {
    Model model = map.layout.model;
    for (Regression regression : Regression.all(model)) {
      if (keepsConstraints(map, regression)) {
        TermSurvey survey = data.terms(model, regression.target);
        model =
            regression.centred(
                model,
                IntStream.range(0, regression.centres.length)
                    .mapToDouble(
                        t -> survey.isIndicator(t) ? regression.centres[t] : survey.mean(t))
                    .toArray());
      }
    }
    return model;
  }

  private static boolean keepsConstraints(ParameterMap map, Regression regression) {
    Section base = map.layout.section(regression.target.key());
    List<int[]> sources = sources(map, regression);
    Map<Integer, List<Double>> byGroup = new HashMap<>();
    for (int k = 0; k < base.length(); k++) {
      int place = base.offset() + k;
      int cell = map.layout.cell(base, k);
      List<Double> effects =
          IntStream.range(0, sources.size())
              .boxed()
              .flatMap(
                  t -> Stream.of((double) sources.get(t)[cell], regression.coefficients[t][cell]))
              .toList();
      boolean moves =
          sources.stream().anyMatch(own -> own[cell] >= 0)
              && NewEffects.canMove(regression.target, regression.base, cell);
      boolean keepsRatio = map.ratio(place) == 1 || regression.target.link() == Link.LOG;
      if ((moves && (!map.isFree(place) || map.isInConstrainedLaw(place) || !keepsRatio))
          || !byGroup.computeIfAbsent(map.source(place), unseen -> effects).equals(effects)) {
        return false;
      }
    }
    // A tie may also reach into another key.
    return IntStream.range(0, map.layout.size())
        .allMatch(
            place ->
                (place >= base.offset() && place < base.end())
                    || !byGroup.containsKey(map.source(place)));
  }

  /**
   * Returns what gives models near a fitted one from the centres of some effects, or from 0. A
   * parameter that would then be out of range keeps the fit's centres.
   */
  public static UnaryOperator<Model> publishing(Model fitted, List<Effect> originals) {
    Map<String, double[]> centres = new LinkedHashMap<>();
    for (Regression regression : Regression.all(fitted)) {
      double[] wanted =
          regression.effects.stream()
              .mapToDouble(
                  effect ->
                      originals.stream()
                          .filter(one -> Layout.keyOf(one).equals(Layout.keyOf(effect)))
                          .mapToDouble(Effect::centre)
                          .findFirst()
                          .orElse(0))
              .toArray();
      if (!Arrays.equals(wanted, regression.centres) && isInRange(fitted, regression, wanted)) {
        centres.put(regression.target.key(), wanted);
      }
    }
    return near -> {
      Model model = near;
      for (Map.Entry<String, double[]> key : centres.entrySet()) {
        model = Regression.of(model, Target.of(model, key.getKey())).centred(model, key.getValue());
      }
      return model;
    };
  }

  private static boolean isInRange(Model model, Regression regression, double[] centres) {
    double[] table = regression.at(centres, new double[regression.base.length]);
    Link link = regression.target.link();
    for (int k = 0; k < table.length && link != Link.IDENTITY; k++) {
      double size = Math.abs(table[k]);
      // A probability near 1 has lost the digits of its odds.
      if (table[k] != regression.base[k]
          && !(size > 1 / FARTHEST
              && size < (link == Link.LOGIT || link == Link.ARTANH ? 1 - 1e-6 : FARTHEST))) {
        return false;
      }
    }
    try {
      var unused = regression.centred(model, centres);
      return true;
    } catch (InvalidModelException outOfRange) {
      return false;
    }
  }
}
