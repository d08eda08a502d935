package org.wonham.fit;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.internal.covariate.Target;
import org.wonham.internal.covariate.Term;
import org.wonham.internal.covariate.TermSurvey;
import org.wonham.internal.fit.parameters.DataSummary;
import org.wonham.internal.fit.parameters.NewEffects;

/** The effects that a fit is asked to add, spelt out for the texts that its data hold. */
final class AskedEffects {
  private final List<List<String>> effects = new ArrayList<>();
  private final Map<String, List<String>> levels = new LinkedHashMap<>();

  /** Takes pairs of a parameter and a term, and a model with the fit's sensor. */
  AskedEffects(List<List<String>> asked, Model model, List<Recording> recordings, boolean areAll) {
    levels.putAll(model.levels());
    // A sample may lack some of the texts that the start may meet.
    model.effects().stream()
        .filter(effect -> areAll && effect.readsText())
        .forEach(
            effect ->
                NewEffects.noteLevels(
                    Term.parse(effect.term()), model.sensor(), recordings, levels));
    for (List<String> effect : asked) {
      NewEffects.expand(effect.get(1), model.sensor(), recordings, levels)
          .forEach(term -> effects.add(List.of(effect.get(0), term)));
    }
  }

  Model addTo(Model model, Collection<String> fixed) {
    Model more = levels.isEmpty() ? model : model.withLevels(levels);
    for (List<String> effect : effects) {
      // A search passes through one state, which has no moves.
      if (model.states() > 1 || effect.get(0).startsWith("sensor")) {
        more = NewEffects.add(more, effect.get(0), effect.get(1), fixed);
      }
    }
    return more;
  }

  /** Adds them to a guess, whose numbers are those at the terms' means. */
  Model addToGuess(Model guess, DataSummary data) {
    Model more = addTo(guess, List.of());
    return more.withEffects(
        more.effects().stream()
            .map(
                effect -> {
                  TermSurvey terms = data.terms(more, Target.of(more, effect.parameter()));
                  int term = terms.place(effect.term());
                  return effect.withCentre(terms.isIndicator(term) ? 0 : terms.mean(term));
                })
            .toList());
  }
}
