package org.wonham.analysis.internal.search;

import java.util.List;
import java.util.stream.Stream;
import org.wonham.Model;
import org.wonham.fit.Fit;

/**
 * The end of a search.
 *
 * @param model the chosen model
 * @param fit its fit to all the data
 * @param candidates every model compared, in the order tried
 * @param chosen the index of the candidate that the fit started from
 * @param notes what the user should know of the choice
 */
public record Selection(
    Model model, Fit fit, List<Trial> candidates, int chosen, List<String> notes) {
  /** A fit that needed no search. */
  static Selection of(Fit fit) {
    return new Selection(fit.model(), fit, List.of(new Trial(fit, "as asked")), 0, List.of());
  }

  Selection withNote(String note) {
    return new Selection(
        model, fit, candidates, chosen, Stream.concat(notes.stream(), Stream.of(note)).toList());
  }
}
